//! What is shown of a derivation: one row for each judgement or mark, conclusion first.

use rustc_hash::FxHashMap;

use super::Choices;
use crate::course::MAX_PREMISES;
use crate::engine::{Derivation, NodeId, Outcome, Progress};

/// Eliding a single iteration would save nothing.
const MIN_ELIDED: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    /// A judgement under its bar.
    Inference(NodeId),
    /// A judgement whose rule is not shown.
    Claim(NodeId),
    Mark(Mark),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mark {
    /// The place where the derivation stops.
    Open(Outcome),
    /// Premises beyond the chosen depth.
    Cut,
    Iterations(usize),
}

impl Content {
    pub fn node(self) -> Option<NodeId> {
        match self {
            Self::Inference(node) | Self::Claim(node) => Some(node),
            Self::Mark(_) => None,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Rows {
    contents: Vec<Content>,
    /// For each row, the first one after its subtree.
    ends: Vec<usize>,
}

enum Task {
    Visit {
        node: NodeId,
        depth: usize,
    },
    /// A mark, with the node that stands on it.
    Mark(Mark, Option<(NodeId, usize)>),
    Close(usize),
}

impl Rows {
    pub fn new(derivation: &Derivation<'_>, choices: &Choices) -> Self {
        let mut rows = Self { contents: Vec::new(), ends: Vec::new() };
        let mut tasks = vec![Task::Visit { node: derivation.tree.root(), depth: 1 }];
        let mut elisions = FxHashMap::default();
        while let Some(task) = tasks.pop() {
            let row = rows.len();
            let (content, above) = match task {
                Task::Close(closed) => {
                    rows.ends[closed] = row;
                    continue;
                }
                Task::Mark(mark, above) => (
                    Content::Mark(mark),
                    above.iter().map(|&(node, depth)| Task::Visit { node, depth }).collect(),
                ),
                Task::Visit { node, depth } => {
                    visit(derivation, choices, &mut elisions, node, depth)
                }
            };
            rows.contents.push(content);
            rows.ends.push(row + 1);
            tasks.push(Task::Close(row));
            tasks.extend(above.into_iter().rev());
        }
        rows
    }

    pub fn len(&self) -> usize {
        self.contents.len()
    }

    pub fn content(&self, row: usize) -> Content {
        self.contents[row]
    }

    pub fn end(&self, row: usize) -> usize {
        self.ends[row]
    }

    /// The rows that stand directly on `row`, from left to right.
    pub fn above(&self, row: usize) -> impl Iterator<Item = usize> {
        let inside = move |next: usize| (next < self.ends[row]).then_some(next);
        std::iter::successors(inside(row + 1), move |&premise| inside(self.ends[premise]))
    }

    /// The judgements, each with its row.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, NodeId)> {
        self.contents.iter().enumerate().filter_map(|(row, content)| Some((row, content.node()?)))
    }
}

/// `elisions` maps a loop's second iteration to the number that it stands for and the last one.
fn visit(
    derivation: &Derivation<'_>,
    choices: &Choices,
    elisions: &mut FxHashMap<NodeId, (usize, NodeId)>,
    node: NodeId,
    depth: usize,
) -> (Content, Vec<Task>) {
    let premises = derivation.tree.premises(node);
    if choices.depth.is_some_and(|most| depth >= most) && !premises.is_empty() {
        return (Content::Claim(node), vec![Task::Mark(Mark::Cut, None)]);
    }
    if let Some((count, last)) = elisions.remove(&node) {
        return (
            Content::Claim(node),
            vec![Task::Mark(Mark::Iterations(count), Some((last, depth + 1)))],
        );
    }
    if choices.elide
        && let [_, elided @ .., last] = iterations(derivation, node).as_slice()
        && elided.len() >= MIN_ELIDED
    {
        elisions.insert(elided[0], (elided.len(), *last));
    }
    let has_bar = derivation.tree.rule(node).is_some() || !premises.is_empty();
    let mut above: Vec<_> =
        premises.iter().map(|&node| Task::Visit { node, depth: depth + 1 }).collect();
    if derivation.stop.as_ref().is_some_and(|stop| stop.node == Some(node))
        && above.len() < MAX_PREMISES
    {
        let begun =
            premises.iter().take_while(|&&own| derivation.tree.progress(own) != Progress::Waiting);
        above.insert(begun.count(), Task::Mark(Mark::Open(derivation.outcome()), None));
    }
    (if has_bar { Content::Inference(node) } else { Content::Claim(node) }, above)
}

/// The nodes at which the loop that begins at `first` runs its body.
fn iterations(derivation: &Derivation<'_>, first: NodeId) -> Vec<NodeId> {
    let tree = &derivation.tree;
    let form = |node| derivation.terms.form(derivation.subject(node));
    let next = |&node: &NodeId| {
        let position = derivation.course.rule(tree.rule(node)?).repeats_in?;
        // A rule may go round through an unfolding, such as `S; while b do S`.
        let start = tree.premises(node).get(position).copied();
        std::iter::successors(start, |&own| tree.premises(own).pop())
            .find(|&own| form(own) == form(first))
    };
    let runs_body = |&node: &NodeId| {
        tree.premises(node).iter().any(|&own| tree.judgement(own) == tree.judgement(node))
    };
    std::iter::successors(Some(first), next).filter(runs_body).collect()
}
