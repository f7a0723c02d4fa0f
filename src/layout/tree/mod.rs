//! Cuts trees into pieces, and prints them.

pub(super) mod cutting;
pub(super) mod figure;
pub(super) mod piece;
