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
mod base;

#[allow(missing_docs)]
mod analyse;
mod answer;
mod api;
mod check;
mod course;
mod derivation;
mod engine;
#[allow(missing_docs)]
mod exercise;
mod explain;
mod layout;
mod notation;
mod render;
mod syntax;
mod term;
mod translate;
mod value;

pub use api::*;
