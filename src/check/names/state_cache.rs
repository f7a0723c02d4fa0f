//! The named states that mean the same to every derivation of an answer.
//!
//! A state is often defined by the one before it. Without these, each step's tree would work through
//! all the states before its own.

use std::cell::RefCell;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::term::{Cell, Term, Terms, View};

/// A larger state is not worth copying.
const MAX_CELLS: usize = 64;

/// A variable, its indices if it is an element, and its number. It needs no one derivation's terms.
type Binding = (String, Vec<i64>, BigInt);

/// By the index of their definition.
#[derive(Default)]
pub(in crate::check) struct SettledStates(RefCell<FxHashMap<usize, Vec<Binding>>>);

impl SettledStates {
    /// Does nothing unless the term is a small state with only numbers in it.
    pub fn offer(&self, definition: usize, terms: &Terms, term: Term) {
        let binding = |cell: Cell<'_>| {
            let (View::Integer(value), (name, indices)) =
                (terms.view(cell.value), terms.order(cell))
            else {
                return None;
            };
            Some((
                name.to_owned(),
                indices.into_iter().collect::<Option<_>>()?,
                value.to_big().into_owned(),
            ))
        };
        let cells =
            terms.is_state(term).then(|| terms.bindings(term)).filter(|own| own.len() <= MAX_CELLS);
        if let Some(bindings) = cells.and_then(|own| own.into_iter().map(binding).collect()) {
            self.0.borrow_mut().insert(definition, bindings);
        }
    }

    pub fn contains(&self, definition: usize) -> bool {
        self.0.borrow().contains_key(&definition)
    }

    pub fn get(&self, definition: usize, terms: &mut Terms) -> Option<Term> {
        let bind = |state, (name, indices, value): &Binding| {
            let mut location = terms.variable(name);
            for &index in indices {
                let index = terms.integer(index);
                location = terms.element(location, index)?;
            }
            let value = terms.big_integer(value.clone());
            terms.update(state, location, value)
        };
        self.0.borrow().get(&definition)?.iter().try_fold(Term::EMPTY_STATE, bind)
    }
}
