//! Numbers that depend on an unknown state, and tests on them.
//!
//! A program can run from an unknown state `σ`. Reading `x` then gives the *unknown* `σ(x)`, and
//! arithmetic gives *symbolic numbers*, which are polynomials over unknowns, such as
//! `2 * σ(x) + 1`.
//!
//! A test such as `σ(x) > 0` could go either way. Its answer comes from the *script*, a list of
//! truth values with which the run was started, and becomes an *assumption* of the run. A later
//! test that follows from the assumptions, such as `σ(x) > -1`, uses no answer. When the script
//! runs out, the run stops, and the engine starts two more, with `true` and with `false` added to
//! it.
//!
//! - `knowledge.rs` holds the run's unknowns, script and assumptions.
//! - `polynomial.rs` adds and multiplies polynomials.
//! - `numbers.rs` calculates with symbolic numbers, and turns them into terms.
//! - `assumptions.rs` answers tests, and states at the end what the run has assumed.
//! - `satisfiability.rs` finds out whether some comparisons can hold together.

mod assumptions;
mod knowledge;
mod numbers;
mod polynomial;
mod satisfiability;

pub(super) use knowledge::Knowledge;
