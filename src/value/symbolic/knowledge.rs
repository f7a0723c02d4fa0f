//! What one run knows about its unknown state.

use rustc_hash::FxHashMap;

use super::polynomial::Polynomial;
use super::satisfiability::Constraint;
use crate::term::Term;

/// The symbolic numbers that a run has made, and the answers that its tests have got.
#[derive(Default)]
pub(in crate::value) struct Knowledge {
    /// The polynomial that each symbolic number stands for.
    pub(super) polynomials: FxHashMap<Term, Polynomial>,
    /// The unknowns, such as `σ(x)`. A polynomial refers to them by their positions here.
    pub(super) unknowns: Vec<Term>,
    /// The answers for the tests that could go either way, in the order in which the run meets
    /// them.
    pub(super) script: Vec<bool>,
    /// One for each answer of the script that has been used.
    pub(super) assumptions: Vec<Constraint>,
    /// The answer to each test so far.
    pub(super) answers: FxHashMap<Constraint, bool>,
    /// The distinct indices at which an array has been used. An array is entered here when it is
    /// first used at a symbolic index.
    pub(super) indices_by_array: FxHashMap<Term, Vec<Term>>,
}

impl Knowledge {
    pub fn new(script: &[bool]) -> Self {
        Self { script: script.to_vec(), ..Self::default() }
    }
}
