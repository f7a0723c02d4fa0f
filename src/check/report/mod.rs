//! What the checker finds, as data and in words.
//!
//! - `verdict` has the four verdicts, and `mistake` all that can be amiss in a derivation.
//! - `marked` has a derivation whose steps carry their mistakes. That is what judging gives.
//! - `wording` says a mistake as a tutor would.
//! - `builder` collects the marked derivations into the public `Report`, which `summary` defines.
//! - `annotate` turns a marked derivation into one that every output format can draw.
//!
//! Nothing here reads or judges. A *place* is a range of bytes in the answer's files.

mod annotate;
mod builder;
mod marked;
mod mistake;
mod summary;
mod verdict;
mod wording;

pub(super) use annotate::annotated_case;
pub(super) use builder::ReportBuilder;
pub(super) use marked::{MarkedDerivation, MarkedStep, Shape, Start, StepCount};
pub(super) use mistake::{Mistake, MistakeKind};
pub use summary::{Problem, Report};
pub use verdict::Verdict;
pub(super) use wording::{Detail, Explainer};
