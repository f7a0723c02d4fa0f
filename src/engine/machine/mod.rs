//! Goal-directed search for a derivation, on an explicit stack.
//!
//! A frame tries its goal's candidate rules in order. It remembers every call that an attempt
//! made, so a premise or side condition that sibling rules share is derived once.

mod calls;
mod record;
mod table;

pub(crate) use table::{MAX_RESULTS, Table};

use hashbrown::HashTable;

use super::instance::{evaluate, execute};
use super::{Cause, Goal, Limit, NodeId, Stop, Tree};
use crate::course::{Candidates, Course, Expression, JudgementId, Need, RuleId, Step};
use crate::term::{Calculator, Fault, Term, Terms};

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// Rule applications, which become nodes.
    pub steps: u64,
    /// Function calls and long arithmetic, which do not.
    pub work: u64,
}

impl Budget {
    pub fn for_steps(steps: u64) -> Self {
        Self { steps, work: steps.max(1_000_000).saturating_mul(40) }
    }
}

/// What becomes a node, beside premises.
#[derive(Clone, Copy)]
pub(super) struct Recording {
    pub conditions: bool,
    pub functions: bool,
}

/// A goal that a frame has asked for.
struct Call {
    judgement: JudgementId,
    first_argument: usize,
    /// Whether its derivation becomes part of the tree.
    is_recorded: bool,
    /// The step of the current attempt that has used it.
    used_as: Option<u16>,
    node: Option<NodeId>,
    is_derived: bool,
    /// An index into the stops, once an attempt has failed for a reason worth reporting.
    stop: Option<u32>,
}

struct Frame<'a> {
    /// Its own call; the calls that it makes come right after.
    call: usize,
    candidates: &'a Candidates,
    attempt: usize,
    step: usize,
    first_slot: usize,
}

enum Attempt {
    /// A frame was pushed for a call.
    Suspended,
    Succeeded,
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
    frames: Vec<Frame<'a>>,
    calls: Vec<Call>,
    arguments: Vec<Term>,
    slots: Vec<Term>,
    /// The calls in progress that may recur, as (hash, index).
    watched: HashTable<(u64, usize)>,
    stops: Vec<Stop>,
    pub steps: u64,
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
            arguments: Vec::new(),
            slots: Vec::new(),
            watched: HashTable::new(),
            stops: Vec::new(),
            steps: 0,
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

    /// The limit that has been reached, if any.
    pub fn exhaustion(&self) -> Option<Limit> {
        match self.calculator.check_memory(&self.terms) {
            Err(_) => Some(Limit::Memory),
            _ if self.steps >= self.budget.steps => Some(Limit::Steps(self.budget.steps)),
            _ => (self.calculator.work >= self.budget.work).then_some(Limit::Work),
        }
    }

    /// The arguments of the goal that was last derived.
    pub fn results(&self) -> &[Term] {
        &self.arguments
    }

    pub fn derive_as(&mut self, goal: &Goal, is_recorded: bool) -> (NodeId, Option<Stop>) {
        self.halt = None;
        self.calls.clear();
        self.arguments.clone_from(&goal.arguments);
        self.call(goal.judgement, 0, is_recorded);
        let mut answered = None;
        while !self.frames.is_empty() {
            answered = self.resume(answered);
        }
        let root = &self.calls[0];
        let stop = root
            .stop
            .filter(|_| !root.is_derived)
            .map(|stop| self.stops.swap_remove(stop as usize));
        self.stops.clear();
        (root.node.unwrap_or_default(), stop)
    }

    fn top(&mut self) -> &mut Frame<'a> {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// Works on the top frame until it makes a call, or ends and returns the index of its own.
    fn resume(&mut self, mut answered: Option<usize>) -> Option<usize> {
        loop {
            let &mut Frame { call, candidates, attempt, .. } = self.top();
            let Some(&rule) = candidates.rules.get(attempt) else { break };
            match self.attempt(rule, answered.take()) {
                Attempt::Suspended => return None,
                Attempt::Inapplicable => {}
                Attempt::Succeeded => {
                    let had_another =
                        self.calls[call].stop.is_some() || self.calls[call].is_derived;
                    self.has_choice |= had_another && !self.is_function(call);
                    self.conclude(rule)
                }
                Attempt::Failed(stop) => self.leave_open(rule, stop),
            }
            let is_enough = !self.tries_every_rule || self.is_function(call);
            if self.calls[call].is_derived && is_enough || self.halt.is_some() {
                if attempt + 1 < candidates.rules.len()
                    && !self.has_choice
                    && !self.is_function(call)
                {
                    self.probe(&candidates.rules[attempt + 1..]);
                }
                break;
            }
            self.next_attempt();
        }
        Some(self.finish())
    }

    /// A function's equations are tried in order, and leave no choice.
    fn is_function(&self, call: usize) -> bool {
        self.course.judgement(self.calls[call].judgement).is_function
    }

    fn probe(&mut self, rules: &[RuleId]) {
        self.is_probing = true;
        self.has_choice = rules.iter().any(|&rule| {
            self.next_attempt();
            matches!(self.attempt(rule, None), Attempt::Succeeded | Attempt::Suspended)
        });
        self.is_probing = false;
    }

    fn next_attempt(&mut self) {
        let frame = self.top();
        (frame.attempt, frame.step) = (frame.attempt + 1, 0);
        let (call, first_slot) = (frame.call, frame.first_slot);
        self.slots.truncate(first_slot);
        self.calls[call + 1..].iter_mut().for_each(|made| made.used_as = None);
    }

    fn attempt(&mut self, rule: RuleId, mut answered: Option<usize>) -> Attempt {
        let course = self.course;
        let rule = course.rule(rule);
        let &mut Frame { call, first_slot, step: first_step, .. } = self.top();
        if self.slots.len() == first_slot {
            self.slots.resize(first_slot + rule.slots, Term::UNKNOWN);
            for &input in &course.judgement(rule.judgement).inputs {
                self.slots[first_slot + input] =
                    self.arguments[self.calls[call].first_argument + input];
            }
        }
        for (index, step) in rule.steps.iter().enumerate().skip(first_step) {
            self.top().step = index;
            if let Err(end) = self.execute(step, first_slot, answered.take()) {
                return end;
            }
        }
        Attempt::Succeeded
    }

    /// Runs one step; the error is how that ends or interrupts the attempt.
    fn execute(
        &mut self,
        step: &Step,
        first_slot: usize,
        answered: Option<usize>,
    ) -> Result<(), Attempt> {
        let holds = match step {
            Step::Derive { judgement, need, inputs, outputs, .. } => {
                let index = match answered {
                    Some(index) => index,
                    None => self.ask(*judgement, inputs, self.records(*need), first_slot)?,
                };
                let step = self.top().step;
                let call = &mut self.calls[index];
                call.used_as = Some(step as u16);
                if let Some(stop) = call.stop.filter(|_| !call.is_derived) {
                    return Err(Attempt::Failed(stop));
                }
                for (slot, output) in outputs.iter().zip(&self.course.judgement(*judgement).outputs)
                {
                    self.slots[first_slot + slot] = self.arguments[call.first_argument + output];
                }
                true
            }
            _ => {
                execute(step, &mut self.slots[first_slot..], &mut self.terms, &mut self.calculator)
                    .map_err(|fault| self.fail(fault))?
            }
        };
        if holds { Ok(()) } else { Err(Attempt::Inapplicable) }
    }

    fn evaluate(&mut self, expression: &Expression, first_slot: usize) -> Result<Term, Attempt> {
        evaluate(expression, &self.slots[first_slot..], &mut self.terms, &mut self.calculator)
            .map_err(|fault| self.fail(fault))
    }

    fn fail(&mut self, fault: Fault) -> Attempt {
        if self.is_probing {
            let is_open = self.halt.is_none() && matches!(fault.into(), Cause::Limit(_));
            return if is_open { Attempt::Suspended } else { Attempt::Inapplicable };
        }
        let call = self.top().call;
        Attempt::Failed(self.stop(fault.into(), call))
    }

    fn records(&self, need: Need) -> bool {
        match need {
            Need::Premise => true,
            Need::Condition => self.recording.conditions,
            Need::Function => self.recording.functions,
        }
    }

    /// Pops the top frame and everything that it made, and returns the index of its call.
    fn finish(&mut self) -> usize {
        let &mut Frame { call, candidates, first_slot, .. } = self.top();
        if !self.calls[call].is_derived && self.calls[call].stop.is_none() {
            let stop = self.stop(Cause::NoRule, call);
            let derived =
                self.calls[call + 1..].iter().rfind(|made| made.is_recorded && made.is_derived);
            self.stops[stop as usize].premise = derived.map(|made| {
                let arity = self.course.judgement(made.judgement).sorts.len();
                Goal {
                    judgement: made.judgement,
                    arguments: self.arguments[made.first_argument..][..arity].to_vec(),
                }
            });
            self.open_leaf(call, stop);
        }
        if candidates.may_recur {
            let hash = self.hash(call);
            if let Ok(entry) = self.watched.find_entry(hash, |&(_, own)| own == call) {
                entry.remove();
            }
        }
        let Call { judgement, first_argument, is_recorded, .. } = self.calls[call];
        self.call_depth -= usize::from(!is_recorded);
        self.arguments.truncate(first_argument + self.course.judgement(judgement).sorts.len());
        self.calls.truncate(call + 1);
        self.slots.truncate(first_slot);
        self.frames.pop();
        call
    }
}
