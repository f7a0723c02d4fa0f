//! The size of a derivation, which says how much work an exercise is.

use crate::derivation::{Case, CaseKind};

/// The size of the largest derivation that becomes an exercise, unless a size is asked for. A state
/// with a larger one is passed over, and the error says so if too few states are left.
pub(super) const DEFAULT_MAX_EXERCISE_SIZE: usize = 300;

/// The number of steps in a sequence, or of rule applications in a tree.
pub(super) fn derivation_size(case: &Case<'_>) -> usize {
    match case.kind {
        CaseKind::Sequence => case.roots.len(),
        _ => case.tree.descend(case.roots[0]).count(),
    }
}
