//! Compiles a judgement about one phrase into a block of ops.
//!
//! What depends only on the phrase is worked out here. Premises about its parts are *inlined*: they
//! are written into the same block. Recursion follows the rules' text, to a bounded depth of
//! premises.
//!
//! The steps that all candidate rules share are compiled once. Where the rules differ, the code
//! *forks* into *branches*, each of one rule or of several that share further steps. A branch's
//! *guard* is its shared steps up to the first that derives something. For `if b then S1 else S2`:
//!
//! ```text
//!      work out B⟦b⟧s                    the shared steps
//!      unless it is tt, go to L          the first branch's guard
//!      if it is ff, give up              no later branch may apply too
//!      derive S1, record if-tt, go to E
//!   L: unless it is ff, give up          the second branch's guard
//!      derive S2, record if-ff
//!   E: return
//! ```
//!
//! A method of [`Compiler`] gives `None` if the block cannot be compiled.

use super::code::{Code, GIVE_UP, Op, Operand};
use super::instance::Instance;
use crate::course::{Expression, JudgementId, Pattern, Rule, Slot, Step};
use crate::derivation::NodeShape;
use crate::engine::machine::data::Machine;
use crate::engine::rule_step::{evaluate, execute};
use crate::term::Term;

/// A premise that is nested deeper gets a block of its own.
const MAX_INLINE_DEPTH: usize = 8;

/// The most ops in all blocks. More are needed only where few phrases come round again, and then
/// compiling would not pay.
const MAX_OPS: usize = 50_000;

/// The most forks on the way to one rule. The code gives up where it would need another.
const MAX_FORKS: usize = 8;

/// Adds blocks to the code.
pub(super) struct Compiler<'c, 'a> {
    pub machine: &'c mut Machine<'a>,
    pub code: &'c mut Code,
}

/// What compiling a branch's guard has shown.
enum Guard {
    NeverHolds,
    /// If it holds at run time, the branch goes on from this step.
    MayHold {
        next_step: usize,
    },
}

impl<'a> Compiler<'_, 'a> {
    /// Appends the block for the goals of this judgement that are about `subject`.
    pub fn compile_block(
        &mut self,
        id: JudgementId,
        subject: Term,
        is_recorded: bool,
    ) -> Option<()> {
        let judgement = self.machine.course.judgement(id);
        let arity = judgement.sorts.len();
        let mut arguments: Vec<_> = (0..arity).map(Operand::Slot).collect();
        arguments[judgement.subject] = Operand::Known(subject);
        self.compile_goal(id, subject, Instance::new(arguments, arity, is_recorded, 0))?;
        self.emit(Op::Return { is_recorded }).map(drop)
    }

    /// Appends an op, and gives its index.
    fn emit(&mut self, op: Op) -> Option<usize> {
        let index = self.code.ops.len();
        self.code.ops.push(op);
        (index < MAX_OPS).then_some(index)
    }

    /// Makes the jumps and tests at these indices lead to the next op that is emitted.
    fn patch_jumps(&mut self, jumps: Vec<usize>) {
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

    /// Makes sure that each frame has at least this many slots.
    fn reserve_slots(&mut self, count: usize) {
        self.code.frame_size = self.code.frame_size.max(count);
    }

    /// Compiles all candidate rules for a goal. The instance has only its arguments so far.
    fn compile_goal(
        &mut self,
        id: JudgementId,
        subject: Term,
        mut instance: Instance,
    ) -> Option<()> {
        let course = self.machine.course;
        let candidates = course.judgement(id).candidates(&self.machine.terms, subject);
        let first_new_slot = instance.first_free_slot;
        instance.first_free_slot = first_new_slot + candidates.slots - instance.slots.len();
        instance.slots.extend((first_new_slot..instance.first_free_slot).map(Operand::Slot));
        self.reserve_slots(instance.first_free_slot);
        if !instance.is_recorded {
            self.emit(Op::CountWork)?;
        }
        let rules: Vec<_> = candidates.ids().map(|rule| course.rule(rule)).collect();
        self.compile_rules(&rules, 0, instance)
    }

    /// Compiles some rules from `first_step` on. They share the steps before it, which have held.
    fn compile_rules(
        &mut self,
        rules: &[&'a Rule],
        first_step: usize,
        mut instance: Instance,
    ) -> Option<()> {
        let shared = if let [rule] = rules { rule.steps.len() } else { shared_steps(rules) };
        for step in first_step..shared {
            // If a shared step fails, no rule is left, so its test keeps leading to `GIVE_UP`.
            if !self.compile_step(rules[0], step, &mut instance, &mut Vec::new())? {
                return self.emit(Op::GiveUp).map(drop);
            }
        }
        match rules {
            [rule] => self.emit_record(rule, &instance),
            _ if instance.forks >= MAX_FORKS => self.emit(Op::GiveUp).map(drop),
            _ => self.compile_fork(
                rules,
                shared,
                &Instance { forks: instance.forks + 1, ..instance },
            ),
        }
    }

    /// Compiles rules that differ at `first_step`. The code takes the first branch whose guard
    /// holds, provided that no later one's does.
    fn compile_fork(
        &mut self,
        rules: &[&'a Rule],
        first_step: usize,
        instance: &Instance,
    ) -> Option<()> {
        let branches: Vec<_> =
            rules.chunk_by(|rule, next| rule.steps_shared_with(next) > first_step).collect();
        let mut jumps_to_end = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let (mut branch_instance, mut tests) = (instance.clone(), Vec::new());
            let guard = self.compile_guard(branch, first_step, &mut branch_instance, &mut tests)?;
            if let Guard::MayHold { next_step } = guard {
                // A function's equations are tried in order, and leave no choice.
                if !self.machine.course.judgement(branch[0].judgement).is_function {
                    for later_branch in &branches[index + 1..] {
                        self.give_up_if_guard_holds(later_branch, first_step, instance)?;
                    }
                }
                self.compile_rules(branch, next_step, branch_instance)?;
                // A guard without tests always holds, so no later branch is reached.
                if tests.is_empty() {
                    self.patch_jumps(jumps_to_end);
                    return Some(());
                }
                jumps_to_end.push(self.emit(Op::Jump(GIVE_UP))?);
            }
            self.patch_jumps(tests);
        }
        self.emit(Op::GiveUp)?;
        self.patch_jumps(jumps_to_end);
        Some(())
    }

    /// Emits the guard of a branch that was not taken. If that holds too, the rules may leave a
    /// choice.
    fn give_up_if_guard_holds(
        &mut self,
        branch: &[&'a Rule],
        first_step: usize,
        instance: &Instance,
    ) -> Option<()> {
        let (mut instance, mut tests) = (instance.clone(), Vec::new());
        // The guard gets fresh slots, so that it leaves those of the chosen branch alone.
        for slot in &mut instance.slots[branch[0].first_empty_slot(first_step)..] {
            *slot = Operand::Slot(instance.first_free_slot);
            instance.first_free_slot += 1;
        }
        self.reserve_slots(instance.first_free_slot);
        if let Guard::MayHold { .. } =
            self.compile_guard(branch, first_step, &mut instance, &mut tests)?
        {
            self.emit(Op::GiveUp)?;
        }
        self.patch_jumps(tests);
        Some(())
    }

    /// Compiles a branch's guard, and adds the indices of its tests to `tests`.
    fn compile_guard(
        &mut self,
        branch: &[&'a Rule],
        first_step: usize,
        instance: &mut Instance,
        tests: &mut Vec<usize>,
    ) -> Option<Guard> {
        let (rule, shared) = (branch[0], shared_steps(branch));
        let derives = |&step: &usize| matches!(rule.steps[step], Step::Derive { .. });
        let next_step = (first_step..shared).find(derives).unwrap_or(shared);
        for step in first_step..next_step {
            if !self.compile_step(rule, step, instance, tests)? {
                return Some(Guard::NeverHolds);
            }
        }
        Some(Guard::MayHold { next_step })
    }

    /// Compiles one step, and says whether it can hold. If it needs a test at run time, that op's
    /// index is added to `tests`. The op gives up on failure, until its jump is patched.
    fn compile_step(
        &mut self,
        rule: &Rule,
        index: usize,
        instance: &mut Instance,
        tests: &mut Vec<usize>,
    ) -> Option<bool> {
        let test = match &rule.steps[index] {
            Step::Compute(slot, expression) => {
                let frame_slot = instance.frame_slot(*slot)?;
                let op = Op::set(frame_slot, self.frame_expression(expression, instance)?);
                self.emit(op)?;
                return Some(true);
            }
            Step::Derive { judgement, need, inputs, outputs, .. } => {
                let is_recorded = instance.is_recorded && self.machine.records(*need);
                self.compile_call(*judgement, inputs, outputs, is_recorded, instance)?;
                return Some(true);
            }
            Step::Require(condition) => Step::Require(self.frame_expression(condition, instance)?),
            Step::Match(slot, pattern) => match instance.slots[*slot] {
                Operand::Slot(frame_slot) => {
                    Step::Match(frame_slot, instance.frame_pattern(pattern)?)
                }
                Operand::Known(term) if reads_slots(pattern) => {
                    let scratch_slot = instance.first_free_slot;
                    self.reserve_slots(scratch_slot + 1);
                    self.emit(Op::Copy(scratch_slot, Operand::Known(term)))?;
                    Step::Match(scratch_slot, instance.frame_pattern(pattern)?)
                }
                Operand::Known(term) => return self.match_known_term(rule, index, term, instance),
            },
        };
        tests.push(self.emit(Op::test(test))?);
        Some(true)
    }

    /// Runs a step that matches a known term, and says whether it holds. This needs no op, and the
    /// parts that it binds become known too.
    fn match_known_term(
        &mut self,
        rule: &Rule,
        index: usize,
        term: Term,
        instance: &mut Instance,
    ) -> Option<bool> {
        // The step reads only the slot that it matches, so the others may hold anything.
        let mut slots = vec![term; rule.slots];
        let Machine { terms, calculator, .. } = self.machine;
        let holds = execute(&rule.steps[index], &mut slots, terms, calculator).ok()?;
        let bound = rule.first_empty_slot(index)..rule.first_empty_slot(index + 1);
        instance.slots.splice(bound.clone(), bound.map(|slot| Operand::Known(slots[slot])));
        Some(holds)
    }

    /// An expression of the rule, rewritten for the slots of the frame. A phrase that is made of
    /// known parts is built at once.
    fn frame_expression(
        &mut self,
        expression: &Expression,
        instance: &Instance,
    ) -> Option<Expression> {
        let mut rewrite_each = |parts: &[Expression]| {
            parts
                .iter()
                .map(|part| self.frame_expression(part, instance))
                .collect::<Option<Vec<_>>>()
        };
        Some(match expression {
            Expression::Slot(slot) => instance.slots[*slot].into(),
            Expression::Constant(term) => Expression::Constant(*term),
            Expression::Apply(builtin, operands) => {
                Expression::Apply(*builtin, rewrite_each(operands)?)
            }
            Expression::Phrase(form, parts) => {
                let parts = rewrite_each(parts)?;
                let is_known = parts.iter().all(|part| matches!(part, Expression::Constant(_)));
                let phrase = Expression::Phrase(*form, parts);
                if is_known {
                    let Machine { terms, calculator, .. } = self.machine;
                    Expression::Constant(evaluate(&phrase, &[], terms, calculator).ok()?)
                } else {
                    phrase
                }
            }
        })
    }

    /// Compiles a step that derives a goal from `inputs`, and puts its results into the caller's
    /// slots `outputs`. The goal is inlined if its subject is known and cannot recur.
    fn compile_call(
        &mut self,
        id: JudgementId,
        inputs: &[Expression],
        outputs: &[Slot],
        is_recorded: bool,
        caller: &Instance,
    ) -> Option<()> {
        let (judgement, first_slot) = (self.machine.course.judgement(id), caller.first_free_slot);
        let first_free_slot = first_slot + judgement.sorts.len();
        self.reserve_slots(first_free_slot);
        let mut arguments: Vec<_> = (first_slot..first_free_slot).map(Operand::Slot).collect();
        for (&input, expression) in judgement.inputs.iter().zip(inputs) {
            match self.frame_expression(expression, caller)? {
                Expression::Slot(slot) => arguments[input] = Operand::Slot(slot),
                Expression::Constant(term) => arguments[input] = Operand::Known(term),
                calculation => _ = self.emit(Op::set(first_slot + input, calculation))?,
            }
        }
        let results = judgement.outputs.iter().zip(outputs);
        if let Operand::Known(subject) = arguments[judgement.subject]
            && caller.depth < MAX_INLINE_DEPTH
            && !judgement.candidates(&self.machine.terms, subject).may_recur
        {
            // An inlined goal writes its results straight into the caller's slots.
            results.for_each(|(&output, &slot)| arguments[output] = caller.slots[slot]);
            let callee = Instance::new(arguments, first_free_slot, is_recorded, caller.depth + 1);
            return self.compile_goal(id, subject, callee);
        }
        for &input in &judgement.inputs {
            self.emit(Op::Copy(first_slot + input, arguments[input]))?;
        }
        self.emit(Op::Call { judgement: id, is_recorded, first_slot })?;
        for (&output, &slot) in results {
            self.emit(Op::Copy(caller.frame_slot(slot)?, Operand::Slot(first_slot + output)))?;
        }
        Some(())
    }

    /// Emits the op that records the node of a rule that has applied, if it gets one.
    fn emit_record(&mut self, rule: &Rule, instance: &Instance) -> Option<()> {
        if !instance.is_recorded {
            return Some(());
        }
        let Code { shapes, shape_by_rule, .. } = self.code;
        let shape = *shape_by_rule.entry(rule.id).or_insert_with(|| {
            shapes.push(node_shape(self.machine, rule));
            shapes.len() as u32 - 1
        });
        let slots = instance.slots[..rule.kept_slots()].to_vec();
        self.emit(Op::Record { shape, slots }).map(drop)
    }
}

fn node_shape(machine: &Machine<'_>, rule: &Rule) -> NodeShape {
    let gets_node =
        |step: &Step| matches!(step, Step::Derive { need, .. } if machine.records(*need));
    let premise_steps = (0..).zip(&rule.steps).filter(|(_, step)| gets_node(step));
    NodeShape {
        judgement: rule.judgement,
        rule: rule.id,
        slot_count: rule.kept_slots(),
        premise_steps: premise_steps.map(|(index, _)| index).collect(),
    }
}

/// Whether a pattern compares some part with a slot, whose term may be known only at run time.
fn reads_slots(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Phrase(_, parts) => parts.iter().any(reads_slots),
        _ => matches!(pattern, Pattern::Same(_)),
    }
}

/// How many first steps all these rules have in common.
fn shared_steps(rules: &[&Rule]) -> usize {
    rules.iter().map(|rule| rule.steps_shared_with(rules[0])).min().unwrap_or(0)
}
