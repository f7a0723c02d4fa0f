//! Says what the names stand for.

pub(super) mod definitions;
pub(super) mod glossary;
pub(super) mod states;
