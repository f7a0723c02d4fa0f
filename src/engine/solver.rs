//! The engine one goal or one step at a time, for holding an answer against the rules.

use super::choice;
use super::instance::{evaluate, execute};
use super::machine::{Budget, Machine, Recording};
use crate::course::{Course, Expression, Step};
use crate::derivation::{Cause, Goal, Limit};
use crate::term::{Builtin, Term, Terms};
use crate::value::{Calculator, OperationError};

pub(crate) struct Solver<'a> {
    course: &'a Course,
    pub machine: Machine<'a>,
    /// Whether the last derivation was recorded, and only read literals.
    pub was_literal: bool,
}

impl<'a> Solver<'a> {
    pub fn new(course: &'a Course, terms: Terms, max_steps: u64, unset_is_zero: bool) -> Self {
        let mut calculator = Calculator::new(&course.signature, &[]);
        calculator.unset_is_zero = unset_is_zero;
        let recording = Recording { conditions: false, functions: false };
        let mut machine =
            Machine::new(course, terms, calculator, Budget::for_steps(max_steps), recording);
        // A result is only "the" result if no other rule gives another.
        machine.tries_every_rule = true;
        Self { course, machine, was_literal: false }
    }

    /// The goal with its results. Only a recorded derivation counts towards the step limit.
    pub fn solve(&mut self, goal: &Goal, is_recorded: bool) -> Result<Goal, Cause> {
        let (root, stop) = self.machine.derive_as(goal, is_recorded);
        let tree = std::mem::take(&mut self.machine.tree);
        let is_literal =
            |(node, _)| tree.rule(node).is_some_and(|own| self.course.rule(own).is_literal);
        self.was_literal = is_recorded && tree.descend(root).all(is_literal);
        stop.map_or_else(
            || Ok(Goal { judgement: goal.judgement, arguments: self.machine.results().to_vec() }),
            |own| Err(own.cause),
        )
    }

    /// Every final state that the rules allow, and whether there may be more.
    pub fn finals(&mut self, goal: &Goal) -> (Vec<Vec<Term>>, Option<Limit>) {
        let machine = &mut self.machine;
        (machine.steps, machine.calculator.work) = (0, 0);
        let alternatives = match goal.configuration(self.course, &mut machine.terms) {
            Some(start) => choice::sequences(machine, (goal, start), None).1,
            None => choice::trees(machine, goal, None).1,
        };
        (alternatives.results, alternatives.limit)
    }

    pub fn apply(&mut self, builtin: Builtin, operands: [Term; 3]) -> Result<Term, OperationError> {
        self.machine.calculator.apply(&mut self.machine.terms, builtin, operands)
    }

    pub fn evaluate(
        &mut self,
        expression: &Expression,
        slots: &[Term],
    ) -> Result<Term, OperationError> {
        evaluate(expression, slots, &mut self.machine.terms, &mut self.machine.calculator)
    }

    /// Whether a step that derives nothing holds.
    pub fn execute(&mut self, step: &Step, slots: &mut [Term]) -> Result<bool, OperationError> {
        execute(step, slots, &mut self.machine.terms, &mut self.machine.calculator)
    }
}
