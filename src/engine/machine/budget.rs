//! How far a machine may go.

use super::Machine;
use crate::derivation::Limit;

/// This many steps fit wherever the tool runs.
pub(super) const SURE_ROOM: u64 = 1 << 20;

/// Enough for all of a machine's tables to double.
const BYTES_PER_STEP: usize = 256;

/// A node counts its slots in 32 bits.
const MAX_SLOTS: usize = 1 << 31;

#[derive(Clone, Copy)]
pub(in crate::engine) struct Budget {
    /// Rule applications, which become nodes.
    pub steps: u64,
    /// Function calls and long arithmetic, which do not.
    pub work: u64,
}

impl Budget {
    pub fn for_steps(steps: u64) -> Self {
        Self { steps, work: steps.max(1_000_000).saturating_mul(40) }
    }
}

impl Machine<'_> {
    /// The limit that has been reached, if any.
    pub fn exhaustion(&mut self) -> Option<Limit> {
        if self.calculator.check_memory(&self.terms).is_err() {
            return Some(Limit::Memory);
        }
        self.step_limit().or((self.calculator.work >= self.budget.work).then_some(Limit::Work))
    }

    /// The limit that forbids one more step, if any.
    #[inline]
    pub(super) fn step_limit(&mut self) -> Option<Limit> {
        if self.steps >= self.budget.steps {
            return Some(Limit::Steps(self.budget.steps));
        }
        (!self.has_room(self.tree.slot_count())).then_some(Limit::Room(self.steps))
    }

    /// A failed allocation would abort, so a long run asks ahead, without touching what it gets.
    #[inline]
    pub(super) fn has_room(&mut self, slots: usize) -> bool {
        if self.steps >= self.room && slots < MAX_SLOTS && can_allocate(self.steps) {
            self.room = self.steps + SURE_ROOM / 8;
        }
        self.steps < self.room
    }
}

#[cold]
fn can_allocate(steps: u64) -> bool {
    let mut trial = Vec::<[u8; BYTES_PER_STEP]>::new();
    let is_given = usize::try_from(steps).is_ok_and(|own| trial.try_reserve_exact(own).is_ok());
    std::hint::black_box(trial);
    is_given
}
