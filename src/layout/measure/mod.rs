//! Finds how large formulas and trees are, and breaks formulas into lines. Nothing here knows of
//! derivations.
//!
//! - `geometry` works out the size of a tree from the sizes of its nodes.
//! - `medium` has the trait [`Measure`], through which the rest of layout asks for sizes, and its
//!   implementation for monospaced text.
//! - `typeset` implements it for the typeset formats. It asks `math_setter`, which places each
//!   character as TeX would, by the metrics that `fonts` reads from `fonts.txt`.
//! - `wrap` breaks long formulas into lines, and sets short ones side by side.

mod fonts;
mod geometry;
mod math_setter;
mod medium;
mod typeset;
mod wrap;

pub(crate) use geometry::{Arrangement, Geometry};
pub(super) use geometry::{Extent, Placement, Shape, place_nodes};
pub(crate) use math_setter::{FallbackWidth, FormulaFonts, PlacedCharacter};
pub(crate) use medium::{Columns, Measure, Page};
pub(crate) use typeset::Typeset;
pub(crate) use wrap::{Line, wrap};
pub(super) use wrap::{MAX_CELLS_PER_LINE, column_gap, pack};
