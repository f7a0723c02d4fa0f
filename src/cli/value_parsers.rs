//! Parsers for the kinds of values that several flags take.

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

/// The largest value of `--max-steps`. A larger one is refused.
const MAX_STEP_LIMIT: u64 = 100_000_000;

/// The lowest resolution of a PNG, in pixels to an inch. A lower `--dpi` is refused.
const MIN_DPI: i64 = 36;
/// The highest resolution of a PNG, in pixels to an inch. A higher `--dpi` is refused.
const MAX_DPI: i64 = 2400;

/// Parses one of the names in a table into the value beside it.
///
/// This stands in for clap's `ValueEnum`, which the library's types could derive only if the
/// library depended on clap.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    table: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| name))
        .try_map(|given| look_up(table, &given).ok_or("unknown value"))
}

/// The value that stands beside a name in a table.
pub fn look_up<T: Copy>(table: &[(&str, T)], wanted: &str) -> Option<T> {
    table.iter().find(|(name, _)| *name == wanted).map(|&(_, value)| value)
}

/// Parses a number from 1 to `most`.
pub fn count_up_to(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}

/// Parses the value of `--max-steps`.
pub fn step_limit() -> impl TypedValueParser<Value = u64> {
    clap::value_parser!(u64).range(1..=MAX_STEP_LIMIT)
}

/// Parses the value of `--dpi`.
pub fn resolution() -> impl TypedValueParser<Value = u16> {
    clap::value_parser!(u16).range(MIN_DPI..=MAX_DPI)
}
