//! Makes a sheet of a derivation, by leaving parts of it out.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Blanks;
use crate::base::random::Random;
use crate::derivation::{Annotation, Case, CaseKind, NodeId, Progress, Tree};
use crate::term::Term;

/// The case with blanks, and with no more in it than the sheet shows.
pub(super) fn sheet<'a>(case: &Case<'a>, blanks: Blanks, dice: &mut Random) -> Case<'a> {
    let is_sequence = case.kind == CaseKind::Sequence;
    let gaps =
        if blanks.subtrees && !is_sequence { gaps(case, dice) } else { FxHashSet::default() };
    let (mut tree, mut terms, mut annotations) =
        (Tree::default(), case.terms.clone(), FxHashMap::default());
    let mut without_state =
        |term: Term| match case.terms.form(term).filter(|_| case.state_in(term).is_some()) {
            Some(form) => {
                let parts = case
                    .terms
                    .children(term)
                    .iter()
                    .map(|&own| if case.state_in(own).is_some() { Term::UNKNOWN } else { own });
                Arc::make_mut(&mut terms).phrase(form, &parts.collect::<Vec<_>>())
            }
            None => Term::UNKNOWN,
        };

    let mut roots = Vec::new();
    let mut pending: Vec<_> = case.roots.iter().rev().map(|&root| (root, None)).collect();
    while let Some((node, below)) = pending.pop() {
        let (id, is_gap) = (case.tree.judgement(node), gaps.contains(&node));
        let mut slots = case.arguments(node).to_vec();
        for (position, argument) in slots.iter_mut().enumerate().filter(|_| blanks.states) {
            let is_result = case.course.judgement(id).outputs.contains(&position);
            let is_given = !is_result && node == case.roots[0];
            if !is_given && (is_result || case.state_in(*argument).is_some()) {
                *argument = without_state(*argument);
            }
        }
        let rule = case.tree.rule(node).filter(|_| !blanks.rules && !is_gap);
        slots.resize(
            rule.map_or(0, |own| case.course.rule(own).slots).max(slots.len()),
            Term::UNKNOWN,
        );
        let copy = tree.add(id, rule, Progress::Open { steps: 0 }, &slots);
        match below {
            Some((conclusion, step)) => tree.attach(conclusion, step, copy),
            None => roots.push(copy),
        }
        if is_gap {
            annotations.insert(copy, Annotation { is_gap, ..Annotation::default() });
        } else {
            pending.extend(
                case.tree.edges(node).into_iter().map(|(step, own)| (own, Some((copy, step)))),
            );
        }
    }

    let mut trail = case.trail.clone();
    for configuration in trail.iter_mut().skip(1).filter(|_| blanks.states) {
        *configuration = without_state(*configuration);
    }
    // A sequence has no subtrees, so every other run of two or three lines is left out whole.
    let mut line = 1 + dice.below(2).min(trail.len().saturating_sub(2));
    while blanks.subtrees && line < trail.len() {
        let length = 2 + dice.below(2);
        trail.iter_mut().skip(line).take(length).for_each(|own| *own = Term::UNKNOWN);
        line += 2 * length;
    }
    Case {
        terms,
        tree: Arc::new(tree),
        roots,
        trail,
        annotations: Some(annotations),
        alternatives: None,
        is_sheet: true,
        ..case.clone()
    }
}

/// Subtrees that do not overlap, and make up about half of the tree.
fn gaps(case: &Case<'_>, dice: &mut Random) -> FxHashSet<NodeId> {
    let nodes: Vec<_> = case.tree.descend(case.roots[0]).collect();
    let (mut ends, mut open) = (vec![nodes.len(); nodes.len()], Vec::<usize>::new());
    for (index, &(_, depth)) in nodes.iter().enumerate() {
        open.drain(depth..).for_each(|own| ends[own] = index);
        open.push(index);
    }
    let mut candidates: Vec<_> = (1..nodes.len()).filter(|&own| ends[own] > own + 1).collect();
    dice.shuffle(&mut candidates);
    let (mut chosen, mut room) = (Vec::<usize>::new(), nodes.len() * 3 / 5);
    for &index in &candidates {
        let is_apart = chosen.iter().all(|&own| ends[own] <= index || ends[index] <= own);
        if let Some(left) = room.checked_sub(ends[index] - index - 1).filter(|_| is_apart) {
            room = left;
            chosen.push(index);
        }
    }
    chosen.extend(
        chosen
            .is_empty()
            .then(|| candidates.into_iter().min_by_key(|&own| ends[own] - own).unwrap_or(0)),
    );
    chosen.into_iter().map(|own| nodes[own].0).collect()
}
