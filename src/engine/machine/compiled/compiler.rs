//! Turns a judgement about one phrase into a block of ops.
//!
//! What depends only on the phrase is settled here, and premises about its parts are written into
//! the same block. Recursion follows the rules' own text, to a bounded depth of premises.

use super::{Code, Op, Operand, Operation};
use crate::course::{Expression, JudgementId, Pattern, Rule, Slot, Step};
use crate::derivation::NodeShape;
use crate::engine::instance::{evaluate, execute};
use crate::engine::machine::Machine;
use crate::term::Term;

/// A premise that is nested deeper gets a block of its own.
const MAX_DEPTH: usize = 8;

/// More is needed only where little comes round again, and compiling would not pay.
const MAX_OPS: usize = 50_000;

/// How often the rules for one goal may part.
const MAX_FORKS: usize = 8;

/// Where the code gives up.
const GIVE_UP: usize = 0;

pub(super) struct Compiler<'c, 'a> {
    pub machine: &'c mut Machine<'a>,
    pub code: &'c mut Code,
}

/// A rule's instance, as far as it is known.
#[derive(Clone)]
struct Instance {
    slots: Vec<Operand>,
    /// The frame's slots from here on are free for its premises.
    free: Slot,
    is_recorded: bool,
    depth: usize,
    forks: usize,
}

impl From<Operand> for Expression {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Slot(slot) => Self::Slot(slot),
            Operand::Known(term) => Self::Constant(term),
        }
    }
}

impl Instance {
    /// The place of a slot that is yet to be set.
    fn place(&self, slot: Slot) -> Option<Slot> {
        match self.slots[slot] {
            Operand::Slot(place) => Some(place),
            Operand::Known(_) => None,
        }
    }

    fn pattern(&self, pattern: &Pattern) -> Option<Pattern> {
        Some(match pattern {
            Pattern::Bind(slot, sort) => Pattern::Bind(self.place(*slot)?, *sort),
            Pattern::Same(slot) => match self.slots[*slot] {
                Operand::Slot(place) => Pattern::Same(place),
                Operand::Known(term) => Pattern::Constant(term),
            },
            Pattern::Constant(term) => Pattern::Constant(*term),
            Pattern::Phrase(form, parts) => {
                let parts = parts.iter().map(|own| self.pattern(own));
                Pattern::Phrase(*form, parts.collect::<Option<_>>()?)
            }
        })
    }
}

fn setting(slot: Slot, value: Expression) -> Op {
    match (Operand::of(&value), Operation::of(&value)) {
        (Some(operand), _) => Op::Copy(slot, operand),
        (_, Some(operation)) => Op::Apply(slot, operation),
        _ => Op::Set(slot, value),
    }
}

/// Gives up on failure. No value is unknown here, so equal values are the same term.
fn testing(step: Step) -> Op {
    let otherwise = GIVE_UP;
    if let Step::Require(test) = &step
        && let Some(test) = Operation::of(test)
    {
        return Op::Holds { test, otherwise };
    }
    match step {
        Step::Match(slot, Pattern::Constant(term)) => {
            Op::Equal { slot, other: Operand::Known(term), otherwise }
        }
        Step::Match(slot, Pattern::Same(own)) => {
            Op::Equal { slot, other: Operand::Slot(own), otherwise }
        }
        step => Op::Test { step, otherwise },
    }
}

fn compares_slots(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Phrase(_, parts) => parts.iter().any(compares_slots),
        _ => matches!(pattern, Pattern::Same(_)),
    }
}

/// How many first steps all these rules have in common.
fn shared_steps(rules: &[&Rule]) -> usize {
    rules.iter().map(|own| own.steps_shared_with(rules[0])).min().unwrap_or(0)
}

impl<'a> Compiler<'_, 'a> {
    pub fn block(&mut self, id: JudgementId, subject: Term, is_recorded: bool) -> Option<()> {
        let judgement = self.machine.course.judgement(id);
        let mut slots: Vec<_> = (0..judgement.sorts.len()).map(Operand::Slot).collect();
        slots[judgement.subject] = Operand::Known(subject);
        let free = slots.len();
        self.goal(id, subject, Instance { slots, free, is_recorded, depth: 0, forks: 0 })?;
        self.emit(Op::Return { is_recorded }).map(drop)
    }

    fn emit(&mut self, op: Op) -> Option<usize> {
        self.code.ops.push(op);
        Some(self.code.ops.len() - 1).filter(|&own| own < MAX_OPS)
    }

    /// Makes these jumps lead to the next op.
    fn land(&mut self, jumps: Vec<usize>) {
        let here = self.code.ops.len();
        for jump in jumps {
            if let Op::Jump(target)
            | Op::Test { otherwise: target, .. }
            | Op::Holds { otherwise: target, .. }
            | Op::Equal { otherwise: target, .. } = &mut self.code.ops[jump]
            {
                *target = here;
            }
        }
    }

    /// The instance has only its arguments so far.
    fn goal(&mut self, id: JudgementId, subject: Term, mut instance: Instance) -> Option<()> {
        let course = self.machine.course;
        let candidates = course.judgement(id).candidates(&self.machine.terms, subject);
        let own = instance.free..instance.free + candidates.slots - instance.slots.len();
        instance.free = own.end;
        instance.slots.extend(own.map(Operand::Slot));
        self.code.slots = self.code.slots.max(instance.free);
        if !instance.is_recorded {
            self.emit(Op::Count)?;
        }
        let rules: Vec<_> = candidates.rules.iter().map(|own| course.rule(own.rule)).collect();
        self.rules(&rules, 0, instance)
    }

    /// Goes on with some rules whose first `done` steps, which they share, have held.
    fn rules(&mut self, rules: &[&'a Rule], done: usize, mut instance: Instance) -> Option<()> {
        let shared = if let [only] = rules { only.steps.len() } else { shared_steps(rules) };
        for step in done..shared {
            if !self.step(rules[0], step, &mut instance, &mut Vec::new())? {
                return self.emit(Op::GiveUp).map(drop);
            }
        }
        match rules {
            [rule] => self.record(rule, &instance),
            _ if instance.forks >= MAX_FORKS => self.emit(Op::GiveUp).map(drop),
            _ => self.fork(rules, shared, &Instance { forks: instance.forks + 1, ..instance }),
        }
    }

    /// Takes the branch whose guard holds, provided that no later one's does.
    fn fork(&mut self, rules: &[&'a Rule], done: usize, instance: &Instance) -> Option<()> {
        let branches: Vec<_> =
            rules.chunk_by(|one, next| one.steps_shared_with(next) > done).collect();
        let mut ends = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let (mut own, mut failures) = (instance.clone(), Vec::new());
            if let Some(guarded) = self.guard(branch, done, &mut own, &mut failures)? {
                // Equations are tried in order, and leave no choice.
                let is_function = self.machine.course.judgement(branch[0].judgement).is_function;
                for rival in branches[index + 1..].iter().filter(|_| !is_function) {
                    self.exclude(rival, done, instance)?;
                }
                self.rules(branch, guarded, own)?;
                if failures.is_empty() {
                    self.land(ends);
                    return Some(());
                }
                ends.push(self.emit(Op::Jump(GIVE_UP))?);
            }
            self.land(failures);
        }
        self.emit(Op::GiveUp)?;
        self.land(ends);
        Some(())
    }

    /// Gives up if the rival's guard holds, which must leave the slots of the chosen branch alone.
    fn exclude(&mut self, rival: &[&'a Rule], done: usize, instance: &Instance) -> Option<()> {
        let (mut own, mut failures) = (instance.clone(), Vec::new());
        for slot in &mut own.slots[rival[0].first_unset(done)..] {
            *slot = Operand::Slot(own.free);
            own.free += 1;
        }
        self.code.slots = self.code.slots.max(own.free);
        if self.guard(rival, done, &mut own, &mut failures)?.is_some() {
            self.emit(Op::GiveUp)?;
        }
        self.land(failures);
        Some(())
    }

    /// Runs the steps that a branch's rules share, up to the first that derives something. Returns
    /// how many are then done, or nothing if they can never hold.
    fn guard(
        &mut self,
        branch: &[&'a Rule],
        done: usize,
        instance: &mut Instance,
        failures: &mut Vec<usize>,
    ) -> Option<Option<usize>> {
        let (rule, shared) = (branch[0], shared_steps(branch));
        let derives = |&step: &usize| matches!(rule.steps[step], Step::Derive { .. });
        let end = (done..shared).find(derives).unwrap_or(shared);
        for step in done..end {
            if !self.step(rule, step, instance, failures)? {
                return Some(None);
            }
        }
        Some(Some(end))
    }

    /// Returns whether the step can hold. The tests in `failures` give up until they are landed.
    fn step(
        &mut self,
        rule: &Rule,
        index: usize,
        instance: &mut Instance,
        failures: &mut Vec<usize>,
    ) -> Option<bool> {
        let step = match &rule.steps[index] {
            Step::Compute(slot, value) => {
                let place = instance.place(*slot)?;
                let op = setting(place, self.expression(value, instance)?);
                return self.emit(op).map(|_| true);
            }
            Step::Derive { judgement, need, inputs, outputs, .. } => {
                let is_recorded = instance.is_recorded && self.machine.records(*need);
                return self
                    .derive(*judgement, (inputs, outputs), is_recorded, instance)
                    .map(|()| true);
            }
            Step::Require(test) => Step::Require(self.expression(test, instance)?),
            step @ Step::Match(slot, pattern) => match instance.slots[*slot] {
                Operand::Slot(place) => Step::Match(place, instance.pattern(pattern)?),
                Operand::Known(term) if compares_slots(pattern) => {
                    self.code.slots = self.code.slots.max(instance.free + 1);
                    self.emit(Op::Copy(instance.free, Operand::Known(term)))?;
                    Step::Match(instance.free, instance.pattern(pattern)?)
                }
                Operand::Known(term) => {
                    let mut slots = vec![term; rule.slots];
                    let Machine { terms, calculator, .. } = self.machine;
                    let holds = execute(step, &mut slots, terms, calculator).ok()?;
                    let bound = rule.first_unset(index)..rule.first_unset(index + 1);
                    instance
                        .slots
                        .splice(bound.clone(), bound.map(|own| Operand::Known(slots[own])));
                    return Some(holds);
                }
            },
        };
        failures.push(self.emit(testing(step))?);
        Some(true)
    }

    /// A phrase that is made of known parts is known itself.
    fn expression(&mut self, expression: &Expression, instance: &Instance) -> Option<Expression> {
        let mut all = |parts: &[Expression]| {
            parts.iter().map(|own| self.expression(own, instance)).collect::<Option<Vec<_>>>()
        };
        Some(match expression {
            Expression::Slot(slot) => instance.slots[*slot].into(),
            Expression::Constant(term) => Expression::Constant(*term),
            Expression::Apply(builtin, operands) => Expression::Apply(*builtin, all(operands)?),
            Expression::Phrase(form, parts) => {
                let parts = all(parts)?;
                let is_known = parts.iter().all(|own| matches!(own, Expression::Constant(_)));
                let (phrase, Machine { terms, calculator, .. }) =
                    (Expression::Phrase(*form, parts), &mut *self.machine);
                match is_known {
                    true => Expression::Constant(evaluate(&phrase, &[], terms, calculator).ok()?),
                    false => phrase,
                }
            }
        })
    }

    fn derive(
        &mut self,
        id: JudgementId,
        (inputs, outputs): (&[Expression], &[Slot]),
        is_recorded: bool,
        caller: &Instance,
    ) -> Option<()> {
        let (judgement, first) = (self.machine.course.judgement(id), caller.free);
        let free = first + judgement.sorts.len();
        self.code.slots = self.code.slots.max(free);
        let mut slots: Vec<_> = (first..free).map(Operand::Slot).collect();
        for (&input, value) in judgement.inputs.iter().zip(inputs) {
            match self.expression(value, caller)? {
                Expression::Slot(slot) => slots[input] = Operand::Slot(slot),
                Expression::Constant(term) => slots[input] = Operand::Known(term),
                value => _ = self.emit(setting(first + input, value))?,
            }
        }
        let results = judgement.outputs.iter().zip(outputs);
        if let Operand::Known(subject) = slots[judgement.subject]
            && caller.depth < MAX_DEPTH
            && !judgement.candidates(&self.machine.terms, subject).may_recur
        {
            results.for_each(|(&output, &slot)| slots[output] = caller.slots[slot]);
            let depth = caller.depth + 1;
            return self.goal(id, subject, Instance { slots, free, is_recorded, depth, forks: 0 });
        }
        for &input in &judgement.inputs {
            self.emit(Op::Copy(first + input, slots[input]))?;
        }
        self.emit(Op::Call { judgement: id, is_recorded, first })?;
        for (&output, &slot) in results {
            self.emit(Op::Copy(caller.place(slot)?, Operand::Slot(first + output)))?;
        }
        Some(())
    }

    fn record(&mut self, rule: &Rule, instance: &Instance) -> Option<()> {
        if !instance.is_recorded {
            return Some(());
        }
        let Code { applications, by_rule, .. } = self.code;
        let application = *by_rule.entry(rule.id).or_insert_with(|| {
            let is_drawn = |step: &Step| {
                matches!(step, Step::Derive { need, .. } if self.machine.records(*need))
            };
            let steps = (0..).zip(&rule.steps).filter(|(_, own)| is_drawn(own));
            applications.push(NodeShape {
                judgement: rule.judgement,
                rule: rule.id,
                slot_count: rule.kept_slots(),
                premise_steps: steps.map(|(index, _)| index).collect(),
            });
            applications.len() as u32 - 1
        });
        let slots = instance.slots[..rule.kept_slots()].to_vec();
        self.emit(Op::Record { application, slots }).map(drop)
    }
}
