//! What every other folder needs: sources, diagnostics and limits.

#[macro_use]
mod doc_example;

pub(crate) mod diagnostic;
pub(crate) mod limits;
pub(crate) mod random;
pub(crate) mod source;
