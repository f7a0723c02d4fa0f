//! Trees, sequences and outcomes, as plain data. The engine makes them, and layout reads them.

mod alternatives;
mod case;
mod outcome;
mod print;
mod tree;

pub use alternatives::Pick;
pub(crate) use alternatives::{
    Alternatives, MAX_DERIVATIONS, MAX_RESULTS, Transition, TransitionSystem,
};
pub(crate) use case::{Annotation, Case, CaseKind};
pub use outcome::Outcome;
pub(crate) use outcome::{Cause, Goal, Limit, Stop};
pub(crate) use tree::{Application, NodeId, Progress, Tree};

use crate::base::diagnostic::Diagnostic;

/// A derivation tree or sequence, or the beginning of one with the reason why it has no end. From
/// an unknown state there may be one for each of several cases.
#[doc = example!(
    "x := 1",
    "let derivation = Derivation::new(&course, &program, &Settings::default())?;",
    "derivation.write(&Options::new(Format::Outline), &mut out)?;",
    r#"assert_eq!(out, b"<x := 1, []> -> [x -> 1]   by ass\n");"#
)]
#[derive(Debug)]
pub struct Derivation<'a> {
    /// At least one.
    pub(crate) cases: Vec<Case<'a>>,
    /// The same with a whole transition system for each choice of sequences; empty without any.
    pub(crate) systems: Vec<Case<'a>>,
    pub(crate) pick: Pick,
    /// Whether the cases are the variants of an exercise.
    pub(crate) is_exercise: bool,
    /// About the program and its state.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Derivation<'a> {
    pub(crate) fn of(cases: Vec<Case<'a>>) -> Self {
        Self {
            cases,
            systems: Vec::new(),
            pick: Pick::First,
            is_exercise: false,
            warnings: Vec::new(),
        }
    }

    /// The first derivation of each case of the unknown state.
    pub(crate) fn first_cases(&self) -> impl Iterator<Item = &Case<'a>> {
        let are_alternatives = |one: &Case<'_>, next: &Case<'_>| {
            one.alternatives
                .as_ref()
                .zip(next.alternatives.as_ref())
                .is_some_and(|(one, next)| std::sync::Arc::ptr_eq(one, next))
        };
        self.cases.chunk_by(are_alternatives).map(|own| &own[0])
    }

    /// How the program ends. Of several cases, a limit counts first, then stuck, then loops. Where
    /// the rules leave a choice, it terminates if some derivation does, unless one was picked.
    pub fn outcome(&self) -> Outcome {
        let is_reached = |outcome: &Outcome| {
            self.first_cases().any(|case| match (&case.alternatives, self.pick) {
                (Some(all), Pick::First | Pick::All) => all.outcome(case.outcome()) == *outcome,
                _ => case.outcome() == *outcome,
            })
        };
        [Outcome::Limit, Outcome::Stuck, Outcome::Loops]
            .into_iter()
            .find(is_reached)
            .unwrap_or(Outcome::Terminates)
    }
}
