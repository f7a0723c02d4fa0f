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
//! A [`Course`] holds the syntax and rules of one course's semantics. [`Derivation::new`] applies
//! them to a program, and [`Derivation::write`] draws the result in a [`Format`]. A [`Checker`]
//! judges a derivation that a student wrote. Errors and warnings are [`Diagnostic`]s.
//!
//! The library touches no files, processes, clock or environment.
//!
//! # Features
//!
//! Both are on by default.
//!
//! - `cli` holds the `whiletree` command, and the crates that only it needs, such as clap. It adds
//!   nothing to the library.
//! - `pictures` holds the fonts, and the formats that embed or draw with them: PDF, PNG, SVG and
//!   HTML.
#![warn(missing_docs)]
// Some of what `layout` offers is used only by the formats of that feature.
#![cfg_attr(not(feature = "pictures"), allow(dead_code, unused_imports))]

#[macro_use]
mod base;

mod analyse;
mod answer;
mod api;
mod check;
mod course;
mod derivation;
mod engine;
mod exercise;
mod explain;
mod layout;
mod notation;
mod render;
mod syntax;
mod term;
mod translate;
mod value;

// `api/mod.rs` lists every public item.
pub use api::*;
