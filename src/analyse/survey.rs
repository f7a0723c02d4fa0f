//! Runs a program from every state of some ranges, to see in which of them it terminates.
//!
//! For example, `x = 1..3, y = 0..1` stands for six states. All those runs together are a *survey*.

use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::MAX_SURVEY_STATES;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{Derivation, Outcome};
use crate::engine::{self, Settings};
use crate::syntax::Ranges;

/// Derives the program from each state of the ranges, and keeps only what `summarise` makes of each
/// derivation. Gives `None` if the state has no range.
pub(crate) fn run_from_each_state<Summary>(
    course: &Course,
    program: &Source,
    settings: &Settings,
    summarise: impl Fn(&Derivation<'_>) -> Summary,
) -> Result<Option<Vec<Summary>>, Diagnostic> {
    let ranges = Ranges::of(program, settings.state.as_ref())?;
    if !ranges.has_any() {
        return Ok(None);
    }
    if ranges.count() > MAX_SURVEY_STATES {
        let message =
            format!("these ranges have over {} states", with_commas(MAX_SURVEY_STATES as u64));
        return Err(Diagnostic::error(message).help("make them shorter, or fewer"));
    }
    let mut summaries = Vec::new();
    for index in 0..ranges.count() {
        let state = Some(ranges.state(&ranges.values(index)));
        let settings = Settings { state, is_trial: true, ..settings.clone() };
        let derivation = engine::derive(course, program, &settings)?;
        if derivation.cases[0].terms.unknown_state.is_some() {
            let error = Diagnostic::error("a state with ranges cannot be unknown as well");
            return Err(error.help("give each variable a value or a range"));
        }
        summaries.push(summarise(&derivation));
    }
    Ok(Some(summaries))
}

/// The outcome of a whole survey, which is `Terminates` only if that is the outcome of every run.
///
/// A run that gets stuck or loops shows that the program does not always terminate, so it counts
/// before a run that only met a limit.
pub(crate) fn overall_outcome(outcomes: impl Iterator<Item = Outcome> + Clone) -> Outcome {
    [Outcome::Stuck, Outcome::Loops, Outcome::Limit]
        .into_iter()
        .find(|&failure| outcomes.clone().any(|outcome| outcome == failure))
        .unwrap_or(Outcome::Terminates)
}
