//! Fragments of C to While, and back. A construct is recognised by how it is written, and taken
//! to have its usual meaning.

mod access;
mod c_lexer;
mod c_parser;
mod c_tree;
mod expression;
mod scope;
mod statement;
mod target;
mod to_c;

pub use to_c::while_to_c;

use crate::base::diagnostic::{Diagnostic, grouped};
use crate::base::source::Source;
use crate::course::{Course, Printer};
use crate::notation::{Abbreviations, Token};
use crate::term::{Term, Terms, parts};

/// Both directions recurse on a fragment's nesting.
const MAX_NESTING: usize = 200;

/// Each `do … while` doubles its body.
const MAX_PARTS: usize = 200_000;

/// A While program that was translated from C.
pub(crate) struct Translation<'c> {
    course: &'c Course,
    terms: Terms,
    program: Term,
}

impl Translation<'_> {
    /// The program as the course prints it.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        Printer::new(self.course, &self.terms, &Abbreviations::default()).term(self.program)
    }
}

/// Translates a fragment of C to a program of the course with the same meaning.
pub(crate) fn from_c<'c>(
    fragment: &Source,
    course: &'c Course,
) -> Result<Translation<'c>, Diagnostic> {
    let statements = c_parser::parse(fragment)?;
    let mut target = target::Target::new(course, fragment, scope::names(fragment, &statements)?);
    let translated = target.statements(&statements)?;
    let program = target.sequence(translated)?;
    if parts(&target.terms, program).nth(MAX_PARTS).is_some() {
        let message =
            format!("the translation would have over {} parts", grouped(MAX_PARTS as u64));
        return Err(Diagnostic::error(message)
            .help("each `do … while` needs its body twice: nest fewer of them"));
    }
    Ok(Translation { course, terms: target.terms, program })
}

/// Whether text has While's `:=` outside its comments.
pub fn is_like_while(source: &Source) -> bool {
    let lexemes = c_lexer::lexemes(source).unwrap_or_default();
    lexemes.windows(2).any(|pair| source.slice(pair[0].to(pair[1])) == ":=")
}
