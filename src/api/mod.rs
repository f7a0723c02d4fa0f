//! Joins the stages into the calls that the library offers.

mod course;
mod derivation;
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

/// What only the binary's commands use. It may change in any release.
#[doc(hidden)]
pub mod commands {
    pub use super::translate::c_to_while;
    pub use crate::analyse::{CompareSettings, Comparison, Finding, Structure, Survey, warnings};
    pub use crate::exercise::{Blanks, Exercise, ExerciseSettings};
    pub use crate::translate::{is_like_while, while_to_c};
}
