//! The life of a call: a frame reuses one that it has made, or else it is begun or refused, and ends.

use super::{Call, Frame, Machine};
use crate::course::{Expression, JudgementId};
use crate::derivation::{Cause, Limit};
use crate::engine::instance::evaluate;
use crate::term::Term;
use crate::value::OperationError;

/// Function calls in progress at once: the depth of an expression, or of a runaway definition.
const MAX_CALL_DEPTH: usize = 1_000_000;

impl<'a> Machine<'a> {
    /// Puts a goal's inputs into the first free slots, and looks for an earlier attempt's call for it.
    #[inline(always)]
    pub(super) fn ask(
        &mut self,
        frame: &Frame<'a>,
        id: JudgementId,
        inputs: &[Expression],
        is_recorded: bool,
    ) -> Result<Option<usize>, OperationError> {
        let judgement = self.course.judgement(id);
        self.make_room(judgement.sorts.len());
        let (used, free) = self.slots.split_at_mut(self.free);
        let own = &used[frame.call.first_slot..];
        for (&input, expression) in judgement.inputs.iter().zip(inputs) {
            free[input] = evaluate(expression, own, &mut self.terms, &mut self.calculator)?;
        }
        let is_answer = |&index: &usize| {
            let call = &self.calls[index];
            call.used_as.is_none()
                && call.is_recorded == is_recorded
                && self.asks(call, id, self.free)
        };
        Ok(if frame.attempt == 0 {
            None
        } else {
            (frame.first_call..self.calls.len()).find(is_answer)
        })
    }

    #[inline(always)]
    fn make_room(&mut self, slots: usize) {
        if self.slots.len() < self.free + slots {
            self.slots.resize(self.free + slots + 64, Term::UNKNOWN);
        }
    }

    /// Whether `call` is for the goal whose arguments start at `first`.
    pub(super) fn asks(&self, call: &Call, id: JudgementId, first: usize) -> bool {
        let same = |input: &usize| self.slots[call.first_slot + input] == self.slots[first + input];
        call.judgement == id && self.course.judgement(id).inputs.iter().all(same)
    }

    /// A frame for the goal in the first free slots, or else its call, which has failed at once.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        judgement: JudgementId,
        is_recorded: bool,
    ) -> Result<Frame<'a>, Call> {
        let (first_slot, used_as, node, stop) = (self.free, None, None, None);
        let call =
            Call { judgement, first_slot, is_recorded, used_as, node, is_derived: false, stop };
        let candidates = self.course.candidates(judgement, &self.terms, &self.slots[first_slot..]);
        if candidates.may_recur && self.recurs(judgement) {
            return Err(self.refuse(call, Cause::Recurs));
        }
        if is_recorded && let Some(limit) = self.step_limit() {
            return Err(self.refuse(call, Cause::Limit(limit)));
        }
        if self.calculator.work >= self.budget.work || self.call_depth >= MAX_CALL_DEPTH {
            return Err(self.refuse(call, Cause::Limit(Limit::Work)));
        }
        if is_recorded {
            self.steps += 1;
        } else {
            self.calculator.work += 1;
            self.call_depth += 1;
        }
        self.make_room(candidates.slots);
        self.free += candidates.slots;
        Ok(Frame { call, candidates, attempt: 0, step: 0, first_call: self.calls.len() })
    }

    /// Drops all that a frame has made but its call and that call's arguments.
    #[inline(always)]
    pub(super) fn finish(&mut self, frame: Frame<'a>) -> Call {
        let is_open = !frame.call.is_derived && frame.call.stop.is_none();
        let call = if is_open { self.find_no_rule(frame) } else { frame.call };
        self.unwatch(call);
        self.is_probing = false;
        self.call_depth -= usize::from(!call.is_recorded);
        self.calls.truncate(frame.first_call);
        self.free = call.first_slot + self.course.judgement(call.judgement).sorts.len();
        call
    }
}
