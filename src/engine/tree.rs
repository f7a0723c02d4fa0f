//! The recorded rule applications: a graph from each conclusion to its premises.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::course::{JudgementId, RuleId};
use crate::term::Term;

pub(crate) type NodeId = NodeIndex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Complete,
    /// Begun, but stopped after this many of its rule's steps.
    Open {
        steps: u16,
    },
    /// A premise to the right of an open one.
    Waiting,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    judgement: JudgementId,
    /// `None` while it is undecided which rule applies.
    rule: Option<RuleId>,
    progress: Progress,
    first_slot: usize,
}

/// Nodes of abandoned attempts stay in the graph, out of any root's reach.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// An edge carries its premise's position, as the index of the rule's step that derives it.
    graph: DiGraph<Node, u16>,
    slots: Vec<Term>,
}

impl Tree {
    pub fn add(
        &mut self,
        judgement: JudgementId,
        rule: Option<RuleId>,
        progress: Progress,
        slots: &[Term],
    ) -> NodeId {
        let first_slot = self.slots.len();
        self.slots.extend_from_slice(slots);
        self.graph.add_node(Node { judgement, rule, progress, first_slot })
    }

    /// A node with the same rule and slots, and no premises yet.
    pub fn add_like(&mut self, node: NodeId) -> NodeId {
        self.graph.add_node(self.graph[node])
    }

    /// The node's slots are then no longer those of its rule.
    pub fn relabel(&mut self, node: NodeId, rule: RuleId) {
        self.graph[node].rule = Some(rule);
    }

    pub fn attach(&mut self, conclusion: NodeId, step: u16, premise: NodeId) {
        self.graph.add_edge(conclusion, premise, step);
    }

    pub fn judgement(&self, node: NodeId) -> JudgementId {
        self.graph[node].judgement
    }

    pub fn rule(&self, node: NodeId) -> Option<RuleId> {
        self.graph[node].rule
    }

    pub fn progress(&self, node: NodeId) -> Progress {
        self.graph[node].progress
    }

    /// The node's slots, followed by those of later nodes.
    pub fn slots(&self, node: NodeId) -> &[Term] {
        &self.slots[self.graph[node].first_slot..]
    }

    /// The premise that this step of the node's rule derived.
    pub fn premise(&self, node: NodeId, step: usize) -> Option<NodeId> {
        self.graph
            .edges(node)
            .find(|edge| usize::from(*edge.weight()) == step)
            .map(|edge| edge.target())
    }

    /// A node and all above it, conclusion first, each with its depth from 0.
    pub fn descend(&self, root: NodeId) -> impl Iterator<Item = (NodeId, usize)> {
        let mut pending = vec![(root, 0)];
        std::iter::from_fn(move || {
            let (node, depth) = pending.pop()?;
            pending
                .extend(self.premises(node).into_iter().rev().map(|premise| (premise, depth + 1)));
            Some((node, depth))
        })
    }

    /// From left to right.
    pub fn premises(&self, node: NodeId) -> Vec<NodeId> {
        self.edges(node).into_iter().map(|(_, premise)| premise).collect()
    }

    /// The premises from left to right, each after its step.
    pub fn edges(&self, node: NodeId) -> Vec<(u16, NodeId)> {
        let mut edges: Vec<_> =
            self.graph.edges(node).map(|edge| (*edge.weight(), edge.target())).collect();
        edges.sort_unstable();
        edges
    }
}
