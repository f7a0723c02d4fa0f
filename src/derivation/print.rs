//! Prints the nodes of a derivation.

use super::case::Case;
use super::tree::NodeId;
use crate::course::{Formula, Printer};

impl<'a, 'n> Printer<'a, 'n> {
    /// A printer that puts a node's values in place of its rule's metavariables.
    pub fn at_node(self, case: &'n Case<'a>, node: NodeId) -> Self {
        case.rule(node).map_or(self, |rule| self.with_slot_values(rule, case.tree.slots(node)))
    }

    /// The judgement that a node concludes.
    pub fn conclusion(&self, case: &Case<'_>, node: NodeId) -> Formula<'a> {
        self.judgement(case.tree.judgement(node), case.arguments(node))
    }
}
