//! Cuts a document's trees into pieces that fit the page, and prints each piece as a figure.
//! `document.rs` defines these words.
//!
//! 1. `sizes` measures single rows, and says whether a piece fits.
//! 2. `cutting` chooses where to cut, from the `ways` in which each row can be set.
//! 3. `titles` gives each piece its title, such as `T₁`.
//! 4. `piece` prints a piece when a renderer asks for it, and `figure` has the type of the result.

mod cutting;
mod figure;
mod piece;
mod sizes;
mod titles;
mod ways;

pub(super) use cutting::{Cuts, LOOP_CUT_COST, cut_into_pieces, fits_uncut, leave_uncut};
pub(crate) use figure::{Figure, FigureNode, Origin, Walk};
pub(super) use piece::{PieceRow, StandIns};
