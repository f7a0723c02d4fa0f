//! Polynomials with integer coefficients over unknowns.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

/// Unknowns by number, each with its exponent, in increasing order. Empty for the constant term.
pub(super) type Monomial = Vec<(usize, u32)>;

/// No coefficient is zero, so equal polynomials are equal values.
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
    pub fn of(monomial: Monomial, coefficient: impl Into<BigInt>) -> Self {
        [(monomial, coefficient.into())].into_iter().collect()
    }

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::of(Vec::new(), value)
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

    pub fn as_constant(&self) -> Option<BigInt> {
        self.monomials().next().is_none().then(|| self.coefficient(&[]))
    }

    pub fn map(&self, change: impl Fn(&Monomial, &BigInt) -> BigInt) -> Self {
        self.summands().map(|(monomial, own)| (monomial.clone(), change(monomial, own))).collect()
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        self.map(|_, own| own * factor)
    }

    pub fn negated(&self) -> Self {
        self.map(|_, own| -own)
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.clone().into_iter().chain(other.0.clone()).collect()
    }

    pub fn times(&self, other: &Self) -> Self {
        let product = |(left, a): (&Monomial, &BigInt), (right, b): (&Monomial, &BigInt)| {
            let mut powers: BTreeMap<usize, u32> = left.iter().copied().collect();
            right
                .iter()
                .for_each(|&(unknown, exponent)| *powers.entry(unknown).or_default() += exponent);
            (powers.into_iter().collect(), a * b)
        };
        self.summands()
            .flat_map(|left| other.summands().map(move |right| product(left, right)))
            .collect()
    }

    /// The quotient, if `divisor` divides every coefficient.
    pub fn divided_exactly(&self, divisor: &BigInt) -> Option<Self> {
        self.0
            .values()
            .all(|own| own.is_multiple_of(divisor))
            .then(|| self.map(|_, own| own / divisor))
    }

    /// The smallest polynomial that is at least 0 for the same integers as this one.
    pub fn tightened(&self) -> Self {
        let divisor =
            self.monomials().fold(BigInt::ZERO, |divisor, monomial| divisor.gcd(&self.0[monomial]));
        if divisor.is_positive() {
            self.map(|_, own| own.div_floor(&divisor))
        } else {
            self.clone()
        }
    }
}
