//! A program as people type it, put into the words of its course.
//!
//! Each pass takes tokens to tokens, in linear time and without recursion. A token keeps its place in
//! the source, and one that is put in has an empty place.

mod bodies;
mod closers;
mod comments;
mod indentation;
mod language;
mod separators;
mod token;
mod words;

use self::language::Language;
use super::Lexeme;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Bodies, Source, Span};
use crate::term::Signature;

pub(super) struct Respelled<'a> {
    pub lexemes: Vec<Lexeme>,
    pub texts: Vec<&'a str>,
    /// The comments that begin with `--`, which could also be a subtraction.
    pub dash_comments: Vec<Span>,
    /// Where the indentation contradicts a reading that the course's own syntax allows.
    pub misleading: Option<Diagnostic>,
    /// Where it is unclear how far a body goes.
    pub ambiguous: Option<Diagnostic>,
}

pub(super) fn respell<'a>(
    source: &'a Source,
    signature: &'a Signature,
    bodies: Option<Bodies>,
) -> Result<Respelled<'a>, Diagnostic> {
    let language = Language::of(signature);
    let (bare, dash_comments) = comments::blanked(source, &language)?;
    let tokens = separators::completed(words::tokens(source, &bare, &language), &language);
    let (pairing, ambiguous) = closers::paired(source, &tokens, &language);
    let written = bodies::written((source, &bare), &tokens, &pairing, &language, bodies);
    Ok(Respelled {
        lexemes: written.tokens.iter().map(|own| own.lexeme).collect(),
        texts: written.tokens.iter().map(|own| own.text).collect(),
        dash_comments,
        misleading: written.misleading,
        ambiguous: ambiguous.or(written.unclear),
    })
}
