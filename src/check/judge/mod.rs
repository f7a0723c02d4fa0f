//! Holds a derivation that has been read against the course's rules, and marks its mistakes.
//!
//! Any valid derivation passes, so each step is judged by itself and never compared with a model
//! answer. The solver derives only what the answer leaves out. A mistake is marked once: later steps
//! may go on from the wrong value or from the right one.
//!
//! - `tree` judges a tree, node by node. For each node, `step` looks for the rule that fits best, with
//!   each grouping of statements that `splits` gives, and `attempt` holds it against one such rule.
//! - `sequence` judges a sequence, link by link. `reach` follows a link of several steps, and
//!   `successors` lists the configurations that are one step on.
//! - Both run rules with `rule_steps`, and check a step's side conditions with `remarks`.
//! - `final_state` judges a result that is claimed without a derivation.
//! - `exercise` says whether a judged derivation is about what was set.

mod attempt;
mod exercise;
mod final_state;
mod reach;
mod remarks;
mod rule_steps;
mod sequence;
mod splits;
mod step;
mod successors;
mod tree;

pub(super) use exercise::{ExerciseMatch, match_exercise};
pub(super) use final_state::{ClaimedRun, judge_final_state, judge_run};
pub(super) use sequence::judge_sequence;
pub(super) use tree::{judge_tree, step_size_of_tree};
