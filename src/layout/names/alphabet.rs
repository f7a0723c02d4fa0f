//! Chooses the letter for each family of names: `W` for loops, `s` for states, `T` for pieces …
//!
//! A letter that the program uses gives way to another. If `s` is a variable, states are `σ₀`, `σ₁` …

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::Case;
use crate::term::{FormId, Signature, Sort};

/// A group of names that share a letter, and are numbered together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::layout) enum Family {
    Loop,
    Piece,
    /// States, or the other phrases of one sort. They take the course's letter for that sort.
    Sort(Sort),
    /// Phrases of one form that are named by its first and last words, as in `while…od`. They have
    /// no letter.
    Shortened(FormId),
}

/// Hands out letters that no variable, no keyword and no other family has.
pub(in crate::layout) struct Alphabet<'a> {
    signature: &'a Signature,
    taken: FxHashSet<String>,
    chosen: FxHashMap<Family, Rc<str>>,
}

impl<'a> Alphabet<'a> {
    pub fn new(case: &Case<'a>) -> Self {
        let signature = &case.course.signature;
        let words = case.terms.variables().map(|(name, _)| name).chain(signature.keywords());
        let taken = words.map(|word| Signature::stem(word).to_owned()).collect();
        let mut alphabet = Self { signature, taken, chosen: FxHashMap::default() };
        // A run from an unknown state names the later states with that state's letter.
        if let Some(letter) = &case.terms.unknown_state {
            alphabet.taken.insert(letter.clone());
            alphabet.chosen.insert(Family::Sort(Sort::STATE), letter.as_str().into());
        }
        alphabet
    }

    /// A family's letter, which is chosen when it is first asked for. If all that suit it are taken,
    /// its usual letter is repeated: `WW`, `WWW` …
    pub fn letter(&mut self, family: Family) -> Rc<str> {
        if let Some(letter) = self.chosen.get(&family) {
            return letter.clone();
        }
        let (usual, second_choices): (&str, &[&str]) = match family {
            Family::Loop => ("W", &["L", "R"]),
            Family::Shortened(_) => return "".into(),
            Family::Piece => ("T", &["D", "Π"]),
            Family::Sort(Sort::STATE) => {
                (self.signature.letter(Sort::STATE).unwrap_or("s"), &["σ", "τ", "ρ"])
            }
            Family::Sort(sort) => (self.signature.letter(sort).unwrap_or("v"), &[]),
        };
        let spare: &[&str] =
            if usual.starts_with(char::is_uppercase) { &["C", "P", "Q"] } else { &["e", "u", "w"] };
        let listed = [usual].into_iter().chain(second_choices.iter().chain(spare).copied());
        let repeated = (2..).map(|count| usual.repeat(count));
        let mut candidates = listed.map(str::to_owned).chain(repeated);
        // Inserting succeeds for the first candidate that is free, and so takes it.
        let letter =
            candidates.find(|letter| self.taken.insert(letter.clone())).unwrap_or_default();
        self.chosen.entry(family).or_insert(letter.into()).clone()
    }
}
