//! A course and a goal to a derivation.

mod calculation;
mod choice;
mod fault;
mod goal;
mod instance;
mod machine;
mod search;
mod settings;
mod solver;

pub use goal::course_in_header;
pub(crate) use goal::read as read_goal;
pub use settings::{Semantics, Settings, Unset};
pub(crate) use solver::Solver;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::Derivation;

/// Reads a program and its state, and applies the course's rules to them.
pub(crate) fn derive<'a>(
    course: &'a Course,
    program: &'a Source,
    settings: &Settings,
) -> Result<Derivation<'a>, Diagnostic> {
    let (goal, terms, warnings) = goal::read(course, program, settings)?;
    let search = search::Search { course, program, settings, goal, terms };
    Ok(Derivation { warnings, ..search.derivation()? })
}
