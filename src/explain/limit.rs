//! The words for each limit at which a run or a search can be given up.

use crate::base::diagnostic::with_commas;
use crate::base::limits::{MAX_DIGITS, MAX_DISTINCT_RESULTS, MAX_TERM_BYTES};
use crate::derivation::Limit;

const BYTES_PER_MIB: usize = 1 << 20;

/// What happened, as a phrase that begins with "stopped", and what the user can do about it.
pub(super) fn reason_and_help(limit: Limit) -> (String, &'static str) {
    const RAISE_THE_LIMIT: &str =
        "raise the limit with `--max-steps`, or check that the loop's test can change";
    const CHECK_FOR_GROWTH: &str =
        "check whether a loop runs away from its end, or start from smaller values";
    match limit {
        Limit::Steps(steps) => {
            (format!("stopped after {} rule applications", with_commas(steps)), RAISE_THE_LIMIT)
        }
        Limit::Work => {
            ("stopped after too much calculation for this step limit".into(), RAISE_THE_LIMIT)
        }
        Limit::NumberLength => (
            format!("stopped at a number of over {} digits", with_commas(MAX_DIGITS as u64)),
            CHECK_FOR_GROWTH,
        ),
        Limit::ValueSize => {
            ("stopped at a list, record or formula with too many parts".into(), CHECK_FOR_GROWTH)
        }
        Limit::Memory => (
            format!("stopped when its values filled {} MiB", MAX_TERM_BYTES / BYTES_PER_MIB),
            CHECK_FOR_GROWTH,
        ),
        Limit::Room(steps) => (
            format!(
                "stopped after {} rule applications, as there is no memory for more",
                with_commas(steps)
            ),
            "check that the loop's test can change, or start from smaller values",
        ),
        Limit::Cases => (
            "stopped at a test that would need one more case".into(),
            "allow more with `--max-cases`, or give values with `--state`",
        ),
        Limit::Choice | Limit::Results => (
            format!("stopped at {} results", with_commas(MAX_DISTINCT_RESULTS as u64)),
            "check whether a choice in a loop can go on for ever",
        ),
    }
}
