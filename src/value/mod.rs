//! Calculates with values: the built-in operations, symbolic numbers and constraints on them.

mod assumptions;
mod calculator;
mod collections;
mod fault;
mod polynomial;
mod symbolic;

pub(crate) use calculator::Calculator;
pub(crate) use fault::OperationError;
