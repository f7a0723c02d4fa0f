//! What a document shows of a derivation, as plain data. Nothing here is measured or printed.
//!
//! - `choices` has what the user and the format ask for.
//! - `rows` lists the judgements of the trees, and `links` the steps of a sequence. Both leave out
//!   what the choices hide.
//! - `name_table` records which phrases and states are shown by a name. It starts empty, and
//!   `layout::names` fills it.

mod choices;
mod links;
mod name_table;
mod rows;

pub(crate) use choices::{Choices, Trees};
pub use choices::{Names, States};
pub(super) use links::{Iterations, Link, list_links};
pub(super) use name_table::{NameTable, NamedState};
pub(super) use rows::{Mark, RowContent, Rows};

use crate::derivation::Case;

/// How many rows and links a case's document will have. A format asks before it lays out a case that
/// may be too large for it.
pub(crate) fn count_shown(case: &Case<'_>, choices: &Choices) -> usize {
    let shows_tests = choices.conditions;
    Rows::new(case, choices, shows_tests).len() + list_links(case, choices).len()
}
