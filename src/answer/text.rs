//! Plain text that remembers where in the answer's files each character came from.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};

/// Stands where prose meets mathematics.
pub(crate) const PROSE: char = '¶';
/// Stands for a subtree among a node's premises.
pub(crate) const SUBTREE: char = '\u{FFFC}';
/// Ends a word and takes no room.
pub(crate) const BOUNDARY: char = '\u{200B}';
/// Stands where a word is split over two lines.
pub(crate) const JOINER: char = '\u{2060}';
/// A wide space. A row ends with a newline.
pub(crate) const GAP: char = '\t';

/// HTML's names for symbols, as Markdown may have them.
const ENTITIES: [(&str, &str); 8] = [
    ("&lang", "⟨"),
    ("&rang", "⟩"),
    ("&rarr", "→"),
    ("&rArr", "⇒"),
    ("&dArr", "⇓"),
    ("&map", "↦"),
    ("&lt", "<"),
    ("&gt", ">"),
];

/// A byte of one of the files, counted through all of them.
pub(crate) type Origin = usize;

/// The answer and the files that it includes.
#[derive(Default)]
pub(crate) struct Files(Vec<(Origin, Source)>);

impl Files {
    /// Returns the origin of its first byte.
    pub fn add(&mut self, source: Source) -> Origin {
        let start = self.0.last().map_or(0, |(start, last)| start + last.text().len() + 1);
        self.0.push((start, source));
        start
    }

    pub fn locate(&self, origins: &Range<Origin>) -> (&Source, Span) {
        let (first, source) =
            &self.0[self.0.partition_point(|(start, _)| *start <= origins.start).saturating_sub(1)];
        let text = source.text();
        let boundary = |origin: Origin| {
            (origin.saturating_sub(*first)..text.len())
                .find(|&own| text.is_char_boundary(own))
                .unwrap_or(text.len())
        };
        (
            source,
            Span { start: boundary(origins.start), end: boundary(origins.end.max(origins.start)) },
        )
    }

    pub fn slice(&self, origins: &Range<Origin>) -> &str {
        let (source, span) = self.locate(origins);
        source.slice(span)
    }
}

/// Something that cannot be read.
#[derive(Clone, Debug)]
pub(crate) struct ReadError {
    pub place: Range<Origin>,
    pub diagnostic: Diagnostic,
    /// Whether a name has no definition, as in a rule that is quoted.
    pub is_undefined: bool,
}

impl ReadError {
    pub fn new(place: Range<Origin>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { place, diagnostic: Diagnostic::error(message).help(help), is_undefined: false }
    }

    pub fn undefined(self) -> Self {
        Self { is_undefined: true, ..self }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub plain: String,
    /// One for each byte.
    pub origins: Vec<Origin>,
}

impl Text {
    /// A stretch of a file as it stands.
    pub fn copied(plain: &str, start: Origin) -> Self {
        let mut text = Self::default();
        plain.char_indices().for_each(|(offset, own)| text.push(own, start + offset));
        text
    }

    /// Adds a character, in the one spelling that the readers know.
    pub fn push(&mut self, character: char, origin: Origin) {
        let digit = |table: &str| {
            table
                .chars()
                .position(|own| own == character)
                .and_then(|own| char::from_digit(own as u32, 10))
        };
        match character {
            '.' if self.plain.ends_with("..") => self.replace_end(2, "…"),
            '.' if self.plain.ends_with('…') => {}
            '>' if self.plain.ends_with("--") => self.replace_end(2, "->"),
            // The lexer would take the rest of the row for a comment.
            '/' if self.plain.ends_with('/') => self.replace_end(1, "\t"),
            ';' => match ENTITIES.iter().find(|(name, _)| self.plain.ends_with(name)) {
                Some((name, symbol)) => self.replace_end(name.len(), symbol),
                None => self.push_raw(character, origin),
            },
            '|' if self.plain.ends_with('[') => self.replace_end(1, "⟦"),
            ']' if self.plain.ends_with('|') => self.replace_end(1, "⟧"),
            '=' if self.plain.ends_with('=') && !self.plain.ends_with(":=") => {}
            _ if character.is_ascii() => self.push_raw(character, origin),
            '⋮' | '⋯' => self.push_raw('…', origin),
            '≡' | '≜' | '≝' => self.push_raw('=', origin),
            '←' => self.push_str(":=", origin),
            'ₐ' => self.push_str("_a", origin),
            '𝐀'..='𝟿' | 'ℬ' | 'ℰ' => {
                character.nfkc().for_each(|own| self.push_raw(own, origin))
            }
            _ => match digit("⁰¹²³⁴⁵⁶⁷⁸⁹") {
                Some(own) => {
                    if !self.plain.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('^') {
                        self.push_raw('^', origin);
                    }
                    self.push_raw(own, origin);
                }
                None => self.push_raw(character, origin),
            },
        }
    }

    pub fn push_str(&mut self, plain: &str, origin: Origin) {
        plain.chars().for_each(|own| self.push_raw(own, origin));
    }

    fn push_raw(&mut self, character: char, origin: Origin) {
        self.plain.push(character);
        self.origins.resize(self.plain.len(), origin);
    }

    fn replace_end(&mut self, bytes: usize, plain: &str) {
        let origin = self.origins[self.plain.len() - bytes];
        self.truncate(self.plain.len() - bytes);
        self.push_str(plain, origin);
    }

    pub fn truncate(&mut self, length: usize) {
        self.plain.truncate(length);
        self.origins.truncate(length);
    }

    pub fn trim_end(&mut self, is_dropped: impl Fn(char) -> bool) {
        self.truncate(self.plain.trim_end_matches(is_dropped).len());
    }

    pub fn append(&mut self, other: &Self) {
        self.plain += &other.plain;
        self.origins.extend(&other.origins);
    }

    /// Appends after `separator`, which takes its place from what follows.
    pub fn append_after(&mut self, separator: &str, other: &Self) {
        self.push_str(
            separator,
            other.origins.first().or(self.origins.last()).copied().unwrap_or(0),
        );
        self.append(other);
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        Self { plain: self.plain[range.clone()].to_owned(), origins: self.origins[range].to_vec() }
    }

    pub fn trimmed(&self) -> &str {
        self.plain.trim_matches(is_blank)
    }

    /// Where arrows stand outside all brackets, as they do in a judgement but not in a state.
    pub fn arrows(&self) -> impl Iterator<Item = usize> {
        let is_arrow = |rest: &str| {
            rest.starts_with(['→', '⟶', '⇒', '⟹', '⇓'])
                || rest.starts_with("->")
                || rest.starts_with("=>")
        };
        self.outermost()
            .map(|(offset, _)| offset)
            .filter(move |&offset| is_arrow(&self.plain[offset..]))
    }

    pub fn has_arrow(&self) -> bool {
        self.arrows().next().is_some()
    }

    /// The characters outside all brackets, and the outermost opening ones.
    pub fn outermost(&self) -> impl Iterator<Item = (usize, char)> {
        let mut depth = 0_usize;
        self.plain.char_indices().filter(move |&(_, own)| {
            let is_outside = depth == 0 || own == PROSE;
            depth = match own {
                '(' | '[' | '{' | '⟨' | '⟦' => depth + 1,
                ')' | ']' | '}' | '⟩' | '⟧' => depth.saturating_sub(1),
                PROSE => 0,
                _ => depth,
            };
            is_outside
        })
    }
}

pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == BOUNDARY
}
