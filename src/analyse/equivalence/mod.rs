//! Looks for a state on which two programs differ, or a program on which two courses do.
//!
//! This is testing, so finding no difference proves nothing. A *side* is one program in one course,
//! and the two sides are numbered 0 and 1. A *trial* runs both sides from the same state.
//!
//! `comparison.rs` drives the search, with the options in `settings.rs`:
//!
//! 1. `programs.rs` generates programs, if it is two courses that are compared.
//! 2. `inputs.rs` finds the variables of a program that need a value, and its constants.
//! 3. `states.rs` chooses values for those variables.
//! 4. `pair.rs` makes a trial of each state.
//! 5. `behaviour.rs` says whether the two runs of a trial agree.
//! 6. `shrink.rs` moves a state on which they differ towards zero.
//! 7. `counterexample.rs` keeps that state, and derives both sides from it for the report.

mod behaviour;
mod comparison;
mod counterexample;
mod inputs;
mod pair;
mod programs;
mod settings;
mod shrink;
mod states;

pub use comparison::{Comparison, Finding};
pub(crate) use counterexample::Counterexample;
#[cfg(test)]
pub(crate) use programs::generate;
pub use settings::CompareSettings;
