//! Goal-directed search for a derivation, on an explicit stack.
//!
//! A frame tries its goal's candidate rules in order. It remembers every call that an attempt
//! made, so a premise or side condition that sibling rules share is derived once.

mod budget;
mod calls;
mod compiled;
mod record;
mod table;
mod watch;

pub(super) use budget::Budget;
pub(crate) use table::Table;

use self::watch::Watch;
use super::instance::{evaluate, execute};
use crate::course::{Candidates, Course, JudgementId, Need, Rule, Step};
use crate::derivation::{Cause, Goal, Limit, NodeId, Stop, Tree};
use crate::term::{Term, Terms};
use crate::value::{Calculator, OperationError};

/// What becomes a node, beside premises.
#[derive(Clone, Copy)]
pub(super) struct Recording {
    pub conditions: bool,
    pub functions: bool,
}

/// A goal that a frame has asked for.
#[derive(Clone, Copy)]
struct Call {
    judgement: JudgementId,
    /// Its arguments come first among the slots of its frame, and outlast the others.
    first_slot: usize,
    /// Whether its derivation becomes part of the tree.
    is_recorded: bool,
    /// The step of the current attempt that has used it.
    used_as: Option<u16>,
    node: Option<NodeId>,
    is_derived: bool,
    /// An index into the stops, once an attempt has failed for a reason worth reporting.
    stop: Option<u32>,
}

/// A call in progress.
#[derive(Clone, Copy)]
struct Frame<'a> {
    call: Call,
    candidates: &'a Candidates,
    attempt: usize,
    step: usize,
    /// The first of the calls that it has made.
    first_call: usize,
}

/// How an attempt ends or is interrupted.
#[derive(Clone, Copy)]
enum Attempt {
    /// It needs a goal that no call has answered, whose inputs are in the first free slots.
    Asks {
        judgement: JudgementId,
        is_recorded: bool,
    },
    Succeeded,
    /// An earlier rule has given another result.
    Differs,
    /// A pattern or side condition rules the rule out.
    Inapplicable,
    Failed(u32),
}

pub(crate) struct Machine<'a> {
    pub course: &'a Course,
    pub terms: Terms,
    pub calculator: Calculator<'a>,
    budget: Budget,
    recording: Recording,
    pub tree: Tree,
    /// The frames that wait for the one at work.
    frames: Vec<Frame<'a>>,
    /// The calls that those frames have made, and that have ended.
    calls: Vec<Call>,
    slots: Vec<Term>,
    /// The slots from here on are free.
    free: usize,
    watch: Watch,
    stops: Vec<Stop>,
    pub steps: u64,
    /// Up to this many steps, there is known to be memory.
    room: u64,
    call_depth: usize,
    /// The stop that ends the whole search.
    halt: Option<u32>,
    /// Whether to go on after a rule has applied, and stop if another gives another result.
    pub tries_every_rule: bool,
    /// Whether more than one rule may apply to some goal on the way, so that a [`Table`] is needed.
    pub has_choice: bool,
    /// Whether rules are being tried only to see if the calls made so far rule them out.
    is_probing: bool,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        course: &'a Course,
        terms: Terms,
        calculator: Calculator<'a>,
        budget: Budget,
        recording: Recording,
    ) -> Self {
        Self {
            course,
            terms,
            calculator,
            budget,
            recording,
            tree: Tree::default(),
            frames: Vec::new(),
            calls: Vec::new(),
            slots: Vec::new(),
            free: 0,
            watch: Watch::default(),
            stops: Vec::new(),
            steps: 0,
            room: budget::SURE_ROOM,
            call_depth: 0,
            halt: None,
            tries_every_rule: false,
            has_choice: false,
            is_probing: false,
        }
    }

    /// The root of the goal's derivation, and why it has no end if it has none.
    pub fn derive(&mut self, goal: &Goal) -> (NodeId, Option<Stop>) {
        self.derive_as(goal, true)
    }

    /// For a goal that is known to be stuck, whose tree is wanted after the budget is spent.
    pub fn derive_regardless(&mut self, goal: &Goal) -> (NodeId, Option<Stop>) {
        (self.steps, self.calculator.work) = (0, 0);
        self.derive(goal)
    }

    /// The arguments of the goal that was last derived.
    pub fn results(&self) -> &[Term] {
        &self.slots[..self.free]
    }

    pub fn derive_as(&mut self, goal: &Goal, is_recorded: bool) -> (NodeId, Option<Stop>) {
        (self.halt, self.free) = (None, 0);
        self.calls.clear();
        self.slots.clone_from(&goal.arguments);
        let root = match self.begin(goal.judgement, is_recorded) {
            Ok(frame) => self.search(frame),
            Err(refused) => refused,
        };
        let stop = root
            .stop
            .filter(|_| !root.is_derived)
            .map(|stop| self.stops.swap_remove(stop as usize));
        self.stops.clear();
        (root.node.unwrap_or_default(), stop)
    }

    fn search(&mut self, mut frame: Frame<'a>) -> Call {
        let mut answer = None;
        loop {
            let ended = match self.resume(&mut frame, answer.take()) {
                None => self.finish(frame),
                Some((judgement, is_recorded)) => {
                    self.frames.push(frame);
                    match self.begin(judgement, is_recorded) {
                        Ok(next) => {
                            frame = next;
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

    /// Works on a frame until it ends, or needs a goal that it then returns.
    #[inline(always)]
    fn resume(
        &mut self,
        frame: &mut Frame<'a>,
        mut answer: Option<usize>,
    ) -> Option<(JudgementId, bool)> {
        loop {
            let rule = self.course.rule(frame.candidates.rules.get(frame.attempt)?.rule);
            match self.attempt(frame, rule, answer.take()) {
                Attempt::Inapplicable => {}
                Attempt::Failed(_) if self.is_probing => {}
                _ if self.is_probing => {
                    self.has_choice = true;
                    return None;
                }
                Attempt::Asks { judgement, is_recorded } => return Some((judgement, is_recorded)),
                Attempt::Succeeded => {
                    let had_another = frame.call.stop.is_some() || frame.call.is_derived;
                    self.has_choice |= had_another && !self.is_function(frame.call);
                    self.conclude(frame, rule);
                }
                Attempt::Differs => {
                    self.has_choice = true;
                    let stop = self.stop(Cause::Limit(Limit::Choice), *frame);
                    frame.call = self.leave_open(*frame, rule, stop);
                }
                Attempt::Failed(stop) => frame.call = self.leave_open(*frame, rule, stop),
            }
            self.next_attempt(frame)?;
            let is_function = self.is_function(frame.call);
            if frame.call.is_derived && (is_function || !self.tries_every_rule)
                || self.halt.is_some()
            {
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

    /// Goes on to the next candidate that does not share the step at which this one has ended.
    #[inline(always)]
    fn next_attempt(&mut self, frame: &mut Frame<'a>) -> Option<()> {
        frame.step = loop {
            frame.attempt += 1;
            let shared = frame.candidates.rules.get(frame.attempt)?.shared_steps;
            if shared <= frame.step {
                break shared;
            }
        };
        for made in &mut self.calls[frame.first_call..] {
            made.used_as.take_if(|own| usize::from(*own) >= frame.step);
        }
        Some(())
    }

    /// Runs a rule from the frame's step on. `answer` is the call that this step has just made.
    #[inline(always)]
    fn attempt(
        &mut self,
        frame: &mut Frame<'a>,
        rule: &Rule,
        mut answer: Option<usize>,
    ) -> Attempt {
        let first_slot = frame.call.first_slot;
        let mut is_same = true;
        while let Some(step) = rule.steps.get(frame.step) {
            let holds = match step {
                Step::Derive { judgement, need, inputs, outputs, .. } => {
                    let is_recorded = frame.call.is_recorded && self.records(*need);
                    let found = match answer.take() {
                        None => self.ask(frame, *judgement, inputs, is_recorded),
                        known => Ok(known),
                    };
                    let call = match found {
                        Ok(Some(index)) => &mut self.calls[index],
                        Ok(None) => return Attempt::Asks { judgement: *judgement, is_recorded },
                        Err(fault) => return self.fail(*frame, fault),
                    };
                    call.used_as = Some(frame.step as u16);
                    if let Some(stop) = call.stop.filter(|_| !call.is_derived) {
                        return Attempt::Failed(stop);
                    }
                    for (slot, output) in
                        outputs.iter().zip(&self.course.judgement(*judgement).outputs)
                    {
                        self.slots[first_slot + slot] = self.slots[call.first_slot + output];
                    }
                    Ok(true)
                }
                // The results of an earlier rule stay in their slots.
                Step::Compute(slot, value)
                    if frame.call.is_derived && frame.step >= rule.results_from =>
                {
                    let slots = &self.slots[first_slot..];
                    evaluate(value, slots, &mut self.terms, &mut self.calculator).map(|own| {
                        is_same &= own == slots[*slot];
                        true
                    })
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
                Ok(false) => return Attempt::Inapplicable,
                Err(fault) => return self.fail(*frame, fault),
            }
        }
        if is_same { Attempt::Succeeded } else { Attempt::Differs }
    }

    #[cold]
    fn fail(&mut self, frame: Frame<'a>, fault: OperationError) -> Attempt {
        if !self.is_probing {
            return Attempt::Failed(self.stop(fault.into(), frame));
        }
        // A rule that meets a limit is not ruled out.
        let is_open = self.halt.is_none() && matches!(fault.into(), Cause::Limit(_));
        if is_open { Attempt::Succeeded } else { Attempt::Inapplicable }
    }

    fn records(&self, need: Need) -> bool {
        match need {
            Need::Premise => true,
            Need::Condition => self.recording.conditions,
            Need::Function => self.recording.functions,
        }
    }
}
