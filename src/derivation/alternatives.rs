//! What is known of a program's other derivations, where the rules leave a choice.
//!
//! `x := 1 or x := 2` has two derivations and two results. `skip or skip` has two derivations of
//! one result.

use super::{Limit, Outcome};
use crate::term::Term;

/// Which derivations to show, where there are several.
#[doc = example!(
    program: "skip",
    "let mut settings = Settings::default();",
    "settings.pick = Pick::Only(2);",
    "let error = Derivation::new(&course, &program, &settings).unwrap_err();",
    r#"assert_eq!(error.message(), "there is no derivation 2");"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The first, with a note that there are more.
    #[default]
    First,
    /// Only this one, counted from 1.
    Only(usize),
    /// Each of them.
    All,
}

/// What the search for all derivations has found. The cases that it gave share one of these.
#[derive(Debug, Default)]
pub(crate) struct Alternatives {
    /// The distinct results. Each is the outputs of a big step, or one final configuration.
    pub results: Vec<Vec<Term>>,
    /// Which of `Stuck` and `Loops` some sequence ends in. It is empty for big steps.
    pub failures: Vec<Outcome>,
    /// The number of derivations that can be picked.
    pub count: usize,
    /// Whether the rules may allow more derivations than `count`.
    pub is_cut: bool,
    /// Why the search stopped early, so that results may be missing.
    pub limit: Option<Limit>,
}

impl Alternatives {
    /// How the program as a whole ends. It terminates if some derivation does. If the search is
    /// complete and found no result, it ends as its first derivation does, which is `first`.
    pub fn outcome(&self, first: Outcome) -> Outcome {
        match (self.results.is_empty(), self.limit) {
            (false, _) => Outcome::Terminates,
            (true, Some(_)) => Outcome::Limit,
            (true, None) => first,
        }
    }
}

/// A small step, with the positions of its two configurations in the case's list of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub from: usize,
    pub to: usize,
}

/// The graph of all configurations that a program can reach. The case that has it lists each
/// configuration once, and has one root for each edge, in the same order.
#[derive(Debug)]
pub(crate) struct TransitionSystem {
    pub edges: Vec<Transition>,
    /// For each configuration, how a run ends there, or `None` if it goes on.
    pub ends: Vec<Option<Outcome>>,
}
