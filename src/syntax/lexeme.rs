//! Splits text into *lexemes*: words, numbers and symbols.
//!
//! `x1 := -5 // start` has the lexemes `x1`, `:=`, `-` and `5`. This is the same for every course.
//! Whether a word is a keyword, and which symbol a sign stands for, is left to the parser.

use num_bigint::BigInt;
use pest::iterators::Pair;

use super::grammar::{Region, Rule};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::MAX_DIGITS;
use crate::base::source::{Source, Span};
use crate::base::wording::with_commas;
use crate::term::SymbolSet;

/// A text is split into lexemes in chunks of about this size, since pest keeps all that it has read
/// in memory until it is done.
const CHUNK_BYTES: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LexemeKind {
    /// A keyword, a variable or a metavariable.
    Word,
    /// Digits, without a sign.
    Number,
    /// An operator such as `:=`, a bracket, or any other single character.
    Symbol,
    /// The line between a rule's premises and its conclusion.
    Bar,
}

/// A word, a number or a symbol. Its text is in the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: LexemeKind,
    pub span: Span,
    /// The symbols that it may stand for. A word may have some too: `not` stands for `¬`.
    pub symbols: SymbolSet,
}

impl Lexeme {
    /// The lexeme that a node of the parse tree is, if it is one.
    pub(super) fn from_pair(region: Region<'_>, pair: &Pair<'_, Rule>) -> Option<Self> {
        let kind = match pair.as_rule() {
            Rule::word => LexemeKind::Word,
            Rule::number => LexemeKind::Number,
            Rule::symbol => LexemeKind::Symbol,
            Rule::bar => LexemeKind::Bar,
            _ => return None,
        };
        Some(Self { kind, span: region.span_of(pair), symbols: SymbolSet::spelled(pair.as_str()) })
    }
}

/// Splits text into lexemes, and leaves out blanks and `//` comments. This cannot fail, since any
/// character is at worst a symbol.
pub(crate) fn lexemes(source: &Source) -> Vec<Lexeme> {
    let text = source.text();
    let mut lexemes = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let span = Span { start, end: start + first_chunk_length(&text[start..]) };
        let chunk = Region { source, span };
        let pairs = chunk.parse(Rule::program).into_iter().flatten();
        lexemes.extend(pairs.filter_map(|pair| Lexeme::from_pair(chunk, &pair)));
        start = span.end;
    }
    lexemes
}

/// The first place after [`CHUNK_BYTES`] at which `text` can be cut without splitting a lexeme or a comment.
fn first_chunk_length(text: &str) -> usize {
    let mut is_in_comment = false;
    for (offset, bytes) in text.as_bytes().windows(2).enumerate() {
        is_in_comment = (is_in_comment && bytes[0] != b'\n') || bytes == b"//";
        if offset >= CHUNK_BYTES && !is_in_comment && b"\n ;()".contains(&bytes[0]) {
            return offset + 1;
        }
    }
    text.len()
}

/// The value of the digits at `span`. It fails if there are too many.
pub(crate) fn numeral(source: &Source, span: Span) -> Result<BigInt, Diagnostic> {
    let digits = source.slice(span);
    if digits.len() <= MAX_DIGITS
        && let Ok(value) = digits.parse()
    {
        return Ok(value);
    }
    Err(Diagnostic::error("this number is too long")
        .at(source, Span::at(span.start))
        .help(format!("a number may have {} digits", with_commas(MAX_DIGITS as u64))))
}

/// Whether a character can be part of a word or a number. This is close to what the grammar says,
/// and serves code that looks at text before it is split into lexemes.
pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || ['_', '\''].contains(&character)
}
