//! Tokens as TeX mathematics. Layout measures the same atoms that the renderer writes.

mod letter;
mod symbol;

use std::fmt::Write as _;

pub(crate) use letter::{Letter, code_point, cyrillic_at, greek_named};
pub(crate) use symbol::{Class, Glyph, Math};

use super::{Name, Subscript, Token};
use crate::term::Symbol;

/// The fonts of Latin Modern that formulas are set in, and the AMS's Cyrillic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Face {
    Roman,
    Italic,
    Bold,
    Typewriter,
    MathItalic,
    MathSymbols,
    Cyrillic,
}

impl Face {
    pub const ALL: [Self; 7] = [
        Self::Roman,
        Self::Italic,
        Self::Bold,
        Self::Typewriter,
        Self::MathItalic,
        Self::MathSymbols,
        Self::Cyrillic,
    ];
}

/// One thing that TeX sets.
pub(crate) enum Atom<'t> {
    Symbol(Math),
    Digits(&'t str),
    /// A letter with primes or a subscript.
    Letter {
        letter: Letter,
        primes: usize,
        subscript: String,
    },
    Calligraphic(char),
    /// Text inside a formula, with the command that sets it and an optional subscript.
    Word {
        command: &'static str,
        face: Face,
        text: &'t str,
        subscript: String,
    },
    /// `^` or `_`, and what it puts on the atom before.
    Script(char, &'t str),
    Label(&'t super::RuleLabel<'t>),
    /// A space that TeX's own rules would not leave.
    Space,
    /// A space that only makes the source readable.
    Blank,
}

pub(crate) fn atoms<'t>(tokens: &'t [Token<'t>]) -> impl Iterator<Item = Atom<'t>> {
    tokens.iter().enumerate().map(|(index, token)| {
        let word =
            |command, face, text| Atom::Word { command, face, text, subscript: String::new() };
        match token {
            Token::Symbol(Symbol::OpenSquare)
                if matches!(tokens.get(index + 1), Some(Token::Symbol(Symbol::CloseSquare))) =>
            {
                // Without a gap, the empty state looks like a box.
                Atom::Symbol(Math { markup: r"[\,", overlap: -3.0, ..Math::of(Symbol::OpenSquare) })
            }
            Token::Symbol(symbol) => Atom::Symbol(Math::of(*symbol)),
            Token::Number(digits) => Atom::Digits(digits),
            Token::Keyword(text) => word("wtkw", Face::Typewriter, text),
            Token::BoldKeyword(text) => word("wtkw", Face::Bold, text),
            Token::TypewriterVariable(text) => word("wtcode", Face::Typewriter, text),
            Token::Raised(text) => Atom::Script('^', text),
            Token::Lowered(text) => Atom::Script('_', text),
            Token::Constant(text) => word("wtconst", Face::Bold, text),
            Token::Text(text) => word("textrm", Face::Roman, text),
            Token::Function(text) => match text.as_bytes() {
                &[capital] if capital.is_ascii_uppercase() => Atom::Calligraphic(capital.into()),
                _ => word("textrm", Face::Roman, text),
            },
            Token::Variable(text) => identifier(text, &Subscript::None),
            Token::Name(Name { letter, subscript, .. }) => identifier(letter, subscript),
            Token::Label(label) => Atom::Label(label),
            Token::Space
                if is_explicit(
                    tokens[..index]
                        .iter()
                        .rfind(|own| !matches!(own, Token::Raised(_) | Token::Lowered(_))),
                    tokens.get(index + 1),
                ) =>
            {
                Atom::Space
            }
            Token::Space => Atom::Blank,
        }
    })
}

fn identifier<'t>(text: &'t str, subscript: &Subscript) -> Atom<'t> {
    let subscript = match subscript {
        Subscript::None => String::new(),
        Subscript::Index(index) => index.to_string(),
        Subscript::Values(values) => values.to_string(),
    };
    let stem = text.trim_end_matches('\'');
    let mut characters = stem.chars();
    match (characters.next().and_then(Letter::mathematical), characters.next()) {
        (Some(letter), None) => Atom::Letter { letter, primes: text.len() - stem.len(), subscript },
        _ => Atom::Word { command: "wtvar", face: Face::Italic, text, subscript },
    }
}

fn is_explicit(before: Option<&Token<'_>>, after: Option<&Token<'_>>) -> bool {
    let class = |token: Option<&Token<'_>>| match token {
        Some(Token::Symbol(symbol)) => Math::of(*symbol).class,
        _ => Class::Ordinary,
    };
    let is_spaced_by_tex = |class| matches!(class, Class::Binary | Class::Relation);
    match (before, after) {
        (Some(Token::Symbol(Symbol::Semicolon)), _) => true,
        (Some(Token::Symbol(Symbol::Negative)), _) => false,
        (_, Some(Token::Text(_))) => true,
        _ => {
            !(is_spaced_by_tex(class(before))
                || is_spaced_by_tex(class(after))
                || class(before) == Class::Punctuation)
        }
    }
}

/// The tokens for math mode, using the macros of templates/macros.tex.
pub(crate) fn markup(tokens: &[Token<'_>]) -> String {
    let mut out = String::with_capacity(4 * tokens.len() + 24);
    let mut prose_end = None;
    for atom in atoms(tokens) {
        match atom {
            Atom::Symbol(math) => command(math.markup, &mut out),
            Atom::Digits(digits) => out += digits,
            Atom::Letter { letter, primes, subscript } => {
                with_scripts(letter, primes, &subscript, &mut out)
            }
            Atom::Calligraphic(capital) => _ = write!(out, r"\mathcal{{{capital}}}"),
            Atom::Word { face: Face::Roman, text, .. } => {
                // Words that follow each other share one `\textrm`.
                match prose_end.filter(|&end| &out[end..] == r"}\ ") {
                    Some(end) => out.replace_range(end.., " "),
                    None => out += r"\textrm{",
                }
                out += &escape(text);
                prose_end = Some(out.len());
                out.push('}');
            }
            Atom::Script(marker, text)
                if text.bytes().all(|own| own.is_ascii_alphanumeric() || own == b'*') =>
            {
                _ = write!(out, "{marker}{{{text}}}")
            }
            Atom::Script(marker, text) => {
                _ = write!(out, r"{marker}{{\textrm{{{}}}}}", escape(text))
            }
            Atom::Word { command: name, text, subscript, .. } => {
                out.extend(["\\", name, "{", &escape(text), "}"]);
                lower(&subscript, &mut out);
            }
            Atom::Label(label) => {
                let [base, above, below] =
                    [label.base, label.superscript, label.subscript].map(escape);
                out.extend([r"\wtrule{", &base, "}{", &above, "}{", &below, "}"]);
            }
            Atom::Space => out += r"\ ",
            Atom::Blank => out.push(' '),
        }
    }
    out
}

/// Keeps a letter from running into the control word before it.
pub(crate) fn command(markup: &str, out: &mut String) {
    let ends_in_control_word = || {
        let rest = out.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        rest.len() < out.len() && rest.ends_with('\\')
    };
    if markup.starts_with(char::is_alphabetic) && ends_in_control_word() {
        out.push(' ');
    }
    *out += markup;
}

pub(crate) fn with_scripts(letter: Letter, primes: usize, subscript: &str, out: &mut String) {
    command(&letter.markup(), out);
    out.extend(std::iter::repeat_n('\'', primes));
    lower(subscript, out);
}

pub(crate) fn lower(subscript: &str, out: &mut String) {
    match subscript.len() {
        0 => {}
        1 => out.extend(["_", subscript]),
        _ if subscript.is_ascii() => out.extend(["_{", subscript, "}"]),
        _ => out.extend(["_{", &subscript.replace('⊥', r"\bot"), "}"]),
    }
}

/// Any text for text mode, in OT1 as well as T1.
pub(crate) fn escape(text: &str) -> String {
    if text.bytes().all(|own| own.is_ascii_alphanumeric() || own == b'-') && !text.contains("--") {
        return text.to_owned();
    }
    let mut out = String::new();
    for character in text.chars() {
        match Letter::of(character) {
            // Doubled, these would merge into a dash or a quotation mark.
            Letter::Text { .. } if "-,".contains(character) && out.ends_with(character) => {
                out.extend(['{', '}', character]);
            }
            letter @ (Letter::Math { .. } | Letter::Symbol(_)) => {
                _ = write!(out, r"\ensuremath{{{}}}", letter.markup())
            }
            letter => out += &letter.markup(),
        }
    }
    out
}
