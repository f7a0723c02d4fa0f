//! Numbers that depend on an unknown state.
//!
//! Such a number is the term that spells its polynomial in a normal form, so equal polynomials are
//! equal terms and the printer needs nothing new. A quotient that does not come out even is an
//! unknown of its own.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::assumptions::{Assumption, are_possible};
use super::polynomial::{Monomial, Polynomial};
use super::{Calculator, OperationError};
use crate::term::{Builtin, Term, Terms, View};

/// The most parts of a symbolic number.
const MAX_FORMULA_SIZE: usize = 2000;
const MAX_DEGREE: u32 = 10_000;

#[derive(Default)]
pub(super) struct Symbolic {
    polynomials: FxHashMap<Term, Polynomial>,
    unknowns: Vec<Term>,
    script: Vec<bool>,
    /// One for each scripted answer that has been used.
    assumptions: Vec<Assumption>,
    decided: FxHashMap<Assumption, bool>,
    /// The indices at which each array has been used, once one of them is not a plain number.
    indices: FxHashMap<Term, Vec<Term>>,
}

impl Symbolic {
    pub fn new(script: &[bool]) -> Self {
        Self { script: script.to_vec(), ..Self::default() }
    }
}

impl Calculator<'_> {
    pub(super) fn is_number(&self, terms: &Terms, term: Term) -> bool {
        matches!(terms.view(term), View::Integer(_))
            || self.symbolic.polynomials.contains_key(&term)
    }

    /// `σ(x)`
    pub(super) fn unknown(
        &mut self,
        terms: &mut Terms,
        variable: Term,
    ) -> Result<Term, OperationError> {
        let size = match terms.view(variable) {
            View::Element(_, index) => 2 + self.size(index),
            _ => 1,
        };
        let term =
            self.construct_sized(terms, Builtin::Lookup, &[Term::EMPTY_STATE, variable], size)?;
        self.as_unknown(term)
    }

    fn as_unknown(&mut self, term: Term) -> Result<Term, OperationError> {
        let Symbolic { polynomials, unknowns, .. } = &mut self.symbolic;
        polynomials.entry(term).or_insert_with(|| {
            unknowns.push(term);
            Polynomial::of(vec![(unknowns.len() - 1, 1)], 1)
        });
        if self.size(term) > MAX_FORMULA_SIZE {
            Err(OperationError::ValueTooLarge)
        } else {
            Ok(term)
        }
    }

    fn polynomial(&self, terms: &Terms, term: Term) -> Result<Polynomial, OperationError> {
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

    pub(super) fn symbolic_arithmetic(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        left: Term,
        right: Term,
    ) -> Result<Term, OperationError> {
        let (a, b) = (self.polynomial(terms, left)?, self.polynomial(terms, right)?);
        let summands = a.summands().len() * b.summands().len();
        self.work += 8 * summands as u64;
        let result = match builtin {
            Builtin::Add => a.plus(&b),
            Builtin::Subtract => a.plus(&b.negated()),
            Builtin::Multiply if summands > 16 * MAX_FORMULA_SIZE => {
                return Err(OperationError::ValueTooLarge);
            }
            Builtin::Multiply => a.times(&b),
            _ => {
                let zero = terms.integer(0);
                if self.compare(terms, Builtin::Equal, right, zero)? {
                    return Err(OperationError::DivisionByZero);
                }
                let is_trivial = left == zero || left == right;
                let trivial = is_trivial.then(|| Polynomial::constant(u8::from(left == right)));
                match trivial.or_else(|| a.divided_exactly(&b.as_constant()?)) {
                    Some(quotient) if builtin == Builtin::Divide => quotient,
                    Some(_) => Polynomial::default(),
                    None => {
                        let quotient = self.construct(terms, builtin, &[left, right])?;
                        return self.as_unknown(quotient);
                    }
                }
            }
        };
        self.spell(terms, result)
    }

    /// The normal form: from the highest degree down, but `5 - x` rather than `-x + 5`.
    fn spell(&mut self, terms: &mut Terms, polynomial: Polynomial) -> Result<Term, OperationError> {
        let degree =
            |monomial: &Monomial| monomial.iter().map(|(_, exponent)| exponent).sum::<u32>();
        let mut summands: Vec<_> = polynomial.summands().collect();
        summands.sort_by_key(|(monomial, _)| Reverse(degree(monomial)));
        if let Some(positive) =
            summands.iter().position(|(_, coefficient)| coefficient.is_positive())
        {
            summands[..=positive].rotate_right(1);
        }
        let mut sum = None;
        for (monomial, coefficient) in summands {
            if degree(monomial) > MAX_DEGREE || coefficient.bits() > self.max_bits.min(10_000) {
                return Err(OperationError::ValueTooLarge);
            }
            let (operator, factor) = match sum {
                Some(_) if coefficient.is_negative() => (Builtin::Subtract, -coefficient),
                _ => (Builtin::Add, coefficient.clone()),
            };
            let product = self.spell_product(terms, factor, monomial)?;
            sum = Some(
                sum.map_or(Ok(product), |sum| self.construct(terms, operator, &[sum, product]))?,
            );
        }
        let term = sum.unwrap_or_else(|| terms.integer(0));
        if self.size(term) > MAX_FORMULA_SIZE {
            return Err(OperationError::ValueTooLarge);
        }
        if polynomial.as_constant().is_none() {
            self.symbolic.polynomials.insert(term, polynomial);
        }
        Ok(term)
    }

    fn spell_product(
        &mut self,
        terms: &mut Terms,
        factor: BigInt,
        monomial: &Monomial,
    ) -> Result<Term, OperationError> {
        let is_unit = factor.magnitude().is_one() && !monomial.is_empty();
        let mut is_negated = is_unit && factor.is_negative();
        let mut product = (!is_unit).then(|| terms.big_integer(factor));
        for &(unknown, exponent) in monomial {
            let mut power = self.symbolic.unknowns[unknown];
            if exponent > 1 {
                let exponent = terms.integer(exponent.into());
                power = self.construct(terms, Builtin::Power, &[power, exponent])?;
            }
            if std::mem::take(&mut is_negated) {
                power = self.construct(terms, Builtin::Negate, &[power])?;
            }
            product = Some(product.map_or(Ok(power), |own| {
                self.construct(terms, Builtin::Multiply, &[own, power])
            })?);
        }
        Ok(product.unwrap_or(Term::UNKNOWN))
    }

    /// Answers a comparison from the assumptions so far, or else from the script.
    pub(super) fn decide(
        &mut self,
        terms: &Terms,
        comparison: Builtin,
        left: Term,
        right: Term,
    ) -> Result<bool, OperationError> {
        let difference =
            self.polynomial(terms, left)?.plus(&self.polynomial(terms, right)?.negated());
        let cases = [comparison, comparison.opposite()].map(|own| (difference.clone(), own));
        let Symbolic { script, assumptions, decided, .. } = &mut self.symbolic;
        if let Some(&answer) = decided.get(&cases[0]) {
            return Ok(answer);
        }
        let answer = match cases
            .each_ref()
            .map(|case| are_possible(assumptions.iter().chain([case]), &mut self.work))
        {
            [true, true] => {
                let &answer = script.get(assumptions.len()).ok_or(OperationError::Undecided)?;
                assumptions.push(cases[usize::from(!answer)].clone());
                answer
            }
            [can_hold, _] => can_hold,
        };
        let [asked, _] = cases;
        decided.insert(asked, answer);
        Ok(answer)
    }

    /// Takes a comparison of numbers to hold, unless it cannot.
    pub fn assume(&mut self, terms: &Terms, comparison: Builtin, left: Term, right: Term) {
        self.symbolic.script = vec![true; self.symbolic.assumptions.len() + 1];
        _ = self.decide(terms, comparison, left, right);
        self.symbolic.script.clear();
    }

    /// An index of `array` that has been used and equals `index`, or else `index`.
    pub(super) fn known_index(
        &mut self,
        terms: &mut Terms,
        array: Term,
        index: Term,
    ) -> Result<Term, OperationError> {
        if !self.is_number(terms, index) {
            return Err(OperationError::WrongKind(index, "a number"));
        }
        if self.symbolic.polynomials.contains_key(&index) {
            let is_plain = |own: &Term| matches!(terms.view(*own), View::Integer(_));
            self.symbolic
                .indices
                .entry(array)
                .or_insert_with(|| terms.indices(array).into_iter().filter(is_plain).collect());
        }
        let Some(used) =
            self.symbolic.indices.get(&array).filter(|used| !used.contains(&index)).cloned()
        else {
            return Ok(index);
        };
        self.work += used.len() as u64;
        for other in used {
            if self.equal(terms, index, other)? {
                return Ok(other);
            }
        }
        self.symbolic.indices.entry(array).or_default().push(index);
        Ok(index)
    }

    /// What this run has assumed, without what follows from the rest: `σ(x) > 1`, `σ(x) < σ(y)`.
    pub fn assumptions(&mut self, terms: &mut Terms) -> Vec<Term> {
        let mut kept = std::mem::take(&mut self.symbolic.assumptions);
        // Bounds that leave one value say it better as an equation.
        for index in (0..kept.len()).rev() {
            for offset in [0, -1, 1] {
                let shifted = kept[index].0.plus(&Polynomial::constant(offset));
                if !are_possible(
                    kept.iter().chain([&(shifted.clone(), Builtin::Unequal)]),
                    &mut self.work,
                ) {
                    kept[index] = (shifted, Builtin::Equal);
                    break;
                }
            }
        }
        for index in (0..kept.len()).rev() {
            let (polynomial, comparison) = kept.remove(index);
            if are_possible(
                kept.iter().chain([&(polynomial.clone(), comparison.opposite())]),
                &mut self.work,
            ) {
                kept.insert(index, (polynomial, comparison));
            }
        }
        // An assumption must be stated even if its numbers pass the limits of the run.
        (self.max_size, self.max_bits, self.max_bytes) = (usize::MAX, u64::MAX, usize::MAX);
        kept.into_iter()
            .map(|assumption| self.spell_assumption(terms, assumption).unwrap_or(Term::UNKNOWN))
            .collect()
    }

    fn spell_assumption(
        &mut self,
        terms: &mut Terms,
        (mut polynomial, mut comparison): Assumption,
    ) -> Result<Term, OperationError> {
        if !polynomial.monomials().any(|own| polynomial.coefficient(own).is_positive()) {
            (polynomial, comparison) = (polynomial.negated(), comparison.mirrored());
        }
        let left = polynomial.map(|monomial, own| {
            if own.is_positive() && !monomial.is_empty() { own.clone() } else { BigInt::ZERO }
        });
        let right = left.plus(&polynomial.negated());
        let sides = [self.spell(terms, left)?, self.spell(terms, right)?];
        self.construct(terms, comparison, &sides)
    }
}
