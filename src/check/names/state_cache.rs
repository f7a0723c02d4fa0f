//! Remembers the named states that mean the same to every derivation of an answer.
//!
//! A state is often defined by the one before it: `s₂ = s₁[y ↦ 3]`. In an answer with a tree for each
//! step, every tree would otherwise parse the definitions of all the states before its own.

use std::cell::RefCell;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::definitions::DefinitionId;
use crate::term::{Binding, Term, Terms, View};

/// A state with more bindings than this is not worth copying.
const MAX_CACHED_BINDINGS: usize = 64;

/// One `x ↦ 1` or `a[2] ↦ 1` of a state. It has no terms, since those belong to one derivation.
struct Precedence {
    variable: String,
    /// Empty unless it is an element of an array.
    indices: Vec<i64>,
    value: BigInt,
}

/// The states that definitions were found to mean.
#[derive(Default)]
pub(in crate::check) struct StateCache(RefCell<FxHashMap<DefinitionId, Vec<Precedence>>>);

impl StateCache {
    /// Remembers what a definition means, if that is a small state with only numbers in it.
    pub fn offer(&self, id: DefinitionId, terms: &Terms, meaning: Term) {
        if !terms.is_state(meaning) {
            return;
        }
        let cells = terms.bindings(meaning);
        if cells.len() > MAX_CACHED_BINDINGS {
            return;
        }
        if let Some(bindings) = cells.into_iter().map(|cell| binding_of(cell, terms)).collect() {
            self.0.borrow_mut().insert(id, bindings);
        }
    }

    pub fn contains(&self, id: DefinitionId) -> bool {
        self.0.borrow().contains_key(&id)
    }

    /// Builds the remembered state among the terms of another derivation.
    pub fn get(&self, id: DefinitionId, terms: &mut Terms) -> Option<Term> {
        let mut state = Term::EMPTY_STATE;
        for binding in self.0.borrow().get(&id)? {
            let mut location = terms.variable(&binding.variable);
            for &index in &binding.indices {
                let index = terms.integer(index);
                location = terms.element(location, index)?;
            }
            let value = terms.big_integer(binding.value.clone());
            state = terms.update(state, location, value)?;
        }
        Some(state)
    }
}

/// `None` unless the cell's value is an integer, and each of its indices a small one.
fn binding_of(cell: Binding<'_>, terms: &Terms) -> Option<Precedence> {
    let View::Integer(value) = terms.view(cell.value) else { return None };
    let (variable, indices) = terms.sort_key(cell);
    Some(Precedence {
        variable: variable.to_owned(),
        indices: indices.into_iter().collect::<Option<_>>()?,
        value: value.to_big().into_owned(),
    })
}
