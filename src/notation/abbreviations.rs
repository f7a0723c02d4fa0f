//! The terms that are printed as a name, such as `W` for a loop or `s₃` for a state. Layout chooses
//! the names, and the printer looks each term up here.

use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Name, Subscript};
use crate::term::Term;

/// The name of each term that has one.
#[derive(Default)]
pub(crate) struct Abbreviations {
    /// Every name except those of numbered states.
    names: FxHashMap<Term, Name>,
    /// A long run numbers very many states, so their numbers are kept compactly. The index is the
    /// state's position in the arena of terms, and the entry is one more than its number.
    state_numbers: Vec<Option<NonZeroU32>>,
    /// The letter that all numbered states share.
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
        // One occurrence of a state may be marked to be printed with other digits.
        let subscript = Subscript::Index(term.printed_subscript().unwrap_or(number));
        Some(Name::new(self.state_letter.clone()?, subscript))
    }

    pub fn contains(&self, term: Term) -> bool {
        self.state_number(term).is_some() || self.names.contains_key(&term)
    }

    pub fn insert(&mut self, term: Term, name: Name) {
        self.names.insert(term, name);
    }

    /// Changes the subscript of a term's name. A term without a name stays without one.
    pub fn set_subscript(&mut self, term: Term, subscript: Subscript) {
        let Some(name) = self.get(term) else { return };
        if let Some(number) = self.state_numbers.get_mut(term.creation_rank() as usize) {
            *number = None;
        }
        self.insert(term, Name { subscript, ..name });
    }

    /// Names a state by a letter and a number. The first letter given is used for all states.
    pub fn number_state(&mut self, state: Term, letter: &Rc<str>, number: usize) {
        let age = state.creation_rank() as usize;
        self.state_numbers.resize(self.state_numbers.len().max(age + 1), None);
        self.state_numbers[age] = NonZeroU32::new(number as u32 + 1);
        self.state_letter.get_or_insert_with(|| letter.clone());
    }

    /// The number in the name of a numbered state.
    pub fn state_number(&self, term: Term) -> Option<usize> {
        let number_plus_one = (*self.state_numbers.get(term.creation_rank() as usize)?)?;
        Some(number_plus_one.get() as usize - 1)
    }
}
