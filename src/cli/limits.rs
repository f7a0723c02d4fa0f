//! The limits on the command's files and arguments. The library's are in `base/limits.rs`.

/// The size of the largest file that is read. A larger one is refused.
pub(crate) const MAX_INPUT_FILE_BYTES: u64 = 4 << 20;

/// The largest value of `--max-steps`. A larger one is refused.
pub(crate) const MAX_STEP_LIMIT: u64 = 100_000_000;

/// The largest value of `--max-cases`. A larger one is refused.
pub(crate) const MAX_CASE_LIMIT: u64 = 1000;

/// The lowest resolution of a PNG, in pixels to an inch. A lower `--dpi` is refused.
pub(crate) const MIN_DPI: i64 = 36;

/// The highest resolution of a PNG, in pixels to an inch. A higher `--dpi` is refused.
pub(crate) const MAX_DPI: i64 = 2400;

/// The most states or programs that `equiv --tries` may ask for. A larger number is refused.
pub(crate) const MAX_EQUIV_TRIES: u64 = 100_000;

/// The most variants that `exercise --variants` may ask for. A larger number is refused.
pub(crate) const MAX_EXERCISE_VARIANTS: u64 = 1000;

/// The largest derivation that `exercise --size` may ask for. A larger size is refused.
pub(crate) const MAX_EXERCISE_SIZE: usize = 10_000;
