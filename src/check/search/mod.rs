pub(in crate::check) mod candidate;
pub(in crate::check) mod findings;
pub(in crate::check) mod passage;
pub(in crate::check) mod walk;
