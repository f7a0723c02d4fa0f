//! Answers tests on symbolic numbers, and states what a run has assumed in answering them.
//!
//! The *script* is a list of answers, fixed before the run, for the tests that could go either way.

use num_bigint::BigInt;
use num_traits::Signed;

use super::knowledge::Knowledge;
use super::polynomial::Polynomial;
use super::satisfiability::{Constraint, may_hold_together};
use crate::term::{Builtin, Term, Terms, View};
use crate::value::calculator::Calculator;
use crate::value::error::OperationError;

impl Calculator<'_> {
    /// Answers a comparison from the assumptions so far, or else from the script.
    pub(in crate::value) fn decide(
        &mut self,
        terms: &Terms,
        comparison: Builtin,
        left: Term,
        right: Term,
    ) -> Result<bool, OperationError> {
        let difference =
            self.polynomial(terms, left)?.plus(&self.polynomial(terms, right)?.negated());
        let test = Constraint { polynomial: difference, comparison };
        let Knowledge { script, assumptions, answers, .. } = &mut self.symbolic;
        if let Some(&answer) = answers.get(&test) {
            return Ok(answer);
        }
        let opposite = test.opposite();
        let may_hold = may_hold_together(assumptions.iter().chain([&test]), &mut self.work);
        let may_fail = may_hold_together(assumptions.iter().chain([&opposite]), &mut self.work);
        let answer = if may_hold && may_fail {
            let &scripted = script.get(assumptions.len()).ok_or(OperationError::Undecided)?;
            assumptions.push(if scripted { test.clone() } else { opposite });
            scripted
        } else {
            may_hold
        };
        answers.insert(test, answer);
        Ok(answer)
    }

    /// Takes a comparison of numbers to hold from here on, unless it cannot. This empties the
    /// script.
    pub fn assume(&mut self, terms: &Terms, comparison: Builtin, left: Term, right: Term) {
        // `decide` reads only the last of these, and so answers `true` if it can.
        self.symbolic.script = vec![true; self.symbolic.assumptions.len() + 1];
        _ = self.decide(terms, comparison, left, right);
        self.symbolic.script.clear();
    }

    /// The index under which a state keeps `array[index]`: one that has been used and equals
    /// `index`, or else `index` itself. Whether `a[σ(i)]` is `a[0]` is a test like any other.
    pub(in crate::value) fn representative_index(
        &mut self,
        terms: &mut Terms,
        array: Term,
        index: Term,
    ) -> Result<Term, OperationError> {
        if !self.is_number(terms, index) {
            return Err(OperationError::WrongKind(index, "a number"));
        }
        if self.symbolic.polynomials.contains_key(&index) {
            let is_integer = |index: &Term| matches!(terms.view(*index), View::Integer(_));
            self.symbolic
                .indices_by_array
                .entry(array)
                .or_insert_with(|| terms.indices(array).into_iter().filter(is_integer).collect());
        }
        let used_indices = match self.symbolic.indices_by_array.get(&array) {
            Some(used_indices) if !used_indices.contains(&index) => used_indices.clone(),
            _ => return Ok(index),
        };
        self.work += used_indices.len() as u64;
        for used_index in used_indices {
            if self.equal(terms, index, used_index)? {
                return Ok(used_index);
            }
        }
        self.symbolic.indices_by_array.entry(array).or_default().push(index);
        Ok(index)
    }

    /// What this run has assumed, simplified and as terms such as `σ(x) > 1` and `σ(x) < σ(y)`. It
    /// is for the end of a run, since the calculator then forgets its assumptions, and lifts its
    /// limits on the size of values.
    pub fn take_assumptions(&mut self, terms: &mut Terms) -> Vec<Term> {
        let mut assumptions = std::mem::take(&mut self.symbolic.assumptions);
        turn_into_equations(&mut assumptions, &mut self.work);
        remove_implied(&mut assumptions, &mut self.work);
        // An assumption must be stated even if its numbers pass the limits of the run.
        (self.max_parts, self.max_bits, self.max_bytes) = (usize::MAX, u64::MAX, usize::MAX);
        assumptions
            .into_iter()
            .map(|assumption| self.constraint_term(terms, assumption).unwrap_or(Term::MISSING))
            .collect()
    }

    /// Writes a constraint as people do: `σ(x) - σ(y) - 1 > 0` becomes `σ(x) > σ(y) + 1`.
    fn constraint_term(
        &mut self,
        terms: &mut Terms,
        Constraint { mut polynomial, mut comparison }: Constraint,
    ) -> Result<Term, OperationError> {
        // The left side gets the unknowns with positive coefficients, so there must be one.
        if !polynomial.monomials().any(|monomial| polynomial.coefficient(monomial).is_positive()) {
            (polynomial, comparison) = (polynomial.negated(), comparison.mirrored());
        }
        let left = polynomial.map_coefficients(|monomial, coefficient| {
            if coefficient.is_positive() && !monomial.is_empty() {
                coefficient.clone()
            } else {
                BigInt::ZERO
            }
        });
        let right = left.plus(&polynomial.negated());
        let sides = [self.polynomial_term(terms, left)?, self.polynomial_term(terms, right)?];
        self.construct(terms, comparison, &sides)
    }
}

/// Where the assumptions leave a polynomial one value, says so: beside `σ(x) > 0`, the assumption
/// `σ(x) < 2` becomes `σ(x) = 1`.
fn turn_into_equations(assumptions: &mut [Constraint], work: &mut u64) {
    for index in (0..assumptions.len()).rev() {
        // A strict comparison is off by one from the value that it allows.
        for offset in [0, -1, 1] {
            let polynomial = assumptions[index].polynomial.plus(&Polynomial::constant(offset));
            let equation = Constraint { polynomial, comparison: Builtin::Equal };
            if !may_hold_together(assumptions.iter().chain([&equation.opposite()]), work) {
                assumptions[index] = equation;
                break;
            }
        }
    }
}

/// Removes each assumption that follows from the others, the latest first.
fn remove_implied(assumptions: &mut Vec<Constraint>, work: &mut u64) {
    for index in (0..assumptions.len()).rev() {
        let assumption = assumptions.remove(index);
        if may_hold_together(assumptions.iter().chain([&assumption.opposite()]), work) {
            assumptions.insert(index, assumption);
        }
    }
}
