//! Random While programs, for tests that hold whiletree against an independent answer.
//!
//! - `generate` makes programs, as the trees of `syntax_tree`.
//! - `interpreter` runs such a tree directly, and owes nothing to the rule engine.
//! - `dialects` writes a tree in one course's syntax, and `spellings` writes it as people type it.

mod dialects;
mod generate;
mod interpreter;
mod spellings;
mod syntax_tree;

pub use dialects::text_in_course;
pub use generate::{long_programs, long_programs_in, random_statement, seeded_config};
pub use interpreter::{Halt, Interpreter, State, state_text};
pub use spellings::with_spellings;
pub use syntax_tree::Statement;
