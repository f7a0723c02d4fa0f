//! Says in words how a run ended.
//!
//! - `endings.rs` gives the short form: a final state, or one word such as `stuck`.
//! - `stop.rs` says why a run has no result, in a message that points into the program.
//! - `limit.rs` has the words for each limit at which a run can be given up.
//! - `choice.rs` says that the rules allow more derivations or results than are shown.

mod choice;
mod endings;
mod limit;
mod stop;

pub(crate) use choice::{missing_results, other_derivations_note};
pub(crate) use endings::{endings, outcome_word, spell_in_full, summary};
pub(crate) use stop::explain;
