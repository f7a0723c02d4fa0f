//! A laid-out document to bytes, one file for each format.

mod dot;
pub(crate) mod explain;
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
use crate::course::Course;
use crate::diagnostic::{Diagnostic, grouped, quote};
use crate::engine::Derivation;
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

impl Derivation<'_> {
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
        options.check(self)?;
        let warnings = match options.format {
            Format::Outline => outline::write(self, options, out),
            Format::Dot => dot::write(self, options, out),
            Format::Json => json::write(self, options, out).map(|()| Vec::new()),
            Format::Trace => trace::write(self, options, out).map(|()| Vec::new()),
            _ => write_pages(Topic::Derivation(self), options, out),
        };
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
        options.check(self)?;
        let warnings = match options.format {
            Format::Latex => latex::write_slides(self, options, out),
            Format::Pdf => picture::write_slides(self, options, out),
            _ => Err(Diagnostic::error("slides are written as LaTeX or PDF")
                .help("use `-o deck.tex` or `-o deck.pdf`; the HTML of `tree` and `steps` also goes step by step")
                .into()),
        };
        warnings.map(|own| self.with_others(own, options))
    }

    /// Writes only each final state that the rules allow, or the outcome, as `Format::Text` or `Format::Json`.
    #[doc = example!(
        "x := 6 * 7",
        "derivation.write_outcome(Format::Text, &mut out)?;",
        r#"assert_eq!(String::from_utf8(out)?, "[x ↦ 42]\n");"#
    )]
    pub fn write_outcome(&self, format: Format, out: &mut dyn io::Write) -> Result<(), WriteError> {
        match format {
            Format::Text => Ok(self
                .first_cases()
                .try_for_each(|case| write!(out, "{}", explain::summary(case)))?),
            Format::Json => json::write_outcome(self, out),
            _ => Err(Diagnostic::error("an outcome alone is written as text or JSON")
                .help("`whiletree tree` and `whiletree steps` write the other formats")
                .into()),
        }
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

    fn with_others(&self, mut warnings: Warnings, options: &Options) -> Warnings {
        let cases = self.first_cases().filter(|_| !options.draws_system(self) && !self.is_exercise);
        warnings.extend(cases.filter_map(|case| explain::others(case, self.pick)));
        without_repeats(warnings, |own| own.message().to_owned())
    }
}

impl Course {
    /// Writes the grammar and the rules, in a format for people to read, and returns any warnings.
    ///
    /// ```
    /// use whiletree::{Course, Format, Options};
    ///
    /// let (course, mut table) = (Course::built_in(Course::built_in_names().next().unwrap())?, Vec::new());
    /// course.write_rules(&Options::new(Format::Text), &mut table)?;
    /// assert!(String::from_utf8(table)?.contains("[while-tt]"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_rules(
        &self,
        options: &Options,
        out: &mut dyn io::Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        write_pages(Topic::Rules(self), options, out)
    }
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

fn without_repeats(mut warnings: Warnings, key: impl Fn(&Diagnostic) -> String) -> Warnings {
    warnings.dedup_by_key(|own| key(own));
    warnings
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
