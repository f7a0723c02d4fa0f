//! The tests that use whiletree from outside, as one binary. Those that need another program, such as
//! pdflatex, are ignored unless `--ignored` is given.
//!
//! | Module | What it tests |
//! | --- | --- |
//! | `reading` | Programs as people type them, and the messages for faulty input |
//! | `courses` | The built-in courses, and users' rule files |
//! | `running` | Trees, sequences and outcomes |
//! | `formats` | Fitting to a page, and each output format |
//! | `font_metrics` | The table of TeX's font metrics that fitting relies on |
//! | `answers` | Checking students' answers |
//! | `exercises` | Making exercise sheets |
//! | `analysis` | Syntax trees, ranges of states, equivalence and translation |
//! | `command_line` | Arguments, files, pipes and `--watch` |
//! | `robustness` | Damaged, endless and very large input |
//!
//! `support` has what they share.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]
#![allow(clippy::unwrap_used, clippy::panic)]

mod analysis;
mod answers;
mod command_line;
mod courses;
mod exercises;
mod font_metrics;
mod formats;
mod reading;
mod robustness;
mod running;
mod support;
