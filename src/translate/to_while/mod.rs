//! Translates a fragment of C to a While program.
//!
//! An expression of C can change variables, and one of While cannot. So most of the work is to move
//! those changes out into assignments: `y = x++;` becomes `y := x; x := x + 1`.
//!
//! `scope.rs` first checks the fragment's names. `statement.rs` and `expression.rs` then walk its
//! syntax tree, and build the course's phrases through `translator.rs`. On the way, `access.rs`
//! finds the expressions that C leaves undefined.

mod access;
mod expression;
mod scope;
mod statement;
mod translator;

use self::translator::Translator;
use super::c;
use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::MAX_TRANSLATION_PARTS;
use crate::base::source::Source;
use crate::course::{Course, Printer};
use crate::notation::{Abbreviations, Token};
use crate::term::{Term, Terms, parts};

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
    let c_statements = c::parse(fragment)?;
    let names = scope::checked_names(fragment, &c_statements)?;
    let mut translator = Translator::new(course, fragment, names);
    let statements = translator.translate_statements(&c_statements)?;
    let program = translator.sequence(statements)?;
    if parts(&translator.terms, program).nth(MAX_TRANSLATION_PARTS).is_some() {
        let limit = with_commas(MAX_TRANSLATION_PARTS as u64);
        return Err(Diagnostic::error(format!("the translation would have over {limit} parts"))
            .help("each `do … while` needs its body twice: nest fewer of them"));
    }
    Ok(Translation { course, terms: translator.terms, program })
}
