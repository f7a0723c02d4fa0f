//! Seeded random numbers, so that whatever is made at random can be made again from its seed.

use oorandom::Rand64;

/// A generator that gives the same numbers for the same seed, on every machine.
pub(crate) struct Random(Rand64);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Rand64::new(seed.into()))
    }

    /// A number from 0 up to but not including `count`. A `count` of 0 gives 0.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.rand_range(0..count.max(1) as u64) as usize
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low.wrapping_add_unsigned(self.0.rand_range(0..high.abs_diff(low).saturating_add(1)))
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
