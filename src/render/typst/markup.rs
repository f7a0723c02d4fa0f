//! Tokens as Typst mathematics, using the functions of prelude.typ.

use crate::notation::tex::{Atom, Class, Face, Letter, Math, atoms};
use crate::notation::{Token, with_whole_sentences};
use crate::term::Symbol;

pub(super) fn markup(tokens: &[Token<'_>]) -> String {
    let (mut out, tokens) = (String::new(), &with_whole_sentences(tokens));
    let is_word = |index: usize| {
        tokens
            .get(index..=index)
            .is_some_and(|own| atoms(own).any(|own| matches!(own, Atom::Word { .. })))
    };
    for (index, atom) in atoms(tokens).enumerate() {
        let has_script =
            matches!(tokens.get(index + 1), Some(Token::Raised(_) | Token::Lowered(_)));
        let text = match atom {
            // A script would stand above or below an arrow.
            Atom::Symbol(math) if has_script && math.class == Class::Relation => {
                format!("scripts({})", symbol(&math))
            }
            Atom::Symbol(math) if math.overlap < 0.0 => format!("{} thin", symbol(&math)),
            Atom::Symbol(math) => symbol(&math).to_owned(),
            Atom::Digits(digits) => digits.to_owned(),
            Atom::Letter { letter: Letter::Math { character, .. }, primes, subscript } => {
                format!("{character}{}{}", "'".repeat(primes), lowered(&subscript))
            }
            Atom::Calligraphic(capital) => format!("cal({capital})"),
            Atom::Word { face, text, subscript, command } => {
                let function = match (command, face) {
                    ("textrm", _) => "prose",
                    ("wtkw", _) => "kw",
                    (_, Face::Bold) => "const",
                    (_, Face::Typewriter) => "code",
                    _ => "var",
                };
                format!("{function}({}){}", string(text), lowered(&subscript))
            }
            Atom::Script(marker, text) => {
                let is_plain = text.bytes().all(|own| own.is_ascii_digit())
                    || matches!(text.as_bytes(), [own] if own.is_ascii_alphabetic() || *own == b'*');
                format!("{marker}({})", if is_plain { text.to_owned() } else { string(text) })
            }
            Atom::Label(label) => {
                let parts = [label.base, label.superscript, label.subscript].map(string);
                format!("rule({})", parts.join(", "))
            }
            // Typst keeps a blank beside a word, unless an operator's own spacing replaces it.
            Atom::Space
                if (is_word(index + 1) || is_word(index.wrapping_sub(1)))
                    && tokens[index.saturating_sub(1)..].iter().take(3).all(is_unspaced) =>
            {
                " ".to_owned()
            }
            Atom::Space => " gap ".to_owned(),
            Atom::Blank => " ".to_owned(),
            Atom::Letter { .. } => String::new(),
        };
        if would_merge(&out, &text) {
            out.push(' ');
        }
        out += &text;
    }
    out
}

fn is_unspaced(token: &Token<'_>) -> bool {
    let class = if let Token::Symbol(own) = token { Math::of(*own).class } else { Class::Ordinary };
    matches!(class, Class::Ordinary | Class::Open | Class::Close)
}

/// Whether two atoms would be read as one name, shorthand, call or comment.
fn would_merge(before: &str, next: &str) -> bool {
    let (Some(left), Some(right)) = (before.chars().last(), next.chars().next()) else {
        return false;
    };
    let ends_in_name = before.chars().rev().take(2).filter(|own| own.is_alphabetic()).count() == 2;
    let is_operator = |own: char| "<>=-:!|*.+".contains(own);
    left.is_alphanumeric() && right.is_alphanumeric()
        || ends_in_name && right != ' '
        || is_operator(left) && is_operator(right)
}

fn symbol(math: &Math) -> &'static str {
    match math.symbol {
        Symbol::Minus => "-",
        Symbol::Negative => "negative",
        Symbol::Times => "*",
        Symbol::Slash => "divided",
        Symbol::Over => r"\/",
        Symbol::Caret => "power",
        Symbol::Append => "append",
        Symbol::Cons => "cons",
        Symbol::Bar => "divides",
        Symbol::Blank => "blank",
        Symbol::Hash => r"\#",
        Symbol::Dot => r"\.",
        Symbol::Ellipsis => "...",
        _ => math.characters(),
    }
}

fn lowered(subscript: &str) -> String {
    match subscript.len() {
        0 => String::new(),
        1 => format!("_{subscript}"),
        _ => format!("_({subscript})"),
    }
}

/// Any text as a string literal.
pub(super) fn string(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            _ if character.is_control() => out.push(' '),
            _ => out.push(character),
        }
    }
    out + "\""
}
