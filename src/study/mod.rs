//! The exercises of a course other than deriving: termination, equivalence, syntax, and sheets.

mod equivalence;
mod exercise;
mod ranges;
mod structure;
mod survey;

#[cfg(test)]
pub(crate) use equivalence::generate;
pub use equivalence::{CompareSettings, Comparison, Finding};
pub use exercise::{Blanks, Exercise, ExerciseSettings};
pub use structure::Structure;
pub use survey::Survey;

use oorandom::Rand64;

use crate::course::Course;
use crate::diagnostic::Diagnostic;
use crate::engine::{Settings, read_goal};
use crate::source::Source;

/// The warnings about a program and a state that may have ranges.
pub fn warnings(
    course: &Course,
    program: &Source,
    settings: &Settings,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let ranges = ranges::Ranges::of(program, settings)?;
    let state = Some(ranges.state(&ranges.values(0)));
    Ok(read_goal(course, program, &Settings { state, ..settings.clone() })?.2)
}

/// The same for the same seed, on every machine.
pub(crate) struct Dice(Rand64);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Rand64::new(seed.into()))
    }

    /// From 0 to just below `count`, which is taken to be at least 1.
    fn below(&mut self, count: usize) -> usize {
        self.0.rand_range(0..count.max(1) as u64) as usize
    }

    fn between(&mut self, low: i64, high: i64) -> i64 {
        low.wrapping_add_unsigned(self.0.rand_range(0..high.abs_diff(low).saturating_add(1)))
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }
}
