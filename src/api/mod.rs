//! Lists every public item of the library, and joins the stages into the calls that it offers.
//!
//! A stage may not import a later one, so a public method that needs several stages is defined
//! here, apart from its type. Each file is named after the type whose methods it holds:
//!
//! - `derivation.rs` derives a program, and writes or explains the result. Start with this one.
//! - `course.rs` writes a course's rules.
//! - `exercise.rs` makes exercise sheets.
//! - `survey.rs`, `comparison.rs` and `structure.rs` write what `analyse` finds: a program's
//!   outcomes over ranges of states, a difference between two programs, and a syntax tree.
//! - `translate.rs` writes a fragment of C as a program file.

mod comparison;
mod course;
mod derivation;
mod exercise;
mod structure;
mod survey;
mod translate;

pub use crate::answer::{course_in_answer, inputs_in_answer};
pub use crate::base::diagnostic::Diagnostic;
pub use crate::base::source::{Bodies, Source};
pub use crate::check::{CheckSettings, Checker, Problem, Report, Verdict};
pub use crate::course::Course;
pub use crate::derivation::{Derivation, Outcome, Pick};
pub use crate::engine::{Semantics, Settings, Unset, course_in_header};
pub use crate::layout::{Names, States};
pub use crate::render::{
    Aspect, FontSize, Format, Options, Package, Paper, StepTrees, Width, WriteError,
};

/// The items that are public only because the `whiletree` command needs them. They may change in
/// any release.
#[doc(hidden)]
pub mod commands {
    pub use super::survey::Survey;
    pub use super::translate::c_to_while;
    pub use crate::analyse::{CompareSettings, Comparison, Finding, Structure, warnings};
    pub use crate::exercise::{Blanks, Exercise, ExerciseSettings};
    pub use crate::translate::{is_like_while, while_to_c};
}
