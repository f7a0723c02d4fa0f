//! An abstract syntax tree, with each node centred on its children.

use crate::layout::measure::geometry::{Extent, place};
use crate::layout::{Arrangement, Geometry, Measure};
use crate::notation::Token;
use crate::term::Sort;

/// Nodes come in a list, each before its children.
pub(crate) struct SyntaxNode<'a> {
    pub label: Vec<Token<'a>>,
    pub depth: usize,
    pub children: usize,
    pub sort: Sort,
}

/// For each node, where its label starts and ends.
pub(crate) fn label_spans(
    nodes: &[SyntaxNode<'_>],
    measure: &impl Measure,
    separation: f32,
) -> Vec<(f32, f32)> {
    let geometry = Geometry::of_columns(Arrangement::UnderConclusions, separation, 0.0);
    let size = |node: &SyntaxNode<'_>| {
        (Extent { width: measure.width(&node.label), ..Extent::default() }, node.children)
    };
    let placements = place(&geometry, &nodes.iter().map(size).collect::<Vec<_>>());
    placements.iter().map(|own| (own.shape.start, own.shape.end)).collect()
}

/// For each node, the index of its parent.
pub(crate) fn parents(nodes: &[SyntaxNode<'_>]) -> Vec<Option<usize>> {
    let mut open = Vec::new();
    let parent = |(index, node): (usize, &SyntaxNode<'_>)| {
        open.truncate(node.depth);
        let parent = open.last().copied();
        open.push(index);
        parent
    };
    nodes.iter().enumerate().map(parent).collect()
}
