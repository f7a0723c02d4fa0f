//! A laid-out document to bytes, one file for each format.

mod dot;
mod html;
pub(crate) mod json;
mod latex;
mod markdown;
mod options;
mod outline;
mod page;
mod picture;
mod slides;
mod structure;
mod templates;
mod text;
mod topic;
mod trace;
mod typst;

use std::{fmt, io};

pub use options::{Aspect, FontSize, Format, Options, Package, Paper, StepTrees, Width};

pub(crate) use self::structure::write_syntax_tree;
use self::topic::Topic;
use crate::base::diagnostic::{Diagnostic, grouped, quote};
use crate::course::Course;
use crate::derivation::Derivation;
use crate::explain;
use crate::layout::Figure;
use crate::notation::tex::code_point;

const MANY_PAGES: f32 = 50.0;

/// Why output stopped.
#[doc = example!(
    "skip",
    "let written = derivation.write_slides(&Options::new(Format::Json), &mut out);",
    "assert!(matches!(written, Err(WriteError::Input(_))));"
)]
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

/// Writes a tree or a sequence, and returns any warnings.
pub(crate) fn write_derivation(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn io::Write,
) -> Result<Warnings, WriteError> {
    options.check(derivation)?;
    match options.format {
        Format::Outline => outline::write(derivation, options, out),
        Format::Dot => dot::write(derivation, options, out),
        Format::Json => json::write(derivation, options, out).map(|()| Vec::new()),
        Format::Trace => trace::write(derivation, options, out).map(|()| Vec::new()),
        _ => write_pages(Topic::Derivation(derivation), options, out),
    }
}

/// Writes slides that build a derivation up, and returns any warnings.
pub(crate) fn write_slides(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn io::Write,
) -> Result<Warnings, WriteError> {
    options.check(derivation)?;
    match options.format {
            Format::Latex => latex::write_slides(derivation, options, out),
            Format::Pdf => picture::write_slides(derivation, options, out),
            _ => Err(Diagnostic::error("slides are written as LaTeX or PDF")
                .help("use `-o deck.tex` or `-o deck.pdf`; the HTML of `tree` and `steps` also goes step by step")
                .into()),
        }
}

/// Writes only the final states, or the outcome.
pub(crate) fn write_outcome(
    derivation: &Derivation<'_>,
    format: Format,
    out: &mut dyn io::Write,
) -> Result<(), WriteError> {
    match format {
        Format::Text => Ok(derivation
            .first_cases()
            .try_for_each(|case| write!(out, "{}", explain::summary(case)))?),
        Format::Json => json::write_outcome(derivation, out),
        _ => Err(Diagnostic::error("an outcome alone is written as text or JSON")
            .help("`whiletree tree` and `whiletree steps` write the other formats")
            .into()),
    }
}

/// Writes a course's grammar and rules, and returns any warnings.
pub(crate) fn write_rules(
    course: &Course,
    options: &Options,
    out: &mut dyn io::Write,
) -> Result<Warnings, WriteError> {
    write_pages(Topic::Rules(course), options, out)
}

fn write_pages(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn io::Write,
) -> Result<Warnings, WriteError> {
    match options.format {
        Format::Text => text::write(topic, options, out),
        Format::Latex => latex::write(topic, options, out),
        Format::Svg | Format::Png | Format::Pdf => picture::write(topic, options, out),
        Format::Html => html::write(topic, options, out),
        Format::Typst => typst::write(topic, options, out),
        Format::Markdown => markdown::write(topic, options, out),
        Format::Outline | Format::Dot | Format::Json | Format::Trace => {
            Err(Diagnostic::error("a table of rules cannot be written in this format")
                .help("use text, latex, pdf, svg, png, html, typst or markdown")
                .into())
        }
    }
}

/// "pdflatex has no letter `変`, so it is shown as [U+5909]"
fn missing_letter(lack: &str, letter: char) -> Diagnostic {
    let (quoted, shown) = (quote(&letter.to_string()), code_point(letter));
    Diagnostic::warning(format!("{lack} {quoted}, so it is shown as {shown}"))
}

fn many_pages(pages: f32) -> Option<Diagnostic> {
    let message = format!("the document takes about {} pages", grouped(pages.ceil() as u64));
    let warning = Diagnostic::warning(message).help("shorten it with `--elide` or `--depth`");
    (pages > MANY_PAGES).then_some(warning)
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
