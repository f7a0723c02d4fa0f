//! The exit statuses, which mean the same for every command. 0 is a positive result.

use std::process::ExitCode;

use whiletree::{Derivation, Outcome};

use super::messages::report_all;

/// The program is stuck or loops, an answer is wrong or incomplete, or two programs differ.
pub const NEGATIVE_RESULT: u8 = 1;
/// Some input cannot be read or used. Every error ends with this status.
pub const UNREADABLE_INPUT: u8 = 2;
/// A limit was reached before the question could be decided.
pub const LIMIT_REACHED: u8 = 3;

pub fn status_of_outcome(outcome: Outcome) -> ExitCode {
    match outcome {
        Outcome::Terminates => ExitCode::SUCCESS,
        Outcome::Stuck | Outcome::Loops => ExitCode::from(NEGATIVE_RESULT),
        Outcome::Limit => ExitCode::from(LIMIT_REACHED),
    }
}

/// Prints any warnings about the program and why it does not terminate, and gives the exit status.
pub fn report_outcome(derivation: &Derivation<'_>) -> ExitCode {
    report_all(&derivation.explanations());
    status_of_outcome(derivation.outcome())
}
