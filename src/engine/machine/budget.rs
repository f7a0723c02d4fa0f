//! How far a machine may go, and whether there is memory for it to go on.

use crate::base::limits::MAX_WORK_PER_STEP;

/// A step limit below this one still allows as much work as this one does.
const MIN_STEPS_FOR_WORK_LIMIT: u64 = 1_000_000;

/// There is memory for this many rule applications wherever the tool runs.
pub(super) const STEPS_THAT_ALWAYS_FIT: u64 = 1 << 20;

/// A longer run tests for memory each time that it has made this many more.
pub(super) const STEPS_BETWEEN_MEMORY_TESTS: u64 = STEPS_THAT_ALWAYS_FIT / 8;

/// With this much free memory for each rule application so far, all of a machine's tables can
/// double.
const SPARE_BYTES_PER_STEP: usize = 256;

/// The bounds at which a machine gives up a run.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Budget {
    /// The most rule applications that become nodes. These are the steps of `--max-steps`.
    pub steps: u64,
    /// The most work that makes no nodes, such as function calls and long arithmetic. The
    /// calculator counts it.
    pub work: u64,
}

impl Budget {
    /// A budget of this many rule applications, with work in proportion.
    pub fn for_steps(steps: u64) -> Self {
        Self { steps, work: steps.max(MIN_STEPS_FOR_WORK_LIMIT).saturating_mul(MAX_WORK_PER_STEP) }
    }
}

/// Whether the system has the spare memory for a run of this many rule applications to go on. It
/// reserves that memory and frees it untouched.
#[cold]
pub(super) fn has_spare_memory(steps: u64) -> bool {
    let mut reservation = Vec::<[u8; SPARE_BYTES_PER_STEP]>::new();
    let is_granted =
        usize::try_from(steps).is_ok_and(|steps| reservation.try_reserve_exact(steps).is_ok());
    // Keeps the optimiser from removing the allocation.
    std::hint::black_box(reservation);
    is_granted
}
