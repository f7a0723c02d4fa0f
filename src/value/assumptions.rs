//! Whether comparisons of polynomials with 0 can hold together.
//!
//! Monomials count as independent unknowns, which Fourier–Motzkin elimination removes one by one.
//! "Impossible" is therefore always right; "possible" may be wrong where unknowns are multiplied
//! or divided.

use std::collections::BTreeSet;

use num_traits::Signed;

use super::polynomial::Polynomial;
use crate::term::Builtin;

/// Elimination gives up, with "possible", beyond this many inequalities.
const MAX_INEQUALITIES: usize = 400;

/// `p < 0`, `p = 0` and so on.
pub(super) type Assumption = (Polynomial, Builtin);

pub(super) fn are_possible<'a>(
    assumptions: impl Iterator<Item = &'a Assumption>,
    work: &mut u64,
) -> bool {
    let positive = |own: &Polynomial| own.plus(&Polynomial::constant(-1));
    // Each of `bounds` is at least 0.
    let (mut bounds, mut nonzero) = (Vec::new(), Vec::new());
    for (polynomial, comparison) in assumptions {
        match comparison {
            Builtin::AtLeast => bounds.push(polynomial.clone()),
            Builtin::Greater => bounds.push(positive(polynomial)),
            Builtin::AtMost => bounds.push(polynomial.negated()),
            Builtin::Less => bounds.push(positive(&polynomial.negated())),
            Builtin::Equal => bounds.extend([polynomial.clone(), polynomial.negated()]),
            _ => nonzero.push(polynomial),
        }
        let squares =
            polynomial.monomials().filter(|own| own.iter().all(|(_, exponent)| exponent % 2 == 0));
        bounds.extend(squares.map(|square| Polynomial::of(square.clone(), 1)));
    }
    // Where `p ≠ 0` leaves only one sign, that sign is a bound, which may settle another.
    while let Some((index, sign)) = nonzero.iter().enumerate().find_map(|(index, own)| {
        let [above, below] = [positive(own), positive(&own.negated())];
        let mut excludes = |sign: &Polynomial| !have_solution(bounds.iter().chain([sign]), work);
        if excludes(&above) {
            Some((index, below))
        } else {
            excludes(&below).then_some((index, above))
        }
    }) {
        nonzero.swap_remove(index);
        bounds.push(sign);
    }
    have_solution(bounds.iter(), work)
}

fn have_solution<'a>(bounds: impl Iterator<Item = &'a Polynomial>, work: &mut u64) -> bool {
    let mut bounds: BTreeSet<Polynomial> = bounds.map(Polynomial::tightened).collect();
    loop {
        *work += 8 * bounds.len() as u64;
        if bounds.iter().filter_map(Polynomial::as_constant).any(|constant| constant.is_negative())
        {
            return false;
        }
        let Some(monomial) = bounds.iter().flat_map(Polynomial::monomials).next().cloned() else {
            return true;
        };
        let (lower, rest): (Vec<_>, Vec<_>) =
            bounds.into_iter().partition(|own| own.coefficient(&monomial).is_positive());
        let (upper, rest): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|own| own.coefficient(&monomial).is_negative());
        if lower.len() * upper.len() + rest.len() > MAX_INEQUALITIES {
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
