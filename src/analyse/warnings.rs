//! The warnings about a program and its state, found without running it.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::engine::{Settings, read_goal};
use crate::syntax::Ranges;

/// Reads a program and its state, and gives the warnings about them, such as that the state sets a
/// variable which the program never mentions.
///
/// The state may have ranges, like `x = 1..9`. Each is then read as its lowest value. The error is
/// for input that cannot be read.
pub fn warnings(
    course: &Course,
    program: &Source,
    settings: &Settings,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let ranges = Ranges::of(program, settings.state.as_ref())?;
    let first_state = ranges.state(&ranges.values(0));
    let settings = Settings { state: Some(first_state), ..settings.clone() };
    let (_goal, _terms, warnings) = read_goal(course, program, &settings)?;
    Ok(warnings)
}
