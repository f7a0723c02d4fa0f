//! Terms, values and states, and the signature that says which terms a course has.

mod builtin;
mod signature;
mod state;
mod store;
mod symbol;

pub(crate) use builtin::{Builtin, Calculator, Fault, MAX_DIGITS, MAX_NUMBER_BYTES};
pub(crate) use signature::{
    Binding, Form, FormId, Item, Level, Literal, Part, Role, Side, Signature, Sort, SortSet,
};
pub(crate) use state::Cell;
pub(crate) use store::{Integer, Term, Terms, View};
pub(crate) use symbol::{Symbol, SymbolSet};
