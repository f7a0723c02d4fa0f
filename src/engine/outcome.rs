//! The four ways for a derivation to end.

use super::NodeId;
use crate::course::JudgementId;
use crate::term::{Fault, Term};

/// How a program ends. Only `Terminates` has a final state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The derivation is complete.
    Terminates,
    /// No rule applies to some configuration on the way.
    Stuck,
    /// A configuration recurs inside its own derivation, so no finite tree exists.
    Loops,
    /// A limit was reached first, and nothing is claimed.
    Limit,
}

/// A judgement with its results unknown.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub judgement: JudgementId,
    pub arguments: Vec<Term>,
}

/// Why and where a derivation has no end.
#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub cause: Cause,
    /// The goal to blame, which may be a function call or, at a limit, the loop that was running.
    pub goal: Goal,
    /// Where no rule applies, the last premise that was derived for one, with its results.
    pub premise: Option<Goal>,
    /// The innermost open node.
    pub node: Option<NodeId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    NoRule,
    Unset(Term),
    DivisionByZero,
    WrongKind(Term, &'static str),
    /// A list or record, and the position or field that it lacks.
    Lacks(Term, Term),
    Recurs,
    Limit(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Steps(u64),
    Work,
    NumberLength,
    ValueSize,
    Memory,
    /// A test on unknown values would split the run into more cases.
    Cases,
    /// The derivation that was followed fails, but the rules allow another.
    Choice,
}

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

impl Stop {
    pub fn outcome(&self) -> Outcome {
        match self.cause {
            Cause::Recurs => Outcome::Loops,
            Cause::Limit(_) => Outcome::Limit,
            _ => Outcome::Stuck,
        }
    }
}
