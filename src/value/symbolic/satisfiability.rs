//! Finds out whether some comparisons of polynomials with 0 can hold together, over the integers.
//!
//! Each comparison is turned into *bounds*: polynomials that must be at least 0. Monomials count as
//! independent unknowns, which Fourier–Motzkin elimination removes one by one. From the bounds
//! `x - 3` and `1 - x` it gets their sum `-2`, which is not at least 0.
//!
//! The answer "no" is therefore always right. The answer "yes" may be wrong, as where unknowns are
//! multiplied or divided.

use std::collections::BTreeSet;

use num_traits::Signed;

use super::polynomial::Polynomial;
use crate::term::Builtin;

/// Elimination stops, and answers "yes", where it would need more bounds than this.
const MAX_BOUNDS: usize = 400;

/// The work that one round of elimination costs for each bound.
const WORK_PER_BOUND: u64 = 8;

/// A comparison of a polynomial with 0, such as `p < 0` or `p ≠ 0`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Constraint {
    pub polynomial: Polynomial,
    pub comparison: Builtin,
}

impl Constraint {
    /// The constraint that holds exactly when this one does not.
    pub fn opposite(&self) -> Self {
        Self { polynomial: self.polynomial.clone(), comparison: self.comparison.opposite() }
    }
}

/// Whether the constraints may have a common solution. Adds its cost to `work`.
pub(super) fn may_hold_together<'a>(
    constraints: impl Iterator<Item = &'a Constraint>,
    work: &mut u64,
) -> bool {
    let (mut bounds, mut nonzero) = (Vec::new(), Vec::new());
    for Constraint { polynomial, comparison } in constraints {
        match comparison {
            Builtin::AtLeast => bounds.push(polynomial.clone()),
            Builtin::Greater => bounds.push(bound_for_positive(polynomial)),
            Builtin::AtMost => bounds.push(polynomial.negated()),
            Builtin::Less => bounds.push(bound_for_negative(polynomial)),
            Builtin::Equal => bounds.extend([polynomial.clone(), polynomial.negated()]),
            _ => nonzero.push(polynomial),
        }
        // A square is never negative.
        let squares = polynomial
            .monomials()
            .filter(|monomial| monomial.iter().all(|(_, exponent)| exponent % 2 == 0));
        bounds.extend(squares.map(|square| Polynomial::summand(square.clone(), 1)));
    }
    // Where `p ≠ 0` leaves only one sign, that sign is a bound, which may settle another `q ≠ 0`.
    while let Some((index, bound)) = find_forced_sign(&nonzero, &bounds, work) {
        nonzero.swap_remove(index);
        bounds.push(bound);
    }
    may_have_solution(bounds.iter(), work)
}

/// Among integers, `p > 0` means `p - 1 ≥ 0`.
fn bound_for_positive(polynomial: &Polynomial) -> Polynomial {
    polynomial.plus(&Polynomial::constant(-1))
}

fn bound_for_negative(polynomial: &Polynomial) -> Polynomial {
    bound_for_positive(&polynomial.negated())
}

/// Looks for a polynomial in `nonzero` for which the bounds rule out one sign. Gives its index, and
/// the bound which says that it has the other sign.
fn find_forced_sign(
    nonzero: &[&Polynomial],
    bounds: &[Polynomial],
    work: &mut u64,
) -> Option<(usize, Polynomial)> {
    for (index, polynomial) in nonzero.iter().enumerate() {
        let (positive, negative) = (bound_for_positive(polynomial), bound_for_negative(polynomial));
        if !may_have_solution(bounds.iter().chain([&positive]), work) {
            return Some((index, negative));
        }
        if !may_have_solution(bounds.iter().chain([&negative]), work) {
            return Some((index, positive));
        }
    }
    None
}

/// Whether the bounds may all be at least 0 at once.
fn may_have_solution<'a>(bounds: impl Iterator<Item = &'a Polynomial>, work: &mut u64) -> bool {
    let mut bounds: BTreeSet<Polynomial> = bounds.map(Polynomial::tightened).collect();
    loop {
        *work += WORK_PER_BOUND * bounds.len() as u64;
        if bounds.iter().filter_map(Polynomial::as_constant).any(|constant| constant.is_negative())
        {
            return false;
        }
        let Some(monomial) = bounds.iter().flat_map(Polynomial::monomials).next().cloned() else {
            return true;
        };
        // Each lower bound on the monomial is combined with each upper bound so that it cancels.
        let (lower, rest): (Vec<_>, Vec<_>) =
            bounds.into_iter().partition(|bound| bound.coefficient(&monomial).is_positive());
        let (upper, rest): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|bound| bound.coefficient(&monomial).is_negative());
        if lower.len() * upper.len() + rest.len() > MAX_BOUNDS {
            return true;
        }
        let combine = |low: &Polynomial, high: &Polynomial| {
            low.scaled(&-high.coefficient(&monomial))
                .plus(&high.scaled(&low.coefficient(&monomial)))
                .tightened()
        };
        bounds = lower
            .iter()
            .flat_map(|low| upper.iter().map(|high| combine(low, high)))
            .chain(rest)
            .collect();
    }
}
