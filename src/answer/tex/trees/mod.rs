//! Builds the nodes of a tree from its markup.
//!
//! `nested.rs` reads an inference such as `\frac{premises}{conclusion}`, and `stacked.rs` reads the commands
//! of bussproofs and ebproof. Both work through `builder.rs`, which also takes apart a row of premises.
//! A subtree gets an empty node at first and is read later, so nothing recurses on the depth of a tree.

mod builder;
mod nested;
mod stacked;

use self::builder::TreeBuilder;
use super::stream::Stream;
use super::tree_markup::TreeMarkup;
use crate::answer::contents::{Contents, RawNode};
use crate::answer::text::{AnswerOffset, ReadError};

/// Adds a tree's nodes to `contents`, and returns the index of its root. `origin` is where the tree begins.
pub(super) fn build_tree(
    stream: &Stream,
    markup: TreeMarkup,
    origin: AnswerOffset,
    contents: &mut Contents,
) -> Result<usize, ReadError> {
    let root = contents.add_node(RawNode::default());
    let mut builder = TreeBuilder { stream, contents, unread: vec![(root, markup)] };
    while let Some((index, markup)) = builder.unread.pop() {
        let mut node = match markup {
            TreeMarkup::Nested(inference) => builder.read_nested(inference),
            TreeMarkup::Stacked(commands) => builder.read_stacked(commands, origin)?,
        };
        // The empty node holds any label that stood beside the subtree.
        let placeholder = &mut builder.contents.nodes[index];
        node.label.append_after(" ", &placeholder.label);
        *placeholder = node;
    }
    Ok(root)
}
