//! Every big-step result, and the trees that lead to them.

use std::collections::VecDeque;

use super::Path;
use crate::derivation::{Alternatives, MAX_LISTED_DERIVATIONS};
use crate::derivation::{Goal, NodeId, Tree};
use crate::engine::machine::{Machine, Table};

/// The most nodes to copy for further derivations of the same results.
const MAX_COPIED: usize = 200_000;

/// Derivations are ordered by this many of their first rules.
const ORDERED_BY: usize = 2_000;

/// `first` is the root that the first applicable rules lead to, if they lead to one.
pub(in crate::engine) fn trees(
    machine: &mut Machine<'_>,
    goal: &Goal,
    first: Option<NodeId>,
) -> (Vec<Path>, Alternatives) {
    let mut table = Table::default();
    let mut roots = table.results(machine, goal);
    let (outputs, tree) = (&machine.course.judgement(goal.judgement).outputs, &mut machine.tree);
    let result =
        |tree: &Tree, root| outputs.iter().map(|&own| tree.slots(root)[own]).collect::<Vec<_>>();
    let mut results: Vec<_> = roots.iter().map(|&root| result(tree, root)).collect();
    let mut is_cut = roots.len() > MAX_LISTED_DERIVATIONS;
    roots.truncate(MAX_LISTED_DERIVATIONS);

    // A script says which way to take at each conclusion that has several. After it, the first is taken.
    let mut scripts: VecDeque<_> = roots.iter().map(|&root| (root, Vec::new())).collect();
    let mut room = MAX_COPIED;
    while let Some((root, script)) = scripts.pop_front().filter(|_| !table.others.is_empty()) {
        let Some((nodes, forks)) = follow(tree, &table, root, &script, &mut room) else {
            is_cut = true;
            break;
        };
        roots.extend((!script.is_empty()).then(|| copy(tree, &nodes)).flatten());
        for (position, &ways) in forks.iter().enumerate().skip(script.len()) {
            for way in 1..ways {
                if roots.len() + scripts.iter().filter(|(_, own)| !own.is_empty()).count()
                    >= MAX_LISTED_DERIVATIONS
                {
                    is_cut = true;
                    break;
                }
                let mut longer = script.clone();
                longer.resize(position, 0);
                scripts.push_back((root, [longer, vec![way]].concat()));
            }
        }
    }

    let tree = &*tree;
    let rules = |root| tree.descend(root).map(|(node, _)| tree.rule(node).map(|own| own.index()));
    roots.sort_by_cached_key(|&root| rules(root).take(ORDERED_BY).collect::<Vec<_>>());
    if let Some(first) = first {
        let own = result(tree, first);
        roots.retain(|&other| result(tree, other) != own || !rules(other).eq(rules(first)));
        roots.insert(0, first);
        results.extend((!results.contains(&own)).then_some(own));
    }
    let paths: Vec<_> = roots
        .iter()
        .map(|&root| Path { roots: vec![root], trail: Vec::new(), stop: None })
        .collect();
    (
        paths,
        Alternatives {
            results,
            count: roots.len(),
            is_cut,
            limit: table.limit,
            failures: Vec::new(),
        },
    )
}

/// The nodes that a script picks, conclusion first, and the number of ways at each fork.
fn follow(
    tree: &Tree,
    table: &Table,
    root: NodeId,
    script: &[usize],
    room: &mut usize,
) -> Option<(Vec<NodeId>, Vec<usize>)> {
    let (mut nodes, mut forks, mut pending) = (Vec::new(), Vec::new(), vec![root]);
    while let Some(mut node) = pending.pop() {
        *room = room.checked_sub(1)?;
        if let Some(others) = table.others.get(&node) {
            let way = script.get(forks.len()).and_then(|own| own.checked_sub(1));
            node = way.map_or(node, |own| others[own]);
            forks.push(others.len() + 1);
        }
        nodes.push(node);
        pending.extend(tree.premises(node).into_iter().rev());
    }
    Some((nodes, forks))
}

/// Joins copies of the nodes into a tree of their own, and returns its root.
fn copy(tree: &mut Tree, nodes: &[NodeId]) -> Option<NodeId> {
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
