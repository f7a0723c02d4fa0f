//! The record of which phrases and states a document shows by a name, such as `W` or `s₁`.

use crate::notation::Abbreviations;
use crate::term::Term;

/// The names in one document.
#[derive(Default)]
pub(crate) struct NameTable {
    /// The name of each phrase and state, which the printer writes in its place.
    pub abbreviations: Abbreviations,
    /// The named phrases, numbers and variables, in reading order.
    pub phrases: Vec<Term>,
    /// The named states, in the order of execution.
    pub states: Vec<NamedState>,
    /// The variables whose values a state's subscript lists, if states are named that way: `y` and
    /// `x`, where `s₆₁` has y = 6 and x = 1.
    pub value_order: Option<Vec<Term>>,
}

/// A state that has a name.
#[derive(Clone, Copy)]
pub(crate) struct NamedState {
    pub state: Term,
    /// The state just before it, or the empty state for the first. The legend says how they differ.
    pub previous: Term,
}

impl NameTable {
    /// The number that a term's printed digits spell: 7 for the integers 7 and -7, and for the state
    /// `s₇`. `None` unless the term is a small integer or a numbered state.
    #[inline]
    pub(in crate::layout) fn printed_number(&self, term: Term) -> Option<usize> {
        match term.small_integer() {
            Some(integer) => Some(integer.unsigned_abs() as usize),
            None => self.abbreviations.state_number(term),
        }
    }

    /// Whether some small integer has a name, and so is not printed as its digits.
    pub(in crate::layout) fn names_a_small_integer(&self) -> bool {
        self.phrases.iter().any(|phrase| phrase.small_integer().is_some())
    }
}
