//! Terms, values and states, and the signature that says which terms a course has.

mod builtin;
mod collections;
mod form;
mod handle;
mod signature;
mod state;
mod store;
mod symbol;
mod variables;

pub(crate) use builtin::Builtin;
pub(crate) use form::{Binding, Form, FormId, Item, Level, Literal, Part, Role, Side};
pub(crate) use handle::Term;
pub(crate) use signature::{Signature, Sort, SortSet};
pub(crate) use state::Cell;
pub(crate) use store::{Integer, Terms, View};
pub(crate) use symbol::{Symbol, SymbolSet};
pub(crate) use variables::{Obstacle, Usage, Variables, parts, substitute};
