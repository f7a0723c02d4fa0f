//! A laid-out document to bytes, one file for each format.

mod dot;
mod explain;
mod json;
mod latex;
mod options;
mod outline;
mod templates;
mod text;

use std::{fmt, io};

pub use options::{FontSize, Format, Options, Package, Paper, Width};

use crate::diagnostic::Diagnostic;
use crate::engine::Derivation;
use crate::layout::Figure;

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
    /// Writes the tree piece by piece, and returns any warnings.
    pub fn write_tree(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        match options.format {
            Format::Text => text::write(self, options, out),
            Format::Outline => outline::write(self, options, out),
            Format::Latex => latex::write(self, options, out),
            Format::Dot => dot::write(self, options, out),
            Format::Json => json::write_tree(self, options, out).map(|()| Vec::new()),
        }
    }

    /// Writes only the final state or the outcome, as `Format::Text` or `Format::Json`.
    pub fn write_outcome(&self, format: Format, out: &mut dyn io::Write) -> Result<(), WriteError> {
        match format {
            Format::Text => Ok(writeln!(out, "{}", explain::summary(self))?),
            Format::Json => json::write_outcome(self, out),
            _ => Err(Diagnostic::error("an outcome alone is written as text or JSON")
                .help("`whiletree tree` writes the other formats")
                .into()),
        }
    }

    /// Where and why the program does not terminate, and the way out; `None` if it does.
    pub fn explanation(&self) -> Option<Diagnostic> {
        self.stop.as_ref().map(|stop| explain::explain(self, stop))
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
