//! Moves the footnotes beneath a tree into the labels that refer to them.
//!
//! A side condition that is too wide for its bar may be written as a footnote: the label is `[if-tt] (1)`,
//! and a passage after the tree has `(1) x > 0`. The label then becomes `[if-tt] (1) , x > 0`.

use rustc_hash::FxHashMap;

use super::{AnswerDocument, Passage};
use crate::answer::formula::Formula;
use crate::answer::text::Text;
use crate::syntax::LexemeKind;

/// The number of lexemes in `(1)`.
const MARKER_LENGTH: usize = 3;

impl AnswerDocument {
    /// Appends to each label the footnote whose number it ends with. There is one label for each node.
    pub(super) fn add_footnotes_to(&self, labels: &mut [Text]) {
        let footnotes = self.footnotes();
        for (node, label) in self.nodes.iter().zip(labels) {
            let Some(number) = final_marker(label) else { continue };
            if let Some(footnote) = footnotes.get(&(node.item, number)).cloned() {
                label.append_after(" , ", &footnote);
            }
        }
    }

    /// The footnotes between each tree and the next, by the tree's item and the footnote's number.
    /// A footnote runs to the next marker or to prose. Of two with one number, the first counts.
    fn footnotes(&self) -> FxHashMap<(usize, &str), Text> {
        let mut footnotes = FxHashMap::default();
        for (position, &root) in self.roots.iter().enumerate() {
            let tree = self.nodes[root].item;
            let next_tree = self.item_of_tree(position + 1).unwrap_or(usize::MAX);
            for Passage { formula, .. } in self.passages_between(Some(tree), next_tree) {
                for marker in (0..formula.len()).filter(|&index| is_marker(formula, index)) {
                    let (number, start) = (formula.text(marker + 1), marker + MARKER_LENGTH);
                    let end = (start..formula.len())
                        .find(|&index| is_marker(formula, index) || formula.is_prose_mark(index))
                        .unwrap_or(formula.len());
                    footnotes.entry((tree, number)).or_insert_with(|| formula.excerpt(start..end));
                }
            }
        }
        footnotes
    }
}

/// Whether a footnote begins here, with `(1)` at the start of a row or after a wide space.
fn is_marker(formula: &Formula, index: usize) -> bool {
    formula.text(index) == "("
        && formula.is(index + 1, LexemeKind::Number)
        && formula.text(index + 2) == ")"
        && formula.stands_apart(index)
}

/// What stands in the round brackets that end a label.
fn final_marker(label: &Text) -> Option<&str> {
    let (_, number) = label.trimmed().strip_suffix(')')?.rsplit_once('(')?;
    Some(number)
}
