//! Prints the legend, which says what each of a document's names stands for.
//!
//! - `definitions` prints equations such as `W = while 0 < x do x := x - 1`.
//! - `states` lists the states, as such equations or as the tables that `state_tables` makes.
//! - `block` has the lines and tables that a renderer receives.
//! - `glossary` finds the names in a formula, for media that explain each name where it is used.

mod block;
mod definitions;
mod glossary;
mod state_tables;
mod states;

pub(super) use block::table_height;
pub(crate) use block::{Block, TABLE_PADDING, TableCell};
pub(crate) use glossary::Glossary;
pub(super) use glossary::NameIndex;
pub(super) use state_tables::StateCell;
pub(super) use states::StateLegend;
