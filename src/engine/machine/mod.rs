//! Searches depth first for one derivation of a goal. Its stack is explicit, so that a tree may be
//! a million nodes deep.
//!
//! The course has compiled each rule to a list of *steps* over numbered *slots*, each of which
//! holds one term. The first slots are the arguments of the conclusion. For the rule
//!
//! ```text
//!   ⟨S1, s⟩ → s'
//!   ──────────────────────────────  if B⟦b⟧s = tt
//!   ⟨if b then S1 else S2, s⟩ → s'
//! ```
//!
//! slot 0 has the statement, slot 1 has `s`, and slot 2 is for the result. Its steps are:
//!
//! ```text
//!   0  match slot 0 against `if b then S1 else S2`, putting b, S1 and S2 into slots 3, 4 and 5
//!   1  derive B⟦slot 3⟧(slot 1), putting its result into slot 6
//!   2  require that slot 6 = tt
//!   3  derive ⟨slot 4, slot 1⟩ → ?, putting its result into slot 7
//!   4  compute slot 2 as slot 7
//! ```
//!
//! - A *call* is a request to derive a goal, be it a premise, a side condition or a function. It is
//!   *recorded* if its derivation becomes part of the tree.
//! - A *frame* is a call in progress. It has slots, and tries its *candidates* in order: the rules
//!   that are about the form of its subject.
//! - An *attempt* is the run of one candidate's steps. It pauses at a step that derives something,
//!   until a new frame has ended that call.
//! - *Shared steps* are the first steps that a candidate has in common with the one before. If step
//!   2 above fails, the rule for `ff` starts at its own step 2, and `B⟦b⟧s` is not worked out
//!   again. A frame also remembers the calls of its failed attempts, for rules that differ earlier.
//! - A *stop* says why an attempt failed, where that is worth reporting: a variable is unset, say,
//!   or no rule applies to a premise. A failed match or side condition only rules the rule out.
//!
//! The first rule that applies gives the derivation. The machine then *probes* the remaining
//! candidates, making no new calls, and sets `has_choice` if it cannot rule them all out. Finding
//! their results is left to `engine/choice/`.
//!
//! - `data.rs` defines the [`Machine`], `frame.rs` its calls and frames, and `budget.rs` its bounds.
//! - `derive.rs` is the main loop over frames, attempts and steps.
//! - `calls.rs` begins and ends a call, and `recurrence.rs` sees whether its goal is already open.
//! - `nodes.rs` turns attempts into nodes of the tree, and `stops.rs` turns failures into stops.
//! - `compiled/` is a faster way to the same tree, for long runs.

mod budget;
mod calls;
mod compiled;
mod data;
mod derive;
mod frame;
mod nodes;
mod recurrence;
mod stops;

pub(super) use budget::Budget;
pub(super) use data::{Machine, Recording};
