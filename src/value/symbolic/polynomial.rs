//! Polynomials with integer coefficients over unknowns.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

/// A product of unknowns, as each one's number and exponent, in the order of their numbers. If `x`
/// is unknown 0 and `y` is unknown 1, then `x²y` is `[(0, 2), (1, 1)]`. The empty product is 1.
pub(super) type Monomial = Vec<(usize, u32)>;

/// A sum of monomials, each with its coefficient. None of those is 0, so that `==` is equality of
/// polynomials.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Polynomial(BTreeMap<Monomial, BigInt>);

impl FromIterator<(Monomial, BigInt)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, BigInt)>>(summands: I) -> Self {
        let mut sum: BTreeMap<Monomial, BigInt> = BTreeMap::new();
        for (monomial, coefficient) in summands {
            *sum.entry(monomial).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(sum)
    }
}

impl Polynomial {
    /// The polynomial that has just this summand.
    pub fn summand(monomial: Monomial, coefficient: impl Into<BigInt>) -> Self {
        [(monomial, coefficient.into())].into_iter().collect()
    }

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::summand(Vec::new(), value)
    }

    pub fn summands(&self) -> impl ExactSizeIterator<Item = (&Monomial, &BigInt)> {
        self.0.iter()
    }

    pub fn coefficient(&self, monomial: &[(usize, u32)]) -> BigInt {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// The monomials other than the constant one.
    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.keys().filter(|monomial| !monomial.is_empty())
    }

    /// The value of a polynomial that has no unknowns.
    pub fn as_constant(&self) -> Option<BigInt> {
        self.monomials().next().is_none().then(|| self.coefficient(&[]))
    }

    pub fn map_coefficients(&self, change: impl Fn(&Monomial, &BigInt) -> BigInt) -> Self {
        self.summands()
            .map(|(monomial, coefficient)| (monomial.clone(), change(monomial, coefficient)))
            .collect()
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        self.map_coefficients(|_, coefficient| coefficient * factor)
    }

    pub fn negated(&self) -> Self {
        self.map_coefficients(|_, coefficient| -coefficient)
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.clone().into_iter().chain(other.0.clone()).collect()
    }

    pub fn times(&self, other: &Self) -> Self {
        let products = self.summands().flat_map(|(left, left_coefficient)| {
            other.summands().map(move |(right, right_coefficient)| {
                (multiply_monomials(left, right), left_coefficient * right_coefficient)
            })
        });
        products.collect()
    }

    /// The quotient, if `divisor` divides every coefficient.
    pub fn divided_exactly(&self, divisor: &BigInt) -> Option<Self> {
        self.0
            .values()
            .all(|coefficient| coefficient.is_multiple_of(divisor))
            .then(|| self.map_coefficients(|_, coefficient| coefficient / divisor))
    }

    /// Divides by the common factor of the unknowns' coefficients, and rounds the constant down.
    /// The result is at least 0 for the same integers: `2x - 3` becomes `x - 2`.
    pub fn tightened(&self) -> Self {
        let divisor =
            self.monomials().fold(BigInt::ZERO, |divisor, monomial| divisor.gcd(&self.0[monomial]));
        if divisor.is_positive() {
            self.map_coefficients(|_, coefficient| coefficient.div_floor(&divisor))
        } else {
            self.clone()
        }
    }
}

fn multiply_monomials(left: &Monomial, right: &Monomial) -> Monomial {
    let mut exponents: BTreeMap<usize, u32> = left.iter().copied().collect();
    for &(unknown, exponent) in right {
        *exponents.entry(unknown).or_default() += exponent;
    }
    exponents.into_iter().collect()
}
