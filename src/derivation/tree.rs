//! The recorded rule applications: a graph from each conclusion to its premises.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use tinyvec::TinyVec;

use crate::base::limits::MAX_PREMISES;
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
    first_slot: u32,
}

/// Nodes of abandoned attempts stay in the graph, out of any root's reach.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// An edge carries its premise's position, as the index of the rule's step that derives it.
    graph: DiGraph<Node, u16>,
    slots: Vec<Term>,
}

/// What the complete nodes of one rule have in common.
pub(crate) struct Application {
    pub judgement: JudgementId,
    pub rule: RuleId,
    pub slots: usize,
    /// The steps that derive its premises.
    pub premises: Vec<u16>,
}

impl Tree {
    /// A tree and its root, from each node's application and slots. A node comes after its premises.
    pub fn from_postorder(
        applications: &[Application],
        nodes: &[u32],
        slots: Vec<Term>,
    ) -> Option<(Self, NodeId)> {
        let mut graph = DiGraph::with_capacity(nodes.len(), nodes.len());
        let (mut roots, mut first_slot) = (Vec::new(), 0);
        for own in nodes.iter().map(|&own| &applications[own as usize]) {
            let (rule, progress) = (Some(own.rule), Progress::Complete);
            let node =
                graph.add_node(Node { judgement: own.judgement, rule, progress, first_slot });
            first_slot += own.slots as u32;
            let first = roots.len().checked_sub(own.premises.len())?;
            for (&step, &premise) in own.premises.iter().zip(&roots[first..]) {
                graph.add_edge(node, premise, step);
            }
            roots.truncate(first);
            roots.push(node);
        }
        Some((Self { graph, slots }, roots.pop()?))
    }

    #[inline]
    pub fn add(
        &mut self,
        judgement: JudgementId,
        rule: Option<RuleId>,
        progress: Progress,
        slots: &[Term],
    ) -> NodeId {
        let first_slot = self.slots.len() as u32;
        self.slots.extend_from_slice(slots);
        self.graph.add_node(Node { judgement, rule, progress, first_slot })
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// A node with the same rule and slots, and no premises yet.
    pub fn add_like(&mut self, node: NodeId) -> NodeId {
        self.graph.add_node(self.graph[node])
    }

    /// The node's slots are then no longer those of its rule.
    pub fn relabel(&mut self, node: NodeId, rule: RuleId) {
        self.graph[node].rule = Some(rule);
    }

    #[inline]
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
        &self.slots[self.graph[node].first_slot as usize..]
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
    pub fn premises(&self, node: NodeId) -> TinyVec<[NodeId; MAX_PREMISES]> {
        self.edges(node).into_iter().map(|(_, premise)| premise).collect()
    }

    /// The premises from left to right, each after its step.
    #[inline]
    pub fn edges(&self, node: NodeId) -> TinyVec<[(u16, NodeId); MAX_PREMISES]> {
        let mut edges = TinyVec::new();
        self.graph.edges(node).for_each(|edge| edges.push((*edge.weight(), edge.target())));
        // petgraph lists the newest first, so this mostly sorts them.
        edges.reverse();
        edges.sort_unstable();
        edges
    }
}
