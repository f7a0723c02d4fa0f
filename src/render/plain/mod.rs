//! The plain formats, whose widths are counted in characters and which have no pages.
//!
//! - `text.rs` draws trees with bars, for a terminal.
//! - `outline.rs` writes a tree as indented ASCII, which students type and `check` reads.
//! - `trace.rs` writes a log of the run.
//! - `dot.rs` writes a graph for Graphviz.
//! - `json.rs` writes data for scripts.
//! - `syntax_tree.rs` writes a program's abstract syntax tree as text or as a graph.
//! - `text_line.rs` puts text at given columns of a line, for `text.rs` and `dot.rs`.

pub(super) mod dot;
pub(crate) mod json;
pub(super) mod outline;
pub(super) mod syntax_tree;
pub(super) mod text;
mod text_line;
pub(super) mod trace;
