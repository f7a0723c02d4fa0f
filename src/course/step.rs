//! The instructions into which a rule is compiled.
//!
//! A rule runs as a straight list of steps over numbered slots, each of which holds one term. The
//! rule for `⟨S1; S2, s⟩ → s''` starts with `S1; S2` in slot 0 and `s` in slot 1, and has these steps:
//!
//! ```text
//! Match    slot 0 against `_; _`, which puts S1 in slot 3 and S2 in slot 4
//! Derive   ⟨slot 3, slot 1⟩ → slot 5
//! Derive   ⟨slot 4, slot 5⟩ → slot 6
//! Compute  slot 2, the conclusion's result, from slot 6
//! ```
//!
//! The enums here are `repr(u8)` because a plain tag is quicker to branch on than one that is
//! packed into a field.

use super::JudgementId;
use crate::term::{Builtin, FormId, Sort, Term};

/// A place for one term in a rule's instance. The first slots are the conclusion's arguments.
pub(crate) type Slot = usize;

/// One instruction of a compiled rule.
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Step {
    /// Takes the slot's term apart. The rule does not apply unless the pattern matches.
    Match(Slot, Pattern),
    /// Puts the expression's value in the slot.
    Compute(Slot, Expression),
    /// Tests a side condition. The rule does not apply unless it is true.
    Require(Expression),
    /// Derives a judgement or calls a function, and puts the results in `outputs`.
    Derive {
        judgement: JudgementId,
        need: Need,
        /// The judgement or the call as the rule file has it, with metavariables.
        written: Term,
        inputs: Vec<Expression>,
        outputs: Vec<Slot>,
    },
}

impl Step {
    /// Whether two steps do the same to the same slots, however their rules name the metavariables.
    pub(super) fn has_same_effect(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Match(slot, pattern), Self::Match(other_slot, other_pattern)) => {
                slot == other_slot && pattern == other_pattern
            }
            (Self::Compute(slot, expression), Self::Compute(other_slot, other_expression)) => {
                slot == other_slot && expression == other_expression
            }
            (Self::Require(test), Self::Require(other_test)) => test == other_test,
            (
                Self::Derive { judgement, need, inputs, outputs, written: _ },
                Self::Derive {
                    judgement: other_judgement,
                    need: other_need,
                    inputs: other_inputs,
                    outputs: other_outputs,
                    written: _,
                },
            ) => {
                (judgement, need, inputs, outputs)
                    == (other_judgement, other_need, other_inputs, other_outputs)
            }
            _ => false,
        }
    }

    /// The first slot that this step fills, if it fills any.
    pub(super) fn first_filled_slot(&self) -> Option<Slot> {
        match self {
            Self::Match(_, pattern) => pattern.first_filled_slot(),
            Self::Compute(slot, _) => Some(*slot),
            Self::Require(_) => None,
            Self::Derive { outputs, .. } => outputs.first().copied(),
        }
    }
}

/// Why a rule derives something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// It is a premise, above the bar.
    Premise,
    /// It is a judgement among the side conditions.
    Condition,
    /// It is a call of a semantic function, such as `A⟦a⟧s`.
    Function,
}

/// A shape that a term must have. Matching puts the term's parts in slots.
#[derive(Debug, PartialEq)]
#[repr(u8)]
pub(crate) enum Pattern {
    /// Puts the term in the slot, after checking its sort if one is given.
    Bind(Slot, Option<Sort>),
    /// The term must equal the one in the slot, as where a metavariable occurs a second time.
    Same(Slot),
    Constant(Term),
    /// The term must have this form, and its operands must match these patterns.
    Phrase(FormId, Vec<Pattern>),
}

impl Pattern {
    fn first_filled_slot(&self) -> Option<Slot> {
        match self {
            Self::Bind(slot, _) => Some(*slot),
            Self::Same(_) | Self::Constant(_) => None,
            Self::Phrase(_, operands) => operands.iter().find_map(Self::first_filled_slot),
        }
    }
}

/// A way to make a term from those in the slots.
#[derive(Debug, PartialEq)]
#[repr(u8)]
pub(crate) enum Expression {
    Slot(Slot),
    Constant(Term),
    /// Builds a phrase, such as `S1'; S2`.
    Phrase(FormId, Vec<Expression>),
    /// Calculates with a built-in operation, such as `n1 + n2`.
    Apply(Builtin, Vec<Expression>),
}
