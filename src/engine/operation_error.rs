//! Turns the failure of a built-in operation into the reason why a run stops.

use crate::derivation::{Cause, Limit};
use crate::value::OperationError;

impl From<OperationError> for Cause {
    fn from(error: OperationError) -> Self {
        match error {
            OperationError::UnsetVariable(variable) => Self::Unset(variable),
            OperationError::DivisionByZero => Self::DivisionByZero,
            OperationError::WrongKind(operand, wanted) => Self::WrongKind(operand, wanted),
            OperationError::NumberTooLong => Self::Limit(Limit::NumberLength),
            OperationError::MissingPart(collection, key) => Self::Lacks(collection, key),
            OperationError::ValueTooLarge => Self::Limit(Limit::ValueSize),
            OperationError::OutOfMemory => Self::Limit(Limit::Memory),
            OperationError::Undecided => Self::Limit(Limit::Cases),
        }
    }
}
