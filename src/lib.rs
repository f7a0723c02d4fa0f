//! Derivation trees for While programs, in a course's own notation and fitted to the page.
//!
//! ```
//! use whiletree::{Course, Derivation, Format, Options, Outcome, Settings, Source};
//!
//! let course = Course::built_in("nielson")?;
//! let program = Source::new("example", "// state: x = 3\ny := x * x");
//! let derivation = Derivation::new(&course, &program, &Settings::default())?;
//! assert_eq!(derivation.outcome(), Outcome::Terminates);
//!
//! let mut outline = Vec::new();
//! derivation.write(&Options::new(Format::Outline), &mut outline)?;
//! assert_eq!(outline, b"<y := x * x, [x -> 3]> -> [x -> 3, y -> 9]   by ass\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The library touches no files, processes, clock or environment.
#![warn(missing_docs)]

#[macro_use]
mod example;

mod check;
mod course;
mod diagnostic;
mod engine;
mod layout;
mod notation;
mod render;
mod source;
#[allow(missing_docs)]
mod study;
mod syntax;
mod term;
mod translate;

pub use check::{
    CheckSettings, Checker, Problem, Report, Verdict, course_in_answer, inputs_in_answer,
};
pub use course::Course;
pub use diagnostic::Diagnostic;
pub use engine::{Derivation, Outcome, Pick, Semantics, Settings, Unset, course_in_header};
pub use layout::{Names, States};
pub use render::{Aspect, FontSize, Format, Options, Package, Paper, StepTrees, Width, WriteError};
pub use source::{Bodies, Source};

/// What only the binary's commands use. It may change in any release.
#[doc(hidden)]
pub mod commands {
    pub use crate::study::{
        Blanks, CompareSettings, Comparison, Exercise, ExerciseSettings, Finding, Structure,
        Survey, warnings,
    };
    pub use crate::translate::{c_to_while, is_like_while, while_to_c};
}
