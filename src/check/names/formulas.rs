//! Lists all the text of an answer, in its trees and in its passages, for names to be looked for in.

use crate::answer::document::{AnswerDocument, Position};
use crate::answer::formula::Formula;

/// The text of a tree's node, of its label or of a passage, with where it stands in the answer.
#[derive(Clone, Copy)]
pub(super) struct LocatedFormula<'a> {
    pub formula: &'a Formula,
    /// The index of its tree or passage among the answer's items.
    pub item: usize,
    pub is_in_tree: bool,
}

impl LocatedFormula<'_> {
    /// The position of a lexeme. A tree has no order of reading, so all of it is at one position.
    pub fn position(&self, index: usize) -> Position {
        (self.item, if self.is_in_tree { 0 } else { index })
    }
}

/// The formulas of the trees, and then the passages.
pub(super) fn formulas_in(document: &AnswerDocument) -> impl Iterator<Item = LocatedFormula<'_>> {
    // A node that is in no tree has no valid item.
    let nodes = document.nodes.iter().filter(|node| node.item < document.regions.len());
    let in_trees = nodes.flat_map(|node| {
        [&node.formula, &node.label].map(|formula| LocatedFormula {
            formula,
            item: node.item,
            is_in_tree: true,
        })
    });
    let in_passages = document.passages.iter().map(|passage| LocatedFormula {
        formula: &passage.formula,
        item: passage.item,
        is_in_tree: false,
    });
    in_trees.chain(in_passages)
}

/// The length of an answer, in lexemes.
pub(in crate::check) fn count_lexemes(document: &AnswerDocument) -> usize {
    formulas_in(document).map(|located| located.formula.len()).sum()
}
