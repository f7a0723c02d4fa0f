//! Reads the facts that the prose states about the arbitrary state, and has the solver assume them.
//!
//! After "let s(x) = 3 and s(y) > 0", the state `s` has the value 3 for `x`, and a test `y > 0` on it
//! is true.

use super::formula::{Comparison, Reader};
use crate::check::context::Context;
use crate::term::Builtin;

/// Prepares a new context whose interpretation already names the arbitrary state. It does nothing
/// to any other.
pub(in crate::check) fn assume_facts(context: &mut Context<'_>) {
    let Some(name) = context.unknowns.interpretation.arbitrary_state_name.clone() else { return };
    context.unknowns.name_arbitrary_state(name, context.evaluator.terms_mut());
    for fact in context.answer.names.facts.at(context.scope.position) {
        let mut reader = Reader::resolving_names(context, fact.formula, fact.lexemes.clone());
        if fact.follows_satisfies {
            reader.satisfying_state = Some(reader.context.unknowns.arbitrary_state);
        }
        if let Some(comparison) = reader.whole_comparison() {
            assume(context, comparison);
        }
    }
    // The names in the facts were resolved when less was known of the state.
    context.scope.forget_meanings();
}

fn assume(context: &mut Context<'_>, Comparison { operator, left, right }: Comparison) {
    let Context { evaluator, unknowns, .. } = context;
    let signature = &evaluator.course.signature;
    // A side that is still an operation, such as `s(x)`, has no known value.
    let left_operation = signature.operation(evaluator.terms(), left);
    let is_right_known = signature.operation(evaluator.terms(), right).is_none();
    unknowns.is_one_case |= unknowns.is_state_given && left_operation.is_some();

    // `s(x) = 3` puts the value into the state itself.
    if operator == Builtin::Equal
        && left_operation == Some(Builtin::Lookup)
        && is_right_known
        && let &[_, variable] = evaluator.terms().children(left)
        && let Some(state) = evaluator.terms_mut().update(unknowns.arbitrary_state, variable, right)
    {
        unknowns.arbitrary_state = state;
    }
    let machine = &mut evaluator.solver.machine;
    machine.calculator.assume(&machine.terms, operator, left, right);
}
