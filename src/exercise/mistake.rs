//! Plants one mistake in a derivation, and has the checker confirm that there is just that one.

use std::sync::Arc;

use super::size;
use crate::base::diagnostic::clip;
use crate::base::random::Random;
use crate::base::source::Source;
use crate::check::{CheckSettings, Checker, Verdict};
use crate::derivation::{Case, CaseKind, Derivation, NodeId, Outcome};
use crate::engine::Settings;
use crate::explain::in_full;
use crate::notation::Spelling;
use crate::render::{Format, Options};

/// The most places to try for each kind of mistake.
const MAX_TRIES: usize = 40;
const MAX_QUOTED: usize = 80;

/// A derivation with a mistake, and the checker's words for it.
///
/// A wrong value is carried through the rest, as a student would carry it, so that nothing else
/// gives it away. Failing that, a step gets the label of another rule.
pub(super) fn planted<'a>(
    right: &Case<'a>,
    settings: &Settings,
    dice: &mut Random,
) -> Option<(Case<'a>, String)> {
    let nodes: Vec<NodeId> =
        right.roots.iter().flat_map(|&root| right.tree.descend(root)).map(|(own, _)| own).collect();
    let mut places: Vec<usize> = (0..nodes.len()).collect();
    dice.shuffle(&mut places);
    let error = [1, -1][dice.below(2)];
    // There are fewer updates than nodes, and each try costs a run.
    let updates = places
        .iter()
        .flat_map(|&own| [(own as u64, error), (own as u64, -error)])
        .take(8 * MAX_TRIES)
        .chain([(0, 1)]);
    let with_wrong_value = updates.filter_map(|planted| {
        let settings = Settings {
            planted: Some(planted),
            max_steps: 4 * nodes.len() as u64 + 100,
            ..settings.clone()
        };
        let wrong = crate::engine::derive(right.course, right.program, &settings)
            .ok()?
            .cases
            .swap_remove(0);
        (wrong.outcome() == Outcome::Terminates && size(&wrong) <= 2 * size(right)).then_some(wrong)
    });
    let labelled = if right.trail.is_empty() { &nodes } else { &right.roots };
    let with_wrong_label =
        places.iter().filter_map(|&own| labelled.get(own)).take(MAX_TRIES).filter_map(|&node| {
            let rule = right.rule(node)?;
            let others = right
                .course
                .rules
                .iter()
                .filter(|own| own.judgement == rule.judgement && own.name != rule.name);
            let mut wrong = right.clone();
            Arc::make_mut(&mut wrong.tree)
                .relabel(node, others.min_by_key(|own| own.head != rule.head)?.id);
            Some(wrong)
        });

    let checking =
        CheckSettings { unset: settings.unset, annotates: true, ..CheckSettings::default() };
    let checker = Checker::new(right.course, checking).ok()?;
    with_wrong_value.chain(with_wrong_label).find_map(|wrong| {
        let sheet = super::blanks::sheet(&wrong, super::Blanks::default(), dice);
        let mut outline = Vec::new();
        Derivation::of(vec![sheet.clone()])
            .write(&Options::new(Format::Outline), &mut outline)
            .ok()?;
        let outline = Source::from_bytes("sheet.outline", &outline);
        let report = checker.check(&outline, |_| None);
        let [problem] = &report.problems[..] else { return None };
        let place = place(report.annotated.as_ref()?.cases.first()?)?;
        (report.verdict == Verdict::Wrong)
            .then(|| (sheet, format!("{place}: {}", problem.message.replace('`', ""))))
    })
}

/// Where the fault in a checked derivation is, in words that hold whatever names a format picks.
fn place(checked: &Case<'_>) -> Option<String> {
    let is_faulty = |node: NodeId| checked.annotation(node).is_some_and(|own| own.fault.is_some());
    if checked.kind == CaseKind::Sequence {
        return Some(format!(
            "in step {}",
            checked.roots.iter().position(|&own| is_faulty(own))? + 1
        ));
    }
    let (node, _) = checked.tree.descend(checked.roots[0]).find(|&(own, _)| is_faulty(own))?;
    let state = checked.arguments(node).iter().find_map(|&own| checked.state_in(own))?;
    let [subject, state] = [checked.subject(node), state]
        .map(|own| clip(&in_full(checked, own, Spelling::Unicode), MAX_QUOTED));
    Some(format!("at {subject} from {state}"))
}
