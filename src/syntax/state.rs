//! An initial state: `x=3,y=5`, `[x ↦ 3][y ↦ 5]` or `{x = 3}`.

use rustc_hash::FxHashSet;

use super::lexeme::numeral;
use super::{Mismatch, Rule, Stretch};
use crate::diagnostic::{Diagnostic, quote};
use crate::source::{Source, Span};
use crate::term::{Signature, Term, Terms};

/// Reads the state at `span`. A later pair of brackets updates the earlier ones.
pub(crate) fn state(
    source: &Source,
    span: Span,
    signature: &Signature,
    terms: &mut Terms,
) -> Result<Term, Diagnostic> {
    let stretch = Stretch { source, span };
    let keywords: FxHashSet<_> = signature.keywords().collect();
    let mut state = Term::EMPTY_STATE;
    for list in stretch.parse(Rule::state).map_err(|mismatch| unreadable(source, &mismatch))? {
        let mut seen = FxHashSet::default();
        for binding in list.into_inner() {
            let mut parts = binding.into_inner();
            let (Some(name), Some(integer)) = (parts.next(), parts.last()) else { continue };
            let complain = |problem: &str, help: &str| {
                let message = format!("{} {problem}", quote(name.as_str()));
                Err(Diagnostic::error(message).at(source, stretch.span_of(&name)).help(help))
            };
            if keywords.contains(name.as_str()) {
                return complain("is a keyword", "give the variable another name");
            }
            if !seen.insert(name.as_str()) {
                return complain("is given two values", "keep one of them");
            }
            let sign = integer.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
            let whole = stretch.span_of(&integer);
            let magnitude = numeral(source, Span { start: whole.start + sign.len(), ..whole })?;
            let value =
                terms.big_integer(if matches!(sign, "" | "+") { magnitude } else { -magnitude });
            let variable = terms.variable(name.as_str());
            state = terms.update(state, variable, value).unwrap_or(state);
        }
    }
    Ok(state)
}

fn unreadable(source: &Source, mismatch: &Mismatch) -> Diagnostic {
    let expected = [
        (Rule::integer, "a whole number"),
        (Rule::maps_to, "`=` or `↦`"),
        (Rule::state_close, "a variable or the closing bracket"),
    ];
    let found = expected.iter().find(|(rule, _)| mismatch.expected.contains(rule));
    let what = found.map_or("a variable and its whole-number value", |(_, words)| words);
    Diagnostic::error(format!("expected {what} in the state"))
        .at(source, mismatch.place)
        .help("a state is written `x=3,y=5`, `[x ↦ 3, y ↦ 5]` or `{x = 3, y = 5}`")
}
