//! Turns an *attempt*, which is the run of one rule on one goal, into nodes of the tree.
//!
//! A failed attempt gets a node too, so that a stuck program still has the beginning of a tree to
//! show.

use super::data::Machine;
use super::frame::{Call, Frame, StopIndex};
use crate::course::{Need, Rule, Step};
use crate::derivation::{NodeId, Progress};
use crate::engine::rule_step::evaluate_partly;
use crate::term::Term;

impl<'a> Machine<'a> {
    /// Marks the frame's goal as derived by `rule`, and adds its node if the call is recorded.
    #[inline(always)]
    pub(super) fn record_success(&mut self, frame: &mut Frame<'a>, rule: &Rule) {
        frame.call.is_derived = true;
        if frame.call.is_recorded {
            let slots = &self.slots[frame.call.first_slot..][..rule.kept_slots()];
            let node = self.tree.add(rule.judgement, Some(rule.id), Progress::Complete, slots);
            self.attach_premises(frame.first_call, node);
            frame.call.node = Some(node);
        }
    }

    /// Puts above `node` the recorded calls that the current attempt has used.
    #[inline(always)]
    fn attach_premises(&mut self, first_call: usize, node: NodeId) {
        for call in &self.calls[first_call..] {
            if let (Some(step), Some(premise)) = (call.used_by_step, call.node) {
                self.tree.attach(node, step, premise);
            }
        }
    }

    /// Gives the frame's call after a failed attempt, with an open node that shows how far the
    /// attempt got. A call keeps an earlier success or failure, unless a limit has ended the
    /// search.
    #[cold]
    pub(super) fn record_failure(
        &mut self,
        frame: Frame<'a>,
        rule: &Rule,
        stop: StopIndex,
    ) -> Call {
        let Frame { call, step, .. } = frame;
        if self.limit_stop.is_none() && (call.stop.is_some() || call.is_derived) {
            return call;
        }
        let call = Call { stop: Some(stop), is_derived: false, ..call };
        if !call.is_recorded {
            return call;
        }
        // The slots that this attempt has not set may still hold the terms of another.
        let slots = &mut self.slots[call.first_slot..][..rule.slots];
        slots[rule.first_empty_slot(step)..].fill(Term::MISSING);
        for &output in &self.course.judgement(rule.judgement).outputs {
            slots[output] = Term::MISSING;
        }
        // The node names its rule only if no later step could have ruled that rule out.
        let is_rule_certain = step >= rule.settled_from;
        let progress = Progress::Open { steps: step as u16 };
        let node =
            self.tree.add(rule.judgement, is_rule_certain.then_some(rule.id), progress, slots);
        self.stops[stop as usize].node.get_or_insert(node);
        self.attach_premises(frame.first_call, node);
        if is_rule_certain {
            self.attach_later_premises(&frame, rule, node);
        }
        Call { node: Some(node), ..call }
    }

    /// Puts above `node` the premises that come after the frame's failed step, and were never
    /// begun.
    fn attach_later_premises(&mut self, frame: &Frame<'a>, rule: &Rule, node: NodeId) {
        let slots = &self.slots[frame.call.first_slot..];
        for (position, step) in rule.steps.iter().enumerate().skip(frame.step + 1) {
            let Step::Derive { judgement: id, inputs, need: Need::Premise, .. } = step else {
                continue;
            };
            let judgement = self.course.judgement(*id);
            let mut arguments = vec![Term::MISSING; judgement.sorts.len()];
            for (&input, expression) in judgement.inputs.iter().zip(inputs) {
                arguments[input] = evaluate_partly(expression, slots, &mut self.terms);
            }
            let premise = self.tree.add(*id, None, Progress::Waiting, &arguments);
            self.tree.attach(node, position as u16, premise);
        }
    }
}
