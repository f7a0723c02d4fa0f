//! Rewrites While as people type it into the syntax of its course, for the parser to read.
//!
//! ```text
//! WHILE (x <> 0) {      # count down
//!     x = x - 1
//!     y = y + 2
//! }
//! ```
//!
//! becomes `while (x ≠ 0) do (x := x - 1; y := y + 2)`. docs/student/programs.md lists all that is accepted.
//!
//! `token` has the type that the passes work on, and `language` has what they need to know of the
//! course. The passes are, in order:
//!
//! 1. `comments` blanks out the comments of every style.
//! 2. `spellings` splits the rest into tokens, and spells operators and keywords as the course does.
//! 3. `roles` marks the keywords and brackets that give the program its structure.
//! 4. `separators` puts in a missing `;`, `do` or `then`, and finds each `=` that assigns.
//! 5. `pairing` finds what each `else`, closing word and closing bracket belongs to.
//! 6. `bodies` delimits each body as the course does. On the way, it asks `indentation` whether the
//!    program is laid out as it is being read.
//!
//! Each pass takes linear time, and none recurses. A token keeps its span in the source, so messages
//! point at what the user wrote. One that a pass puts in has an empty span.

mod bodies;
mod comments;
mod indentation;
mod language;
mod pairing;
mod roles;
mod separators;
mod spellings;
mod token;

use self::indentation::IndentationChecker;
use self::language::Language;
use super::lexeme::Lexeme;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Bodies, Source, Span};
use crate::term::Signature;

/// A program in its course's syntax, and the doubts that came up in rewriting it.
pub(super) struct Respelled<'a> {
    pub lexemes: Vec<Lexeme>,
    /// The text that each lexeme is to be read as.
    pub texts: Vec<&'a str>,
    /// The comments that begin with `--`, which could also be a subtraction.
    pub dash_comments: Vec<Span>,
    /// The first place where the indentation contradicts the reading. This is an error even if the
    /// program is in its course's own syntax.
    pub misleading_indentation: Option<Diagnostic>,
    /// A place where it is unclear how far a body goes. This is an error only if the program needs
    /// the lenient reading.
    pub ambiguity: Option<Diagnostic>,
}

/// Runs all passes. Only a comment that is never closed makes this fail; anything else that makes no
/// sense is passed on for the parser to report.
pub(super) fn respell<'a>(
    source: &'a Source,
    signature: &'a Signature,
    bodies: Option<Bodies>,
) -> Result<Respelled<'a>, Diagnostic> {
    let language = Language::of(signature);
    let (uncommented, dash_comments) = comments::blank_out(source, &language)?;
    let tokens = roles::assign(spellings::tokenise(source, &uncommented, &language), &language);
    let tokens = separators::complete(tokens, &language);
    let (pairing, pairing_error) = pairing::pair_up(source, &tokens, &language);
    let indentation = IndentationChecker { source, uncommented: &uncommented, tokens: &tokens };
    let delimited = bodies::delimit(&tokens, &pairing, indentation, &language, bodies);
    Ok(Respelled {
        lexemes: delimited.tokens.iter().map(|token| token.lexeme).collect(),
        texts: delimited.tokens.iter().map(|token| token.text).collect(),
        dash_comments,
        misleading_indentation: delimited.misleading_indentation,
        ambiguity: pairing_error.or(delimited.ambiguity),
    })
}
