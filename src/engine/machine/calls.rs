//! Begins and ends *calls*, which are requests to derive a goal.
//!
//! A step that needs a goal first looks for an earlier call of its frame that has answered it.
//! If there is none, a new call is begun, or refused at once, and later finished.

use super::data::Machine;
use super::frame::{Call, Frame};
use crate::base::limits::MAX_FUNCTION_CALL_DEPTH;
use crate::course::{Expression, JudgementId};
use crate::derivation::{Cause, Limit};
use crate::engine::rule_step::evaluate;
use crate::term::Term;
use crate::value::OperationError;

/// The stack of slots grows by this many more than are needed, so that it seldom has to.
const SPARE_SLOTS: usize = 64;

impl<'a> Machine<'a> {
    /// Puts a goal's inputs into the first free slots. If an earlier attempt of this frame has made
    /// a call for the same goal, and the current attempt has not used it yet, gives that call's
    /// index.
    #[inline(always)]
    pub(super) fn find_call(
        &mut self,
        frame: &Frame<'a>,
        id: JudgementId,
        inputs: &[Expression],
        is_recorded: bool,
    ) -> Result<Option<usize>, OperationError> {
        let judgement = self.course.judgement(id);
        self.reserve_slots(judgement.sorts.len());
        let (used_slots, free_slots) = self.slots.split_at_mut(self.first_free_slot);
        let frame_slots = &used_slots[frame.call.first_slot..];
        for (&input, expression) in judgement.inputs.iter().zip(inputs) {
            free_slots[input] =
                evaluate(expression, frame_slots, &mut self.terms, &mut self.calculator)?;
        }
        let is_answer = |&index: &usize| {
            let call = &self.calls[index];
            call.used_by_step.is_none()
                && call.is_recorded == is_recorded
                && self.is_call_for(call, id, self.first_free_slot)
        };
        // In the first attempt, each call so far has been used.
        Ok(if frame.attempt == 0 {
            None
        } else {
            (frame.first_call..self.calls.len()).find(is_answer)
        })
    }

    /// Makes sure that there are this many free slots.
    #[inline(always)]
    fn reserve_slots(&mut self, count: usize) {
        if self.slots.len() < self.first_free_slot + count {
            self.slots.resize(self.first_free_slot + count + SPARE_SLOTS, Term::MISSING);
        }
    }

    /// Whether `call` is for the goal of this judgement whose arguments begin at `first_slot`.
    pub(super) fn is_call_for(&self, call: &Call, id: JudgementId, first_slot: usize) -> bool {
        let is_same =
            |input: &usize| self.slots[call.first_slot + input] == self.slots[first_slot + input];
        call.judgement == id && self.course.judgement(id).inputs.iter().all(is_same)
    }

    /// Makes a frame for the goal whose inputs are in the first free slots. If the goal recurs or a
    /// limit is reached, the error is its call, which has already ended with a stop.
    #[inline(always)]
    pub(super) fn begin_call(
        &mut self,
        judgement: JudgementId,
        is_recorded: bool,
    ) -> Result<Frame<'a>, Call> {
        let first_slot = self.first_free_slot;
        let call = Call {
            judgement,
            first_slot,
            is_recorded,
            used_by_step: None,
            node: None,
            is_derived: false,
            stop: None,
        };
        let candidates = self.course.candidates(judgement, &self.terms, &self.slots[first_slot..]);
        if candidates.may_recur && self.goal_recurs(judgement) {
            return Err(self.refuse_call(call, Cause::Recurs));
        }
        if is_recorded && let Some(limit) = self.step_limit() {
            return Err(self.refuse_call(call, Cause::Limit(limit)));
        }
        if self.calculator.work >= self.budget.work
            || self.unrecorded_depth >= MAX_FUNCTION_CALL_DEPTH
        {
            return Err(self.refuse_call(call, Cause::Limit(Limit::Work)));
        }
        if is_recorded {
            self.steps += 1;
        } else {
            self.calculator.work += 1;
            self.unrecorded_depth += 1;
        }
        self.reserve_slots(candidates.slots);
        self.first_free_slot += candidates.slots;
        Ok(Frame { call, candidates, attempt: 0, step: 0, first_call: self.calls.len() })
    }

    /// Ends a frame, and gives its call. Its own calls are dropped, and so are all its slots but
    /// the arguments.
    #[inline(always)]
    pub(super) fn finish_call(&mut self, frame: Frame<'a>) -> Call {
        let found_no_rule = !frame.call.is_derived && frame.call.stop.is_none();
        let call = if found_no_rule { self.end_without_rule(frame) } else { frame.call };
        self.remove_from_goal_table(call);
        self.is_probing = false;
        self.unrecorded_depth -= usize::from(!call.is_recorded);
        self.calls.truncate(frame.first_call);
        self.first_free_slot = call.first_slot + self.course.judgement(call.judgement).sorts.len();
        call
    }
}
