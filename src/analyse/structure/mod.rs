//! What a program is made of: its syntax tree and its free variables, and substitution for those.
//!
//! 1. `program.rs` reads the program into a [`Structure`].
//! 2. `substitution.rs` replaces a free variable in it by an expression, if that is asked for.
//! 3. `syntax_tree.rs` lists its parts, which are the nodes of its syntax tree.

mod program;
mod substitution;
mod syntax_tree;

pub use program::Structure;
pub(crate) use syntax_tree::ProgramPart;
