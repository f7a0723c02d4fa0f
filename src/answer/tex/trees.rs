//! Builds a tree's nodes from its inferences.

use std::ops::Range;

use super::plain::Plain;
use super::shape::{Bar, Dialect, STACK_COMMANDS, Shape};
use super::stream::{Reader, Stream};
use super::token::{Kind, spelled};
use crate::answer::text::{GAP, Origin, ReadError, SUBTREE, Text, is_blank};
use crate::answer::{Contents, RawNode, RawPassage};

const INFERENCES: [(&str, &str); 5] = [
    ("Unary", "UIC"),
    ("Binary", "BIC"),
    ("Trinary", "TIC"),
    ("Quaternary", "QIC"),
    ("Quinary", ""),
];

pub(super) struct Builder<'a> {
    pub stream: &'a Stream,
    pub dialect: Dialect,
    pub sheet: &'a mut Contents,
}

impl Builder<'_> {
    /// Returns the root.
    pub fn tree(&mut self, shape: Shape, origin: Origin) -> Result<usize, ReadError> {
        let root = self.sheet.add(RawNode::default());
        let mut pending = vec![(root, shape)];
        while let Some((node, shape)) = pending.pop() {
            let mut written = match shape {
                Shape::Stacked(range) => self.stacked(range, origin, &mut pending)?,
                Shape::Nested { premises, conclusion, label, bar } => {
                    let above = self.plain(premises);
                    let mut premises = self.premises(above, &mut pending);
                    let text = self.text(conclusion);
                    if bar == Bar::Dots {
                        premises = vec![self.dots(premises, &text)];
                    }
                    RawNode {
                        text,
                        label: without_keys(&self.text(label)),
                        premises,
                        has_bar: bar != Bar::None,
                    }
                }
            };
            written.label.append_after(" ", &self.sheet.nodes[node].label);
            self.sheet.nodes[node] = written;
        }
        Ok(root)
    }

    fn text(&mut self, range: Range<usize>) -> Text {
        self.plain(range).text
    }

    fn plain(&mut self, range: Range<usize>) -> Plain {
        let mut plain = Plain::of(self.stream, range, self.dialect);
        self.sheet.add_loose(RawPassage {
            text: std::mem::take(&mut plain.named),
            ..RawPassage::default()
        });
        plain
    }

    fn dots(&mut self, premises: Vec<usize>, below: &Text) -> usize {
        let text = Text::copied("…", below.origins.first().copied().unwrap_or(0));
        self.sheet.add(RawNode { text, premises, ..RawNode::default() })
    }

    /// The nodes in what stands above a bar. Text that touches a subtree, or is in brackets, is a label.
    fn premises(&mut self, plain: Plain, pending: &mut Vec<(usize, Shape)>) -> Vec<usize> {
        let mut subtrees = plain.subtrees.into_iter();
        let (mut nodes, mut before): (Vec<usize>, _) = (Vec::new(), Text::default());
        for group in groups(&plain.text) {
            let parts: Vec<_> = group.plain.split_inclusive(SUBTREE).collect();
            let mut offset = 0;
            for (index, part) in parts.iter().enumerate() {
                let has_subtree = part.ends_with(SUBTREE);
                let text = group.slice(offset..offset + part.trim_end_matches(SUBTREE).len());
                offset += part.len();
                let content = text.trimmed().trim_matches(',');
                let is_bracketed = content.starts_with(['[', '('])
                    && content.ends_with([']', ')'])
                    && !content.contains(['=', '≠', '<', '>', '≤', '≥']);
                let is_label =
                    !content.contains('…') && (is_bracketed || parts.len() > 1 || has_subtree);
                let is_claim = text.has_arrow() && !content.starts_with('[');
                match nodes.last() {
                    _ if content.is_empty() => {}
                    _ if is_claim || !is_label => {
                        nodes.push(self.sheet.add(RawNode { text, ..RawNode::default() }))
                    }
                    Some(&last) if index > 0 || !has_subtree => {
                        self.sheet.nodes[last].label.append_after(" ", &text)
                    }
                    _ => before = text,
                }
                if let Some(shape) = has_subtree.then(|| subtrees.next()).flatten() {
                    nodes.push(
                        self.sheet.add(RawNode {
                            label: std::mem::take(&mut before),
                            ..RawNode::default()
                        }),
                    );
                    pending.push((self.sheet.nodes.len() - 1, shape));
                }
            }
        }
        nodes
    }

    fn stacked(
        &mut self,
        range: Range<usize>,
        origin: Origin,
        pending: &mut Vec<(usize, Shape)>,
    ) -> Result<RawNode, ReadError> {
        let mut reader = self.stream.reader(range);
        // An empty axiom, which only makes room for a bar, has no nodes.
        let mut stack: Vec<Vec<usize>> = Vec::new();
        let (mut label, mut has_bar) = (Text::default(), true);
        while let Some(token) = reader.next() {
            let name = token.command();
            let is_named = |&(long, short): &(&str, &str)| {
                name.strip_prefix(long).is_some_and(|rest| rest.starts_with("Inf"))
                    || name == short && !name.is_empty()
            };
            let count = match name {
                "RightLabel" | "LeftLabel" | "RL" | "LL" => {
                    label.append_after(" ", &self.text(reader.argument()));
                    continue;
                }
                "noLine" => {
                    has_bar = false;
                    continue;
                }
                _ if STACK_COMMANDS.contains(&name) => {
                    reader.optional();
                    let plain = self.plain(formula(&mut reader));
                    let is_one = plain.subtrees.is_empty()
                        && plain.text.arrows().count() < 2
                        && !plain.text.trimmed().is_empty();
                    stack.push(if is_one {
                        vec![self.sheet.add(RawNode { text: plain.text, ..RawNode::default() })]
                    } else {
                        self.premises(plain, pending)
                    });
                    continue;
                }
                "infer" | "Infer" => {
                    has_bar = !reader
                        .optional()
                        .is_some_and(|own| spelled(&self.stream.tokens[own]).contains("no rule"));
                    let count = spelled(&self.stream.tokens[reader.argument()]).trim().parse().ok();
                    label = reader.optional().map(|own| self.text(own)).unwrap_or_default();
                    count.ok_or_else(|| {
                        ReadError::new(
                            token.origin..token.origin + 1,
                            "this inference does not say how many premises it has",
                            "write it like `\\infer2[label]{conclusion}`",
                        )
                    })?
                }
                "ellipsis" | "Ellipsis" => {
                    let (above, text) =
                        (stack.pop().unwrap_or_default(), self.text(reader.argument()));
                    stack.push(vec![self.dots(above, &text)]);
                    1
                }
                _ => match INFERENCES.iter().position(is_named) {
                    Some(index) => index + 1,
                    None => continue,
                },
            };
            let first = stack.len().checked_sub(count).ok_or_else(|| {
                let message = format!(
                    "this inference takes {count} premises, but only {} come before it",
                    stack.len()
                );
                ReadError::new(
                    token.origin..token.origin + 1,
                    message,
                    "add the missing one, or use the command for fewer",
                )
            })?;
            let premises = stack.split_off(first).concat();
            let node = RawNode {
                text: self.text(formula(&mut reader)),
                label: std::mem::take(&mut label),
                premises,
                has_bar,
            };
            stack.push(vec![self.sheet.add(node)]);
            has_bar = true;
        }
        match stack.concat()[..] {
            [root] if !self.sheet.nodes[root].text.plain.is_empty() => {
                Ok(std::mem::take(&mut self.sheet.nodes[root]))
            }
            _ => Err(ReadError::new(
                origin..origin + 1,
                "this tree does not end in one conclusion",
                "each premise needs an inference beneath it that takes it",
            )),
        }
    }
}

/// `{…}`, or the `$…$` of bussproofs' commands without a C.
fn formula(reader: &mut Reader<'_>) -> Range<usize> {
    reader.skip_spaces();
    if reader.peek().is_none_or(|token| token.kind != Kind::Math) {
        return reader.argument();
    }
    let start = reader.position + 1;
    let end = (start..reader.end)
        .find(|&index| reader.stream.tokens[index].kind == Kind::Math)
        .unwrap_or(reader.end);
    reader.position = (end + 1).min(reader.end);
    start.min(end)..end
}

/// Splits at wide spaces, and at a comma or several small spaces between two judgements.
fn groups(text: &Text) -> Vec<Text> {
    let arrows: Vec<_> = text.arrows().collect();
    let (mut groups, mut start) = (Vec::new(), 0);
    // The run of blanks that is at or just before the character.
    let mut blanks = 0..0;
    for (offset, character) in text.outermost() {
        if offset > blanks.end || offset == 0 {
            let after = text.plain[offset..].trim_start_matches(is_blank);
            blanks = text.plain[..offset].trim_end_matches(is_blank).len()
                ..text.plain.len() - after.len();
        }
        let (before, after) =
            (&text.plain[start..blanks.start.max(start)], &text.plain[blanks.end..]);
        let is_at_arrow = before.ends_with(['→', '⇒', '⇓', '⊢', ';'])
            || before.ends_with("->")
            || after.starts_with(['→', '⇒', '⇓', '⊢']);
        let is_between =
            arrows.get(arrows.partition_point(|&own| own < start)).is_some_and(|&own| own < offset)
                && arrows.last().is_some_and(|&last| last > offset);
        let begins_next = character == ','
            || character == '⟨'
            || character == '<' && text.plain[..offset].ends_with(is_blank);
        if !is_at_arrow && (matches!(character, GAP | '\n') || is_between && begins_next) {
            groups.push(text.slice(start..offset));
            start = offset + usize::from(character == ',');
        }
    }
    groups.push(text.slice(start..text.plain.len()));
    groups
}

/// mathpartir's `right=label, leftskip=1em` as just the label.
fn without_keys(options: &Text) -> Text {
    let key = |text: &str| {
        text.split_once('=').map(|(key, _)| key.to_owned()).filter(|key| {
            key.trim().len() > 2 && key.trim().bytes().all(|own| own.is_ascii_alphabetic())
        })
    };
    if key(&options.plain).is_none() {
        return options.clone();
    }
    let (mut label, mut is_kept) = (Text::default(), true);
    let commas = options.outermost().filter(|&(_, own)| own == ',').map(|(offset, _)| offset + 1);
    let bounds: Vec<_> = [0].into_iter().chain(commas).chain([options.plain.len()]).collect();
    for pair in bounds.windows(2) {
        let own = key(&options.plain[pair[0]..pair[1]]);
        is_kept = own.as_ref().map_or(is_kept, |own| {
            ["right", "left", "lab"].contains(&own.trim().to_lowercase().as_str())
        });
        if is_kept {
            label.append(&options.slice(pair[0] + own.map_or(0, |own| own.len() + 1)..pair[1]));
        }
    }
    label
}
