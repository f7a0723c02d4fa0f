//! Derives a program, and writes or explains the result.

use std::io;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::Derivation;
use crate::engine::{self, Settings};
use crate::explain;
use crate::render::{self, Format, Options, WriteError};

impl<'a> Derivation<'a> {
    /// Reads a program and its state, and applies the course's rules to them.
    ///
    /// The error is for input that cannot be read. A program that does not terminate is no error:
    /// see [`Derivation::outcome`].
    pub fn new(
        course: &'a Course,
        program: &'a Source,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        engine::derive(course, program, settings)
    }

    /// Writes the tree or sequence piece by piece, and returns any warnings.
    #[doc = example!(
        "x := 1",
        "let warnings = derivation.write(&Options::new(Format::Dot), &mut out)?;",
        r#"assert!(warnings.is_empty() && String::from_utf8(out)?.contains("digraph"));"#
    )]
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let warnings = render::write_derivation(self, options, out);
        warnings.map(|own| self.with_others(own, options))
    }

    /// Writes slides that build the derivation up, and returns any warnings. `Format::Latex` gives a
    /// beamer deck and `Format::Pdf` a finished one.
    ///
    /// ```
    /// use whiletree::{Course, Derivation, Format, Options, Settings, Source};
    ///
    /// let (course, program) = (Course::built_in(Course::built_in_names().next().unwrap())?, Source::new("example", "x := 1; skip"));
    /// let (derivation, mut deck) = (Derivation::new(&course, &program, &Settings::default())?, Vec::new());
    /// derivation.write_slides(&Options::new(Format::Pdf), &mut deck)?;
    /// assert!(deck.starts_with(b"%PDF"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_slides(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let warnings = render::write_slides(self, options, out);
        warnings.map(|own| self.with_others(own, options))
    }

    /// Writes only each final state that the rules allow, or the outcome, as `Format::Text` or `Format::Json`.
    #[doc = example!(
        "x := 6 * 7",
        "derivation.write_outcome(Format::Text, &mut out)?;",
        r#"assert_eq!(String::from_utf8(out)?, "[x ↦ 42]\n");"#
    )]
    pub fn write_outcome(&self, format: Format, out: &mut dyn io::Write) -> Result<(), WriteError> {
        render::write_outcome(self, format, out)
    }

    /// Any warnings about the program and its state; then, for each case that does not terminate, where
    /// and why, and the way out.
    #[doc = example!(
        "x := y",
        "assert!(derivation.explanations()[0].message().contains('y'));"
    )]
    pub fn explanations(&self) -> Vec<Diagnostic> {
        let stops = self.cases.iter().filter_map(explain::explain);
        without_repeats(
            self.warnings
                .iter()
                .cloned()
                .chain(stops)
                .chain(self.first_cases().filter_map(explain::missing_results))
                .collect(),
            ToString::to_string,
        )
    }

    fn with_others(&self, mut warnings: Vec<Diagnostic>, options: &Options) -> Vec<Diagnostic> {
        let cases = self.first_cases().filter(|_| !options.draws_system(self) && !self.is_exercise);
        warnings.extend(cases.filter_map(|case| explain::others(case, self.pick)));
        without_repeats(warnings, |own| own.message().to_owned())
    }
}

fn without_repeats(
    mut warnings: Vec<Diagnostic>,
    key: impl Fn(&Diagnostic) -> String,
) -> Vec<Diagnostic> {
    warnings.dedup_by_key(|own| key(own));
    warnings
}
