//! The parser's position among the lexemes, the ways to move it, and its errors.
//!
//! The grammar is in `statement.rs` and `expression.rs`, as further methods of [`Parser`].

use super::lexer::lexemes;
use super::refusal::Refusal;
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::limits::MAX_TRANSLATED_NESTING;
use crate::base::source::{Source, Span};

/// The words that begin a declaration.
pub(super) const TYPE_WORDS: [&str; 4] = ["int", "long", "signed", "const"];

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// A recursive-descent parser that looks one lexeme ahead.
pub(super) struct Parser<'s> {
    pub source: &'s Source,
    lexemes: Vec<Span>,
    /// The index of the next lexeme.
    position: usize,
    /// How many calls of [`Self::nested`] are under way.
    nesting: usize,
}

impl<'s> Parser<'s> {
    pub fn new(source: &'s Source) -> Parsed<Self> {
        Ok(Self { source, lexemes: lexemes(source)?, position: 0, nesting: 0 })
    }

    /// The span of the next lexeme. At the end it is an empty span after the last.
    pub fn next_span(&self) -> Span {
        self.lexemes.get(self.position).copied().unwrap_or(Span::at(self.previous_span().end))
    }

    pub fn previous_span(&self) -> Span {
        self.lexemes[..self.position].last().copied().unwrap_or_default()
    }

    /// The next lexeme, or `""` at the end. Signs pasted from lecture notes are given in C's spelling.
    pub fn peek(&self) -> &'s str {
        match self.source.slice(self.next_span()) {
            "≤" => "<=",
            "≥" => ">=",
            "≠" => "!=",
            "−" | "–" => "-",
            lexeme => lexeme,
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.peek().is_empty()
    }

    /// Moves past the next lexeme, which must exist.
    pub fn advance(&mut self) {
        self.position += 1;
    }

    /// Moves past the next lexeme and returns it, if it is one of the choices.
    pub fn take(&mut self, choices: &[&str]) -> Option<&'s str> {
        let lexeme = self.peek();
        if !choices.contains(&lexeme) {
            return None;
        }
        self.advance();
        Some(lexeme)
    }

    pub fn expect(&mut self, lexeme: &str) -> Parsed<()> {
        match self.take(&[lexeme]) {
            Some(_) => Ok(()),
            None => Err(self.expected(&quote(lexeme))),
        }
    }

    /// Runs `read` one level deeper. All recursion in the grammar goes through here, and so is limited.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_TRANSLATED_NESTING {
            return Err(self.too_deep());
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    pub fn refuse(&self, span: Span, Refusal { reason, help }: Refusal) -> Diagnostic {
        Diagnostic::error(format!("this cannot be translated: {reason}"))
            .at(self.source, span)
            .help(help)
    }

    /// The error for a next lexeme that is not `wanted`. If it is C that While cannot express, the error says why.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        if let Some(refusal) = Refusal::of_lexeme(self.peek()) {
            return self.refuse(self.next_span(), refusal);
        }
        let instead = if self.is_at_end() {
            "but nothing follows".to_owned()
        } else {
            format!("found {}", quote(self.peek()))
        };
        Diagnostic::error(format!("expected {wanted}, {instead}"))
            .at(self.source, self.next_span())
            .help("a fragment is C statements, like `x = 0; while (x < n) z += x++;`")
    }

    pub fn too_deep(&self) -> Diagnostic {
        Diagnostic::error("this is nested too deeply")
            .at(self.source, self.next_span())
            .help(format!("statements and operations may be {MAX_TRANSLATED_NESTING} deep"))
    }
}
