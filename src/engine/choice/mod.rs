//! Lists the derivations of a program whose rules leave a choice.

mod sequences;
mod trees;

pub(super) use sequences::sequences;
pub(super) use trees::trees;

use crate::derivation::{NodeId, Stop};
use crate::term::Term;

/// One derivation, or one attempt at it.
#[derive(Clone)]
pub(super) struct Path {
    pub roots: Vec<NodeId>,
    pub trail: Vec<Term>,
    pub stop: Option<Stop>,
}
