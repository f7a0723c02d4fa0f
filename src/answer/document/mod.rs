//! An answer as the checker takes it: trees and passages whose texts are lexed.
//!
//! The trees and passages are the *items* of the raw answer (see `contents.rs`). Each keeps the index of its
//! item, which gives the reading order, and thereby says which definition of a name applies to it.
//!
//! `build.rs` makes the document. It calls `footnotes.rs` to move side conditions from beneath a tree into its
//! labels, and `citations.rs` to join a tree that was drawn in pieces.

mod build;
mod citations;
mod footnotes;

use super::formula::Formula;
use super::text::{ReadError, Text};

/// A point in the reading order: the index of an item, and the index of a lexeme in it.
pub(crate) type Position = (usize, usize);

pub(crate) struct AnswerDocument {
    /// The nodes of all the trees. They refer to each other by their indices here.
    pub nodes: Vec<WrittenNode>,
    /// The roots of the trees to judge. A tree that another cites is judged as a part of that one, and is not listed.
    pub roots: Vec<usize>,
    /// In reading order.
    pub passages: Vec<Passage>,
    /// For each item, the number of the region (the exercise or case) that it is in.
    pub regions: Vec<usize>,
    /// What could not be read.
    pub read_errors: Vec<ReadError>,
}

/// A node of a tree, as the student wrote it.
pub(crate) struct WrittenNode {
    pub formula: Formula,
    /// What stands beside the bar: the rule's name, and any side conditions.
    pub label: Formula,
    /// The indices of the nodes above this one, from left to right.
    pub premises: Vec<usize>,
    /// Whether the node is written as the conclusion of an inference, as opposed to a bare leaf.
    pub has_bar: bool,
    pub role: Role,
    /// The index of the item that is this node's tree, or [`NO_ITEM`].
    pub item: usize,
}

/// The item of a node that is in no tree, as when the rest of its tree could not be read.
const NO_ITEM: usize = usize::MAX;

/// What a node is, as far as can be told without the course.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// `⟨S, s⟩ → s'`, or anything that is none of the others.
    Claim,
    /// `x > 0`, written among the premises.
    Condition,
    /// Something left out: dots, a `?`, or the name of a subtree that is drawn nowhere.
    Gap,
    /// A leaf that stands for the tree with this root, by giving its name or repeating its conclusion.
    Reference(usize),
}

/// The text between trees: prose, definitions and derivation sequences.
pub(crate) struct Passage {
    /// The index of the item with which the passage begins.
    pub item: usize,
    pub formula: Formula,
    /// The remarks that stand to the right of the rows of an alignment, such as a rule's name.
    /// Each comes with the number of visible characters in the passage up to the end of its row.
    pub margins: Vec<(usize, Text)>,
}

impl AnswerDocument {
    /// The root of the tree that a node cites, or the node itself if it cites none.
    pub fn target(&self, node: usize) -> usize {
        if let Role::Reference(root) = self.nodes[node].role { root } else { node }
    }

    /// The passages after one item, or from the start, and before another item.
    fn passages_between(&self, after: Option<usize>, before: usize) -> &[Passage] {
        let start =
            after.map_or(0, |after| self.passages.partition_point(|passage| passage.item <= after));
        let end = self.passages.partition_point(|passage| passage.item < before);
        &self.passages[start..end.max(start)]
    }

    /// The item of the tree at this position in `roots`, if there are that many.
    fn item_of_tree(&self, position: usize) -> Option<usize> {
        self.roots.get(position).map(|&root| self.nodes[root].item)
    }
}
