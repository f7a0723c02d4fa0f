//! A shortcut for long big-step runs: the rules are compiled for the phrases of this very program.
//!
//! The ordinary search matches `x := x + 1` against the rules each time that a loop comes round to
//! it. Here that is done once, and leaves a *block* of *ops* that does only what depends on the
//! state: look up `x`, add 1, update the state, and record a node.
//!
//! This covers only the plain case, in which one rule applies to each goal and the derivation ends
//! well within its limits. At anything else it *gives up*, and the ordinary search starts afresh.
//! So every verdict of stuck, loops or limit comes from that search.
//!
//! - `code.rs` defines the ops.
//! - `run.rs` runs them, and has a block compiled when it is first called.
//! - `compiler.rs` makes a block, and `instance.rs` tracks for it where the rule's slots are.
//! - `tests.rs` holds the trees against those of the ordinary search.

mod code;
mod compiler;
mod instance;
mod run;
#[cfg(test)]
mod tests;
