//! What can be observed of a run, and whether two runs differ in it.
//!
//! Only results and failures count, and not the derivation that leads to them. Results are held as
//! text, because the terms of two runs are in different arenas and cannot be compared.

use std::collections::{BTreeMap, BTreeSet};

use crate::derivation::{Case, CaseKind, Cause, Derivation, Outcome};
use crate::explain::spell_in_full;
use crate::notation::Spelling;
use crate::term::Term;

/// All that one side can do from one state.
pub(super) struct Behaviour {
    /// There are several if the rules leave a choice, and none if the run does not terminate.
    results: BTreeSet<ObservedResult>,
    /// This and `can_loop` are set only for small steps. In big steps, getting stuck and looping
    /// both just mean that there is no result.
    can_get_stuck: bool,
    can_loop: bool,
    /// Whether a limit cut the run short, so that it may be able to do more than is listed here.
    pub met_limit: bool,
    /// The location that the run got stuck on because it has no value, such as `a[2]`.
    pub unset_location: Option<String>,
}

/// One result of a run, in ASCII.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ObservedResult {
    /// What the result has beside a state, such as the value of an expression.
    value: Option<String>,
    /// The final value of each variable that is not ignored.
    state: BTreeMap<String, String>,
}

/// How two behaviours compare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Agreement {
    Same,
    Different,
    /// No difference showed, but a limit may have hidden one.
    Undecided,
}

impl Behaviour {
    /// The final values of the `ignored` variables are left out.
    pub fn of(derivation: &Derivation<'_>, ignored: &[String]) -> Self {
        let case = &derivation.cases[0];
        let observe =
            |[value, state]: [Option<Term>; 2]| ObservedResult::new(case, value, state, ignored);
        let met_limit = match &case.alternatives {
            Some(alternatives) => alternatives.limit.is_some(),
            None => case.outcome() == Outcome::Limit,
        };
        let unset_location = case.stop.as_ref().and_then(|stop| match stop.cause {
            Cause::Unset(location) => Some(spell_in_full(case, location, Spelling::Ascii)),
            _ => None,
        });
        Self {
            results: case.results().into_iter().map(observe).collect(),
            can_get_stuck: has_sequence_ending_in(case, Outcome::Stuck),
            can_loop: has_sequence_ending_in(case, Outcome::Loops),
            met_limit,
            unset_location,
        }
    }

    pub fn has_result(&self) -> bool {
        !self.results.is_empty()
    }

    pub fn compare(&self, other: &Self) -> Agreement {
        if self.does_more_than(other) || other.does_more_than(self) {
            Agreement::Different
        } else if self.met_limit || other.met_limit {
            Agreement::Undecided
        } else {
            Agreement::Same
        }
    }

    /// Whether it can do something that the other is known to be unable to do.
    fn does_more_than(&self, other: &Self) -> bool {
        let has_other_failure =
            (self.can_get_stuck && !other.can_get_stuck) || (self.can_loop && !other.can_loop);
        !other.met_limit && (has_other_failure || !self.results.is_subset(&other.results))
    }
}

/// Whether the case is a small-step sequence, and it or one of its alternatives has this outcome.
fn has_sequence_ending_in(case: &Case<'_>, failure: Outcome) -> bool {
    let alternatives = case.alternatives.as_ref();
    case.kind == CaseKind::Sequence
        && (case.outcome() == failure
            || alternatives.is_some_and(|alternatives| alternatives.failures.contains(&failure)))
}

impl ObservedResult {
    fn new(case: &Case<'_>, value: Option<Term>, state: Option<Term>, ignored: &[String]) -> Self {
        let spell = |term| spell_in_full(case, term, Spelling::Ascii);
        // A value such as `exc s` holds its state. That is taken out of the value's text and
        // compared like any final state, so that variables in it can be ignored too.
        let state_in_value = value.and_then(|value| case.state_in(value));
        let value = match (value, state_in_value) {
            (None, _) => None,
            (Some(value), None) => Some(spell(value)),
            (Some(value), Some(state)) if value == state => None,
            (Some(value), Some(state)) => Some(spell(value).replace(&spell(state), "")),
        };
        let state = state
            .or(state_in_value)
            .into_iter()
            .flat_map(|state| case.terms.bindings(state))
            .filter(|binding| !ignored.iter().any(|name| name == binding.name))
            .map(|binding| (spell(binding.variable), spell(binding.value)))
            .collect();
        Self { value, state }
    }
}
