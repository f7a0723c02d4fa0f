//! The machine's main loop. `run_frames` switches between frames, `resume` tries the candidates of
//! one frame, and `attempt` runs the steps of one candidate. A *frame* is a goal in progress, and
//! its *candidates* are the rules that may derive it. `mod.rs` has an example.

use super::data::Machine;
use super::frame::{Call, Frame, StopIndex};
use crate::course::{JudgementId, Rule, Step};
use crate::derivation::{Cause, Goal, Limit, NodeId, Stop};
use crate::engine::rule_step::{evaluate, execute};
use crate::term::Term;
use crate::value::OperationError;

/// How an attempt ends or pauses.
#[derive(Clone, Copy)]
enum AttemptStatus {
    /// It pauses for a goal that no earlier call has answered. The inputs are in the first free
    /// slots.
    NeedsCall { judgement: JudgementId, is_recorded: bool },
    /// The rule applies.
    Succeeded,
    /// The rule applies, but an earlier one has given another result.
    GivesOtherResult,
    /// A pattern or side condition rules the rule out.
    Inapplicable,
    /// An operation or a call has failed, for a reason worth reporting.
    Failed(StopIndex),
}

impl<'a> Machine<'a> {
    /// Derives a goal into the tree. Gives the root, and the stop if the derivation is unfinished.
    pub fn derive(&mut self, goal: &Goal) -> (NodeId, Option<Stop>) {
        self.derive_as(goal, true)
    }

    /// The arguments of the goal that was last derived, with its results filled in.
    pub fn derived_arguments(&self) -> &[Term] {
        &self.slots[..self.first_free_slot]
    }

    /// Like [`Self::derive`], but a goal that is not recorded gets no nodes, and its root means
    /// nothing.
    pub fn derive_as(&mut self, goal: &Goal, is_recorded: bool) -> (NodeId, Option<Stop>) {
        (self.limit_stop, self.first_free_slot) = (None, 0);
        self.calls.clear();
        self.slots.clone_from(&goal.arguments);
        let root = match self.begin_call(goal.judgement, is_recorded) {
            Ok(frame) => self.run_frames(frame),
            Err(refused) => refused,
        };
        let stop = root
            .stop
            .filter(|_| !root.is_derived)
            .map(|stop| self.stops.swap_remove(stop as usize));
        self.stops.clear();
        (root.node.unwrap_or_default(), stop)
    }

    /// Works on a frame and on all that it calls, and gives its call when that has ended.
    fn run_frames(&mut self, mut frame: Frame<'a>) -> Call {
        // The index of the call that has just ended, for which `frame` was waiting.
        let mut answer = None;
        loop {
            let ended = match self.resume(&mut frame, answer.take()) {
                None => self.finish_call(frame),
                Some((judgement, is_recorded)) => {
                    self.frames.push(frame);
                    match self.begin_call(judgement, is_recorded) {
                        Ok(callee) => {
                            frame = callee;
                            continue;
                        }
                        Err(refused) => refused,
                    }
                }
            };
            let Some(caller) = self.frames.pop() else { return ended };
            (frame, answer) = (caller, Some(self.calls.len()));
            self.calls.push(ended);
        }
    }

    /// Tries a frame's candidates until it is done, which gives `None`, or until one needs a new
    /// call. It then gives that call's judgement, and whether it is recorded.
    #[inline(always)]
    fn resume(
        &mut self,
        frame: &mut Frame<'a>,
        mut answer: Option<usize>,
    ) -> Option<(JudgementId, bool)> {
        loop {
            let rule = self.course.rule(frame.candidates.rules.get(frame.attempt)?.rule);
            match self.attempt(frame, rule, answer.take()) {
                AttemptStatus::Inapplicable => {}
                AttemptStatus::Failed(_) if self.is_probing => {}
                // The probe could not rule this candidate out.
                _ if self.is_probing => {
                    self.has_choice = true;
                    return None;
                }
                AttemptStatus::NeedsCall { judgement, is_recorded } => {
                    return Some((judgement, is_recorded));
                }
                AttemptStatus::Succeeded => {
                    // An earlier rule that got stuck was a choice too.
                    let had_other_rule = frame.call.stop.is_some() || frame.call.is_derived;
                    self.has_choice |= had_other_rule && !self.is_function(frame.call);
                    self.record_success(frame, rule);
                }
                AttemptStatus::GivesOtherResult => {
                    self.has_choice = true;
                    let stop = self.add_stop_in_frame(Cause::Limit(Limit::Choice), *frame);
                    frame.call = self.record_failure(*frame, rule, stop);
                }
                AttemptStatus::Failed(stop) => frame.call = self.record_failure(*frame, rule, stop),
            }
            self.next_attempt(frame)?;
            let is_function = self.is_function(frame.call);
            if (frame.call.is_derived && (is_function || !self.tries_every_rule))
                || self.limit_stop.is_some()
            {
                // The call's outcome is fixed. It only remains to find out whether there was a
                // choice.
                if self.has_choice || is_function {
                    return None;
                }
                self.is_probing = true;
            }
        }
    }

    /// A function's equations are tried in order, and leave no choice.
    fn is_function(&self, call: Call) -> bool {
        self.course.judgement(call.judgement).is_function
    }

    /// Goes on to the next candidate, at the first step that it does not share. A candidate that
    /// shares the very step at which this one has ended would end there too, and is skipped.
    #[inline(always)]
    fn next_attempt(&mut self, frame: &mut Frame<'a>) -> Option<()> {
        frame.step = loop {
            frame.attempt += 1;
            let shared_steps = frame.candidates.rules.get(frame.attempt)?.shared_steps;
            if shared_steps <= frame.step {
                break shared_steps;
            }
        };
        // The calls of the steps that are not shared become free for the new attempt to use.
        for call in &mut self.calls[frame.first_call..] {
            call.used_by_step.take_if(|step| usize::from(*step) >= frame.step);
        }
        Some(())
    }

    /// Runs a rule from the frame's step on. If the attempt had paused at that step, `answer` is
    /// the index of the call that it was waiting for.
    #[inline(always)]
    fn attempt(
        &mut self,
        frame: &mut Frame<'a>,
        rule: &Rule,
        mut answer: Option<usize>,
    ) -> AttemptStatus {
        let first_slot = frame.call.first_slot;
        let mut has_same_results = true;
        while let Some(step) = rule.steps.get(frame.step) {
            let holds = match step {
                Step::Derive { judgement, need, inputs, outputs, .. } => {
                    let is_recorded = frame.call.is_recorded && self.records(*need);
                    let call_index = match answer.take() {
                        None => self.find_call(frame, *judgement, inputs, is_recorded),
                        answer => Ok(answer),
                    };
                    let call = match call_index {
                        Ok(Some(index)) => &mut self.calls[index],
                        Ok(None) => {
                            return AttemptStatus::NeedsCall { judgement: *judgement, is_recorded };
                        }
                        Err(error) => return self.fail(*frame, error),
                    };
                    call.used_by_step = Some(frame.step as u16);
                    if let Some(stop) = call.stop.filter(|_| !call.is_derived) {
                        return AttemptStatus::Failed(stop);
                    }
                    for (slot, output) in
                        outputs.iter().zip(&self.course.judgement(*judgement).outputs)
                    {
                        self.slots[first_slot + slot] = self.slots[call.first_slot + output];
                    }
                    Ok(true)
                }
                // An earlier rule has derived the goal. Its results stay in their slots, and this
                // rule's are only compared with them.
                Step::Compute(slot, expression)
                    if frame.call.is_derived && frame.step >= rule.results_from =>
                {
                    let slots = &self.slots[first_slot..];
                    evaluate(expression, slots, &mut self.terms, &mut self.calculator).map(
                        |result| {
                            has_same_results &= result == slots[*slot];
                            true
                        },
                    )
                }
                _ => execute(
                    step,
                    &mut self.slots[first_slot..],
                    &mut self.terms,
                    &mut self.calculator,
                ),
            };
            match holds {
                Ok(true) => frame.step += 1,
                Ok(false) => return AttemptStatus::Inapplicable,
                Err(error) => return self.fail(*frame, error),
            }
        }
        if has_same_results { AttemptStatus::Succeeded } else { AttemptStatus::GivesOtherResult }
    }

    /// How an attempt ends when one of its operations fails.
    #[cold]
    fn fail(&mut self, frame: Frame<'a>, error: OperationError) -> AttemptStatus {
        if !self.is_probing {
            return AttemptStatus::Failed(self.add_stop_in_frame(error.into(), frame));
        }
        // A probe leaves no stop. A rule that meets a limit might still apply, so it is not ruled
        // out.
        let may_apply = self.limit_stop.is_none() && matches!(error.into(), Cause::Limit(_));
        if may_apply { AttemptStatus::Succeeded } else { AttemptStatus::Inapplicable }
    }
}
