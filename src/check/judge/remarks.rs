//! Checks that the side conditions written beside a step are true, and are about that step.

use crate::check::evaluator::Evaluator;
use crate::check::read::Remarks;
use crate::check::report::{Mistake, MistakeKind};
use crate::term::Term;

/// The first of these that the remarks have: a false side condition, one that is calculated in a
/// state which the step does not have, or a `?` for a label.
///
/// `step_terms` are the terms of the step. If they have no state, or one of them is a blank, a side
/// condition may be in any state.
pub(super) fn mistake_in_remarks(
    evaluator: &mut Evaluator<'_>,
    remarks: &Remarks,
    step_terms: &[Term],
) -> Option<Mistake> {
    let states: Vec<_> = step_terms.iter().filter_map(|&term| evaluator.state_in(term)).collect();
    let are_states_known = !states.is_empty() && !step_terms.contains(&Term::MISSING);
    let in_other_state = remarks.condition_states.iter().find(|condition| {
        are_states_known && !states.iter().any(|&state| evaluator.same(state, condition.term))
    });
    if let Some(mistake) = remarks.false_conditions.first() {
        return Some(mistake.clone());
    }
    if let Some(condition) = in_other_state {
        return Some(MistakeKind::SideConditionInOtherState.at(condition.place.clone()));
    }
    remarks.blank_label.clone().map(|place| MistakeKind::Blank.at(place))
}
