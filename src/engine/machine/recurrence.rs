//! Notices a goal that recurs inside its own derivation, as that of `while true do skip` does.
//!
//! A new goal is looked up in a hash table of the waiting frames' goals. Usually that can be
//! skipped: a goal with an input that was made after those of all earlier goals cannot be one of
//! them, and most rounds of a loop make a new state. Frames are therefore entered in the table only
//! when a lookup is needed.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::data::Machine;
use super::frame::Call;
use crate::course::JudgementId;

impl Machine<'_> {
    /// Whether a waiting frame has the goal whose inputs are in the first free slots.
    #[inline]
    pub(super) fn goal_recurs(&mut self, id: JudgementId) -> bool {
        let inputs = self.course.judgement(id).inputs.iter();
        let newest_input = inputs
            .map(|input| self.slots[self.first_free_slot + input].creation_rank())
            .max()
            .unwrap_or(0);
        if newest_input > self.frames_by_goal.newest_input {
            self.frames_by_goal.newest_input = newest_input;
            return false;
        }
        self.is_in_goal_table(id)
    }

    /// Brings the table up to date with the stack, and looks that goal up in it.
    fn is_in_goal_table(&mut self, id: JudgementId) -> bool {
        for (index, frame) in
            self.frames.iter().enumerate().skip(self.frames_by_goal.entered_frames)
        {
            if frame.candidates.may_recur {
                let hash = self.hash_of_goal(frame.call.judgement, frame.call.first_slot);
                self.frames_by_goal.table.insert_unique(hash, (hash, index), |&(hash, _)| hash);
            }
        }
        self.frames_by_goal.entered_frames = self.frames.len();
        let has_same_goal = |&(_, index): &(u64, usize)| {
            self.is_call_for(&self.frames[index].call, id, self.first_free_slot)
        };
        self.frames_by_goal
            .table
            .find(self.hash_of_goal(id, self.first_free_slot), has_same_goal)
            .is_some()
    }

    /// Takes the frame at work out of the table as it ends, if it was entered while it waited.
    #[inline(always)]
    pub(super) fn remove_from_goal_table(&mut self, call: Call) {
        if self.frames_by_goal.entered_frames > self.frames.len() {
            self.remove_top_frame(self.hash_of_goal(call.judgement, call.first_slot));
        }
    }

    fn remove_top_frame(&mut self, hash: u64) {
        let index = self.frames.len();
        self.frames_by_goal.entered_frames = index;
        if let Ok(entry) = self.frames_by_goal.table.find_entry(hash, |&(_, frame)| frame == index)
        {
            entry.remove();
        }
    }

    /// The hash of the inputs of a goal whose arguments begin at `first_slot`.
    fn hash_of_goal(&self, id: JudgementId, first_slot: usize) -> u64 {
        let mut hasher = FxHasher::default();
        for input in &self.course.judgement(id).inputs {
            self.slots[first_slot + input].hash(&mut hasher);
        }
        hasher.finish()
    }
}
