//! Judges a student's answer against a course's rules, and gives a [`Report`].
//!
//! `checker` is the way in. It has the folder `answer` split a file into trees and passages of
//! prose, and these then meet the subfolders in this order:
//!
//! 1. `names` finds what the answer says of its names, such as `W = while …`.
//! 2. `search` goes through the trees and passages, and has each derivation read and judged.
//! 3. `read` turns the text of one derivation into terms, by the course's forms.
//! 4. `judge` holds those terms against the rules, and marks each step with its mistakes.
//! 5. `report` defines those marks, and turns them into messages and a verdict.
//!
//! Imports run one way: `search`, `judge`, `read`, `context`, then `names` and `report`.
//!
//! The other files hold what these share. `settings` and `exercise` say what an answer must be
//! about, and `budget` bounds the work of reading it. `evaluator` has the terms and the solver of
//! one derivation, and `context` bundles that with what has been learnt by reading it.

mod budget;
mod checker;
mod context;
mod evaluator;
mod exercise;
mod judge;
mod names;
mod read;
mod report;
mod search;
mod settings;

pub use checker::Checker;
pub use report::{Problem, Report, Verdict};
pub use settings::CheckSettings;
