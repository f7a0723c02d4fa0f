//! Joins a derivation that is drawn as several trees.
//!
//! A leaf *cites* another tree in one of two ways. It gives a name, such as `T1` or `Lemma 2`, that stands
//! in the text before that tree. Or it repeats that tree's conclusion.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{AnswerDocument, Role, WrittenNode};
use crate::answer::formula::key;
use crate::answer::text::{PROSE_MARK, WIDE_SPACE, is_blank};

/// Symbols that may be spelt one way in a leaf and another in the tree that it cites, each with the spelling that is compared.
const RESPELLINGS: [(&str, &str); 6] =
    [(">=", "≥"), ("<=", "≤"), ("!=", "≠"), ("×", "*"), ("·", "*"), ("−", "-")];

/// For each title, the roots of the trees that it can cite, in reading order.
type TreesByTitle = FxHashMap<String, Vec<usize>>;

impl AnswerDocument {
    /// Points each leaf that cites a tree at that tree's root, and takes the cited trees out of `roots`.
    /// A name that no tree has stands for something left out.
    pub(super) fn resolve_citations(&mut self) {
        let trees = self.trees_by_title();
        let mut cited_roots = FxHashSet::default();
        for index in 0..self.nodes.len() {
            let node = &self.nodes[index];
            let may_repeat_conclusion =
                node.role == Role::Claim && node.premises.is_empty() && self.roots.len() > 1;
            if !node.is_name() && !may_repeat_conclusion {
                continue;
            }
            if let Some(root) = self.tree_cited_by(node, &trees) {
                cited_roots.insert(root);
                self.nodes[index].role = Role::Reference(root);
            } else if node.is_name() {
                self.nodes[index].role = Role::Gap;
            }
        }
        self.remove_from_roots(&cited_roots);
    }

    /// Lists each tree under its name, if a leaf uses that, and under its conclusion, if it has premises.
    fn trees_by_title(&self) -> TreesByTitle {
        let names_in_leaves: FxHashSet<_> =
            self.nodes.iter().filter(|node| node.is_name()).map(WrittenNode::title).collect();
        let mut trees = TreesByTitle::default();
        for (position, &root) in self.roots.iter().enumerate() {
            if let Some(name) = self.name_of_tree(position, &names_in_leaves) {
                trees.entry(name).or_default().push(root);
            }
            if !self.nodes[root].premises.is_empty() {
                let conclusion = self.nodes[root].title();
                // A judgement whose states are blanks to fill in reads like many others.
                if conclusion.matches('?').count() < 2 {
                    trees.entry(conclusion).or_default().push(root);
                }
            }
        }
        trees
    }

    /// The name of the tree at this position in `roots`. It is the last of `names` to appear between the previous tree and this one.
    fn name_of_tree(&self, position: usize, names: &FxHashSet<String>) -> Option<String> {
        if names.is_empty() {
            return None;
        }
        let previous_tree =
            position.checked_sub(1).and_then(|previous| self.item_of_tree(previous));
        let passages = self.passages_between(previous_tree, self.item_of_tree(position)?);
        let texts = passages.iter().rev().map(|passage| passage.formula.source.text());
        texts.flat_map(possible_names).map(title_of).find(|title| names.contains(title))
    }

    /// The root of the tree that a leaf cites: the next tree with the leaf's title, or else the previous one.
    /// A tree in the leaf's own region is preferred, and only a name can cite one in another region.
    fn tree_cited_by(&self, leaf: &WrittenNode, trees: &TreesByTitle) -> Option<usize> {
        let item_of = |root: usize| self.nodes[root].item;
        let roots = trees.get(&leaf.title())?;
        let (earlier, later) =
            roots.split_at(roots.partition_point(|&root| item_of(root) <= leaf.item));
        let next = later.first().copied();
        // A judgement that repeats the conclusion of its own tree does not cite that tree.
        let previous =
            earlier.iter().copied().rfind(|&root| leaf.is_name() || item_of(root) != leaf.item);
        let is_in_region =
            |&root: &usize| self.regions.get(item_of(root)) == self.regions.get(leaf.item);
        let in_region = next.filter(is_in_region).or(previous.filter(is_in_region));
        if leaf.is_name() { in_region.or(next).or(previous) } else { in_region }
    }

    /// Takes the cited trees out of `roots`. Of trees that only cite each other, one is kept at the end,
    /// so that the checker comes to the circle and reports it.
    fn remove_from_roots(&mut self, cited_roots: &FxHashSet<usize>) {
        let (mut roots, cited): (Vec<usize>, Vec<usize>) =
            self.roots.iter().partition(|root| !cited_roots.contains(root));
        let mut reached = FxHashSet::default();
        for &root in &roots {
            self.mark_reached(root, &mut reached);
        }
        for root in cited {
            if !reached.contains(&root) {
                roots.push(root);
                self.mark_reached(root, &mut reached);
            }
        }
        self.roots = roots;
    }

    /// Adds the nodes of a tree to `reached`, following its citations.
    fn mark_reached(&self, root: usize, reached: &mut FxHashSet<usize>) {
        let mut pending = vec![root];
        while let Some(written) = pending.pop() {
            let node = self.target(written);
            if reached.insert(node) {
                pending.extend(&self.nodes[node].premises);
            }
        }
    }
}

impl WrittenNode {
    /// Whether the node is the name of a subtree. Ask before it is resolved, since a repeated conclusion then gets the same role.
    fn is_name(&self) -> bool {
        matches!(self.role, Role::Reference(_))
    }

    fn title(&self) -> String {
        title_of(self.formula.source.text())
    }
}

/// The *title* of a name or a conclusion is the form in which they are compared. It is in lower case, without
/// spaces, and without the words and punctuation around it: `see T_1` and `T1 =` both have the title `t1`.
fn title_of(text: &str) -> String {
    let mut title = key(&text.replace(PROSE_MARK, "")).to_lowercase();
    for (spelling, compared) in RESPELLINGS {
        title = title.replace(spelling, compared);
    }
    let name = title.trim_start_matches("see").trim_start_matches("lemma");
    name.trim_matches([':', '=', ',', '.']).to_owned()
}

/// The stretches of a passage that may name the tree after it, from the last. Each formula or piece of
/// prose is tried as a whole, then up to its first comma, and then word by word.
fn possible_names(passage: &str) -> impl Iterator<Item = &str> {
    // A lemma's name may run from prose into mathematics, as in `Lemma $T_1$`.
    let from_lemma = passage.rfind("Lemma").map(|start| &passage[start..]);
    passage.rsplit([PROSE_MARK, WIDE_SPACE, '\n']).chain(from_lemma).flat_map(|part| {
        let before_comma = part.split(',').next().unwrap_or(part);
        [part, before_comma].into_iter().chain(part.rsplit(is_blank))
    })
}
