//! What every other folder needs. Nothing here knows of terms or courses.
//!
//! - `source`: input text, and spans of bytes in it. `encoding` decodes a file into such text.
//! - `diagnostic`: a message for the user, which may point at a span.
//! - `wording`: helpers for the text of messages.
//! - `limits`: the sizes beyond which input is refused or a run gives up.
//! - `random`: seeded random numbers.
//! - `sort`: sorting that is compiled once for all its uses.
//! - `doc_example`: macros for the examples in the public documentation.

#[macro_use]
mod doc_example;

pub(crate) mod diagnostic;
mod encoding;
pub(crate) mod limits;
pub(crate) mod random;
pub(crate) mod sort;
pub(crate) mod source;
pub(crate) mod wording;
