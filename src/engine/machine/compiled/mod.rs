//! A shortcut for long runs: the rules, specialised to the program's phrases.
//!
//! It covers only the plain case, in which one rule applies to each goal and the derivation ends
//! well within its limits. At anything else it gives up, and leaves the verdict to the search.

mod compiler;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::compiler::Compiler;
use super::Machine;
use crate::course::{Expression, JudgementId, RuleId, Slot, Step};
use crate::derivation::{Goal, NodeId, NodeShape, Tree};
use crate::engine::instance::{evaluate, execute};
use crate::term::{Builtin, Term, Terms};
use crate::value::Calculator;

/// It takes at most this part of the work and memory, as a runaway will take them all again.
const SHARE: u64 = 8;

/// Function calls in progress at once.
const MAX_CALL_DEPTH: usize = 10_000;

/// Slots count from the start of the block's frame.
#[repr(u8)]
enum Op {
    Copy(Slot, Operand),
    Set(Slot, Expression),
    /// Runs a step that derives nothing, and jumps unless it holds.
    Test {
        step: Step,
        otherwise: usize,
    },
    /// The commonest `Set`, with nothing left to take apart.
    Apply(Slot, Operation),
    /// The commonest kinds of `Test`.
    Holds {
        test: Operation,
        otherwise: usize,
    },
    Equal {
        slot: Slot,
        other: Operand,
        otherwise: usize,
    },
    Jump(usize),
    /// A node, after those of its premises.
    Record {
        application: u32,
        slots: Vec<Operand>,
    },
    /// A goal that gets no node.
    Count,
    /// Runs the block for the goal whose arguments begin at `first`.
    Call {
        judgement: JudgementId,
        is_recorded: bool,
        first: Slot,
    },
    Return {
        is_recorded: bool,
    },
    GiveUp,
}

/// Where a rule's slot is, or what it is known to hold.
#[derive(Clone, Copy)]
enum Operand {
    Slot(Slot),
    Known(Term),
}

impl Operand {
    fn value(self, frame: &[Term]) -> Term {
        match self {
            Self::Slot(slot) => frame[slot],
            Self::Known(term) => term,
        }
    }

    fn of(expression: &Expression) -> Option<Self> {
        match *expression {
            Expression::Slot(slot) => Some(Self::Slot(slot)),
            Expression::Constant(term) => Some(Self::Known(term)),
            _ => None,
        }
    }
}

/// A built-in operation whose operands are at hand.
struct Operation(Builtin, [Operand; 3]);

impl Operation {
    fn of(expression: &Expression) -> Option<Self> {
        let Expression::Apply(builtin, parts) = expression else { return None };
        let mut operands = [Operand::Known(Term::UNKNOWN); 3];
        for (operand, part) in operands.iter_mut().zip(parts) {
            *operand = Operand::of(part)?;
        }
        Some(Self(*builtin, operands))
    }

    #[inline(always)]
    fn value(
        &self,
        frame: &[Term],
        terms: &mut Terms,
        calculator: &mut Calculator<'_>,
    ) -> Option<Term> {
        let Self(builtin, [first, second, third]) = self;
        let (first, second) = (first.value(frame), second.value(frame));
        Calculator::apply_quickly(terms, *builtin, first, second)
            .or_else(|| calculator.apply(terms, *builtin, [first, second, third.value(frame)]).ok())
    }
}

#[derive(Default)]
struct Code {
    /// The first is [`Op::GiveUp`].
    ops: Vec<Op>,
    /// Where each block starts, by judgement, subject, its occurrence, and whether it is recorded.
    blocks: FxHashMap<(JudgementId, Term, u32, bool), usize>,
    applications: Vec<NodeShape>,
    by_rule: FxHashMap<RuleId, u32>,
    /// The most slots of any block.
    slots: usize,
}

/// Brent's test for a cycle: each call is held against the last whose number was a power of two.
#[derive(Default)]
struct Landmark {
    calls: u64,
    block: usize,
    inputs: Vec<Term>,
}

impl Landmark {
    fn is_met(&mut self, block: usize, inputs: impl Iterator<Item = Term> + Clone) -> bool {
        let is_met = block == self.block && inputs.clone().eq(self.inputs.iter().copied());
        self.calls += 1;
        if self.calls.is_power_of_two() {
            (self.block, self.inputs) = (block, inputs.collect());
        }
        is_met
    }
}

/// The nodes so far, each after its premises.
#[derive(Default)]
struct Log {
    applications: Vec<u32>,
    slots: Vec<Term>,
}

impl Machine<'_> {
    /// The root of the tree that [`Machine::derive`] would find. After `None` the machine is spent.
    pub fn derive_compiled(&mut self, goal: &Goal) -> Option<NodeId> {
        if self.terms.unknown_state.is_some() || self.calculator.planted_error.is_some() {
            return None;
        }
        self.calculator.max_bytes /= SHARE as usize;
        let mut code = Code::default();
        let call = Op::Call { judgement: goal.judgement, is_recorded: true, first: 0 };
        code.ops.extend([Op::GiveUp, call, Op::Return { is_recorded: true }]);
        let log = self.run_code(&mut code, goal.arguments.clone())?;
        let (tree, root) = Tree::from_postorder(&code.applications, &log.applications, log.slots)?;
        self.tree = tree;
        Some(root)
    }

    fn run_code(&mut self, code: &mut Code, mut stack: Vec<Term>) -> Option<Log> {
        let (mut log, mut landmark) = (Log::default(), Landmark::default());
        // For each call in progress, where its caller goes on and where that one's frame starts.
        let mut callers: Vec<(usize, usize)> = Vec::new();
        let (mut next, mut base) = (1, 0);
        loop {
            next = self.run_straight(&code.ops, next, &mut stack[base..], &mut log)?;
            self.steps = log.applications.len().max(callers.len()) as u64;
            if self.steps > self.budget.steps
                || !self.has_room(log.slots.len())
                || self.calculator.work >= self.budget.work / SHARE
                || self.call_depth > MAX_CALL_DEPTH
            {
                return None;
            }
            match code.ops[next] {
                Op::Call { judgement: id, is_recorded, first } => {
                    callers.push((next + 1, base));
                    base += first;
                    let judgement = self.course.judgement(id);
                    next = self.block(code, id, stack[base + judgement.subject], is_recorded)?;
                    if landmark.is_met(next, judgement.inputs.iter().map(|own| stack[base + own])) {
                        return None;
                    }
                    self.call_depth += usize::from(!is_recorded);
                    if stack.len() < base + code.slots {
                        stack.resize(base + code.slots + 256, Term::UNKNOWN);
                    }
                }
                Op::Return { is_recorded } => {
                    self.call_depth -= usize::from(!is_recorded);
                    let Some(caller) = callers.pop() else { return Some(log) };
                    (next, base) = caller;
                }
                _ => return None,
            }
        }
    }

    /// Where the block for a goal starts.
    fn block(
        &mut self,
        code: &mut Code,
        id: JudgementId,
        subject: Term,
        is_recorded: bool,
    ) -> Option<usize> {
        let key = (id, subject, subject.occurrence(), is_recorded);
        if let Some(&start) = code.blocks.get(&key) {
            return Some(start);
        }
        let start = code.ops.len();
        code.blocks.insert(key, start);
        Compiler { machine: self, code }.block(id, subject, is_recorded).map(|()| start)
    }

    /// Runs the ops that stay within one frame, and returns the index of the first other.
    fn run_straight(
        &mut self,
        ops: &[Op],
        mut next: usize,
        frame: &mut [Term],
        log: &mut Log,
    ) -> Option<usize> {
        let Self { terms, calculator, .. } = self;
        loop {
            next += 1;
            match &ops[next - 1] {
                Op::Copy(slot, from) => frame[*slot] = from.value(frame),
                Op::Set(slot, value) => {
                    frame[*slot] = evaluate(value, frame, terms, calculator).ok()?
                }
                Op::Test { step, otherwise } => {
                    if !execute(step, frame, terms, calculator).ok()? {
                        next = *otherwise;
                    }
                }
                Op::Apply(slot, value) => frame[*slot] = value.value(frame, terms, calculator)?,
                Op::Holds { test, otherwise } => {
                    if !Calculator::as_bool(test.value(frame, terms, calculator)?).ok()? {
                        next = *otherwise;
                    }
                }
                Op::Equal { slot, other, otherwise } => {
                    if frame[*slot] != other.value(frame) {
                        next = *otherwise;
                    }
                }
                Op::Jump(target) => next = *target,
                Op::Record { application, slots } => {
                    log.applications.push(*application);
                    log.slots.extend(slots.iter().map(|own| own.value(frame)));
                }
                Op::Count => calculator.work += 1,
                Op::Call { .. } | Op::Return { .. } | Op::GiveUp => return Some(next - 1),
            }
        }
    }
}
