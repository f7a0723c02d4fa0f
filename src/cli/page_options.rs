//! The flags that describe the page, and those that say how a derivation is fitted to it. Together
//! they make the library's [`Options`].

use std::path::{Path, PathBuf};

use clap::Args;
use whiletree::{
    Diagnostic, FontSize, Format, Names, Options, Package, Paper, Source, States, Width,
};

use super::files::{read_file, record_read};
use super::output::Output;
use super::value_parsers::{count_up_to, one_of, resolution};

const NAMES: &[(&str, Names)] = &[("auto", Names::Auto), ("on", Names::On), ("off", Names::Off)];
const STATES: &[(&str, States)] = &[
    ("auto", States::Auto),
    ("inline", States::Inline),
    ("named", States::Named),
    ("values", States::Values),
];
const PACKAGES: &[(&str, Package)] = &[
    ("bussproofs", Package::Bussproofs),
    ("ebproof", Package::Ebproof),
    ("mathpartir", Package::Mathpartir),
];
const PAPERS: &[(&str, Paper)] = &[
    ("a3", Paper::A3),
    ("a4", Paper::A4),
    ("a5", Paper::A5),
    ("letter", Paper::Letter),
    ("legal", Paper::Legal),
];
const FONT_SIZES: &[(&str, FontSize)] = &[
    ("10", FontSize::Ten),
    ("11", FontSize::Eleven),
    ("12", FontSize::Twelve),
    ("10pt", FontSize::Ten),
    ("11pt", FontSize::Eleven),
    ("12pt", FontSize::Twelve),
];

// The headings under which `--help` lists these flags.
const FITTING: &str = "Fitting";
const PAGE: &str = "The page";

// Text is fitted to the terminal's width, as far as that lies between these numbers of columns.
const MIN_TERMINAL_COLUMNS: u16 = 30;
const MAX_TERMINAL_COLUMNS: u16 = 5000;

// The page or picture itself. These also apply to a table of rules.
#[derive(Args)]
#[group(skip)]
pub struct PageOptions {
    /// A folder of templates that replace the built-in ones
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,

    /// The line to fit: 345pt, 12cm, 120mm or 4.5in, or columns for the plain-text formats
    #[arg(long, help_heading = FITTING)]
    width: Option<Width>,

    /// Write LaTeX to \input or Typst to #include, not a whole document
    #[arg(long, help_heading = PAGE)]
    fragment: bool,

    /// The package that draws the trees [default: bussproofs]
    #[arg(long, value_name = "NAME", value_parser = one_of(PACKAGES), help_heading = PAGE)]
    package: Option<Package>,

    /// The paper, with margins of 2 cm [default: a4]
    #[arg(long, value_name = "SIZE", value_parser = one_of(PAPERS), help_heading = PAGE)]
    paper: Option<Paper>,

    /// Turn the paper on its side
    #[arg(long, help_heading = PAGE)]
    landscape: bool,

    /// The size of the document's text [default: 10]
    #[arg(long, value_name = "PT", value_parser = one_of(FONT_SIZES), help_heading = PAGE)]
    font_size: Option<FontSize>,

    /// The title of slides, or of a web page, PDF or SVG
    #[arg(long, value_name = "TEXT", help_heading = PAGE)]
    title: Option<String>,

    /// A PNG's pixels to an inch [default: 200]
    #[arg(long, value_name = "N", value_parser = resolution(), help_heading = PAGE)]
    dpi: Option<u16>,
}

// What may be abbreviated, cut or left out to make a derivation fit its page.
#[derive(Args)]
#[group(skip)]
pub struct FittingOptions {
    /// Name long or repeated statements: W, S₁
    #[arg(long, value_name = "WHEN", default_value = "auto", value_parser = one_of(NAMES), help_heading = FITTING)]
    names: Names,

    /// Write states as [x ↦ 1, y ↦ 6], as s₅, or by their values as s₆₁
    #[arg(long, value_name = "HOW", default_value = "auto", value_parser = one_of(STATES), help_heading = FITTING)]
    states: States,

    /// Keep the tree in one piece, even if it does not fit
    #[arg(long, help_heading = FITTING)]
    no_split: bool,

    /// Leave out the rules' labels
    #[arg(long, help_heading = FITTING)]
    no_labels: bool,

    /// Leave out the side conditions
    #[arg(long, help_heading = FITTING)]
    no_conditions: bool,

    /// Show only each loop's first and last iterations
    #[arg(long, help_heading = FITTING)]
    elide: bool,

    /// Show only the N levels nearest the root
    #[arg(long, value_name = "N", value_parser = count_up_to(u32::MAX.into()), help_heading = FITTING)]
    depth: Option<usize>,
}

impl PageOptions {
    /// The options for writing to `output`. If neither `-f` nor an extension names a format, it is
    /// LaTeX when a flag asks for a typeset page, and otherwise `default_format`.
    pub fn options(&self, output: &Output, default_format: Format) -> Result<Options, Diagnostic> {
        let asks_for_latex = self.fragment
            || self.landscape
            || self.package.is_some()
            || self.paper.is_some()
            || self.font_size.is_some();
        let format = output.format(if asks_for_latex { Format::Latex } else { default_format })?;
        let terminal_width =
            output.terminal_columns().filter(|_| format == Format::Text).map(|columns| {
                Width::Columns(columns.clamp(MIN_TERMINAL_COLUMNS, MAX_TERMINAL_COLUMNS))
            });
        let mut options = Options::new(format);
        options.width = self.width.or(terminal_width);
        options.fragment = self.fragment;
        options.package = self.package.unwrap_or_default();
        options.paper = self.paper;
        options.landscape = self.landscape;
        options.font_size = self.font_size.unwrap_or_default();
        options.title.clone_from(&self.title);
        options.dpi = self.dpi.unwrap_or(options.dpi);
        if let Some(folder) = &self.templates {
            options.templates = read_templates(folder)?;
        }
        Ok(options)
    }
}

impl FittingOptions {
    pub fn apply_to(&self, options: &mut Options) {
        options.names = self.names;
        options.states = self.states;
        options.split = !self.no_split;
        options.labels = !self.no_labels;
        options.conditions = !self.no_conditions;
        options.elide = self.elide;
        options.depth = self.depth;
    }
}

/// Reads each file in the folder that has the name of a built-in template.
fn read_templates(folder: &Path) -> Result<Vec<(String, Source)>, Diagnostic> {
    // `--watch` must also notice a template that is added later.
    for name in Options::template_names() {
        record_read(&folder.join(name));
    }
    let mut templates = Vec::new();
    for name in Options::template_names() {
        let path = folder.join(name);
        if path.exists() {
            templates.push((name.to_owned(), read_file(&path)?));
        }
    }
    if templates.is_empty() {
        let names: Vec<_> = Options::template_names().collect();
        return Err(Diagnostic::error(format!("there is no template in `{}`", folder.display()))
            .help(format!("the templates are {}", names.join(", "))));
    }
    Ok(templates)
}
