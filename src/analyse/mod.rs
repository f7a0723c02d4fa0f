//! Answers questions about a program that one derivation does not answer.
//!
//! Each part serves one command, and none uses another:
//!
//! - `survey.rs` runs a program from every state of some ranges, for `whiletree run --state x=1..9`.
//! - `equivalence/` looks for a difference between two programs or courses, for `whiletree equiv`.
//! - `structure/` takes a program apart without running it, for `whiletree syntax`.
//! - `warnings.rs` gives the warnings about a program, for the commands that run it many times.
//!
//! The results are plain data. Writing them as text or JSON is left to `api`.

mod equivalence;
mod structure;
mod survey;
mod warnings;

pub(crate) use equivalence::Counterexample;
#[cfg(test)]
pub(crate) use equivalence::generate;
pub use equivalence::{CompareSettings, Comparison, Finding};
pub(crate) use structure::ProgramPart;
pub use structure::Structure;
pub(crate) use survey::{overall_outcome, run_from_each_state};
pub use warnings::warnings;
