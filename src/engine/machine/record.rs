//! Turns an attempt that has ended into nodes, and a failure into its stop.

use super::{Call, Frame, Machine};
use crate::course::{Need, RuleId, Step};
use crate::engine::instance::foresee;
use crate::engine::{Cause, Goal, Limit, NodeId, Progress, Stop};
use crate::term::Term;

impl Machine<'_> {
    fn goal(&self, call: usize) -> Goal {
        let Call { judgement, first_argument, .. } = self.calls[call];
        let mut arguments = vec![Term::UNKNOWN; self.course.judgement(judgement).sorts.len()];
        for &input in &self.course.judgement(judgement).inputs {
            arguments[input] = self.arguments[first_argument + input];
        }
        Goal { judgement, arguments }
    }

    pub(super) fn stop(&mut self, cause: Cause, mut call: usize) -> u32 {
        let index = self.stops.len() as u32;
        if let Cause::Limit(limit) = cause {
            self.halt = Some(index);
            // The loop that has gone round most often is the one to look at.
            let looping = self.frames.get(self.frames.len() / 2..).unwrap_or_default().iter();
            let mut looping = looping.filter(|frame| {
                frame.candidates.may_recur && !matches!(limit, Limit::Choice | Limit::Cases)
            });
            call = looping.next().map_or(call, |frame| frame.call);
        }
        self.stops.push(Stop { cause, goal: self.goal(call), premise: None, node: None });
        index
    }

    pub(super) fn conclude(&mut self, rule: RuleId) {
        let &mut Frame { call, first_slot, .. } = self.top();
        let Call { judgement, first_argument, is_derived, is_recorded, .. } = self.calls[call];
        for output in &self.course.judgement(judgement).outputs {
            let result = self.slots[first_slot + output];
            if is_derived && self.arguments[first_argument + output] != result {
                let stop = self.stop(Cause::Limit(Limit::Choice), call);
                return self.leave_open(rule, stop);
            }
            self.arguments[first_argument + output] = result;
        }
        self.calls[call].is_derived = true;
        if is_recorded {
            let node =
                self.tree.add(judgement, Some(rule), Progress::Complete, &self.slots[first_slot..]);
            self.attach_premises(call, node);
        }
    }

    fn attach_premises(&mut self, call: usize, node: NodeId) {
        for made in &self.calls[call + 1..] {
            if let (Some(step), Some(premise)) = (made.used_as, made.node) {
                self.tree.attach(node, step, premise);
            }
        }
        self.calls[call].node = Some(node);
    }

    /// Records a goal for which no rule was even begun.
    pub(super) fn open_leaf(&mut self, call: usize, stop: u32) {
        self.calls[call].stop = Some(stop);
        if self.calls[call].is_recorded {
            let goal = self.goal(call);
            let node =
                self.tree.add(goal.judgement, None, Progress::Open { steps: 0 }, &goal.arguments);
            self.stops[stop as usize].node = Some(node);
            self.calls[call].node = Some(node);
        }
    }

    /// Records how far a failed attempt got. A goal keeps its first failure, unless a limit ends
    /// the search.
    pub(super) fn leave_open(&mut self, id: RuleId, stop: u32) {
        let &mut Frame { call, step, first_slot, .. } = self.top();
        let own = &mut self.calls[call];
        if self.halt.is_none() && (own.stop.is_some() || own.is_derived) {
            return;
        }
        (own.stop, own.is_derived) = (Some(stop), false);
        if !own.is_recorded {
            return;
        }
        let rule = self.course.rule(id);
        let slots = &mut self.slots[first_slot..];
        for &output in &self.course.judgement(rule.judgement).outputs {
            slots[output] = Term::UNKNOWN;
        }
        let is_settled = step >= rule.settled_from;
        let progress = Progress::Open { steps: step as u16 };
        let node = self.tree.add(rule.judgement, is_settled.then_some(id), progress, slots);
        self.stops[stop as usize].node.get_or_insert(node);
        self.attach_premises(call, node);
        for (position, later) in rule.steps.iter().enumerate().skip(step + 1).filter(|_| is_settled)
        {
            let Step::Derive { judgement, inputs, need: Need::Premise, .. } = later else {
                continue;
            };
            let declared = self.course.judgement(*judgement);
            let mut arguments = vec![Term::UNKNOWN; declared.sorts.len()];
            for (&input, expression) in declared.inputs.iter().zip(inputs) {
                arguments[input] = foresee(expression, &self.slots[first_slot..], &mut self.terms);
            }
            let waiting = self.tree.add(*judgement, None, Progress::Waiting, &arguments);
            self.tree.attach(node, position as u16, waiting);
        }
    }
}
