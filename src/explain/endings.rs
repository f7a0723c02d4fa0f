//! The endings of a run as short text.
//!
//! An *ending* is a result, such as `[x ↦ 1]`, or one of the words `stuck`, `loops` and `limit`. A
//! case has several if the rules leave a choice.

use crate::course::Printer;
use crate::derivation::{Case, Outcome};
use crate::notation::{Abbreviations, Spelling};
use crate::term::Term;

/// The word for an outcome, in messages and in JSON.
pub(crate) fn outcome_word(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Terminates => "terminates",
        Outcome::Stuck => "stuck",
        Outcome::Loops => "loops",
        Outcome::Limit => "limit",
    }
}

/// Spells a term of this case with nothing abbreviated.
pub(crate) fn spell_in_full(case: &Case<'_>, term: Term, spelling: Spelling) -> String {
    spelling.spell(&Printer::new(case.course, &case.terms, &Abbreviations::default()).term(term))
}

/// What a case assumes of the unknown state, such as `σ(x) > 0, σ(y) = 1`.
pub(super) fn assumptions_text(case: &Case<'_>) -> String {
    joined_with_commas(case, case.assumptions.iter().copied())
}

fn joined_with_commas(case: &Case<'_>, terms: impl Iterator<Item = Term>) -> String {
    terms.map(|term| spell_in_full(case, term, Spelling::Unicode)).collect::<Vec<_>>().join(", ")
}

/// Each result, and then the word for each other way to end. There is always at least one ending.
pub(crate) fn endings(case: &Case<'_>) -> Vec<String> {
    let mut endings: Vec<_> = case
        .results()
        .into_iter()
        .map(|value_and_state| joined_with_commas(case, value_and_state.into_iter().flatten()))
        .filter(|result| !result.is_empty())
        .collect();
    if let Some(alternatives) = &case.alternatives {
        endings
            .extend(alternatives.failures.iter().map(|&failure| outcome_word(failure).to_owned()));
        if alternatives.limit.is_some() {
            endings.push(outcome_word(Outcome::Limit).to_owned());
        }
    }
    if endings.is_empty() {
        endings.push(outcome_word(case.outcome()).to_owned());
    }
    endings
}

/// A line for each ending, followed by what the case assumes.
pub(crate) fn summary(case: &Case<'_>) -> String {
    let condition = if case.assumptions.is_empty() {
        String::new()
    } else {
        format!("   if {}", assumptions_text(case))
    };
    endings(case).iter().map(|ending| format!("{ending}{condition}\n")).collect()
}
