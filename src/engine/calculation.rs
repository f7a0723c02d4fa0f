//! The worked calculation of a function: unfold its equations level by level, then put in values
//! from the inside out.
//!
//! ```text
//! A⟦x + 5⟧s = A⟦x⟧s + A⟦5⟧s = s(x) + 5 = 2 + 5 = 7
//! ```

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::course::Step;
use crate::derivation::{Case, NodeId};
use crate::term::{Term, View};

/// Each stage is as long as the expression, so a deep one shows only this many of either kind
/// before it goes on to the last.
const MAX_STAGES: usize = 8;

#[derive(Clone, Copy)]
enum Shown {
    Call,
    Equation,
    Value,
}

pub(super) fn stages(case: &mut Case<'_>) -> Vec<Term> {
    let nodes: Vec<(NodeId, usize)> = case.tree.descend(case.roots[0]).collect();
    let mut heights: FxHashMap<NodeId, usize> = FxHashMap::default();
    for &(node, _) in nodes.iter().rev() {
        heights.insert(
            node,
            case.tree.premises(node).iter().map(|own| heights[own] + 1).max().unwrap_or(0),
        );
    }
    let levels = heights[&case.roots[0]] + 1;
    let steps = || (1..levels).take(MAX_STAGES).chain([levels]);
    let mut stages = Vec::new();
    for unfolded in [0].into_iter().chain(steps()) {
        stages.push(stage(case, &nodes, |_, depth| {
            if depth < unfolded { Shown::Equation } else { Shown::Call }
        }));
    }
    for evaluated in steps() {
        stages.push(stage(case, &nodes, |node, _| {
            if heights[&node] < evaluated { Shown::Value } else { Shown::Equation }
        }));
    }
    stages.dedup();
    stages
}

fn stage(
    case: &mut Case<'_>,
    nodes: &[(NodeId, usize)],
    shown: impl Fn(NodeId, usize) -> Shown,
) -> Term {
    let mut spelled: FxHashMap<NodeId, Term> = FxHashMap::default();
    for &(node, depth) in nodes.iter().rev() {
        let mut arguments = case.arguments(node).to_vec();
        let value = arguments.pop().unwrap_or(Term::UNKNOWN);
        let judgement = case.course.judgement(case.tree.judgement(node));
        let right_side = case
            .rule(node)
            .and_then(|rule| rule.arguments.last())
            .filter(|_| judgement.is_function);
        let term = match (shown(node, depth), right_side) {
            (Shown::Call, Some(_)) => {
                Arc::make_mut(&mut case.terms).phrase(judgement.form, &arguments)
            }
            (Shown::Equation, Some(&right_side)) => instantiate(case, node, right_side, &spelled),
            _ => value,
        };
        spelled.insert(node, term);
    }
    spelled[&case.roots[0]]
}

/// A part of a node's equation, with its calls as `spelled`. Recursion follows the equation's text.
fn instantiate(
    case: &mut Case<'_>,
    node: NodeId,
    part: Term,
    spelled: &FxHashMap<NodeId, Term>,
) -> Term {
    let is_call = |step: &Step| matches!(step, Step::Derive { written, .. } if *written == part);
    let call = case
        .rule(node)
        .and_then(|rule| case.tree.premise(node, rule.steps.iter().position(is_call)?));
    if let Some(term) = call.map(|call| spelled[&call]).or_else(|| case.instance(node, part)) {
        return term;
    }
    let View::Phrase(form, children) = case.terms.view(part) else { return part };
    let mut children = children.to_vec();
    children.iter_mut().for_each(|child| *child = instantiate(case, node, *child, spelled));
    Arc::make_mut(&mut case.terms).phrase(form, &children)
}
