//! Places the nodes of a program's abstract syntax tree, with each node centred on its children.

use super::measure::{Arrangement, Extent, Geometry, Measure, place_nodes};
use crate::notation::Token;
use crate::term::Sort;

/// One node of a syntax tree. A tree is a list of them, each before its children.
pub(crate) struct SyntaxNode<'a> {
    pub label: Vec<Token<'a>>,
    /// The root has depth 0.
    pub depth: usize,
    /// How many children it has.
    pub children: usize,
    pub sort: Sort,
}

/// For each node, where its label starts and ends, counted from the left edge of the tree.
/// `separation` is the space between neighbouring subtrees.
pub(crate) fn label_spans(
    nodes: &[SyntaxNode<'_>],
    measure: &impl Measure,
    separation: f32,
) -> Vec<(f32, f32)> {
    // Children are placed just as premises are, since only horizontal positions matter here.
    let geometry = Geometry::of_columns(Arrangement::UnderConclusions, separation, 0.0);
    let size = |node: &SyntaxNode<'_>| {
        (Extent { width: measure.width(&node.label), ..Extent::default() }, node.children)
    };
    let placements = place_nodes(&geometry, &nodes.iter().map(size).collect::<Vec<_>>());
    placements.iter().map(|placement| (placement.shape.start, placement.shape.end)).collect()
}

/// For each node, the index of its parent. The root has none.
pub(crate) fn parents(nodes: &[SyntaxNode<'_>]) -> Vec<Option<usize>> {
    let mut parents = Vec::with_capacity(nodes.len());
    let mut ancestors = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        ancestors.truncate(node.depth);
        parents.push(ancestors.last().copied());
        ancestors.push(index);
    }
    parents
}
