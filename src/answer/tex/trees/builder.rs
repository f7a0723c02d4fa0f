//! The state of building one tree, and the reading of what stands above a bar.
//!
//! The premises of an inference are often one run of text, such as `[ass] \frac{…}{…} \quad x > 0`.
//! It is split into nodes, and into the labels of those that are subtrees.

use std::ops::Range;

use crate::answer::contents::{Contents, RawNode};
use crate::answer::tex::flatten::Flattened;
use crate::answer::tex::stream::Stream;
use crate::answer::tex::tree_markup::TreeMarkup;
use crate::answer::text::{SUBTREE_MARK, Text, WIDE_SPACE, is_blank};

pub(super) struct TreeBuilder<'a> {
    pub stream: &'a Stream,
    pub contents: &'a mut Contents,
    /// The subtrees that are still to be read, each with the index of the empty node that it is to replace.
    pub unread: Vec<(usize, TreeMarkup)>,
}

impl TreeBuilder<'_> {
    /// Flattens tokens. Any names that they define with `\underbrace` become a passage before the tree.
    pub fn flatten(&mut self, tokens: Range<usize>) -> Flattened {
        let mut flattened = Flattened::of(self.stream, tokens);
        self.contents.add_text(std::mem::take(&mut flattened.definitions));
        flattened
    }

    pub fn text_of(&mut self, tokens: Range<usize>) -> Text {
        self.flatten(tokens).text
    }

    /// Adds a node of dots with these premises, and returns its index. It takes its place in the file from `nearby`.
    pub fn add_dots(&mut self, premises: Vec<usize>, nearby: &Text) -> usize {
        let text = Text::copied("…", nearby.origins.first().copied().unwrap_or(0));
        self.contents.add_node(RawNode { text, premises, ..RawNode::default() })
    }

    /// Adds a node for each premise in what stands above a bar, and returns their indices.
    pub fn add_premises(&mut self, above: Flattened) -> Vec<usize> {
        let mut subtrees = above.subtrees.into_iter();
        let mut premises: Vec<usize> = Vec::new();
        // A label that stands to the left of the subtree to come.
        let mut left_label = Text::default();
        for group in split_at_separators(&above.text) {
            let group_has_subtree = group.plain.contains(SUBTREE_MARK);
            let mut offset = 0;
            // Each part is some text, and then a subtree unless it is the last.
            for (index, part) in group.plain.split_inclusive(SUBTREE_MARK).enumerate() {
                let text = group.slice(offset..offset + part.trim_end_matches(SUBTREE_MARK).len());
                offset += part.len();
                let precedes_first_subtree = index == 0 && group_has_subtree;
                match (classify(&text, group_has_subtree), premises.last()) {
                    (TextAboveBar::Blank, _) => {}
                    (TextAboveBar::Premise, _) => premises.push(self.contents.add_leaf(text)),
                    (TextAboveBar::Label, Some(&previous)) if !precedes_first_subtree => {
                        self.contents.nodes[previous].label.append_after(" ", &text)
                    }
                    (TextAboveBar::Label, _) => left_label = text,
                }
                let subtree = if part.ends_with(SUBTREE_MARK) { subtrees.next() } else { None };
                if let Some(markup) = subtree {
                    let label = std::mem::take(&mut left_label);
                    let placeholder =
                        self.contents.add_node(RawNode { label, ..RawNode::default() });
                    premises.push(placeholder);
                    self.unread.push((placeholder, markup));
                }
            }
        }
        premises
    }
}

enum TextAboveBar {
    Blank,
    /// A leaf of the tree: a judgement, a side condition, dots or a name.
    Premise,
    /// The label of a premise beside it.
    Label,
}

/// Text is a label if it touches a subtree, or is in brackets and compares nothing. Judgements and dots never are.
fn classify(text: &Text, touches_subtree: bool) -> TextAboveBar {
    let content = text.trimmed().trim_matches(',');
    let is_judgement = text.has_arrow() && !content.starts_with('[');
    let is_bracketed_name = content.starts_with(['[', '('])
        && content.ends_with([']', ')'])
        && !content.contains(['=', '≠', '<', '>', '≤', '≥']);
    if content.is_empty() {
        TextAboveBar::Blank
    } else if !is_judgement && !content.contains('…') && (touches_subtree || is_bracketed_name) {
        TextAboveBar::Label
    } else {
        TextAboveBar::Premise
    }
}

/// Splits a row of premises, outside brackets: at wide spaces and ends of rows, and between two judgements
/// also at a comma or where a configuration opens. It never splits next to an arrow or after a `;`.
fn split_at_separators(text: &Text) -> Vec<Text> {
    let string = &text.plain;
    let arrows: Vec<_> = text.arrows().collect();
    let (mut groups, mut start) = (Vec::new(), 0);
    // The run of blanks, perhaps empty, that holds the character or ends just before it.
    let mut blanks = 0..0;
    for (offset, character) in text.outermost() {
        if offset > blanks.end || offset == 0 {
            let blanks_start = string[..offset].trim_end_matches(is_blank).len();
            blanks =
                blanks_start..string.len() - string[offset..].trim_start_matches(is_blank).len();
        }
        let (before, after) = (&string[start..blanks.start.max(start)], &string[blanks.end..]);
        let is_inside_judgement = before.ends_with(['→', '⇒', '⇓', '⊢', ';'])
            || before.ends_with("->")
            || after.starts_with(['→', '⇒', '⇓', '⊢']);
        let first_arrow_of_group = arrows.get(arrows.partition_point(|&arrow| arrow < start));
        let is_between_arrows = first_arrow_of_group.is_some_and(|&arrow| arrow < offset)
            && arrows.last().is_some_and(|&arrow| arrow > offset);
        let may_begin_judgement = character == ','
            || character == '⟨'
            || character == '<' && string[..offset].ends_with(is_blank);
        let is_separator =
            matches!(character, WIDE_SPACE | '\n') || is_between_arrows && may_begin_judgement;
        if is_separator && !is_inside_judgement {
            groups.push(text.slice(start..offset));
            start = offset + usize::from(character == ',');
        }
    }
    groups.push(text.slice(start..string.len()));
    groups
}
