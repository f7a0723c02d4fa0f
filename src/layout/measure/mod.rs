//! Measures formulas and trees, and breaks lines.

pub(super) mod fonts;
pub(super) mod geometry;
pub(super) mod math_setter;
pub(super) mod medium;
pub(super) mod typeset;
pub(super) mod wrap;
