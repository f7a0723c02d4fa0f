//! Checks a claim that one configuration leads to another, in a given number of small steps or in any.
//!
//! The rules may leave a choice, so the search goes breadth first. A *level* is all the configurations
//! that are the same number of steps from the start.

use rustc_hash::FxHashSet;

use super::successors::{NoSuccessor, successors};
use crate::check::context::Context;
use crate::check::report::MistakeKind;
use crate::course::JudgementId;
use crate::derivation::{Cause, Limit};
use crate::term::Term;

/// Visiting one configuration counts as this many steps towards the step limit.
const STEPS_PER_VISIT: u64 = 5;
/// This many levels are searched even when the step limit has been passed.
const MIN_LEVELS: usize = 100;
/// How many levels past the claimed count are searched, to tell a wrong count from a wrong result.
const MAX_EXTRA_LEVELS: usize = 2000;

/// The claim `from ⇒ⁿ to`, or `from ⇒* to` if there is no count.
#[derive(Clone, Copy)]
pub(super) struct ClaimedSteps {
    pub judgement: JudgementId,
    pub from: Term,
    pub to: Term,
    pub count: Option<usize>,
}

/// What a search learnt that did not bear its claim out.
struct Miss {
    /// The first number of steps, other than 0, after which the claimed configuration is reached.
    actual_count: Option<usize>,
    /// A configuration that the claimed number of steps leads to.
    at_claimed_count: Option<Term>,
    /// A configuration of the last level.
    last: Term,
    /// Why the search could not go on, if that was before the claimed count.
    stop_cause: Option<Cause>,
}

/// What is wrong with the claim, or `None` if it is true.
pub(super) fn mistake_in_steps(
    context: &mut Context<'_>,
    claim: ClaimedSteps,
) -> Option<MistakeKind> {
    let Miss { actual_count, at_claimed_count, last, stop_cause } = search(context, claim).err()?;
    let ClaimedSteps { judgement, from, to, count } = claim;
    if let (Some(written), Some(actual)) = (count, actual_count) {
        return Some(MistakeKind::WrongCount { written, actual, expected: at_claimed_count });
    }
    if at_claimed_count.is_none() {
        match (context.evaluator.step_from(judgement, last), stop_cause) {
            (Some(goal), Some(cause)) => return Some(MistakeKind::Underivable { goal, cause }),
            (None, _) if last == from => return Some(MistakeKind::PastTheEnd),
            _ => {}
        }
    }
    let expected = at_claimed_count.unwrap_or(last);
    Some(MistakeKind::WrongStep { from, expected, written: to, count })
}

/// Searches level by level, and succeeds as soon as the claim is found to be true.
fn search(context: &mut Context<'_>, claim: ClaimedSteps) -> Result<(), Miss> {
    let ClaimedSteps { judgement, from, to, count } = claim;
    let mut miss =
        Miss { actual_count: None, at_claimed_count: None, last: from, stop_cause: None };
    let (mut level, mut visited) = (vec![from], FxHashSet::default());
    for steps in 0.. {
        if level.iter().any(|&configuration| context.evaluator.same(configuration, to)) {
            if count.is_none_or(|count| count == steps) {
                return Ok(());
            }
            if steps > 0 {
                miss.actual_count.get_or_insert(steps);
            }
        }
        let Some(&first) = level.first() else { break };
        miss.last = first;
        if count == Some(steps) {
            miss.at_claimed_count = Some(first);
        }
        context.evaluator.charge_steps(STEPS_PER_VISIT * level.len() as u64);

        let has_searched_enough = count.is_some_and(|count| {
            steps >= count && (miss.actual_count.is_some() || steps > count + MAX_EXTRA_LEVELS)
        });
        if has_searched_enough {
            break;
        }
        let is_before_count = miss.at_claimed_count.is_none();
        if context.evaluator.is_past_step_limit() && steps > MIN_LEVELS {
            miss.stop_cause = is_before_count.then_some(Cause::Limit(Limit::Work));
            break;
        }

        // A count needs every level in full. For any number of steps, only what is new matters.
        if count.is_some() {
            visited.clear();
        }
        for configuration in std::mem::take(&mut level) {
            match successors(context, judgement, configuration) {
                Ok(next) => {
                    let next = next.into_iter().map(|successor| successor.configuration);
                    level.extend(next.filter(|&configuration| visited.insert(configuration)));
                }
                Err(NoSuccessor::Stuck(cause)) if is_before_count => miss.stop_cause = Some(cause),
                Err(_) => {}
            }
        }
    }
    Err(miss)
}
