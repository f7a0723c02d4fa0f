//! What is shown of a derivation: one row for each judgement or mark, conclusion first.

use rustc_hash::FxHashMap;

use super::{Choices, Trees};
use crate::course::{MAX_PREMISES, Position};
use crate::engine::{Case, NodeId, Outcome, Progress};
use crate::term::Term;

/// Eliding a single iteration would save nothing.
const MIN_ELIDED: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    /// A judgement under its bar.
    Inference(NodeId),
    /// A judgement whose rule is not shown.
    Claim(NodeId),
    /// A side condition of this node that its rule writes among the premises.
    Test(NodeId, Term),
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
            Self::Test(..) | Self::Mark(_) => None,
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
    Test(NodeId, Term),
    Close(usize),
}

impl Rows {
    pub fn new(case: &Case<'_>, choices: &Choices, draws_tests: bool) -> Self {
        let mut rows = Self { contents: Vec::new(), ends: Vec::new() };
        let roots = match choices.trees {
            Trees::None => &[],
            Trees::All => &case.roots[..],
            Trees::Only(index) => case.roots.get(index..=index).unwrap_or_default(),
        };
        let mut tasks: Vec<_> =
            roots.iter().rev().map(|&node| Task::Visit { node, depth: 1 }).collect();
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
                Task::Test(node, formula) => (Content::Test(node, formula), Vec::new()),
                Task::Visit { node, depth } => {
                    let (content, mut above) = visit(case, choices, &mut elisions, node, depth);
                    if draws_tests
                        && case.annotations.is_none()
                        && matches!(content, Content::Inference(_))
                    {
                        insert_tests(case, node, &mut above);
                    }
                    (content, above)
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

    /// The first row of each tree.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        let inside = |row: usize| (row < self.len()).then_some(row);
        std::iter::successors(inside(0), move |&root| inside(self.ends[root]))
    }

    /// The judgements, each with its row.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, NodeId)> {
        self.contents.iter().enumerate().filter_map(|(row, content)| Some((row, content.node()?)))
    }
}

/// `elisions` maps a loop's second iteration to the number that it stands for and the last one.
fn visit(
    case: &Case<'_>,
    choices: &Choices,
    elisions: &mut FxHashMap<NodeId, (usize, NodeId)>,
    node: NodeId,
    depth: usize,
) -> (Content, Vec<Task>) {
    let premises = case.tree.premises(node);
    let is_gap = case.annotation(node).is_some_and(|own| own.is_gap);
    if is_gap || choices.depth.is_some_and(|most| depth >= most) && !premises.is_empty() {
        return (Content::Claim(node), vec![Task::Mark(Mark::Cut, None)]);
    }
    if let Some((count, last)) = elisions.remove(&node) {
        return (
            Content::Claim(node),
            vec![Task::Mark(Mark::Iterations(count), Some((last, depth + 1)))],
        );
    }
    if choices.elide
        && let [_, elided @ .., last] = iterations(case, node).as_slice()
        && elided.len() >= MIN_ELIDED
    {
        elisions.insert(elided[0], (elided.len(), *last));
    }
    let has_bar =
        case.tree.rule(node).is_some() || !premises.is_empty() || case.annotations.is_some();
    let mut above: Vec<_> =
        premises.iter().map(|&node| Task::Visit { node, depth: depth + 1 }).collect();
    if case.stop.as_ref().is_some_and(|stop| stop.node == Some(node))
        && above.len() + case.conditions(node).count() < MAX_PREMISES
    {
        let begun =
            premises.iter().take_while(|&&own| case.tree.progress(own) != Progress::Waiting);
        above.insert(begun.count(), Task::Mark(Mark::Open(case.outcome()), None));
    }
    (if has_bar { Content::Inference(node) } else { Content::Claim(node) }, above)
}

fn insert_tests(case: &Case<'_>, node: NodeId, above: &mut Vec<Task>) {
    let tests = case.conditions(node).filter_map(|condition| match condition.position {
        Position::Above(premises) => Some((premises, condition.formula)),
        _ => None,
    });
    for (earlier, (premises, formula)) in tests.enumerate() {
        above.insert((earlier + premises).min(above.len()), Task::Test(node, formula));
    }
}

/// The nodes at which the loop that begins at `first` runs its body.
fn iterations(case: &Case<'_>, first: NodeId) -> Vec<NodeId> {
    let tree = &case.tree;
    let form = |node| case.terms.form(case.subject(node));
    let next = |&node: &NodeId| {
        let start = tree.premise(node, case.rule(node)?.repeats_in?);
        // A rule may go round through an unfolding, such as `S; while b do S`.
        std::iter::successors(start, |&own| tree.premises(own).pop())
            .find(|&own| form(own) == form(first))
    };
    // The last node runs the body only in a loop that, like `repeat`, tests afterwards.
    let body = case.terms.children(case.subject(first)).iter().rfind(|&&part| {
        case.course.signature.sort_of(&case.terms, part)
            == case.course.judgement(tree.judgement(first)).subject_sort()
    });
    let runs_body = |&node: &NodeId| {
        case.rule(node).is_some_and(|rule| rule.is_loop)
            || tree.premises(node).iter().any(|&own| Some(&case.subject(own)) == body)
    };
    std::iter::successors(Some(first), next).filter(runs_body).collect()
}
