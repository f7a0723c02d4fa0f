//! The ways in which a built-in operation can fail.

use crate::term::Term;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum OperationError {
    /// This variable is read before it has a value.
    UnsetVariable(Term),
    DivisionByZero,
    /// An operand, and what it should have been, such as "a number".
    WrongKind(Term, &'static str),
    /// A list or record, and the position or field that it lacks.
    MissingPart(Term, Term),
    NumberTooLong,
    /// A list, record, phrase or symbolic number has too many parts.
    ValueTooLarge,
    /// All terms together take more memory than the run is allowed.
    OutOfMemory,
    /// A test on unknown values could go either way, and the script has no answer left for it.
    Undecided,
}
