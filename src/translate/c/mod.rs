//! Reads a fragment of C into a syntax tree.
//!
//! `lexer.rs` cuts the text into lexemes. `parser.rs` steps through them for `statement.rs` and
//! `expression.rs`, which are the grammar, and build the types of `tree.rs`. Only the part of C that While
//! can express is read, and `refusal.rs` has the reasons that are given for the rest.

mod expression;
mod lexer;
mod parser;
mod refusal;
mod statement;
mod tree;

pub use lexer::is_like_while;
pub(super) use statement::parse;
pub(super) use tree::{BINARY_LEVELS, Expression, ExpressionKind, Statement};
