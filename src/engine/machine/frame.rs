//! Calls and frames: the goals that the machine has been asked for, and those that it is working
//! on.

use hashbrown::HashTable;

use crate::course::{Candidates, JudgementId};
use crate::derivation::NodeId;

/// A position in the machine's list of stops.
pub(super) type StopIndex = u32;

/// A request to derive a goal, and what has come of it so far.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub judgement: JudgementId,
    /// Where its slots begin among the machine's. The goal's arguments come first, and stay there
    /// after the call has ended, so that the caller can read the results.
    pub first_slot: usize,
    /// Whether its derivation becomes part of the tree.
    pub is_recorded: bool,
    /// The step of the caller's current attempt that has used it, if one has.
    pub used_by_step: Option<u16>,
    /// The root of its derivation, finished or not, if it is recorded.
    pub node: Option<NodeId>,
    /// Whether some rule has derived the goal.
    pub is_derived: bool,
    /// Why an attempt has failed, if one has for a reason worth reporting. This does not count if a
    /// later attempt derives the goal.
    pub stop: Option<StopIndex>,
}

/// A call in progress.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub call: Call,
    /// The rules that may derive its goal.
    pub candidates: &'a Candidates,
    /// The index of the candidate that is being tried.
    pub attempt: usize,
    /// The index of the step that this candidate has reached.
    pub step: usize,
    /// Where the calls that it has made begin, in the machine's list of ended calls.
    pub first_call: usize,
}

/// The waiting frames by their goals, with which `recurrence.rs` notices a goal that recurs.
#[derive(Default)]
pub(super) struct FramesByGoal {
    /// For each frame whose goal may recur, the hash of that goal and the frame's place on the
    /// stack.
    pub table: HashTable<(u64, usize)>,
    /// How many frames, from the bottom of the stack, the table is up to date for.
    pub entered_frames: usize,
    /// The greatest `Term::age` among the inputs of all goals that have been tested.
    pub newest_input: u32,
}
