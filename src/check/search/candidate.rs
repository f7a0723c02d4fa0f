//! Finds the places in a passage that may be derivations, and those that must not go unjudged.

use std::ops::Range;

use crate::answer::formula::Formula;
use crate::answer::text::ReadError;
use crate::base::diagnostic::Diagnostic;
use crate::check::names::definitions::looks_like_name;
use crate::syntax::LexemeKind;

/// The most places before an arrow at which its derivation is looked for.
const MAX_STARTS: usize = 12;
/// The most lexemes that are looked at to tell a derivation from prose.
const MAX_LOOKAHEAD: usize = 1000;

/// A place in a passage that may be a derivation.
#[derive(Default)]
pub(in crate::check) struct Lead {
    /// Where a calculation may begin.
    pub call: Option<usize>,
    /// Where a derivation may begin, and the arrow that it must reach.
    pub starts: Vec<usize>,
    pub arrow: Option<usize>,
    /// Where to go on if it is neither.
    pub end: usize,
    /// Whether it is about a particular program, so that failing to read it matters.
    pub is_concrete: bool,
    /// Whether it may only say what is sought, as in "we need s' with ⟨S, s⟩ → s'".
    pub may_be_goal: bool,
}

/// Whether a configuration, or a state with a value in it, begins here.
pub(in crate::check) fn opens_result(formula: &Formula, index: usize) -> bool {
    let has_value = |after: usize| (index..after).any(|own| formula.is(own, LexemeKind::Number));
    let is_state = ["[", "{"].contains(&formula.text(index))
        && ["↦", "=", "->", "→"].contains(&formula.text(index + 2));
    (is_state || formula.text(index) == "⟨") && formula.after_group(index).is_some_and(has_value)
}

/// `is_name` says whether the answer defines a word.
pub(in crate::check) fn next_lead(
    formula: &Formula,
    mut from: usize,
    is_name: impl Fn(&str) -> bool,
) -> Option<Lead> {
    let is_call = |own: usize| {
        ["⟦", "[", "("].contains(&formula.text(own + 1))
            && formula.is(own, LexemeKind::Word)
            && formula.starts_row(own)
    };
    let has_arrow = |range: Range<usize>| formula.next_arrow(range.start) < range.end;
    // An arrow between two judgements is an implication.
    if from > 0 && formula.arrow(from).is_some() && has_arrow(from + 1..formula.segment_end(from)) {
        from += 1;
    }
    let found = (from..formula.len()).find(|&own| formula.is_outer_arrow(own) || is_call(own))?;
    let (call, mut end) = (Some(found).filter(|&own| is_call(own)), formula.segment_end(found));
    let Some(arrow) = Some(formula.next_arrow(found)).filter(|&own| own < end) else {
        return Some(Lead { call, end: found + 1, ..Lead::default() });
    };
    let near = end.min(arrow + MAX_LOOKAHEAD);
    while formula.arrow(end + 1).is_some() {
        end = formula.segment_end(end + 1);
    }
    // A sentence may stand between the first configuration and its arrow.
    let sentences = usize::from(arrow > 0 && formula.is_prose_mark(arrow - 1));
    let mut marks = (from..arrow).rev().filter(|&own| formula.is_prose_mark(own));
    let first = marks.nth(2 * sentences).map_or(from, |own| own + 1);
    let is_start = |&own: &usize| {
        let is_introduced = || formula.is_connective(own - 1) || formula.text(own - 1) == ":";
        formula.opens_configuration(own)
            || formula.depth(own) == 0 && (formula.stands_apart(own) || is_introduced())
    };
    let mut starts: Vec<_> = (first..arrow).filter(is_start).collect();
    // The nearest line of a long passage is the likeliest.
    starts.drain(..starts.len().saturating_sub(MAX_STARTS));

    let is_long = formula.starts_row(arrow) || has_arrow(arrow + 1..end);
    let names_something = |own: usize| {
        formula.is(own, LexemeKind::Word)
            && looks_like_name(formula.text(own))
            && is_name(formula.text(own))
    };
    let has_program = (first..arrow)
        .any(|own| formula.opens_configuration(own) || formula.text(own) == ":=")
        || is_long && arrow > 0 && names_something(arrow - 1);
    let is_particular = (first..arrow).any(names_something)
        || (first..near).any(|own| formula.is(own, LexemeKind::Number));
    let is_indexed = |own: usize| {
        formula
            .text(own)
            .split_once('_')
            .is_some_and(|(stem, index)| !stem.is_empty() && ["i", "j", "k", "n"].contains(&index))
    };
    let is_general =
        (first..near).any(|own| formula.text(own) == "…") && (first..near).any(is_indexed);
    let is_concrete =
        (has_program && is_particular || opens_result(formula, arrow + 1)) && !is_general;
    let is_displayed =
        (first.saturating_sub(1)..=first).any(|own| formula.gap_before(own).contains('\n'));
    let is_described = ["where", "with", "hvor"].contains(&formula.text(end + 1));
    let may_be_goal = !(is_long
        || is_described
        || is_displayed && formula.text(arrow + 1).ends_with(char::is_numeric));
    Some(Lead { call, starts, arrow: Some(arrow), end, is_concrete, may_be_goal })
}

/// In a stretch that no derivation covers, what is surely a part of one.
pub(in crate::check) fn unjudged(formula: &Formula, range: Range<usize>) -> Option<ReadError> {
    let rest =
        |index: usize| index..formula.segment_end(index).min(range.end).min(index + MAX_LOOKAHEAD);
    let complain = |index: usize, message: &str| {
        let help = "begin each step with an arrow: `→`, `⇒` or `⇓`";
        formula.trouble(
            Diagnostic::error(message)
                .help(help)
                .at(&formula.source, formula.span(index..index + 1)),
        )
    };
    range.clone().find_map(|index| {
        if formula.text(index) == "\\" && formula.stands_apart(index) {
            let is_judgement = rest(index).any(|own| formula.text(own) == ":=")
                && rest(index).any(|own| opens_result(formula, own));
            return is_judgement.then(|| complain(index, "this cannot be read"));
        }
        let after =
            formula.opens_configuration(index).then(|| formula.after_group(index)).flatten()?;
        let is_in_table = (index.saturating_sub(2)..index).any(|own| formula.text(own) == "|");
        let is_function_value =
            index > 1 && formula.text(index - 2) == ")" && formula.text(index - 1) == "=";
        let is_mention = is_function_value
            || formula.is_connective(after)
            || [",", ".", "=", "↛"].contains(&formula.text(after));
        let is_next_definition = formula.text(after + 1) == "=";
        let goes_on =
            !is_mention && !is_next_definition && rest(after).any(|own| opens_result(formula, own));
        (is_in_table || goes_on).then(|| {
            complain(
                if formula.text(after) == "\\" { after } else { index },
                "no arrow leads on from this configuration",
            )
        })
    })
}

/// In such a stretch, a configuration that has a row to itself.
pub(in crate::check) fn stray_configuration(
    formula: &Formula,
    range: Range<usize>,
) -> Option<ReadError> {
    let is_alone = |&own: &usize| {
        let ends_row = |end: usize| end >= range.end || formula.gap_before(end).contains('\n');
        formula.opens_configuration(own)
            && formula.starts_row(own)
            && ends_row(formula.segment_end(own))
    };
    let place = formula.place(range.clone().find(is_alone).map(|own| own..own + 1)?);
    Some(ReadError::new(
        place,
        "no arrow leads on from this configuration",
        "begin each step with its arrow",
    ))
}
