//! Goes through a whole answer, and has each derivation in it read and judged.
//!
//! Trees are plain to see, but sequences and calculations stand in *passages*, among prose and
//! definitions, and must be searched for.
//!
//! - `walk` visits every tree and passage.
//! - `quoted_rule` recognises a tree that only quotes a rule of the course.
//! - `candidate` finds the places in a passage where a derivation may be. `passage` tries to read and
//!   judge one there, with `calculation` for those that have no arrow.
//! - `unjudged` looks between the candidates for text that must not pass as prose.
//! - `interpret` gives each derivation its context, and chooses what its undefined names mean.
//! - `findings` collects the results, and decides which of them count towards the verdict.

mod calculation;
mod candidate;
mod findings;
mod interpret;
mod passage;
mod quoted_rule;
mod unjudged;
mod walk;

pub(super) use findings::Finding;
pub(super) use walk::judge_answer;
