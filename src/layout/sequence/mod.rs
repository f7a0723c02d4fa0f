//! Prints a derivation sequence, or a worked calculation, as a table of three columns:
//!
//! ```text
//! relation   formula                  margin
//!            ⟨y := 1; skip, s₀⟩
//! ⇒          ⟨skip, s₁⟩               [comp] [ass]
//! ⇒          s₁                       [skip]
//! ```
//!
//! `lines` prints a line for each of the document's links. `table` chooses the widths of the
//! columns, and wraps what is too long for them.

mod lines;
mod table;

pub(crate) use lines::ChainRow;
pub(crate) use table::Chain;
