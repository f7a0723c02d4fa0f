//! The values to try for some variables: small ones, those round a program's constants, then random ones.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::base::random::Random;

/// What a variable without a range of its own may be.
pub(super) const ANY: RangeInclusive<i64> = -1_000_000_000..=1_000_000_000;

/// The value nearest 0, then those ever further from it: 0, 1, -1, 2 …
fn outwards(range: &RangeInclusive<i64>) -> impl Iterator<Item = i64> {
    let (centre, range) = (0.clamp(*range.start(), *range.end()), range.clone());
    let distances = 1..=(range.end() - centre).max(centre - range.start());
    let others = distances.flat_map(move |own| [centre + own, centre - own]);
    [centre].into_iter().chain(others.filter(move |own| range.contains(own)))
}

/// Up to `count` different tuples from the lists, those early in all of them first.
fn earliest(lists: &[Vec<i64>], count: usize) -> Vec<Vec<i64>> {
    let (mut found, mut seen) = (vec![vec![0; lists.len()]], FxHashSet::default());
    for next in 0..count {
        for position in (0..lists.len()).take(if next < found.len() { usize::MAX } else { 0 }) {
            let mut indices = found[next].clone();
            indices[position] += 1;
            if found.len() < count
                && indices[position] < lists[position].len()
                && seen.insert(indices.clone())
            {
                found.push(indices);
            }
        }
    }
    found
        .iter()
        .map(|indices| indices.iter().zip(lists).map(|(&index, list)| list[index]).collect())
        .collect()
}

/// At most `count` different states, in the order in which to try them.
pub(super) fn candidates(
    ranges: &[RangeInclusive<i64>],
    constants: &[i64],
    count: usize,
    dice: &mut Random,
) -> Vec<Vec<i64>> {
    let small = |most: usize| {
        ranges.iter().map(|own| outwards(own).take(most).collect()).collect::<Vec<Vec<_>>>()
    };
    let all = ranges
        .iter()
        .map(|own| (own.end() - own.start() + 1) as usize)
        .fold(1, usize::saturating_mul);
    if all <= count {
        return earliest(&small(count), count);
    }
    let mut states = earliest(&small(count), count.div_ceil(3));

    let around = constants.iter().flat_map(|&own| [own, own + 1, own - 1, -own]).chain([0, 1, -1]);
    let near = |range: &RangeInclusive<i64>| {
        around.clone().map(|own| own.clamp(*range.start(), *range.end())).collect()
    };
    let near: Vec<Vec<i64>> = ranges.iter().map(near).collect();
    states.extend(earliest(&near, count / 6));
    // A test may need all variables at once to be near a constant, or equal.
    states.extend(
        (0..count / 6).map(|_| near.iter().map(|own| own[dice.below(own.len())]).collect()),
    );

    let mut seen = FxHashSet::default();
    states.retain(|own| seen.insert(own.clone()));
    for round in 0..4 * count {
        let size = [6, 20, 6, 100, 20, 1000][round % 6];
        let value = |range: &RangeInclusive<i64>| match range == &ANY {
            true => dice.between(-size, size),
            false => dice.between(*range.start(), *range.end()),
        };
        let state: Vec<_> = ranges.iter().map(value).collect();
        if states.len() < count && seen.insert(state.clone()) {
            states.push(state);
        }
    }
    states
}

/// Brings each value nearer 0, for as long as `still_differs`.
pub(super) fn shrink(
    mut values: Vec<i64>,
    ranges: &[RangeInclusive<i64>],
    mut still_differs: impl FnMut(&[i64]) -> bool,
) -> Vec<i64> {
    const MAX_TRIES: usize = 2_000;
    let mut tries = 0..MAX_TRIES;
    loop {
        let smaller = |index: usize| {
            let (value, centre) = (values[index], outwards(&ranges[index]).next().unwrap_or(0));
            let steps = std::iter::successors(Some(value - centre), |own| Some(own / 2))
                .take_while(|&own| own != 0);
            let nearer = outwards(&ranges[index]).take(8).chain(steps.map(move |own| value - own));
            let values = &values;
            nearer.filter(move |own| (own - centre).abs() < (value - centre).abs()).map(
                move |own| {
                    let mut state = values.clone();
                    state[index] = own;
                    state
                },
            )
        };
        // Values that must stay equal can only move together.
        let together = |change: fn(i64) -> i64| {
            let state = values
                .iter()
                .zip(ranges)
                .map(|(&own, range)| change(own).clamp(*range.start(), *range.end()));
            Some(state.collect::<Vec<_>>()).filter(|own| *own != values)
        };
        let mut states = (0..values.len())
            .flat_map(smaller)
            .chain(together(|own| own / 2))
            .chain(together(|own| own - own.signum()));
        let found = states.find(|own| tries.next().is_some() && still_differs(own));
        drop(states);
        match found {
            Some(state) => values = state,
            None => return values,
        }
    }
}
