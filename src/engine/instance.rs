//! Matching and calculating within one instance of a rule. Recursion follows the rule's own text.

use crate::course::{Expression, Pattern};
use crate::term::{Calculator, Fault, Signature, Term, Terms, View};

pub(super) fn matches(
    pattern: &Pattern,
    term: Term,
    slots: &mut [Term],
    signature: &Signature,
    terms: &Terms,
) -> bool {
    match pattern {
        Pattern::Bind(slot, sort) => {
            slots[*slot] = term;
            sort.is_none_or(|sort| signature.fits(signature.sort_of(terms, term), sort))
        }
        Pattern::Same(slot) => slots[*slot] == term,
        Pattern::Constant(constant) => *constant == term,
        Pattern::Phrase(form, patterns) => match terms.view(term) {
            View::Phrase(own, children) if own == *form => {
                let mut pairs = patterns.iter().zip(children);
                pairs.all(|(pattern, &child)| matches(pattern, child, slots, signature, terms))
            }
            _ => false,
        },
    }
}

pub(super) fn evaluate(
    expression: &Expression,
    slots: &[Term],
    terms: &mut Terms,
    calculator: &mut Calculator,
) -> Result<Term, Fault> {
    match expression {
        Expression::Slot(slot) => Ok(slots[*slot]),
        Expression::Constant(constant) => Ok(*constant),
        Expression::Phrase(form, operands) => {
            let children =
                operands.iter().map(|operand| evaluate(operand, slots, terms, calculator));
            let children = children.collect::<Result<Vec<_>, _>>()?;
            Ok(terms.phrase(*form, &children))
        }
        Expression::Apply(builtin, operands) => {
            let mut values = [Term::UNKNOWN; 3];
            for (value, operand) in values.iter_mut().zip(operands) {
                *value = evaluate(operand, slots, terms, calculator)?;
            }
            calculator.apply(terms, *builtin, values)
        }
    }
}

/// What can be said of an expression without calculating, for a premise that was never begun.
pub(super) fn foresee(expression: &Expression, slots: &[Term], terms: &mut Terms) -> Term {
    match expression {
        Expression::Slot(slot) => slots[*slot],
        Expression::Constant(constant) => *constant,
        Expression::Phrase(form, operands) => {
            let children: Vec<_> =
                operands.iter().map(|operand| foresee(operand, slots, terms)).collect();
            terms.phrase(*form, &children)
        }
        Expression::Apply(..) => Term::UNKNOWN,
    }
}
