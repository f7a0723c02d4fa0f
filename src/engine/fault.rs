//! Turns the failure of a built-in operation into the reason why a run stops.

use crate::derivation::{Cause, Limit};
use crate::value::Fault;

impl From<Fault> for Cause {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Unset(variable) => Self::Unset(variable),
            Fault::DivisionByZero => Self::DivisionByZero,
            Fault::WrongKind(operand, wanted) => Self::WrongKind(operand, wanted),
            Fault::NumberTooLong => Self::Limit(Limit::NumberLength),
            Fault::Lacks(whole, part) => Self::Lacks(whole, part),
            Fault::ValueTooLarge => Self::Limit(Limit::ValueSize),
            Fault::OutOfMemory => Self::Limit(Limit::Memory),
            Fault::Undecided => Self::Limit(Limit::Cases),
        }
    }
}
