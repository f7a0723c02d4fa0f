//! Makes exercises from a program's derivation, for `whiletree exercise`.
//!
//! A *sheet* is a derivation with blanks to fill in, or with one planted mistake to find. Its
//! *solution* is the correct derivation. A *variant* is a sheet and its solution for one initial
//! state, so that each student can get another. The *key* is a table of all variants' results.
//!
//! `variants.rs` derives the program from state after state, with the options in `settings.rs`:
//!
//! 1. `size.rs` measures each derivation, since only those of the wanted size are used.
//! 2. `blanks.rs` makes a sheet of it, with the subtrees left out that `gaps.rs` chooses. Or else
//!    `mistake.rs` plants a mistake in it.
//! 3. `titles.rs` words the task above the sheet, and the line above its solution.
//! 4. `rejections.rs` explains why, if too few states gave a variant.

mod blanks;
mod gaps;
mod mistake;
mod rejections;
mod settings;
mod size;
mod titles;
mod variants;

pub use settings::{Blanks, ExerciseSettings};
pub use variants::Exercise;
