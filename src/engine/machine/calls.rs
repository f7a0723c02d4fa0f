//! Asks for a goal: reuses a call that the frame has made, refuses one that recurs, or begins a new frame.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Attempt, Call, Frame, Machine};
use crate::course::{Expression, JudgementId};
use crate::engine::{Cause, Limit};
use crate::term::Term;

/// Function calls in progress at once: the depth of an expression, or of a runaway definition.
const MAX_CALL_DEPTH: usize = 1_000_000;

impl Machine<'_> {
    /// The call that answers a step: one that an earlier attempt made, or a new one.
    pub(super) fn ask(
        &mut self,
        id: JudgementId,
        inputs: &[Expression],
        is_drawn: bool,
        first_slot: usize,
    ) -> Result<usize, Attempt> {
        let judgement = self.course.judgement(id);
        let first = self.arguments.len();
        self.arguments.resize(first + judgement.sorts.len(), Term::UNKNOWN);
        for (input, expression) in judgement.inputs.iter().zip(inputs) {
            self.arguments[first + input] = self.evaluate(expression, first_slot)?;
        }
        let caller = self.top().call;
        let is_recorded = is_drawn && self.calls[caller].is_recorded;
        let earlier = (caller + 1..self.calls.len()).find(|&index| {
            let call = &self.calls[index];
            call.used_as.is_none() && call.is_recorded == is_recorded && self.asks(call, id, first)
        });
        match earlier {
            Some(index) => {
                self.arguments.truncate(first);
                Ok(index)
            }
            None if self.is_probing || self.call(id, first, is_recorded) => Err(Attempt::Suspended),
            None => Ok(self.calls.len() - 1),
        }
    }

    /// Whether `call` is for the goal whose arguments start at `first`.
    fn asks(&self, call: &Call, id: JudgementId, first: usize) -> bool {
        let same = |input: &usize| {
            self.arguments[call.first_argument + input] == self.arguments[first + input]
        };
        call.judgement == id && self.course.judgement(id).inputs.iter().all(same)
    }

    pub(super) fn hash(&self, call: usize) -> u64 {
        let Call { judgement, first_argument, .. } = self.calls[call];
        let mut hasher = FxHasher::default();
        for input in &self.course.judgement(judgement).inputs {
            self.arguments[first_argument + input].hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Adds a call, and returns whether it got a frame or has failed at once.
    pub(super) fn call(
        &mut self,
        judgement: JudgementId,
        first_argument: usize,
        is_recorded: bool,
    ) -> bool {
        let call = self.calls.len();
        let (used_as, node, stop) = (None, None, None);
        self.calls.push(Call {
            judgement,
            first_argument,
            is_recorded,
            used_as,
            node,
            is_derived: false,
            stop,
        });
        let candidates =
            self.course.candidates(judgement, &self.terms, &self.arguments[first_argument..]);
        let hash = candidates.may_recur.then(|| self.hash(call));
        let is_same =
            |&(_, other): &(u64, usize)| self.asks(&self.calls[other], judgement, first_argument);
        let refusal = if hash.is_some_and(|hash| self.watched.find(hash, is_same).is_some()) {
            Some(Cause::Recurs)
        } else if is_recorded && self.steps >= self.budget.steps {
            Some(Cause::Limit(Limit::Steps(self.budget.steps)))
        } else if self.calculator.work >= self.budget.work || self.call_depth >= MAX_CALL_DEPTH {
            Some(Cause::Limit(Limit::Work))
        } else {
            None
        };
        if let Some(cause) = refusal {
            let stop = self.stop(cause, call);
            self.open_leaf(call, stop);
            return false;
        }
        if let Some(hash) = hash {
            self.watched.insert_unique(hash, (hash, call), |&(own, _)| own);
        }
        self.steps += u64::from(is_recorded);
        self.calculator.work += u64::from(!is_recorded);
        self.call_depth += usize::from(!is_recorded);
        self.frames.push(Frame {
            call,
            candidates,
            attempt: 0,
            step: 0,
            first_slot: self.slots.len(),
        });
        true
    }
}
