//! Parsers for the kinds of values that several flags take.

use crate::cli::limits::{MAX_DPI, MAX_STEP_LIMIT, MIN_DPI};
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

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
