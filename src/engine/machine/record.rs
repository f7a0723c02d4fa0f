//! Turns an attempt that has ended into nodes, and a failure into its stop.

use super::{Call, Frame, Machine};
use crate::course::{Need, Rule, Step};
use crate::derivation::{Cause, Goal, Limit, NodeId, Progress, Stop};
use crate::engine::instance::foresee;
use crate::term::Term;

impl<'a> Machine<'a> {
    fn goal(&self, Call { judgement, first_slot, .. }: Call) -> Goal {
        let mut arguments = vec![Term::UNKNOWN; self.course.judgement(judgement).sorts.len()];
        for &input in &self.course.judgement(judgement).inputs {
            arguments[input] = self.slots[first_slot + input];
        }
        Goal { judgement, arguments }
    }

    /// A stop in the frame at work.
    #[cold]
    pub(super) fn stop(&mut self, cause: Cause, frame: Frame<'a>) -> u32 {
        self.frames.push(frame);
        let stop = self.stop_at(cause, frame.call);
        self.frames.pop();
        stop
    }

    fn stop_at(&mut self, cause: Cause, mut call: Call) -> u32 {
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

    #[inline(always)]
    pub(super) fn conclude(&mut self, frame: &mut Frame<'a>, rule: &Rule) {
        frame.call.is_derived = true;
        if frame.call.is_recorded {
            let slots = &self.slots[frame.call.first_slot..][..rule.kept_slots()];
            let node = self.tree.add(rule.judgement, Some(rule.id), Progress::Complete, slots);
            self.attach_premises(frame.first_call, node);
            frame.call.node = Some(node);
        }
    }

    #[inline(always)]
    fn attach_premises(&mut self, first_call: usize, node: NodeId) {
        for made in &self.calls[first_call..] {
            if let (Some(step), Some(premise)) = (made.used_as, made.node) {
                self.tree.attach(node, step, premise);
            }
        }
    }

    /// Ends a call that gets no frame.
    #[cold]
    pub(super) fn refuse(&mut self, call: Call, cause: Cause) -> Call {
        self.free += self.course.judgement(call.judgement).sorts.len();
        let stop = self.stop_at(cause, call);
        self.open_leaf(call, stop)
    }

    #[cold]
    pub(super) fn find_no_rule(&mut self, frame: Frame<'a>) -> Call {
        let stop = self.stop_at(Cause::NoRule, frame.call);
        let derived =
            self.calls[frame.first_call..].iter().rfind(|made| made.is_recorded && made.is_derived);
        self.stops[stop as usize].premise = derived.map(|made| {
            let arity = self.course.judgement(made.judgement).sorts.len();
            Goal {
                judgement: made.judgement,
                arguments: self.slots[made.first_slot..][..arity].to_vec(),
            }
        });
        self.open_leaf(frame.call, stop)
    }

    /// Records a goal for which no rule was even begun.
    fn open_leaf(&mut self, call: Call, stop: u32) -> Call {
        let node = call.is_recorded.then(|| {
            let goal = self.goal(call);
            self.tree.add(goal.judgement, None, Progress::Open { steps: 0 }, &goal.arguments)
        });
        self.stops[stop as usize].node = node;
        Call { stop: Some(stop), node, ..call }
    }

    /// Records how far a failed attempt got. A goal keeps its first failure, unless a limit ends
    /// the search.
    #[cold]
    pub(super) fn leave_open(&mut self, frame: Frame<'a>, rule: &Rule, stop: u32) -> Call {
        let Frame { call, step, .. } = frame;
        if self.halt.is_none() && (call.stop.is_some() || call.is_derived) {
            return call;
        }
        let call = Call { stop: Some(stop), is_derived: false, ..call };
        if !call.is_recorded {
            return call;
        }
        let slots = &mut self.slots[call.first_slot..][..rule.slots];
        slots[rule.first_unset(step)..].fill(Term::UNKNOWN);
        for &output in &self.course.judgement(rule.judgement).outputs {
            slots[output] = Term::UNKNOWN;
        }
        let is_settled = step >= rule.settled_from;
        let progress = Progress::Open { steps: step as u16 };
        let node = self.tree.add(rule.judgement, is_settled.then_some(rule.id), progress, slots);
        self.stops[stop as usize].node.get_or_insert(node);
        self.attach_premises(frame.first_call, node);
        for (position, later) in rule.steps.iter().enumerate().skip(step + 1).filter(|_| is_settled)
        {
            let Step::Derive { judgement, inputs, need: Need::Premise, .. } = later else {
                continue;
            };
            let declared = self.course.judgement(*judgement);
            let mut arguments = vec![Term::UNKNOWN; declared.sorts.len()];
            for (&input, expression) in declared.inputs.iter().zip(inputs) {
                arguments[input] =
                    foresee(expression, &self.slots[call.first_slot..], &mut self.terms);
            }
            let waiting = self.tree.add(*judgement, None, Progress::Waiting, &arguments);
            self.tree.attach(node, position as u16, waiting);
        }
        Call { node: Some(node), ..call }
    }
}
