//! Notices a goal that recurs inside its own derivation.
//!
//! A goal with a term that is younger than those of all goals before it cannot be one of them. Most
//! iterations make a new state, so frames are entered in the table only when it is consulted.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::{Call, Machine};
use crate::course::JudgementId;

#[derive(Default)]
pub(super) struct Watch {
    /// The frames that may recur, as (hash, index).
    table: HashTable<(u64, usize)>,
    /// How many frames, from the first, the table knows of.
    entered: usize,
    youngest: u32,
}

impl Machine<'_> {
    /// Whether a frame is at work on the goal in the first free slots.
    #[inline]
    pub(super) fn recurs(&mut self, id: JudgementId) -> bool {
        let inputs = self.course.judgement(id).inputs.iter();
        let age = inputs.map(|own| self.slots[self.free + own].age()).max().unwrap_or(0);
        if age > self.watch.youngest {
            self.watch.youngest = age;
            return false;
        }
        self.is_in_table(id)
    }

    fn is_in_table(&mut self, id: JudgementId) -> bool {
        for (index, frame) in self.frames.iter().enumerate().skip(self.watch.entered) {
            if frame.candidates.may_recur {
                let hash = self.hash(frame.call.judgement, frame.call.first_slot);
                self.watch.table.insert_unique(hash, (hash, index), |&(own, _)| own);
            }
        }
        self.watch.entered = self.frames.len();
        let is_same =
            |&(_, index): &(u64, usize)| self.asks(&self.frames[index].call, id, self.free);
        self.watch.table.find(self.hash(id, self.free), is_same).is_some()
    }

    /// For the call of the frame at work, as it ends.
    #[inline(always)]
    pub(super) fn unwatch(&mut self, call: Call) {
        if self.watch.entered > self.frames.len() {
            self.forget(self.hash(call.judgement, call.first_slot));
        }
    }

    fn forget(&mut self, hash: u64) {
        let index = self.frames.len();
        self.watch.entered = index;
        if let Ok(entry) = self.watch.table.find_entry(hash, |&(_, own)| own == index) {
            entry.remove();
        }
    }

    fn hash(&self, id: JudgementId, first_slot: usize) -> u64 {
        let mut hasher = FxHasher::default();
        for input in &self.course.judgement(id).inputs {
            self.slots[first_slot + input].hash(&mut hasher);
        }
        hasher.finish()
    }
}
