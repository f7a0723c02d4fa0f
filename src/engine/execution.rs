//! What a run or a search gives, before it is made into a [`Case`](crate::derivation::Case).

use crate::derivation::{NodeId, Outcome, Stop, TransitionSystem};
use crate::term::Term;

/// One way in which a program runs, finished or not. Its nodes and terms are in the machine that
/// found it.
#[derive(Clone)]
pub(super) struct Execution {
    /// The root of a tree, or one root for each step of a sequence.
    pub roots: Vec<NodeId>,
    /// The configurations of a sequence. A tree has none.
    pub configurations: Vec<Term>,
    /// Why it has no result, or `None` if it terminates.
    pub stop: Option<Stop>,
}

impl Execution {
    /// An execution that is a single tree.
    pub fn tree(root: NodeId, stop: Option<Stop>) -> Self {
        Self { roots: vec![root], configurations: Vec::new(), stop }
    }

    pub fn outcome(&self) -> Outcome {
        self.stop.as_ref().map_or(Outcome::Terminates, Stop::outcome)
    }
}

/// All small-step executions of a program as one graph.
pub(super) struct ExecutionGraph {
    /// Each configuration once.
    pub configurations: Vec<Term>,
    /// The root of the tree for each of the system's edges.
    pub roots: Vec<NodeId>,
    pub system: TransitionSystem,
}
