//! Saves time on long runs, whose rows differ mostly in their digits. Nothing here changes the output.
//!
//! - `row_classes` groups the rows that are alike but for their digits, so that naming and cutting
//!   measure each group once. A document holds its classes.
//! - `stencil` writes a text by copying an earlier one and changing its digits.
//! - `piece_copies` and `table_copies` use stencils to write a finished document's pieces, and its
//!   tables of states. Only LaTeX output calls them.

mod piece_copies;
mod row_classes;
mod stencil;
mod table_copies;

pub(super) use row_classes::{ExtentCache, RowClass, RowClasses, TermClass};
