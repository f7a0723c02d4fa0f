//! The tests that use whiletree from outside, as one binary. Those that need another program are
//! ignored by default.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]
#![allow(clippy::unwrap_used, clippy::panic)]

mod agreement;
mod answers;
mod choice;
mod command_line;
mod courses;
mod equivalence;
mod exercises;
mod extensions;
mod fitting;
mod font_metrics;
mod fuzzing;
mod gallery;
mod graphviz;
mod lectures;
mod limits;
mod messages;
mod outcomes;
mod pdflatex;
mod pictures;
mod ranges;
mod repetition;
mod robustness;
mod rule_files;
mod scale;
mod slides;
mod spellings;
mod steps;
mod structure;
mod support;
mod symbolic;
mod translation;
mod typst;
mod watch;
mod web;
