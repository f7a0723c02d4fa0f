//! Names a document's states: `s₀`, `s₁` … in the order of execution. With `--states values` the
//! subscript lists the variables' values instead, as in `s₆₁`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::alphabet::{Alphabet, Family};
use crate::base::diagnostic::Diagnostic;
use crate::derivation::{Case, CaseKind};
use crate::layout::content::{NameTable, NamedState, Rows, States};
use crate::layout::document::Document;
use crate::notation::Subscript;
use crate::term::{Sort, Term, Terms, View};

/// The most characters in the subscript of a state that is named by its values. If any state needs
/// more, all states are numbered instead, and a warning says so.
const MAX_STATE_SUBSCRIPT_LENGTH: usize = 16;

/// Names every state that the document shows. Equal states get one name.
pub(in crate::layout) fn name_states<'a, M>(
    document: &mut Document<'a, M>,
    alphabet: &mut Alphabet<'a>,
) {
    let case = document.case;
    let is_calculation = case.kind == CaseKind::Calculation;
    let in_lines: Vec<Term> = if is_calculation {
        let arguments = case.roots.iter().flat_map(|&root| case.arguments(root));
        arguments.filter_map(|&argument| case.state_in(argument)).collect()
    } else {
        document.shown_trail().filter_map(|configuration| case.state_in(configuration)).collect()
    };
    let states = in_lines.into_iter().chain(states_in_trees(case, &document.rows));
    number_states(&mut document.names, case, states, &alphabet.letter(Family::Sort(Sort::STATE)));

    // If the only state is the empty one, it gets a name only when the user asks for names.
    if document.choices.states == States::Auto
        && !is_calculation
        && document.names.states.iter().all(|named| named.state == Term::EMPTY_STATE)
    {
        document.names = NameTable::default();
    }
    if document.choices.states == States::Values && !rename_by_values(&mut document.names, case) {
        let warning = Diagnostic::warning("the states are numbered, not named by their values");
        let note = format!("a subscript holds at most {MAX_STATE_SUBSCRIPT_LENGTH} characters");
        document.warnings = vec![warning.note(note)];
    }
}

/// Which of a judgement's arguments to look at.
#[derive(Clone, Copy)]
enum Side {
    Inputs,
    Outputs,
}

/// The states in the rows' judgements, in the order in which the program passes through them: a
/// judgement's inputs, then the states of its premises, then its outputs. No state follows itself.
fn states_in_trees(case: &Case<'_>, rows: &Rows) -> Vec<Term> {
    let mut states = Vec::new();
    let mut add_states = |row: usize, side: Side| {
        let Some(node) = rows.content(row).node() else { return };
        let judgement = case.course.judgement(case.tree.judgement(node));
        let positions = match side {
            Side::Inputs => &judgement.inputs,
            Side::Outputs => &judgement.outputs,
        };
        let arguments = case.tree.slots(node);
        for state in positions.iter().filter_map(|&position| case.state_in(arguments[position])) {
            if states.last() != Some(&state) {
                states.push(state);
            }
        }
    };
    let mut ancestors: Vec<usize> = Vec::new();
    // The extra round at the end finishes the rows that are still open.
    for row in 0..=rows.len() {
        while let Some(&finished) = ancestors.last()
            && rows.subtree_end(finished) <= row
        {
            ancestors.pop();
            add_states(finished, Side::Outputs);
        }
        if row < rows.len() {
            add_states(row, Side::Inputs);
            ancestors.push(row);
        }
    }
    states
}

/// Names the states `s₀`, `s₁` … in the order given.
fn number_states(
    names: &mut NameTable,
    case: &Case<'_>,
    states: impl Iterator<Item = Term>,
    letter: &Rc<str>,
) {
    // In a run from an unknown state, the empty state stands for that one, which keeps its bare letter.
    let gets_number =
        |&state: &Term| state != Term::EMPTY_STATE || case.terms.unknown_state.is_none();
    let mut previous = Term::EMPTY_STATE;
    for state in states.filter(gets_number) {
        if names.abbreviations.state_number(state).is_none() {
            names.abbreviations.number_state(state, letter, names.states.len());
            names.states.push(NamedState { state, previous });
        }
        previous = state;
    }
}

/// Replaces the states' numbers by their values. If that cannot be done for some state, it changes
/// nothing and returns `false`.
fn rename_by_values(names: &mut NameTable, case: &Case<'_>) -> bool {
    let terms = &case.terms;
    let changes = names.states.iter().flat_map(|named| terms.changes(named.previous, named.state));
    let assigned: FxHashSet<Term> = changes.map(|cell| cell.variable).collect();
    let variables = terms.variables().map(|(_, variable)| variable);
    let order: Vec<Term> = variables.filter(|variable| assigned.contains(variable)).collect();
    let subscripts: Option<Vec<String>> =
        names.states.iter().map(|named| values_subscript(terms, named.state, &order)).collect();
    let Some(subscripts) = subscripts else { return false };
    for (named, subscript) in names.states.iter().zip(subscripts) {
        names.abbreviations.set_subscript(named.state, Subscript::Values(subscript.into()));
    }
    names.value_order = Some(order);
    true
}

/// The variables' values in a state, as `61` or `24,1`, with `⊥` for a variable that is unset. `None`
/// if that is too long, or if some value is unknown or not an integer.
fn values_subscript(terms: &Terms, state: Term, variables: &[Term]) -> Option<String> {
    let spell_value =
        |&variable: &Term| match terms.lookup(state, variable).map(|value| terms.view(value)) {
            None => terms.unknown_state.is_none().then(|| "⊥".to_owned()),
            Some(View::Integer(integer)) => Some(integer.to_string())
                .filter(|digits| digits.len() <= MAX_STATE_SUBSCRIPT_LENGTH),
            Some(_) => None,
        };
    let values: Vec<String> = variables.iter().map(spell_value).collect::<Option<_>>()?;
    // Commas are needed as soon as one value has two characters.
    let needs_commas = values.iter().any(|value| value.chars().count() != 1);
    let subscript = values.join(if needs_commas { "," } else { "" });
    (subscript.chars().count() <= MAX_STATE_SUBSCRIPT_LENGTH).then_some(subscript)
}
