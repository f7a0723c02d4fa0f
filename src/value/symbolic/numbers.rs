//! Calculates with symbolic numbers.
//!
//! A symbolic number is the term that writes out its polynomial in a normal form, so equal
//! polynomials are equal terms, and they print like any other. A quotient that does not come out
//! even, such as `σ(x) / 2`, is no polynomial, and becomes a new unknown.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::knowledge::Knowledge;
use super::polynomial::{Monomial, Polynomial};
use crate::base::limits::{
    MAX_SYMBOLIC_COEFFICIENT_BITS, MAX_SYMBOLIC_DEGREE, MAX_SYMBOLIC_NUMBER_PARTS,
    MAX_SYMBOLIC_PRODUCT_SUMMANDS,
};
use crate::base::sort::sort_by_key;
use crate::term::{Builtin, Term, Terms, View};
use crate::value::calculator::Calculator;
use crate::value::error::OperationError;

/// The work that an operation costs for each pair of its operands' summands.
const WORK_PER_SUMMAND_PAIR: u64 = 8;

impl Calculator<'_> {
    /// Whether the term is an integer or a symbolic number.
    pub(in crate::value) fn is_number(&self, terms: &Terms, term: Term) -> bool {
        matches!(terms.view(term), View::Integer(_))
            || self.symbolic.polynomials.contains_key(&term)
    }

    /// The value `σ(x)` that the unknown state gives a variable.
    pub(in crate::value) fn unknown_value(
        &mut self,
        terms: &mut Terms,
        variable: Term,
    ) -> Result<Term, OperationError> {
        let size = match terms.view(variable) {
            View::Element(_, index) => 2 + self.size(index),
            _ => 1,
        };
        // In such a run each state updates the unknown one, so the empty state stands for `σ`.
        let term =
            self.construct_sized(terms, Builtin::Lookup, &[Term::EMPTY_STATE, variable], size)?;
        self.register_unknown(term)
    }

    /// Makes the term an unknown that polynomials can refer to, unless it is one already.
    fn register_unknown(&mut self, term: Term) -> Result<Term, OperationError> {
        let Knowledge { polynomials, unknowns, .. } = &mut self.symbolic;
        polynomials.entry(term).or_insert_with(|| {
            unknowns.push(term);
            Polynomial::summand(vec![(unknowns.len() - 1, 1)], 1)
        });
        if self.size(term) > MAX_SYMBOLIC_NUMBER_PARTS {
            Err(OperationError::ValueTooLarge)
        } else {
            Ok(term)
        }
    }

    /// The polynomial that an integer or a symbolic number stands for.
    pub(super) fn polynomial(
        &self,
        terms: &Terms,
        term: Term,
    ) -> Result<Polynomial, OperationError> {
        match terms.view(term) {
            View::Integer(value) => Ok(Polynomial::constant(value.to_big().into_owned())),
            _ => self
                .symbolic
                .polynomials
                .get(&term)
                .cloned()
                .ok_or(OperationError::WrongKind(term, "a number")),
        }
    }

    /// Adds, subtracts, multiplies, divides or takes a remainder, where an operand is no integer.
    pub(in crate::value) fn symbolic_arithmetic(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        left: Term,
        right: Term,
    ) -> Result<Term, OperationError> {
        let left_polynomial = self.polynomial(terms, left)?;
        let right_polynomial = self.polynomial(terms, right)?;
        let pairs = left_polynomial.summands().len() * right_polynomial.summands().len();
        self.work += WORK_PER_SUMMAND_PAIR * pairs as u64;
        let result = match builtin {
            Builtin::Add => left_polynomial.plus(&right_polynomial),
            Builtin::Subtract => left_polynomial.plus(&right_polynomial.negated()),
            Builtin::Multiply if pairs > MAX_SYMBOLIC_PRODUCT_SUMMANDS => {
                return Err(OperationError::ValueTooLarge);
            }
            Builtin::Multiply => left_polynomial.times(&right_polynomial),
            // Only `Divide` and `Remainder` are left.
            _ => {
                let zero = terms.integer(0);
                if self.compare(terms, Builtin::Equal, right, zero)? {
                    return Err(OperationError::DivisionByZero);
                }
                let exact_quotient = if left == right {
                    Some(Polynomial::constant(1))
                } else if left == zero {
                    Some(Polynomial::constant(0))
                } else {
                    let divisor = right_polynomial.as_constant();
                    divisor.and_then(|divisor| left_polynomial.divided_exactly(&divisor))
                };
                match exact_quotient {
                    Some(quotient) if builtin == Builtin::Divide => quotient,
                    Some(_) => Polynomial::constant(0),
                    None => {
                        let unknown = self.construct(terms, builtin, &[left, right])?;
                        return self.register_unknown(unknown);
                    }
                }
            }
        };
        self.polynomial_term(terms, result)
    }

    /// The term for a polynomial, in normal form. Its summands go from the highest degree down, but
    /// the first positive one is moved to the front: `5 - σ(x)` rather than `-σ(x) + 5`.
    pub(super) fn polynomial_term(
        &mut self,
        terms: &mut Terms,
        polynomial: Polynomial,
    ) -> Result<Term, OperationError> {
        let degree =
            |monomial: &Monomial| monomial.iter().map(|(_, exponent)| exponent).sum::<u32>();
        let mut summands: Vec<_> = polynomial.summands().collect();
        sort_by_key(&mut summands, |(monomial, _)| Reverse(degree(monomial)));
        if let Some(first_positive) =
            summands.iter().position(|(_, coefficient)| coefficient.is_positive())
        {
            summands[..=first_positive].rotate_right(1);
        }
        let mut sum = None;
        for (monomial, coefficient) in summands {
            if degree(monomial) > MAX_SYMBOLIC_DEGREE
                || coefficient.bits() > self.max_bits.min(MAX_SYMBOLIC_COEFFICIENT_BITS)
            {
                return Err(OperationError::ValueTooLarge);
            }
            let (operator, factor) = match sum {
                Some(_) if coefficient.is_negative() => (Builtin::Subtract, -coefficient),
                _ => (Builtin::Add, coefficient.clone()),
            };
            let product = self.product_term(terms, factor, monomial)?;
            sum = Some(match sum {
                Some(sum) => self.construct(terms, operator, &[sum, product])?,
                None => product,
            });
        }
        let term = sum.unwrap_or_else(|| terms.integer(0));
        if self.size(term) > MAX_SYMBOLIC_NUMBER_PARTS {
            return Err(OperationError::ValueTooLarge);
        }
        if polynomial.as_constant().is_none() {
            self.symbolic.polynomials.insert(term, polynomial);
        }
        Ok(term)
    }

    /// The term for one summand, such as `3 * σ(x) * σ(y)`. A factor of 1 or -1 shows only by its
    /// sign.
    fn product_term(
        &mut self,
        terms: &mut Terms,
        factor: BigInt,
        monomial: &Monomial,
    ) -> Result<Term, OperationError> {
        let is_unit = factor.magnitude().is_one() && !monomial.is_empty();
        let mut needs_minus = is_unit && factor.is_negative();
        let mut product = (!is_unit).then(|| terms.big_integer(factor));
        for &(unknown, exponent) in monomial {
            let mut power = self.symbolic.unknowns[unknown];
            if exponent > 1 {
                let exponent = terms.integer(exponent.into());
                power = self.construct(terms, Builtin::Power, &[power, exponent])?;
            }
            if std::mem::take(&mut needs_minus) {
                power = self.construct(terms, Builtin::Negate, &[power])?;
            }
            product = Some(match product {
                Some(product) => self.construct(terms, Builtin::Multiply, &[product, power])?,
                None => power,
            });
        }
        Ok(product.unwrap_or(Term::MISSING))
    }
}
