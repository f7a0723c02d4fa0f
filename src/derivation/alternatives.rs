//! What is known of the other derivations, where the rules leave a choice.

use super::{Limit, Outcome};
use crate::term::Term;

pub(crate) const MAX_RESULTS: usize = 1_000;

/// The most derivations that are numbered.
pub(crate) const MAX_DERIVATIONS: usize = 100;

/// Which derivations to show, where there are several.
#[doc = example!(
    "skip",
    "let mut settings = Settings::default();",
    "settings.pick = Pick::Only(2);",
    "let error = Derivation::new(&course, &program, &settings).unwrap_err();",
    r#"assert_eq!(error.message(), "there is no derivation 2");"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The first, with a word that there are more.
    #[default]
    First,
    /// Only this one, counted from 1.
    Only(usize),
    /// Each of them.
    All,
}

/// What the search found out beyond any one derivation.
#[derive(Debug, Default)]
pub(crate) struct Alternatives {
    /// The outputs of each distinct result, or each final configuration.
    pub results: Vec<Vec<Term>>,
    /// How the sequences end that do not terminate.
    pub failures: Vec<Outcome>,
    /// The number of derivations that can be picked.
    pub count: usize,
    /// Whether there are more than those.
    pub is_cut: bool,
    /// Why the search stopped early, so that results may be missing.
    pub limit: Option<Limit>,
}

impl Alternatives {
    /// A program that can terminate does; otherwise `first` is how its first attempt ends.
    pub fn outcome(&self, first: Outcome) -> Outcome {
        match (self.results.is_empty(), self.limit) {
            (false, _) => Outcome::Terminates,
            (true, Some(_)) => Outcome::Limit,
            (true, None) => first,
        }
    }
}

/// A step between two positions of a case's trail.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub from: usize,
    pub to: usize,
}

/// Makes a case a whole transition system: its trail has each configuration once, and it has a root for each edge.
#[derive(Debug)]
pub(crate) struct TransitionSystem {
    pub edges: Vec<Transition>,
    /// For each configuration, how a run ends there.
    pub ends: Vec<Option<Outcome>>,
}
