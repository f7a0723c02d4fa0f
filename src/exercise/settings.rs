//! The options of an exercise.

use std::ops::RangeInclusive;

/// What kind of exercise to make.
#[derive(Clone, Debug)]
pub struct ExerciseSettings {
    /// What the sheets leave out. With `None` they leave out nothing, and have a mistake instead.
    pub blanks: Option<Blanks>,
    /// How many variants to make, each from another initial state.
    pub variants: usize,
    /// The size that each derivation must have: in rule applications for a tree, and in steps for a
    /// sequence. `None` allows up to 300.
    pub size: Option<RangeInclusive<usize>>,
    /// Decides the states, the gaps and the mistakes. The same seed gives the same sheets.
    pub seed: u64,
}

/// What a sheet leaves out for the student to fill in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blanks {
    /// The names of the rules.
    pub rules: bool,
    /// Every state and result, except for the initial state.
    pub states: bool,
    /// About half of a tree, in whole subtrees. In a sequence, runs of two or three configurations.
    pub subtrees: bool,
}
