//! What the tests share.
//!
//! - `process` runs the binary, `json` derives through the library, and `repository` finds files.
//! - `examples` has fixed inputs, and `programs/` makes random ones.
//! - `tex` runs pdflatex, and `pdf` reads what is on the pages of a PDF.
//! - `targets` has the fuzz targets, which the crate in fuzz/ uses too.

mod examples;
mod json;
pub mod pdf;
mod process;
pub mod programs;
mod repository;
pub mod targets;
pub mod tex;

pub use examples::{
    AWKWARD_PROGRAM, AWKWARD_RULES, FACTORIAL, MAIN_COURSES, all_examples, run_example, samples,
};
pub use json::{applied_rules, derive_json};
pub use process::{
    ProcessOutput, on_program, run, run_to_end, steps, tree, tree_with_rules, whiletree,
    whiletree_command,
};
pub use programs::seeded_config;
pub use repository::{assert_current, files_in, repository_root};
