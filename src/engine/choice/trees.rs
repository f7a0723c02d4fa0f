//! Lists the big-step trees of a goal, from the table of all its results.
//!
//! The table gives one tree for each result. A node of such a tree is a *fork* if other rule
//! applications conclude the same, as the two rules for `skip or skip` do. Putting one of those in
//! its place gives a further tree.
//!
//! A *route* names such a tree. It says which derivation to take at each fork, in the order in
//! which a walk from the root meets them, with 0 for the table's first. After its end the first is
//! taken, so the empty route is the table's tree itself.

use std::collections::VecDeque;

use super::table::Table;
use crate::base::limits::{MAX_LISTED_DERIVATIONS, MAX_NODES_IN_LISTED_TREES};
use crate::base::sort::sort_by_key;
use crate::derivation::{Alternatives, Goal, NodeId, Tree};
use crate::engine::execution::Execution;
use crate::engine::machine::Machine;
use crate::term::Term;

/// Trees are ordered by the rules of this many of their first nodes.
const NODES_TO_ORDER_BY: usize = 2_000;

/// The trees of a goal, in the order of their rules. `first` is the root of the tree that the first
/// applicable rules give, if they give one, and comes before all others.
pub(super) fn list_trees(
    machine: &mut Machine<'_>,
    goal: &Goal,
    first: Option<NodeId>,
) -> (Vec<Execution>, Alternatives) {
    let mut table = Table::default();
    let mut roots = table.derive_all(machine, goal);
    let outputs = &machine.course.judgement(goal.judgement).outputs;
    let result_of = |tree: &Tree, root| -> Vec<Term> {
        outputs.iter().map(|&output| tree.slots(root)[output]).collect()
    };
    let mut results: Vec<_> = roots.iter().map(|&root| result_of(&machine.tree, root)).collect();
    let has_too_many_results = roots.len() > MAX_LISTED_DERIVATIONS;
    roots.truncate(MAX_LISTED_DERIVATIONS);
    let has_all_trees = add_further_trees(&mut machine.tree, &table, &mut roots);

    let tree = &machine.tree;
    let rules_of =
        |root| tree.descend(root).map(|(node, _)| tree.rule(node).map(|rule| rule.index()));
    sort_by_key(&mut roots, |&root| rules_of(root).take(NODES_TO_ORDER_BY).collect::<Vec<_>>());
    if let Some(first) = first {
        let first_result = result_of(tree, first);
        let is_same_as_first =
            |root| result_of(tree, root) == first_result && rules_of(root).eq(rules_of(first));
        roots.retain(|&root| !is_same_as_first(root));
        roots.insert(0, first);
        if !results.contains(&first_result) {
            results.push(first_result);
        }
    }
    let alternatives = Alternatives {
        results,
        failures: Vec::new(),
        count: roots.len(),
        is_cut: has_too_many_results || !has_all_trees,
        limit: table.limit,
    };
    (roots.into_iter().map(|root| Execution::tree(root, None)).collect(), alternatives)
}

/// Adds to `roots` the other trees for the same results, and says whether all of them fitted.
fn add_further_trees(tree: &mut Tree, table: &Table, roots: &mut Vec<NodeId>) -> bool {
    if table.other_derivations.is_empty() {
        return true;
    }
    let mut pending: VecDeque<_> = roots.iter().map(|&root| (root, Vec::new())).collect();
    let (mut nodes_left, mut has_all) = (MAX_NODES_IN_LISTED_TREES, true);
    while let Some((root, route)) = pending.pop_front() {
        let Some(routed) = follow_route(tree, table, root, &route, &mut nodes_left) else {
            return false;
        };
        if !route.is_empty() {
            roots.extend(copy_as_tree(tree, &routed.nodes));
        }
        // Each new route leaves this tree at one of the forks that come after its route's end.
        for (fork, &options) in routed.options_at_forks.iter().enumerate().skip(route.len()) {
            for option in 1..options {
                let pending_trees = pending.iter().filter(|(_, route)| !route.is_empty()).count();
                if roots.len() + pending_trees >= MAX_LISTED_DERIVATIONS {
                    has_all = false;
                    break;
                }
                let mut longer_route = route.clone();
                longer_route.resize(fork, 0);
                longer_route.push(option);
                pending.push_back((root, longer_route));
            }
        }
    }
    has_all
}

/// The tree that a route names.
struct RoutedTree {
    /// Its nodes, each before its premises.
    nodes: Vec<NodeId>,
    /// For each of its forks, how many derivations there are to choose from.
    options_at_forks: Vec<usize>,
}

/// Follows a route from a root. Gives `None` if that takes more than `nodes_left`.
fn follow_route(
    tree: &Tree,
    table: &Table,
    root: NodeId,
    route: &[usize],
    nodes_left: &mut usize,
) -> Option<RoutedTree> {
    let (mut nodes, mut options_at_forks, mut pending) = (Vec::new(), Vec::new(), vec![root]);
    while let Some(mut node) = pending.pop() {
        *nodes_left = nodes_left.checked_sub(1)?;
        if let Some(others) = table.other_derivations.get(&node) {
            if let Some(option @ 1..) = route.get(options_at_forks.len()).copied() {
                node = others[option - 1];
            }
            options_at_forks.push(others.len() + 1);
        }
        nodes.push(node);
        pending.extend(tree.premises(node).into_iter().rev());
    }
    Some(RoutedTree { nodes, options_at_forks })
}

/// Joins copies of the nodes, each of which comes before its premises, into a new tree. Gives its
/// root.
fn copy_as_tree(tree: &mut Tree, nodes: &[NodeId]) -> Option<NodeId> {
    let mut copies = Vec::new();
    for &node in nodes.iter().rev() {
        let copy = tree.add_copy(node);
        for (step, _) in tree.edges(node) {
            tree.attach(copy, step, copies.pop()?);
        }
        copies.push(copy);
    }
    copies.pop()
}
