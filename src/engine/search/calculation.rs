//! Writes the derivation of a function as a worked calculation, which is a list of equal *stages*.
//! The first stages unfold the function's equations level by level. The later ones put in values,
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

/// Each stage is as long as the expression. A deep one therefore shows only this many levels of
/// unfolding, and of putting in values, before it skips to the last.
const SHOWN_LEVELS: usize = 8;

/// How a stage writes one call of a function.
#[derive(Clone, Copy)]
enum Shown {
    /// As the call itself: `A⟦x + 5⟧s`.
    Call,
    /// As the right side of its equation: `A⟦x⟧s + A⟦5⟧s`.
    Equation,
    /// As its result: `7`.
    Value,
}

/// The stages of a finished calculation. Their terms are added to `case.terms`.
pub(super) fn calculation_stages(case: &mut Case<'_>) -> Vec<Term> {
    let nodes: Vec<(NodeId, usize)> = case.tree.descend(case.roots[0]).collect();
    // A leaf has height 0.
    let mut heights: FxHashMap<NodeId, usize> = FxHashMap::default();
    for &(node, _) in nodes.iter().rev() {
        let height = case.tree.premises(node).iter().map(|premise| heights[premise] + 1).max();
        heights.insert(node, height.unwrap_or(0));
    }
    let levels = heights[&case.roots[0]] + 1;
    let shown_levels = || (1..levels).take(SHOWN_LEVELS).chain([levels]);
    let mut stages = Vec::new();
    for unfolded_levels in [0].into_iter().chain(shown_levels()) {
        stages.push(stage(case, &nodes, |_, depth| {
            if depth < unfolded_levels { Shown::Equation } else { Shown::Call }
        }));
    }
    for evaluated_levels in shown_levels() {
        stages.push(stage(case, &nodes, |node, _| {
            if heights[&node] < evaluated_levels { Shown::Value } else { Shown::Equation }
        }));
    }
    stages.dedup();
    stages
}

/// One stage. `nodes` has each node before its premises, with its depth, and `shown` says for a
/// node and its depth how to write it.
fn stage(
    case: &mut Case<'_>,
    nodes: &[(NodeId, usize)],
    shown: impl Fn(NodeId, usize) -> Shown,
) -> Term {
    let mut term_by_node: FxHashMap<NodeId, Term> = FxHashMap::default();
    for &(node, depth) in nodes.iter().rev() {
        // A function's last argument is its result.
        let mut arguments = case.arguments(node).to_vec();
        let value = arguments.pop().unwrap_or(Term::MISSING);
        let judgement = case.course.judgement(case.tree.judgement(node));
        let right_side = case
            .rule(node)
            .and_then(|rule| rule.arguments.last())
            .filter(|_| judgement.is_function);
        let term = match (shown(node, depth), right_side) {
            (Shown::Call, Some(_)) => {
                Arc::make_mut(&mut case.terms).phrase(judgement.form, &arguments)
            }
            (Shown::Equation, Some(&right_side)) => {
                instantiate(case, node, right_side, &term_by_node)
            }
            _ => value,
        };
        term_by_node.insert(node, term);
    }
    term_by_node[&case.roots[0]]
}

/// A part of a node's equation, with each metavariable replaced by its value, and each call by the
/// term that this stage has for it. Recursion follows the equation's text.
fn instantiate(
    case: &mut Case<'_>,
    node: NodeId,
    part: Term,
    term_by_node: &FxHashMap<NodeId, Term>,
) -> Term {
    let is_call = |step: &Step| matches!(step, Step::Derive { written, .. } if *written == part);
    let call = case
        .rule(node)
        .and_then(|rule| case.tree.premise_of_step(node, rule.steps.iter().position(is_call)?));
    if let Some(term) =
        call.map(|call| term_by_node[&call]).or_else(|| case.metavariable_value(node, part))
    {
        return term;
    }
    let View::Phrase(form, children) = case.terms.view(part) else { return part };
    let mut children = children.to_vec();
    children.iter_mut().for_each(|child| *child = instantiate(case, node, *child, term_by_node));
    Arc::make_mut(&mut case.terms).phrase(form, &children)
}
