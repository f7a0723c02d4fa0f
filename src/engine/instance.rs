//! Matching and calculating within one instance of a rule. Recursion follows the rule's own text.

use crate::course::{Expression, Pattern, Step};
use crate::term::{FormId, Term, Terms};
use crate::value::{Calculator, OperationError};

/// Whether a step that derives nothing holds.
#[inline(always)]
pub(super) fn execute(
    step: &Step,
    slots: &mut [Term],
    terms: &mut Terms,
    calculator: &mut Calculator<'_>,
) -> Result<bool, OperationError> {
    match step {
        Step::Match(slot, pattern) => matches(pattern, slots[*slot], slots, terms, calculator),
        Step::Require(test) => Calculator::as_bool(evaluate(test, slots, terms, calculator)?),
        Step::Compute(slot, value) => {
            slots[*slot] = evaluate(value, slots, terms, calculator)?;
            Ok(true)
        }
        Step::Derive { .. } => Ok(true),
    }
}

#[inline(always)]
fn matches(
    pattern: &Pattern,
    term: Term,
    slots: &mut [Term],
    terms: &mut Terms,
    calculator: &mut Calculator<'_>,
) -> Result<bool, OperationError> {
    let signature = calculator.signature;
    match pattern {
        Pattern::Bind(slot, sort) => {
            slots[*slot] = term;
            Ok(sort.is_none_or(|sort| signature.fits(signature.sort_of(terms, term), sort)))
        }
        Pattern::Same(slot) => calculator.equal(terms, slots[*slot], term),
        Pattern::Constant(constant) => calculator.equal(terms, *constant, term),
        Pattern::Phrase(form, _) if terms.form(term) != Some(*form) => Ok(false),
        Pattern::Phrase(_, patterns) => {
            for (pattern, &child) in patterns.iter().zip(terms.children(term)) {
                let Pattern::Bind(slot, None) = pattern else {
                    return all_match(patterns, term, slots, terms, calculator);
                };
                slots[*slot] = child;
            }
            Ok(true)
        }
    }
}

fn all_match(
    patterns: &[Pattern],
    phrase: Term,
    slots: &mut [Term],
    terms: &mut Terms,
    calculator: &mut Calculator<'_>,
) -> Result<bool, OperationError> {
    for (index, pattern) in patterns.iter().enumerate() {
        if !matches(pattern, terms.children(phrase)[index], slots, terms, calculator)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `first; second`, with a `first` that is itself a sequence regrouped to the right.
fn regroup(form: FormId, mut first: Term, second: Term, terms: &mut Terms, work: &mut u64) -> Term {
    let mut parts = Vec::new();
    while let (true, &[head, tail]) = (terms.form(first) == Some(form), terms.children(first)) {
        parts.push(head);
        first = tail;
    }
    *work += parts.len() as u64;
    parts.into_iter().chain([first]).rfold(second, |rest, part| terms.phrase(form, &[part, rest]))
}

/// The commonest expressions need no call.
#[inline(always)]
pub(super) fn evaluate(
    expression: &Expression,
    slots: &[Term],
    terms: &mut Terms,
    calculator: &mut Calculator<'_>,
) -> Result<Term, OperationError> {
    let at_hand = |expression: &Expression| match expression {
        Expression::Slot(slot) => Some(slots[*slot]),
        Expression::Constant(constant) => Some(*constant),
        _ => None,
    };
    if let Some(value) = at_hand(expression) {
        return Ok(value);
    }
    if let Expression::Apply(builtin, operands) = expression
        && let [first, second] = &operands[..]
        && let (Some(first), Some(second)) = (at_hand(first), at_hand(second))
        && let Some(value) = Calculator::apply_quickly(terms, *builtin, first, second)
    {
        return Ok(value);
    }
    calculate(expression, slots, terms, calculator)
}

fn calculate(
    expression: &Expression,
    slots: &[Term],
    terms: &mut Terms,
    calculator: &mut Calculator<'_>,
) -> Result<Term, OperationError> {
    match expression {
        Expression::Slot(slot) => Ok(slots[*slot]),
        Expression::Constant(constant) => Ok(*constant),
        Expression::Phrase(form, operands) => {
            let children =
                operands.iter().map(|operand| evaluate(operand, slots, terms, calculator));
            let children = children.collect::<Result<Vec<_>, _>>()?;
            Ok(match children[..] {
                [first, second] if calculator.signature.form(*form).binding.regrouped => {
                    regroup(*form, first, second, terms, &mut calculator.work)
                }
                _ => terms.phrase(*form, &children),
            })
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
