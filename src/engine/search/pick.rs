//! Gives the cases their titles, and keeps the derivations that `--pick` or `--all` asks for.

use super::cases::CaseGroup;
use crate::base::diagnostic::Diagnostic;
use crate::base::sort::sort_by_key;
use crate::derivation::{Derivation, Outcome, Pick};

/// Joins the cases of an unknown state into one derivation, with those that met a limit last.
pub(in crate::engine) fn pick_derivations(
    mut groups: Vec<CaseGroup<'_>>,
    pick: Pick,
) -> Result<Derivation<'_>, Diagnostic> {
    sort_by_key(&mut groups, |group| group.derivations[0].outcome() == Outcome::Limit);
    let most = groups.iter().map(|group| group.derivations.len()).max().unwrap_or(0);
    if let Pick::Only(number) = pick
        && !(1..=most).contains(&number)
    {
        let error = Diagnostic::error(format!("there is no derivation {number}"));
        return Err(error.help(format!("the rules allow {most}, counted from 1")));
    }
    let keeps_systems = groups.iter().any(|group| group.transition_system.is_some())
        && !matches!(pick, Pick::Only(_));
    let mut derivation = Derivation { pick, ..Derivation::of(Vec::new()) };
    for (case_number, mut group) in (1..).zip(groups) {
        set_titles(&mut group, case_number);
        let CaseGroup { mut derivations, transition_system } = group;
        if keeps_systems {
            derivation.systems.push(transition_system.unwrap_or_else(|| derivations[0].clone()));
        }
        let count = derivations.len();
        let picked = match pick {
            Pick::First => 0..1,
            // A case with fewer derivations than that shows its last.
            Pick::Only(number) => number.min(count) - 1..number.min(count),
            Pick::All => 0..count,
        };
        derivation.cases.extend(derivations.drain(picked));
    }
    Ok(derivation)
}

/// Sets titles such as `Case 2`, `Derivation 1 of 3` and `Case 2, derivation 1 of at least 100`.
/// The only derivation of a run that assumes nothing needs none.
fn set_titles(group: &mut CaseGroup<'_>, case_number: usize) {
    let has_assumptions = !group.derivations[0].assumptions.is_empty();
    let case_title = if has_assumptions { format!("Case {case_number}") } else { String::new() };
    let count = group.derivations.len();
    for (number, case) in (1..).zip(&mut group.derivations) {
        let may_have_more =
            case.alternatives.as_ref().is_some_and(|alternatives| alternatives.is_cut);
        let at_least = if may_have_more { "at least " } else { "" };
        case.title = if count == 1 {
            case_title.clone()
        } else if has_assumptions {
            format!("{case_title}, derivation {number} of {at_least}{count}")
        } else {
            format!("Derivation {number} of {at_least}{count}")
        };
    }
    if let Some(system) = &mut group.transition_system {
        system.title = case_title;
    }
}
