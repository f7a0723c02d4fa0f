//! The numbers by which the judgements and rules of a course are referred to.

/// A judgement's position among those of its course.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct JudgementId(pub u32);

impl JudgementId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A rule's position among those of its course.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuleId(pub(super) u32);

impl RuleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
