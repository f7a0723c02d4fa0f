//! The exercises of a course other than deriving: termination, equivalence, syntax, and sheets.

mod equivalence;
mod structure;
mod survey;

#[cfg(test)]
pub(crate) use equivalence::generate;
pub use equivalence::{CompareSettings, Comparison, Finding};

pub use structure::Structure;
pub use survey::Survey;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::engine::{Settings, read_goal};

/// The warnings about a program and a state that may have ranges.
pub fn warnings(
    course: &Course,
    program: &Source,
    settings: &Settings,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let ranges = crate::syntax::Ranges::of(program, settings.state.as_ref())?;
    let state = Some(ranges.state(&ranges.values(0)));
    Ok(read_goal(course, program, &Settings { state, ..settings.clone() })?.2)
}
