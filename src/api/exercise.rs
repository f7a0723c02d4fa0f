//! Makes an exercise, and lends it the outline writer that it needs to test a planted mistake.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::Derivation;
use crate::engine::Settings;
use crate::exercise::{Exercise, ExerciseSettings};
use crate::render::{Format, Options};

impl<'a> Exercise<'a> {
    /// Makes the variants that `wanted` asks for. Each starts from another state of the ranges in
    /// `settings`, or else in the program's header.
    ///
    /// The error is for input that cannot be read, or says why too few of the states give a variant.
    pub fn new(
        course: &'a Course,
        program: &'a Source,
        settings: &Settings,
        wanted: &ExerciseSettings,
    ) -> Result<Self, Diagnostic> {
        Self::generate(course, program, settings, wanted, write_outline)
    }
}

fn write_outline(sheet: &Derivation<'_>) -> Option<Vec<u8>> {
    let mut outline = Vec::new();
    sheet.write(&Options::new(Format::Outline), &mut outline).ok()?;
    Some(outline)
}
