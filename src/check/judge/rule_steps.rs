//! Runs the steps of a compiled rule one at a time, keeping programs in normal form.
//!
//! A rule compiles to a list of [`Step`]s that match, compute, require or derive something. They work
//! on *slots*: one for each argument of the conclusion, and then one for each other value of the rule.

use crate::check::context::Context;
use crate::check::read::normal_form;
use crate::course::{Course, Expression, JudgementId, Rule, Step};
use crate::derivation::{Cause, Goal};
use crate::term::Term;

/// How one step of a rule went.
pub(super) enum StepOutcome {
    Holds,
    /// A pattern does not match or a condition is false, so the rule does not apply.
    Fails,
    /// The step has no result at all, as when it divides by zero.
    Stops(Cause),
}

/// The slots with which a rule begins: the goal's inputs, and blanks for the rest.
pub(super) fn initial_slots(course: &Course, rule: &Rule, goal: &Goal) -> Vec<Term> {
    let mut slots = vec![Term::MISSING; rule.slots];
    for &input in &course.judgement(rule.judgement).inputs {
        slots[input] = goal.arguments[input];
    }
    slots
}

/// The goal that a [`Step::Derive`] asks for, with its inputs in normal form and its results blank.
pub(super) fn required_goal(
    context: &mut Context<'_>,
    id: JudgementId,
    inputs: &[Expression],
    slots: &[Term],
) -> Result<Goal, Cause> {
    let judgement = context.course().judgement(id);
    let mut arguments = vec![Term::MISSING; judgement.sorts.len()];
    for (&input, expression) in judgement.inputs.iter().zip(inputs) {
        let term = context.evaluator.solver.evaluate(expression, slots)?;
        arguments[input] = normal_form(context, term, judgement.sorts[input]);
    }
    Ok(Goal { judgement: id, arguments })
}

/// Copies the results of a solved goal into the slots that a [`Step::Derive`] has as its `outputs`.
pub(super) fn store_results(course: &Course, solved: &Goal, outputs: &[usize], slots: &mut [Term]) {
    for (&slot, &output) in outputs.iter().zip(&course.judgement(solved.judgement).outputs) {
        slots[slot] = solved.arguments[output];
    }
}

/// Runs a step without looking at the answer. Whatever it needs to derive, the solver does.
pub(super) fn run_step(context: &mut Context<'_>, step: &Step, slots: &mut [Term]) -> StepOutcome {
    let Step::Derive { judgement, inputs, outputs, .. } = step else {
        return match context.evaluator.solver.execute(step, slots) {
            Ok(true) => StepOutcome::Holds,
            Ok(false) => StepOutcome::Fails,
            Err(error) => StepOutcome::Stops(Cause::from(error)),
        };
    };
    let goal = required_goal(context, *judgement, inputs, slots);
    match goal.and_then(|goal| context.evaluator.evaluate(&goal)) {
        Ok(solved) => {
            store_results(context.course(), &solved, outputs, slots);
            StepOutcome::Holds
        }
        Err(cause) => StepOutcome::Stops(cause),
    }
}
