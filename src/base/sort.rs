//! Stable sorting that is compiled only once.
//!
//! The standard library compiles its sort anew at each place that calls it, which adds some 10 kB to
//! the program and a little to its build each time. These functions all share one copy. They are a
//! little slower, so a loop that the benchmark depends on calls the standard sort.

use std::cmp::Ordering;

/// Sorts by a key, which is worked out once for each item.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    // A key may be costly, and one item needs none.
    if items.len() < 2 {
        return;
    }
    let keys: Vec<K> = items.iter().map(key).collect();
    rearrange(items, sorted_indices(keys.len(), &|left, right| keys[left].cmp(&keys[right])));
}

pub(crate) fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = sorted_indices(items.len(), &|left, right| compare(&items[left], &items[right]));
    rearrange(items, order);
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..count).collect();
    indices.sort_by(|&left, &right| compare(left, right));
    indices
}

/// Moves to each place `i` the item that was at `sources[i]`, by going round each cycle of moves.
fn rearrange<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            // A place that is its own source is finished.
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_the_standard_sort_does() {
        for length in 0..=6 {
            for number in 0..4_u32.pow(length) {
                // Each item is a digit and its place, which shows whether equal digits keep their order.
                let digits = (0..length).map(|place| (number / 4_u32.pow(place) % 4, place));
                let [mut expected, mut by_key, mut by_comparison] =
                    [(); 3].map(|()| digits.clone().collect::<Vec<_>>());
                expected.sort_by_key(|&(digit, _)| digit);
                sort_by_key(&mut by_key, |&(digit, _)| digit);
                sort_by(&mut by_comparison, |left, right| left.0.cmp(&right.0));
                assert_eq!([by_key, by_comparison], [expected.clone(), expected]);
            }
        }
    }
}
