//! A laid-out document to bytes, one file for each format.

mod dot;
mod explain;
mod json;
mod latex;
mod options;
mod outline;
mod templates;
mod text;
mod trace;

use std::{fmt, io};

pub use options::{FontSize, Format, Options, Package, Paper, StepTrees, Width};

use crate::course::Course;
use crate::diagnostic::Diagnostic;
use crate::engine::Derivation;
use crate::layout::{Figure, Measure, Page, Part, case_heading, lay_out, rule_table};

/// Why output stopped.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The writer failed.
    Io(io::Error),
    /// The options or a template cannot be used.
    Input(Diagnostic),
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Diagnostic> for WriteError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic)
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Input(diagnostic) => diagnostic.fmt(f),
        }
    }
}

impl std::error::Error for WriteError {}

type Warnings = Vec<Diagnostic>;

impl Derivation<'_> {
    /// Writes the tree or sequence piece by piece, and returns any warnings.
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        options.check(self)?;
        let mut warnings = match options.format {
            Format::Text => text::write(Topic::Derivation(self), options, out),
            Format::Latex => latex::write(Topic::Derivation(self), options, out),
            Format::Outline => outline::write(self, options, out),
            Format::Dot => dot::write(self, options, out),
            Format::Json => json::write(self, options, out).map(|()| Vec::new()),
            Format::Trace => trace::write(self, options, out).map(|()| Vec::new()),
        }?;
        warnings.dedup_by(|one, other| one.message() == other.message());
        Ok(warnings)
    }

    /// Writes only the final state or the outcome, as `Format::Text` or `Format::Json`.
    pub fn write_outcome(&self, format: Format, out: &mut dyn io::Write) -> Result<(), WriteError> {
        match format {
            Format::Text => Ok(self
                .cases
                .iter()
                .try_for_each(|case| writeln!(out, "{}", explain::summary(case)))?),
            Format::Json => json::write_outcome(self, out),
            _ => Err(Diagnostic::error("an outcome alone is written as text or JSON")
                .help("`whiletree tree` and `whiletree steps` write the other formats")
                .into()),
        }
    }

    /// For each case that does not terminate: where and why, and the way out.
    pub fn explanations(&self) -> Vec<Diagnostic> {
        self.cases.iter().filter_map(explain::explain).collect()
    }
}

impl Course {
    /// Writes the grammar and the rules, as `Format::Text` or `Format::Latex`, and returns any warnings.
    pub fn write_rules(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        match options.format {
            Format::Text => text::write(Topic::Rules(self), options, out),
            Format::Latex => latex::write(Topic::Rules(self), options, out),
            _ => Err(Diagnostic::error("a table of rules is written as text or LaTeX")
                .help("use `-f text` or `-f latex`")
                .into()),
        }
    }
}

/// What the formats with pages can show.
#[derive(Clone, Copy)]
enum Topic<'a> {
    Derivation(&'a Derivation<'a>),
    Rules(&'a Course),
}

impl<'a> Topic<'a> {
    fn course(self) -> &'a Course {
        match self {
            Self::Derivation(derivation) => derivation.cases[0].course,
            Self::Rules(course) => course,
        }
    }

    /// Hands each part to `write` as soon as it is laid out.
    fn each_part<M: Measure>(
        self,
        page: &Page<'a, M>,
        options: &Options,
        mut write: impl FnMut(Part<'a, M>) -> Result<(), WriteError>,
    ) -> Result<Warnings, WriteError> {
        let derivation = match self {
            Self::Derivation(derivation) => derivation,
            Self::Rules(course) => {
                return rule_table(course, page)
                    .into_iter()
                    .try_for_each(write)
                    .map(|()| Vec::new());
            }
        };
        let mut warnings = Vec::new();
        for (index, case) in derivation.cases.iter().enumerate() {
            let document = lay_out(case, page, options.choices(case));
            document
                .parts(&case_heading(case, index), options.format == Format::Latex)
                .try_for_each(&mut write)?;
            warnings.extend(document.warnings);
        }
        Ok(warnings)
    }
}

/// Refuses a piece that outgrows what its format can hold, as one may when fitting is off.
fn check_size(figure: &Figure<'_>, most_width: f32, most_height: f32) -> Result<(), Diagnostic> {
    if figure.shape.width <= most_width && figure.shape.height <= most_height {
        return Ok(());
    }
    Err(Diagnostic::error("the tree is too large to be written in one piece").help(
        "leave out `--no-split`, `--names off` and `--states inline`, or cut it with `--depth`",
    ))
}
