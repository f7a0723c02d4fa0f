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
use crate::course::Printer;
use crate::course::{Course, FOR_TRANSLATIONS};
use crate::layout::{Columns, wrap};
use crate::notation::{Abbreviations, Spelling};
use crate::term::parts;

/// Both directions recurse on a fragment's nesting.
const MAX_NESTING: usize = 200;

/// Each `do … while` doubles its body.
const MAX_PARTS: usize = 200_000;

const COLUMNS: f32 = 80.0;

/// A program file with the meaning of a C fragment, in the given course or the one whose notes translate C.
pub fn c_to_while(fragment: &Source, course: Option<&Course>) -> Result<String, Diagnostic> {
    let Some(course) = course else {
        return c_to_while(fragment, Some(&Course::built_in(FOR_TRANSLATIONS)?));
    };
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
    let tokens = Printer::new(course, &target.terms, &Abbreviations::default()).term(program);
    let lines = wrap(&tokens, &Columns::separate(Spelling::Ascii), COLUMNS);
    let lines: Vec<_> =
        lines.iter().map(|own| Spelling::Ascii.spell(&own.cells.concat())).collect();
    // Indentation could seem to say where a body ends.
    let (wrapped, whole) = (lines.join("\n"), Spelling::Ascii.spell(&tokens));
    // A name longer than a line must stay in one piece.
    let is_intact = wrapped.split_whitespace().eq(whole.split_whitespace());
    Ok(format!("// course: {}\n{}\n", course.name(), if is_intact { wrapped } else { whole }))
}

/// Whether text has While's `:=` outside its comments.
pub fn is_like_while(source: &Source) -> bool {
    let lexemes = c_lexer::lexemes(source).unwrap_or_default();
    lexemes.windows(2).any(|pair| source.slice(pair[0].to(pair[1])) == ":=")
}
