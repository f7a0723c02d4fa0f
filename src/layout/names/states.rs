//! The names in a document, and the letters that they may use.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::Case;
use crate::layout::content::rows::Rows;
use crate::notation::{Abbreviations, Subscript};
use crate::term::{FormId, Signature, Sort, Term, View};

/// The most characters in the subscript of a state that is named by its values.
pub(in crate::layout) const MAX_VALUES_LENGTH: usize = 16;

/// What a letter is used for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::layout) enum Family {
    Loop,
    Piece,
    Sort(Sort),
    /// Phrases of one form, named by its first and last words.
    Shortened(FormId),
}

/// Hands out letters that no variable of the program and no other family has.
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
        if let Some(letter) = &case.terms.unknown_state {
            alphabet.taken.insert(letter.clone());
            alphabet.chosen.insert(Family::Sort(Sort::STATE), letter.as_str().into());
        }
        alphabet
    }

    pub fn letter(&mut self, family: Family) -> Rc<str> {
        if let Some(letter) = self.chosen.get(&family) {
            return letter.clone();
        }
        let (usual, others): (&str, &[&str]) = match family {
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
        let listed =
            [usual].into_iter().chain(others.iter().chain(spare).copied()).map(str::to_owned);
        let mut candidates = listed.chain((2..).map(|count| usual.repeat(count)));
        let letter =
            candidates.find(|letter| self.taken.insert(letter.clone())).unwrap_or_default();
        self.chosen.entry(family).or_insert(letter.into()).clone()
    }
}

#[derive(Default)]
pub(crate) struct NameTable {
    pub all: Abbreviations,
    /// The named phrases and numbers, in reading order.
    pub phrases: Vec<Term>,
    /// The named states in the order of execution, each with the state just before it.
    pub states: Vec<(Term, Term)>,
    /// The variables whose values a state's subscript lists, if states are named that way.
    pub value_order: Option<Vec<Term>>,
}

impl NameTable {
    /// Names the states `s₀`, `s₁` … in the order given. The unknown state keeps its own letter.
    pub(in crate::layout) fn number_states(
        &mut self,
        case: &Case<'_>,
        states: impl Iterator<Item = Term>,
        letter: &Rc<str>,
    ) {
        let mut previous = Term::EMPTY_STATE;
        for state in
            states.filter(|&state| state != Term::EMPTY_STATE || case.terms.unknown_state.is_none())
        {
            if self.all.state_number(state).is_none() {
                self.all.number_state(state, letter, self.states.len());
                self.states.push((state, previous));
            }
            previous = state;
        }
    }

    /// What the digits of a small integer or a numbered state spell.
    #[inline]
    pub(in crate::layout) fn number(&self, term: Term) -> Option<usize> {
        match term.small_integer() {
            Some(value) => Some(value.unsigned_abs() as usize),
            None => self.all.state_number(term),
        }
    }

    pub(in crate::layout) fn has_small_integers(&self) -> bool {
        self.phrases.iter().any(|own| own.small_integer().is_some())
    }

    /// Renames the numbered states by their values, unless some subscript would be too long.
    pub(in crate::layout) fn name_states_by_value(&mut self, case: &Case<'_>) -> bool {
        let terms = &case.terms;
        let changes = self.states.iter().flat_map(|&(state, before)| terms.changes(before, state));
        let set: FxHashSet<Term> = changes.map(|cell| cell.variable).collect();
        let order: Vec<Term> =
            terms.variables().map(|(_, term)| term).filter(|own| set.contains(own)).collect();
        let values = |&(state, _): &(Term, Term)| {
            let spelled = order.iter().map(|&variable| {
                match terms.lookup(state, variable).map(|own| terms.view(own)) {
                    None => terms.unknown_state.is_none().then(|| "⊥".to_owned()),
                    Some(View::Integer(value)) => {
                        Some(value.to_string()).filter(|own| own.len() <= MAX_VALUES_LENGTH)
                    }
                    Some(_) => None,
                }
            });
            let spelled: Vec<String> = spelled.collect::<Option<_>>()?;
            // Commas are needed as soon as one value has two characters.
            let is_compact = spelled.iter().all(|value| value.chars().count() == 1);
            Some(spelled.join(if is_compact { "" } else { "," }))
                .filter(|own| own.chars().count() <= MAX_VALUES_LENGTH)
        };
        let Some(subscripts) = self.states.iter().map(values).collect::<Option<Vec<_>>>() else {
            return false;
        };
        for (&(state, _), subscript) in self.states.iter().zip(subscripts) {
            self.all.set_subscript(state, Subscript::Values(subscript.into()));
        }
        self.value_order = Some(order);
        true
    }
}

/// The states in the rows' judgements, in the order in which the program passes through them.
/// No state follows itself.
pub(in crate::layout) fn states_passed(case: &Case<'_>, rows: &Rows) -> Vec<Term> {
    let mut states = Vec::new();
    let mut pass = |row: usize, is_leaving: bool| {
        let Some(node) = rows.content(row).node() else { return };
        let judgement = case.course.judgement(case.tree.judgement(node));
        let positions = if is_leaving { &judgement.outputs } else { &judgement.inputs };
        let arguments = case.tree.slots(node);
        for state in positions.iter().filter_map(|&position| case.state_in(arguments[position])) {
            if states.last() != Some(&state) {
                states.push(state);
            }
        }
    };
    let mut open: Vec<usize> = Vec::new();
    for row in 0..=rows.len() {
        while let Some(finished) = open.pop_if(|&mut own| rows.end(own) <= row) {
            pass(finished, true);
        }
        if row < rows.len() {
            pass(row, false);
            open.push(row);
        }
    }
    states
}
