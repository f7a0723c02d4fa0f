//! Chooses the subtrees that a sheet leaves out.
//!
//! A *gap* is a node whose judgement stays on the sheet, while its rule and all that stands above
//! it are left to the student.

use rustc_hash::FxHashSet;

use crate::base::random::Random;
use crate::derivation::{Case, NodeId};

/// The gaps together hide at most this share of a tree's nodes, unless even one is larger.
const MAX_HIDDEN_PERCENT: usize = 60;

/// Chooses gaps at random that hide about half of the tree. None of them is inside another, and
/// there is always at least one.
pub(super) fn choose_gaps(case: &Case<'_>, random: &mut Random) -> FxHashSet<NodeId> {
    // A node goes by its index in this list, where its subtree is the range `index..ends[index]`.
    let nodes: Vec<_> = case.tree.descend(case.roots[0]).collect();
    let ends = subtree_ends(&nodes);
    let hidden_by = |index: usize| ends[index] - index - 1;
    let are_apart = |first: usize, second: usize| ends[first] <= second || ends[second] <= first;

    // The root would hide everything, and an axiom nothing.
    let mut candidates: Vec<_> = (1..nodes.len()).filter(|&index| hidden_by(index) > 0).collect();
    random.shuffle(&mut candidates);
    let mut gaps = Vec::new();
    let mut left_to_hide = nodes.len() * MAX_HIDDEN_PERCENT / 100;
    for &candidate in &candidates {
        if hidden_by(candidate) <= left_to_hide && gaps.iter().all(|&gap| are_apart(gap, candidate))
        {
            left_to_hide -= hidden_by(candidate);
            gaps.push(candidate);
        }
    }
    if gaps.is_empty() {
        // The smallest candidate has to do, or else the root.
        gaps.push(candidates.into_iter().min_by_key(|&index| hidden_by(index)).unwrap_or(0));
    }
    gaps.into_iter().map(|index| nodes[index].0).collect()
}

/// For each node, the index just after its subtree. The nodes come with their depths, each before
/// its premises.
fn subtree_ends(nodes: &[(NodeId, usize)]) -> Vec<usize> {
    let mut ends = vec![nodes.len(); nodes.len()];
    let mut path_from_root: Vec<usize> = Vec::new();
    for (index, &(_, depth)) in nodes.iter().enumerate() {
        for finished in path_from_root.drain(depth..) {
            ends[finished] = index;
        }
        path_from_root.push(index);
    }
    ends
}
