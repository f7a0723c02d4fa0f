//! The public ways to get a [`Course`]: by the name of a built-in one, or from a rule file's text.

use super::Course;
use super::built_in::{built_in_source, unknown_course_error};
use super::load::load;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

impl Course {
    /// One of the built-in courses.
    pub fn built_in(name: &str) -> Result<Self, Diagnostic> {
        let source = built_in_source(name).ok_or_else(|| unknown_course_error(name))?;
        Self::from_source(source, |_, _| None)
    }

    /// Compiles a rule file. For `extends` with a name that is not built in, `find` gets that name
    /// and the extending file, and returns the file that is meant.
    ///
    /// ```
    /// use whiletree::{Course, Derivation, Outcome, Settings, Source};
    ///
    /// let rules = Source::new("abort.rules", "extends nielson\nsyntax S ::= abort");
    /// let course = Course::from_source(rules, |_, _| None)?;
    /// let program = Source::new("example", "skip; abort");
    /// assert_eq!(Derivation::new(&course, &program, &Settings::default())?.outcome(), Outcome::Stuck);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_source(
        source: Source,
        find: impl FnMut(&str, &Source) -> Option<Source>,
    ) -> Result<Self, Diagnostic> {
        load(source, find)
    }
}
