//! The terms that are printed as a name.

use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Name, Subscript};
use crate::term::Term;

#[derive(Default)]
pub(crate) struct Abbreviations {
    names: FxHashMap<Term, Name>,
    /// A long run numbers very many states, so they are kept by age, each as one more than its number.
    states: Vec<Option<NonZeroU32>>,
    state_letter: Option<Rc<str>>,
}

impl FromIterator<(Term, Name)> for Abbreviations {
    fn from_iter<I: IntoIterator<Item = (Term, Name)>>(names: I) -> Self {
        Self { names: names.into_iter().collect(), ..Self::default() }
    }
}

impl Abbreviations {
    pub fn get(&self, term: Term) -> Option<Name> {
        let Some(number) = self.state_number(term) else { return self.names.get(&term).cloned() };
        let subscript = Subscript::Index(term.renumbering().unwrap_or(number));
        Some(Name::new(self.state_letter.clone()?, subscript))
    }

    pub fn contains(&self, term: Term) -> bool {
        self.state_number(term).is_some() || self.names.contains_key(&term)
    }

    pub fn insert(&mut self, term: Term, name: Name) {
        self.names.insert(term, name);
    }

    /// For a term that has a name.
    pub fn set_subscript(&mut self, term: Term, subscript: Subscript) {
        let Some(name) = self.get(term) else { return };
        self.states.get_mut(term.age() as usize).map(Option::take);
        self.insert(term, Name { subscript, ..name });
    }

    /// All states have the same letter.
    pub fn number_state(&mut self, state: Term, letter: &Rc<str>, number: usize) {
        let age = state.age() as usize;
        self.states.resize(self.states.len().max(age + 1), None);
        self.states[age] = NonZeroU32::new(number as u32 + 1);
        self.state_letter.get_or_insert_with(|| letter.clone());
    }

    pub fn state_number(&self, term: Term) -> Option<usize> {
        Some((*self.states.get(term.age() as usize)?)?.get() as usize - 1)
    }
}
