//! The names in an answer, and what they stand for.
//!
//! Students abbreviate freely: `W` for a loop, `s₁` for a state, `s₆₁` for the state with the values
//! 6 and 1, or a bare `s` for an arbitrary state. The whole answer is searched once for what it says
//! of its names. That search sees only lexemes; `read` makes terms of them when they are needed.
//!
//! - `words` tells by its look whether a word may be a name, and `formulas` lists the text to search.
//! - `variables`, `definitions`, `facts` and `value_order` each search for one kind of statement,
//!   and `answer_names` holds their results.
//! - `scope` has the meanings of defined names for one derivation, and `unknowns` those of the
//!   names that nothing defines.
//! - `state_cache` shares the meanings of state names between derivations.
//!
//! A *region* is one exercise or case of the answer; a name may mean something else in the next. Names
//! are compared by their `key`, under which `s_{1}` and `s₁` are the same.

mod answer_names;
mod definitions;
mod facts;
mod formulas;
mod scope;
mod state_cache;
mod unknowns;
mod value_order;
mod variables;
mod words;

pub(super) use answer_names::AnswerNames;
pub(super) use definitions::{Definition, DefinitionId};
pub(super) use formulas::count_lexemes;
pub(super) use scope::Scope;
pub(super) use state_cache::StateCache;
pub(super) use unknowns::{Interpretation, Unknowns};
pub(super) use words::{is_state_letter, looks_like_name};
