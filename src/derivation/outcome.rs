//! The four ways for a derivation to end.

use super::NodeId;
use crate::course::{Course, JudgementId};
use crate::term::{Sort, Term, Terms};

/// How a program ends. Only `Terminates` has a final state.
#[doc = example!(
    "while true do skip",
    "assert_eq!(derivation.outcome(), Outcome::Loops);"
)]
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

impl Goal {
    /// The goal of running a phrase from a state, with each environment as it is at the start.
    pub fn initial(
        course: &Course,
        terms: &mut Terms,
        id: JudgementId,
        subject: Term,
        state: Term,
    ) -> Self {
        let judgement = course.judgement(id);
        let mut arguments = vec![Term::UNKNOWN; judgement.sorts.len()];
        for &input in &judgement.inputs {
            arguments[input] = match judgement.sorts[input] {
                _ if input == judgement.subject => subject,
                Sort::STATE => state,
                sort => {
                    course.signature.initial_form(sort).map_or(state, |own| terms.phrase(own, &[]))
                }
            };
        }
        Self { judgement: id, arguments }
    }

    /// For a small step, its inputs as one term.
    pub fn configuration(&self, course: &Course, terms: &mut Terms) -> Option<Term> {
        let judgement = course.judgement(self.judgement);
        let inputs: Vec<_> = judgement.inputs.iter().map(|&input| self.arguments[input]).collect();
        Some(terms.phrase(judgement.configuration?, &inputs))
    }

    /// The goal of a small step from a configuration; `None` from a final one.
    pub fn step_from(
        course: &Course,
        terms: &Terms,
        id: JudgementId,
        configuration: Term,
    ) -> Option<Self> {
        let judgement = course.judgement(id);
        let mut arguments = vec![Term::UNKNOWN; judgement.sorts.len()];
        for (&input, &part) in judgement.inputs.iter().zip(terms.children(configuration)) {
            arguments[input] = part;
        }
        let is_empty = course.final_phrase.is_some()
            && terms.form(arguments[judgement.subject]) == course.final_phrase;
        let goes_on = terms.form(configuration).is_some()
            && terms.form(configuration) == judgement.configuration;
        (goes_on && !is_empty).then_some(Self { judgement: id, arguments })
    }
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
    /// The system would give no memory for more steps than these.
    Room(u64),
    /// A test on unknown values would split the run into more cases.
    Cases,
    /// One result was asked for, and the rules allow several.
    Choice,
    Results,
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
