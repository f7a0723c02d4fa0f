//! Moves a state on which two sides differ towards zero, so that the report is easy to follow.
//!
//! If they differ whenever `x > 7`, and the search found that at `x = 853`, this leads to `x = 8`.
//! A state is a list of numbers, one from each of a list of ranges.

use std::ops::RangeInclusive;

use super::states::{clamp_to, nearest_zero, smallest_first};

/// The most states to try. After that, the smallest so far is good enough.
const MAX_SHRINK_TRIES: usize = 2_000;

/// How many of a range's smallest values are tried before a value is moved in steps.
const SMALLEST_VALUES_TRIED: usize = 8;

/// Brings the values nearer 0 for as long as `still_differs` accepts a smaller state. The last state
/// that it accepts is the smallest.
pub(super) fn shrink(
    mut values: Vec<i64>,
    ranges: &[RangeInclusive<i64>],
    mut still_differs: impl FnMut(&[i64]) -> bool,
) {
    let mut tries = 0;
    loop {
        let accepted =
            smaller_states(&values, ranges).take(MAX_SHRINK_TRIES - tries).find(|state| {
                tries += 1;
                still_differs(state)
            });
        match accepted {
            Some(state) => values = state,
            None => return,
        }
    }
}

/// The states to try in place of `values`: those with one value nearer 0, and then two with all
/// values nearer 0, since values that must stay equal can only move together.
fn smaller_states(
    values: &[i64],
    ranges: &[RangeInclusive<i64>],
) -> impl Iterator<Item = Vec<i64>> {
    let with_one_smaller = (0..values.len()).flat_map(move |index| {
        smaller_values(values[index], &ranges[index]).map(move |value| {
            let mut state = values.to_vec();
            state[index] = value;
            state
        })
    });
    let all_halved = with_all_changed(values, ranges, |value| value / 2);
    let all_one_nearer = with_all_changed(values, ranges, |value| value - value.signum());
    with_one_smaller.chain(all_halved).chain(all_one_nearer)
}

/// Values of the range that are nearer 0 than `value`: the very smallest, and then `value` moved by
/// its whole distance, by half of that, by a quarter, and so on.
fn smaller_values(value: i64, range: &RangeInclusive<i64>) -> impl Iterator<Item = i64> {
    let centre = nearest_zero(range);
    let steps = std::iter::successors(Some(value - centre), |step| Some(step / 2))
        .take_while(|&step| step != 0);
    smallest_first(range)
        .take(SMALLEST_VALUES_TRIED)
        .chain(steps.map(move |step| value - step))
        .filter(move |candidate| (candidate - centre).abs() < (value - centre).abs())
}

/// The state with each value changed as far as its range allows; `None` if that changes nothing.
fn with_all_changed(
    values: &[i64],
    ranges: &[RangeInclusive<i64>],
    change: fn(i64) -> i64,
) -> Option<Vec<i64>> {
    let state: Vec<_> =
        values.iter().zip(ranges).map(|(&value, range)| clamp_to(range, change(value))).collect();
    (state != values).then_some(state)
}
