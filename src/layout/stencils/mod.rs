//! Saves work on rows that differ only in their digits.

pub(super) mod piece_copies;
pub(super) mod row_classes;
pub(super) mod stencil;
