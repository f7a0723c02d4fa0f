//! The methods of [`Derivation`] that need another stage: the engine to make one, a renderer to
//! write it, and `explain` to say how it ended. The type itself is plain data, in `derivation/`.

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

    /// Writes the tree or sequence in the format that `options` names, and returns any warnings.
    /// The output goes to `out` bit by bit, so give a buffered writer.
    #[doc = example!(
        program: "x := 1",
        "let warnings = derivation.write(&Options::new(Format::Dot), &mut out)?;",
        r#"assert!(warnings.is_empty() && String::from_utf8(out)?.contains("digraph"));"#
    )]
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let warnings = render::write_derivation(self, options, out)?;
        Ok(self.with_notes_on_alternatives(warnings, options))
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
        let warnings = render::write_slides(self, options, out)?;
        Ok(self.with_notes_on_alternatives(warnings, options))
    }

    /// Writes only how the program ends: each result that the rules allow, or else the outcome.
    /// The format must be `Format::Text` or `Format::Json`.
    #[doc = example!(
        program: "x := 6 * 7",
        "derivation.write_outcome(Format::Text, &mut out)?;",
        r#"assert_eq!(String::from_utf8(out)?, "[x ↦ 42]\n");"#
    )]
    pub fn write_outcome(&self, format: Format, out: &mut dyn io::Write) -> Result<(), WriteError> {
        render::write_outcome(self, format, out)
    }

    /// The messages to show beside the derivation. First come any warnings about the program and its
    /// state. Then each case that does not terminate has one that says where it stopped, why, and
    /// what to do about it. Last comes a warning if a limit may have hidden further results.
    #[doc = example!(
        program: "x := y",
        "assert!(derivation.explanations()[0].message().contains('y'));"
    )]
    pub fn explanations(&self) -> Vec<Diagnostic> {
        let mut explanations = self.warnings.clone();
        explanations.extend(self.cases.iter().filter_map(explain::explain));
        explanations.extend(self.first_cases().filter_map(explain::missing_results));
        explanations.dedup_by_key(|explanation| explanation.to_string());
        explanations
    }

    /// Adds to a renderer's warnings a note that the rules allow other derivations than those
    /// written. An exercise gets none, and nor does a graph that has every sequence in it.
    fn with_notes_on_alternatives(
        &self,
        mut warnings: Vec<Diagnostic>,
        options: &Options,
    ) -> Vec<Diagnostic> {
        if !options.draws_system(self) && !self.is_exercise {
            warnings.extend(
                self.first_cases()
                    .filter_map(|case| explain::other_derivations_note(case, self.pick)),
            );
        }
        warnings.dedup_by_key(|warning| warning.message().to_owned());
        warnings
    }
}
