//! What is shown of a derivation: one row for each judgement or mark, conclusion first.

use rustc_hash::FxHashMap;

use crate::base::limits::MAX_PREMISES;
use crate::course::Position;
use crate::derivation::{Case, NodeId, Outcome, Progress};
use crate::layout::{Choices, Trees};
use crate::term::Term;

/// Eliding a single iteration would save nothing.
const MIN_ELIDED: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    /// A judgement under its bar.
    Inference(NodeId),
    /// A judgement whose rule is not shown.
    Claim(NodeId),
    /// The side condition with this index, which the node's rule writes among the premises.
    Test(NodeId, u16),
    Mark(Mark),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mark {
    /// The place where the derivation stops.
    Open(Outcome),
    /// Premises beyond the chosen depth.
    Cut,
    Iterations(u32),
}

impl Content {
    pub fn node(self) -> Option<NodeId> {
        match self {
            Self::Inference(node) | Self::Claim(node) => Some(node),
            Self::Test(..) | Self::Mark(_) => None,
        }
    }

    /// The formula of a test, still with its metavariables.
    pub fn test(self, case: &Case<'_>) -> Option<Term> {
        let Self::Test(node, index) = self else { return None };
        Some(case.conditions(node).nth(index.into())?.formula)
    }
}

#[derive(Debug)]
pub(crate) struct Rows {
    contents: Vec<Content>,
    /// For each row, the first one after its subtree.
    ends: Vec<u32>,
}

enum Task {
    Visit {
        node: NodeId,
        depth: usize,
    },
    /// A mark, with the node that stands on it.
    Mark(Mark, Option<(NodeId, usize)>),
    Test(NodeId, u16),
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
            let first = tasks.len();
            let content = match task {
                Task::Close(closed) => {
                    rows.ends[closed] = row as u32;
                    continue;
                }
                Task::Mark(mark, above) => {
                    tasks.extend(above.map(|(node, depth)| Task::Visit { node, depth }));
                    Content::Mark(mark)
                }
                Task::Test(node, index) => Content::Test(node, index),
                Task::Visit { node, depth } => {
                    let content = visit(case, choices, &mut elisions, (node, depth), &mut tasks);
                    if draws_tests
                        && case.annotations.is_none()
                        && matches!(content, Content::Inference(_))
                    {
                        insert_tests(case, node, &mut tasks, first);
                    }
                    content
                }
            };
            rows.contents.push(content);
            rows.ends.push(row as u32 + 1);
            if tasks.len() > first {
                tasks.push(Task::Close(row));
                tasks[first..].reverse();
            }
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
        self.ends[row] as usize
    }

    /// The rows that stand directly on `row`, from left to right.
    pub fn above(&self, row: usize) -> impl Iterator<Item = usize> {
        let inside = move |next: usize| (next < self.end(row)).then_some(next);
        std::iter::successors(inside(row + 1), move |&premise| inside(self.end(premise)))
    }

    /// The first row of each tree.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        let inside = |row: usize| (row < self.len()).then_some(row);
        std::iter::successors(inside(0), move |&root| inside(self.end(root)))
    }

    /// The judgements, each with its row.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, NodeId)> {
        self.contents.iter().enumerate().filter_map(|(row, content)| Some((row, content.node()?)))
    }
}

/// Adds a task for each row above the node's, from left to right. `elisions` maps a loop's second
/// iteration to the number that it stands for and the last one.
fn visit(
    case: &Case<'_>,
    choices: &Choices,
    elisions: &mut FxHashMap<NodeId, (u32, NodeId)>,
    (node, depth): (NodeId, usize),
    tasks: &mut Vec<Task>,
) -> Content {
    let premises = case.tree.edges(node);
    let is_gap = case.annotation(node).is_some_and(|own| own.is_gap);
    if is_gap || choices.depth.is_some_and(|most| depth >= most) && !premises.is_empty() {
        tasks.push(Task::Mark(Mark::Cut, None));
        return Content::Claim(node);
    }
    if choices.elide {
        if let Some((count, last)) = elisions.remove(&node) {
            tasks.push(Task::Mark(Mark::Iterations(count), Some((last, depth + 1))));
            return Content::Claim(node);
        }
        if let [_, elided @ .., last] = iterations(case, node).as_slice()
            && elided.len() >= MIN_ELIDED
        {
            elisions.insert(elided[0], (elided.len() as u32, *last));
        }
    }
    let has_bar =
        case.tree.rule(node).is_some() || !premises.is_empty() || case.annotations.is_some();
    let first = tasks.len();
    tasks.extend(premises.iter().map(|&(_, node)| Task::Visit { node, depth: depth + 1 }));
    if case.stop.as_ref().is_some_and(|stop| stop.node == Some(node))
        && premises.len() + case.conditions(node).count() < MAX_PREMISES
    {
        let begun =
            premises.iter().take_while(|&&(_, own)| case.tree.progress(own) != Progress::Waiting);
        tasks.insert(first + begun.count(), Task::Mark(Mark::Open(case.outcome()), None));
    }
    if has_bar { Content::Inference(node) } else { Content::Claim(node) }
}

/// The tasks for the node's premises begin at `first`.
fn insert_tests(case: &Case<'_>, node: NodeId, tasks: &mut Vec<Task>, first: usize) {
    let tests = case.conditions(node).zip(0..).filter_map(|(own, index)| match own.position {
        Position::Above(premises) => Some((premises, index)),
        _ => None,
    });
    for (earlier, (premises, index)) in tests.enumerate() {
        tasks.insert((first + earlier + premises).min(tasks.len()), Task::Test(node, index));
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
