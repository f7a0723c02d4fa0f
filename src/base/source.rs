//! Input text ([`Source`]) and ranges of bytes in it ([`Span`]).
//!
//! A source is decoded and normalised when it is made, so every later stage sees UTF-8 with `\n` for
//! line ends, composed accents, and `'` for primes. Spans count bytes of that text, not of the file.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::encoding::decode;

/// A program, a state or a rule file, with the name that messages call it by.
///
/// ```
/// let program = whiletree::Source::from_bytes("old.while", b"bl\xE5 := 1\r\n");
/// assert_eq!(program.name(), "old.while");
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    /// The messages that point into the text share it.
    text: Arc<str>,
    /// How the caller wants a program's bodies read. It overrides the program's header.
    bodies: Option<Bodies>,
}

/// How far a body without brackets or a closing word goes, as in `while b do S1; S2`.
#[doc = example!(
    program: "while false do skip; x := 1",
    "let program = program.with_bodies(Some(Bodies::Greedy));",
    "Derivation::new(&course, &program, &Settings::default())?.write_outcome(Format::Text, &mut out)?;",
    r#"assert_eq!(out, b"[]\n");"#
)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bodies {
    /// One statement: `(while b do S1); S2`.
    Tight,
    /// As far as it can: `while b do (S1; S2)`.
    Greedy,
}

impl Source {
    /// Takes text with any line ends, and with accents composed or not.
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n");
        let text =
            if text.is_ascii() { text } else { text.replace(['’', '′'], "'").nfc().collect() };
        Self { name: name.to_owned(), text: text.into(), bodies: None }
    }

    /// Takes a file's bytes: UTF-8, UTF-16, or failing those Windows-1252, alone or within UTF-8.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Self {
        Self::new(name, &decode(bytes))
    }

    /// A nameless source that is not normalised, for text whose offsets must stay as they are.
    pub(crate) fn verbatim(text: String) -> Self {
        Self { name: String::new(), text: text.into(), bodies: None }
    }

    /// Settles how a program's bodies are read. Otherwise a body is one statement, and a program whose
    /// indentation says that it is longer is refused.
    ///
    /// ```
    /// use whiletree::{Bodies, Course, Derivation, Settings, Source};
    ///
    /// let course = Course::built_in(Course::built_in_names().next().unwrap())?;
    /// let program = Source::new("example", "while false do\n  skip;\n  x := 1");
    /// assert!(Derivation::new(&course, &program, &Settings::default()).is_err());
    /// let program = program.with_bodies(Some(Bodies::Greedy));
    /// assert!(Derivation::new(&course, &program, &Settings::default()).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_bodies(self, bodies: Option<Bodies>) -> Self {
        Self { bodies, ..self }
    }

    pub(crate) fn bodies(&self) -> Option<Bodies> {
        self.bodies
    }

    /// The name given at construction.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The text at `span`, or an empty text if the span is not a valid range of it.
    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.start..span.end).unwrap_or_default()
    }

    /// The line and the column, in characters, of a byte. Both count from 1.
    pub(crate) fn position(&self, offset: usize) -> (usize, usize) {
        let before = self.slice(Span { start: 0, end: offset });
        let before_in_line = before.rsplit('\n').next().unwrap_or_default();
        // A chunk's count fits in a `u8`, which lets the compiler count many bytes at a time.
        let breaks_in =
            |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
        let breaks: usize = before.as_bytes().chunks(128).map(breaks_in).map(usize::from).sum();
        (breaks + 1, before_in_line.chars().count() + 1)
    }

    /// The span of the whole text.
    pub(crate) fn all(&self) -> Span {
        Span { start: 0, end: self.text.len() }
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The empty span at `offset`.
    pub fn at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// The span from the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}
