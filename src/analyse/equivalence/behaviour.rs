//! What can be observed of a run, and whether two runs differ in it.

use std::collections::{BTreeMap, BTreeSet};

use crate::derivation::{CaseKind, Cause, Derivation, Outcome};
use crate::explain::in_full;
use crate::notation::Spelling;

/// A value, and each variable's.
type Result = (Option<String>, BTreeMap<String, String>);

pub(super) struct Behaviour {
    results: BTreeSet<Result>,
    /// Whether it can get stuck, and whether it can loop. Big steps tell neither from the other.
    failures: [bool; 2],
    /// Whether a limit was met, so that it may do more.
    pub is_partial: bool,
    /// The location that it read without a value.
    pub lacks: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Agreement {
    Same,
    Different,
    Undecided,
}

impl Behaviour {
    pub fn of(derivation: &Derivation<'_>, ignored: &[String]) -> Self {
        let case = &derivation.cases[0];
        let spell = |term| in_full(case, term, Spelling::Ascii);
        let result = |[value, state]: [Option<_>; 2]| {
            // A result such as `exc s` holds its state.
            let inner = value.and_then(|own| case.state_in(own));
            let value = value.filter(|&own| Some(own) != inner).map(|own| {
                inner.map_or_else(|| spell(own), |state| spell(own).replace(&spell(state), ""))
            });
            let cells = state.or(inner).into_iter().flat_map(|own| case.terms.bindings(own));
            let cells = cells.filter(|own| !ignored.iter().any(|name| name == own.name));
            (value, cells.map(|own| (spell(own.variable), spell(own.value))).collect())
        };
        let can = |outcome| {
            let others = case.alternatives.iter().flat_map(|own| &own.failures);
            case.kind == CaseKind::Sequence
                && others.chain([&case.outcome()]).any(|own| *own == outcome)
        };
        Self {
            results: case.results().into_iter().map(result).collect(),
            failures: [Outcome::Stuck, Outcome::Loops].map(can),
            is_partial: case
                .alternatives
                .as_ref()
                .map_or(case.outcome() == Outcome::Limit, |own| own.limit.is_some()),
            lacks: case.stop.as_ref().and_then(|own| {
                if let Cause::Unset(location) = own.cause { Some(spell(location)) } else { None }
            }),
        }
    }

    pub fn has_result(&self) -> bool {
        !self.results.is_empty()
    }

    /// Whether it does something that the other is known not to.
    fn exceeds(&self, other: &Self) -> bool {
        let fails_more =
            self.failures.iter().zip(other.failures).any(|(&own, theirs)| own && !theirs);
        !other.is_partial && (fails_more || !self.results.is_subset(&other.results))
    }

    pub fn compare(&self, other: &Self) -> Agreement {
        match self.exceeds(other) || other.exceeds(self) {
            true => Agreement::Different,
            false if self.is_partial || other.is_partial => Agreement::Undecided,
            false => Agreement::Same,
        }
    }
}
