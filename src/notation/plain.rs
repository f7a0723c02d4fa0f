//! Tokens as plain text.

use super::{Name, Subscript, Token};
use crate::term::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// `⟨S, s₁⟩ → s₂`
    Unicode,
    /// `⟨S, s1⟩ → s2`: names that a script can look up.
    FlatNames,
    /// `<S, s1> -> s2`
    Ascii,
    /// `E[| x |] [x->1] => 1`
    Trace,
}

impl Spelling {
    pub fn spell(self, tokens: &[Token<'_>]) -> String {
        let mut text = String::with_capacity(4 * tokens.len());
        for (index, token) in tokens.iter().enumerate() {
            match token {
                Token::Keyword(own)
                | Token::BoldKeyword(own)
                | Token::TypewriterVariable(own)
                | Token::Variable(own)
                | Token::Number(own)
                | Token::Constant(own)
                | Token::Function(own)
                | Token::Text(own) => text += own,
                Token::Space
                    if self == Self::Trace
                        && tokens[index.saturating_sub(1)..].iter().take(3).any(is_maps_to) => {}
                Token::Space => text.push(' '),
                Token::Raised(own) => self.script('^', own, RAISED, &mut text),
                Token::Lowered(own) => self.script('_', own, LOWERED, &mut text),
                Token::Name(name) => self.name(name, &mut text),
                Token::Symbol(symbol) => self.symbol(*symbol, tokens.get(index + 1), &mut text),
                Token::Label(label) if self == Self::Ascii => {
                    text.extend(["by ", label.identifier])
                }
                Token::Label(label) => {
                    let [open, close] =
                        label.brackets.map_or(["", ""], |pair| pair.map(Symbol::unicode));
                    text.extend([open, label.identifier, close]);
                }
            }
        }
        text
    }

    fn symbol(self, symbol: Symbol, next: Option<&Token<'_>>, text: &mut String) {
        let spelled = match (self, symbol) {
            (Self::Trace, Symbol::OpenDouble) => "[| ",
            (Self::Trace, Symbol::CloseDouble) => " |]",
            (Self::Trace | Self::Ascii, _) => symbol.ascii(),
            _ => symbol.unicode(),
        };
        // `¬b` needs no spaces, but `not b` does.
        let is_word = spelled.starts_with(char::is_alphabetic);
        if is_word && text.ends_with(|c: char| c.is_alphanumeric() || c == '\'' || c == '_') {
            text.push(' ');
        }
        *text += spelled;
        if is_word && !matches!(next, None | Some(Token::Space)) {
            text.push(' ');
        }
    }

    fn script(self, marker: char, script: &str, table: Table, text: &mut String) {
        let moved: Option<String> = script.chars().map(|own| moved(own, table)).collect();
        *text +=
            &moved.filter(|_| self == Self::Unicode).unwrap_or_else(|| format!("{marker}{script}"));
    }

    fn name(self, name: &Name, text: &mut String) {
        *text += &name.letter;
        let subscript = name.subscript.to_string();
        if self == Self::Unicode {
            text.extend(subscript.chars().map(|own| moved(own, LOWERED).unwrap_or(own)));
        } else if matches!(name.subscript, Subscript::Values(_))
            && !subscript.bytes().all(|b| b.is_ascii_digit())
        {
            text.extend(["_{", &subscript, "}"]);
        } else {
            *text += &subscript;
        }
    }
}

/// Characters, and the same above or below the line.
type Table = (&'static str, &'static str);
const RAISED: Table = ("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹");
const LOWERED: Table = ("0123456789-a", "₀₁₂₃₄₅₆₇₈₉₋ₐ");

fn moved(character: char, (plain, moved): Table) -> Option<char> {
    moved.chars().nth(plain.find(character)?)
}

fn is_maps_to(token: &Token<'_>) -> bool {
    matches!(token, Token::Symbol(Symbol::MapsTo))
}
