//! Looks through the text that no derivation covers, for what must not pass as prose.
//!
//! A sequence whose arrows are missing or unknown has no candidate. Without these checks it would go
//! unjudged, and a wrong answer could be shown as correct.

use std::ops::Range;

use super::candidate::MAX_LOOKAHEAD;
use crate::answer::formula::Formula;
use crate::answer::text::ReadError;
use crate::base::diagnostic::Diagnostic;
use crate::check::read::opens_result;

const NO_ARROW: &str = "no arrow leads on from this configuration";

/// The error for the first thing among these lexemes that is surely part of a derivation.
pub(super) fn unjudged_derivation(formula: &Formula, lexemes: Range<usize>) -> Option<ReadError> {
    let rest_of_segment = |index: usize| {
        index..formula.next_prose_mark_or_end(index).min(lexemes.end).min(index + MAX_LOOKAHEAD)
    };
    let has_result = |from: usize| rest_of_segment(from).any(|index| opens_result(formula, index));
    for index in lexemes.clone() {
        // An unknown command with an assignment and a result after it is a judgement in a macro.
        if formula.text(index) == "\\" && formula.stands_apart(index) {
            if rest_of_segment(index).any(|later| formula.text(later) == ":=") && has_result(index)
            {
                return Some(error_at(formula, index, "this cannot be read"));
            }
        } else if formula.opens_configuration(index)
            && let Some(after) = formula.after_group(index)
        {
            let is_in_table =
                (index.saturating_sub(2)..index).any(|near| formula.text(near) == "|");
            if is_in_table || !is_only_mentioned(formula, index..after) && has_result(after) {
                // An unknown command after the configuration may be its arrow, so it is pointed at.
                let culprit = if formula.text(after) == "\\" { after } else { index };
                return Some(error_at(formula, culprit, NO_ARROW));
            }
        }
    }
    None
}

/// Whether the text around a configuration shows that no step is meant to follow it: it is the value
/// of a function, or is followed by a word, by punctuation or by the next definition.
fn is_only_mentioned(formula: &Formula, configuration: Range<usize>) -> bool {
    let Range { start, end } = configuration;
    let is_function_value =
        start > 1 && formula.text(start - 2) == ")" && formula.text(start - 1) == "=";
    let is_before_definition = formula.text(end + 1) == "=";
    is_function_value
        || formula.is_linking_word(end)
        || [",", ".", "=", "↛"].contains(&formula.text(end))
        || is_before_definition
}

fn error_at(formula: &Formula, index: usize, message: &str) -> ReadError {
    let diagnostic = Diagnostic::error(message)
        .help("begin each step with an arrow: `→`, `⇒` or `⇓`")
        .at(&formula.source, formula.span(index..index + 1));
    formula.to_read_error(diagnostic)
}

/// The error for the first configuration among these lexemes that has a row to itself.
pub(super) fn stray_configuration(formula: &Formula, lexemes: Range<usize>) -> Option<ReadError> {
    let ends_row = |end: usize| end >= lexemes.end || formula.gap_before(end).contains('\n');
    let index = lexemes.clone().find(|&index| {
        formula.opens_configuration(index)
            && formula.starts_row(index)
            && ends_row(formula.next_prose_mark_or_end(index))
    })?;
    Some(ReadError::new(
        formula.place(index..index + 1),
        NO_ARROW,
        "begin each step with its arrow",
    ))
}
