//! A sheet with its formulas lexed, and its named subtrees joined to the places that cite them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Formula, key};
use super::text::{GAP, PROSE, ReadError, Text, is_blank};
use super::{Contents, Item, RawPassage};
use crate::syntax::LexemeKind;

/// An item, and a lexeme in it.
pub(crate) type Position = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Claim,
    Condition,
    /// Dots, or the name of a subtree that is nowhere.
    Gap,
    /// The name of the subtree with this root.
    Reference(usize),
}

pub(crate) struct Node {
    pub formula: Formula,
    pub label: Formula,
    pub premises: Vec<usize>,
    pub has_bar: bool,
    pub role: Role,
    pub item: usize,
}

pub(crate) struct Passage {
    pub item: usize,
    pub formula: Formula,
    /// Each with the number of `marks` up to the end of its row.
    pub margins: Vec<(usize, Text)>,
}

pub(crate) struct AnswerDocument {
    pub nodes: Vec<Node>,
    /// The trees that no other cites.
    pub roots: Vec<usize>,
    pub passages: Vec<Passage>,
    /// For each item, the exercise or case that it is in.
    pub regions: Vec<usize>,
    pub troubles: Vec<ReadError>,
}

/// A subtree's name without spaces, or the word before it.
fn title(text: &str) -> String {
    let spellings = [(">=", "≥"), ("<=", "≤"), ("!=", "≠"), ("×", "*"), ("·", "*"), ("−", "-")];
    let whole = key(&text.replace(PROSE, "")).to_lowercase();
    let whole = spellings.iter().fold(whole, |own, (typed, set)| own.replace(typed, set));
    let name = whole.trim_start_matches("see").trim_start_matches("lemma");
    name.trim_matches([':', '=', ',', '.']).to_owned()
}

fn role(formula: &Formula, text: &Text) -> Role {
    let has_relation = (0..formula.len()).any(|index| formula.is_comparison(index));
    let is_lemma = formula.text(0).eq_ignore_ascii_case("lemma");
    match () {
        () if is_lemma => Role::Reference(0),
        () if text.has_arrow() || text.plain.contains(['⟨', '⊢']) => Role::Claim,
        () if text.plain.contains('…') || ["", "stuck", "?"].contains(&text.trimmed()) => {
            Role::Gap
        }
        () if has_relation => Role::Condition,
        () if formula.is(0, LexemeKind::Word) && formula.len() <= 2 => Role::Reference(0),
        () => Role::Claim,
    }
}

impl AnswerDocument {
    pub fn new(sheet: Contents) -> Self {
        let mut nodes: Vec<Node> = Vec::with_capacity(sheet.nodes.len());
        let mut labels = Vec::with_capacity(sheet.nodes.len());
        for written in sheet.nodes {
            let formula = Formula::new(&written.text);
            let (role, label) = (role(&formula, &written.text), Formula::new(&Text::default()));
            nodes.push(Node {
                formula,
                label,
                premises: written.premises,
                has_bar: written.has_bar,
                role,
                item: usize::MAX,
            });
            labels.push(written.label);
        }
        let mut paper = Self {
            nodes,
            roots: Vec::new(),
            passages: Vec::new(),
            regions: Vec::new(),
            troubles: Vec::new(),
        };
        let (mut region, mut pending): (usize, Option<(usize, RawPassage)>) = (0, None);
        for (index, item) in sheet.items.into_iter().enumerate() {
            region += usize::from(matches!(item, Item::Region));
            paper.regions.push(region);
            match (item, &mut pending) {
                (Item::Passage(next), Some((_, earlier))) if goes_on(&next.text) => {
                    earlier.text.append_after("\n", &Text::default());
                    earlier.margins.extend(
                        next.margins
                            .into_iter()
                            .map(|(end, text)| (end + earlier.text.plain.len(), text)),
                    );
                    earlier.text.append(&next.text);
                }
                // A sequence may go on in the next item of a list.
                (Item::Region, _) => {}
                (item, _) => {
                    paper.passages.extend(pending.take().map(passage));
                    match item {
                        Item::Passage(loose) => pending = Some((index, loose)),
                        Item::Tree(root) => paper.add_tree(root, index),
                        Item::Unreadable(trouble) => paper.troubles.push(trouble),
                        Item::Region => {}
                    }
                }
            }
        }
        paper.passages.extend(pending.map(passage));
        paper.add_notes(&mut labels);
        for (node, label) in
            paper.nodes.iter_mut().zip(labels).filter(|(_, label)| !label.trimmed().is_empty())
        {
            node.label = Formula::new(&label);
        }
        paper.link();
        paper
    }

    fn add_tree(&mut self, root: usize, item: usize) {
        let mut pending = vec![root];
        while let Some(node) = pending.pop().map(|own| &mut self.nodes[own]) {
            if std::mem::replace(&mut node.item, item) == usize::MAX {
                pending.extend(&node.premises);
            }
        }
        // A proof tree of something else is none of ours.
        if self.nodes[root].role == Role::Claim
            && self.nodes[root].formula.excerpt(0..usize::MAX).has_arrow()
            || self.nodes[root].formula.source.text().contains(['⟨', '\\'])
        {
            self.roots.push(root);
        }
    }

    /// The passages after one item and before another.
    pub fn passages_between(&self, after: Option<usize>, before: usize) -> &[Passage] {
        let start = after.map_or(0, |after| self.passages.partition_point(|own| own.item <= after));
        &self.passages[start..self.passages.partition_point(|own| own.item < before).max(start)]
    }

    /// Appends each `(1) …` that follows a tree to the label that has its number.
    fn add_notes(&self, labels: &mut [Text]) {
        let mut notes: FxHashMap<(usize, &str), Text> = FxHashMap::default();
        for (position, &root) in self.roots.iter().enumerate() {
            let (item, next) = (
                self.nodes[root].item,
                self.roots.get(position + 1).map_or(usize::MAX, |&own| self.nodes[own].item),
            );
            for Passage { formula, .. } in self.passages_between(Some(item), next) {
                let is_number = |index: usize| {
                    formula.text(index) == "("
                        && formula.is(index + 1, LexemeKind::Number)
                        && formula.text(index + 2) == ")"
                        && formula.stands_apart(index)
                };
                for start in (0..formula.len()).filter(|&index| is_number(index)) {
                    let end = (start + 3..formula.len())
                        .find(|&index| is_number(index) || formula.is_prose_mark(index));
                    notes.entry((item, formula.text(start + 1))).or_insert_with(|| {
                        formula.excerpt(start + 3..end.unwrap_or(formula.len()))
                    });
                }
            }
        }
        for (node, label) in self.nodes.iter().zip(labels) {
            let number = label
                .trimmed()
                .strip_suffix(')')
                .and_then(|own| own.rsplit_once('('))
                .map(|(_, own)| own.to_owned());
            if let Some(note) =
                number.and_then(|own| notes.get(&(node.item, own.as_str())).cloned())
            {
                label.append_after(" , ", &note);
            }
        }
    }

    /// The name, among those cited, that the text before a tree gives it.
    fn heading(&self, position: usize, cited: &FxHashSet<String>) -> Option<String> {
        let previous = position.checked_sub(1).map(|own| self.nodes[self.roots[own]].item);
        let passages = self.passages_between(previous, self.nodes[self.roots[position]].item);
        let texts = passages.iter().rev().map(|own| own.formula.source.text());
        // A lemma's name may run from prose into mathematics.
        let parts = texts.flat_map(|own| {
            own.rsplit([PROSE, GAP, '\n']).chain(own.rfind("Lemma").map(|at| &own[at..]))
        });
        let mut names = parts.flat_map(|part| {
            [part]
                .into_iter()
                .chain(part.split(',').take(1))
                .chain(part.rsplit(is_blank))
                .map(title)
        });
        names.find(|own| cited.contains(own))
    }

    fn link(&mut self) {
        let whole = |node: &Node| title(node.formula.source.text());
        let is_reference = |node: &&Node| matches!(node.role, Role::Reference(_));
        let cited: FxHashSet<_> = self.nodes.iter().filter(is_reference).map(whole).collect();
        // The roots in reading order, by their name and by their conclusion.
        let mut trees: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (position, &root) in self.roots.iter().enumerate() {
            let heading = (!cited.is_empty()).then(|| self.heading(position, &cited)).flatten();
            let conclusion =
                (!self.nodes[root].premises.is_empty()).then(|| whole(&self.nodes[root]));
            // With its states left blank, one judgement reads like many others.
            let conclusion = conclusion.filter(|own| own.matches('?').count() < 2);
            heading
                .into_iter()
                .chain(conclusion)
                .for_each(|own| trees.entry(own).or_default().push(root));
        }
        let mut used = FxHashSet::default();
        for index in 0..self.nodes.len() {
            let node = &self.nodes[index];
            if !(is_reference(&node)
                || node.role == Role::Claim && node.premises.is_empty() && self.roots.len() > 1)
            {
                continue;
            }
            let named = trees.get(&whole(node)).map_or(&[][..], Vec::as_slice);
            let (earlier, later) =
                named.split_at(named.partition_point(|&root| self.nodes[root].item <= node.item));
            let nearest = later.iter().take(1).chain(
                earlier
                    .iter()
                    .rev()
                    .filter(|&&root| is_reference(&node) || self.nodes[root].item != node.item)
                    .take(1),
            );
            let region = |item: usize| self.regions.get(item);
            let target = nearest
                .min_by_key(|&&root| region(self.nodes[root].item) != region(node.item))
                .copied();
            let target = target.filter(|&root| {
                is_reference(&node) || region(self.nodes[root].item) == region(node.item)
            });
            used.extend(target);
            self.nodes[index].role = match target {
                Some(root) => Role::Reference(root),
                None if is_reference(&node) => Role::Gap,
                None => Role::Claim,
            };
        }
        // Trees that only cite each other still need a root, to be told so.
        let mut reached: FxHashSet<usize> = FxHashSet::default();
        let (free, cited): (Vec<_>, Vec<_>) =
            self.roots.iter().partition(|root| !used.contains(root));
        self.roots.clear();
        for (root, is_free) in
            free.into_iter().map(|own| (own, true)).chain(cited.into_iter().map(|own| (own, false)))
        {
            let mut pending = Vec::from_iter((is_free || !reached.contains(&root)).then_some(root));
            self.roots.extend(&pending);
            while let Some(node) = pending.pop().map(|own| self.target(own)) {
                if reached.insert(node) {
                    pending.extend(&self.nodes[node].premises);
                }
            }
        }
    }

    /// The node itself, or the root of the subtree that it names.
    pub fn target(&self, node: usize) -> usize {
        if let Role::Reference(root) = self.nodes[node].role { root } else { node }
    }
}

/// Whether the text begins with an arrow, and so goes on with the sequence before it.
fn goes_on(text: &Text) -> bool {
    text.arrows().next().is_some_and(|arrow| {
        text.plain[..arrow].chars().all(|own| is_blank(own) || [PROSE, '…'].contains(&own))
    })
}

fn passage((item, loose): (usize, RawPassage)) -> Passage {
    let RawPassage { text, margins } = loose;
    // Joining split words moves offsets, so a margin finds its row by counting what is not blank.
    let (mut counted, mut count) = (0, 0);
    let margins = margins.into_iter().map(|(end, own)| {
        let end = end.clamp(counted, text.plain.len());
        count += super::formula::marks(text.plain.get(counted..end).unwrap_or_default());
        counted = end;
        (count, own)
    });
    Passage { item, margins: margins.collect(), formula: Formula::new(&text) }
}
