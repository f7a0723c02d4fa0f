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
}

impl Spelling {
    pub fn spell(self, tokens: &[Token<'_>]) -> String {
        let mut text = String::with_capacity(4 * tokens.len());
        for (index, token) in tokens.iter().enumerate() {
            match token {
                Token::Keyword(own)
                | Token::Variable(own)
                | Token::Number(own)
                | Token::Constant(own)
                | Token::Function(own)
                | Token::Text(own) => text += own,
                Token::Space => text.push(' '),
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
        let spelled = if self == Self::Ascii { symbol.ascii() } else { symbol.unicode() };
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

    fn name(self, name: &Name, text: &mut String) {
        *text += &name.letter;
        let subscript = name.subscript.to_string();
        if self == Self::Unicode {
            text.extend(subscript.chars().map(lowered));
        } else if matches!(name.subscript, Subscript::Values(_))
            && !subscript.bytes().all(|b| b.is_ascii_digit())
        {
            text.extend(["_{", &subscript, "}"]);
        } else {
            *text += &subscript;
        }
    }
}

fn lowered(character: char) -> char {
    match character.to_digit(10) {
        Some(digit) => char::from_u32(u32::from('₀') + digit).unwrap_or(character),
        None if character == '-' => '₋',
        None => character,
    }
}
