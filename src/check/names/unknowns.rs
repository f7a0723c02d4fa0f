//! What one derivation takes the names to mean that the answer uses without defining them.
//!
//! There are three kinds:
//!
//! - The *arbitrary state*, such as the `s` of `⟨x := 1, s⟩ → s[x ↦ 1]`. It is the exercise's state if
//!   that is given. Otherwise it is a state of which only the facts in the prose are known.
//! - States that are named by their values, such as `s₆₁`.
//! - Greek letters that stand for any number, such as the `α` of `{x = α}`.

use rustc_hash::FxHashSet;

use crate::term::{Term, Terms};

/// The choices on which the meaning of a derivation depends. The same text may be read under several
/// interpretations, and a parser that backtracks restores the one that it began with.
#[derive(Clone, Default)]
pub(in crate::check) struct Interpretation {
    /// The key of the arbitrary state's name, if the derivation has one.
    pub arbitrary_state_name: Option<String>,
    /// The variables whose values a name like `s₆₁` lists.
    pub value_order: Option<Vec<String>>,
}

/// An interpretation, and what reading under it has shown.
pub(in crate::check) struct Unknowns {
    pub interpretation: Interpretation,
    /// The arbitrary state, with the values that facts give it.
    pub arbitrary_state: Term,
    /// Whether the exercise says what the arbitrary state is.
    pub is_state_given: bool,
    /// Whether a fact assumes something of a variable that the exercise's state leaves unknown. The
    /// derivation then covers only one case of the exercise.
    pub is_one_case: bool,
    /// The most values in a name like `s₆₁` for which no value order of that length was known.
    pub unordered_value_count: Option<usize>,
    /// The letters that stand for any number.
    pub symbolic_constants: FxHashSet<String>,
}

impl Unknowns {
    pub fn new(interpretation: Interpretation, exercise_state: Option<Term>) -> Self {
        Self {
            interpretation,
            arbitrary_state: exercise_state.unwrap_or(Term::EMPTY_STATE),
            is_state_given: exercise_state.is_some(),
            is_one_case: false,
            unordered_value_count: None,
            symbolic_constants: FxHashSet::default(),
        }
    }

    /// Takes `name` to be the arbitrary state. Unless the exercise gives that state, a variable
    /// without a value has a symbolic one from here on, such as `s(x)`.
    pub fn name_arbitrary_state(&mut self, name: String, terms: &mut Terms) {
        if !self.is_state_given {
            terms.unknown_state = Some(name.clone());
        }
        self.interpretation.arbitrary_state_name = Some(name);
    }
}
