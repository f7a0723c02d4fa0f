//! The ways in which a built-in operation can fail.

use crate::term::Term;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum OperationError {
    Unset(Term),
    DivisionByZero,
    /// An operand, and what it should have been.
    WrongKind(Term, &'static str),
    /// A list or record, and the position or field that it lacks.
    Lacks(Term, Term),
    NumberTooLong,
    ValueTooLarge,
    OutOfMemory,
    /// A test on unknown values could go either way, and no answer is scripted.
    Undecided,
}
