//! Lists what a document shows.

pub(super) mod links;
pub(super) mod rows;
