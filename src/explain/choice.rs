//! Messages for a program whose rules leave a choice, so that it has more than is shown.

use super::limit::reason_and_help;
use crate::base::diagnostic::{Diagnostic, counted};
use crate::base::limits::MAX_LISTED_DERIVATIONS;
use crate::derivation::{Case, Outcome, Pick};

/// Says that the rules allow other derivations than those that `pick` shows, if they do.
pub(crate) fn other_derivations_note(case: &Case<'_>, pick: Pick) -> Option<Diagnostic> {
    let alternatives = case.alternatives.as_ref()?;
    let at_least = if alternatives.is_cut { "at least " } else { "" };
    let derivations = counted(alternatives.count, "derivation");
    let results = counted(alternatives.results.len(), "result");
    let message = format!("the rules allow {at_least}{derivations}, with {results}");
    match pick {
        Pick::First if alternatives.count > 1 => Some(
            Diagnostic::outcome("note", message)
                .help("this is the first: show another with `--pick N`, or each with `--all`"),
        ),
        Pick::All if alternatives.is_cut => Some(Diagnostic::warning(message).note(format!(
            "at most {MAX_LISTED_DERIVATIONS} are shown, and one for each result comes before a second"
        ))),
        _ => None,
    }
}

/// Says that the search for further results met a limit, unless the case itself explains that.
pub(crate) fn missing_results(case: &Case<'_>) -> Option<Diagnostic> {
    let limit = case.alternatives.as_ref()?.limit.filter(|_| case.outcome() != Outcome::Limit)?;
    let (reason, help) = reason_and_help(limit);
    Some(Diagnostic::warning(format!("there may be more results: the search {reason}")).help(help))
}
