//! The options for the page, and for fitting a derivation to it.

use std::path::{Path, PathBuf};

use clap::Args;
use whiletree::{
    Diagnostic, FontSize, Format, Names, Options, Package, Paper, Source, States, Width,
};

use super::input::read_file;
use super::output::Output;
use super::{count, one_of, watch};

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

const FITTING: &str = "Fitting";
const PAGE: &str = "The page";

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
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(36..=2400), help_heading = PAGE)]
    dpi: Option<u16>,
}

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
    #[arg(long, value_name = "N", value_parser = count(u32::MAX.into()), help_heading = FITTING)]
    depth: Option<usize>,
}

impl PageOptions {
    /// `usual` is the format if nothing names one.
    pub fn options(&self, output: &Output, usual: Format) -> Result<Options, Diagnostic> {
        let asks_for_latex = self.fragment
            || self.landscape
            || self.package.is_some()
            || self.paper.is_some()
            || self.font_size.is_some();
        let format = output.format(if asks_for_latex { Format::Latex } else { usual })?;
        let terminal = output.terminal_columns().filter(|_| format == Format::Text);
        let mut options = Options::new(format);
        options.width =
            self.width.or(terminal.map(|columns| Width::Columns(columns.clamp(30, 5000))));
        options.fragment = self.fragment;
        options.package = self.package.unwrap_or_default();
        options.paper = self.paper;
        options.landscape = self.landscape;
        options.font_size = self.font_size.unwrap_or_default();
        options.title.clone_from(&self.title);
        options.dpi = self.dpi.unwrap_or(options.dpi);
        options.templates =
            self.templates.as_deref().map(templates).transpose()?.unwrap_or_default();
        Ok(options)
    }
}

impl FittingOptions {
    pub fn apply(&self, options: &mut Options) {
        options.names = self.names;
        options.states = self.states;
        options.split = !self.no_split;
        options.labels = !self.no_labels;
        options.conditions = !self.no_conditions;
        options.elide = self.elide;
        options.depth = self.depth;
    }
}

fn templates(folder: &Path) -> Result<Vec<(String, Source)>, Diagnostic> {
    Options::template_names().for_each(|name| watch::note(&folder.join(name)));
    let present = Options::template_names().filter(|name| folder.join(name).exists());
    let templates = present.map(|name| Ok((name.to_owned(), read_file(&folder.join(name))?)));
    let templates: Vec<_> = templates.collect::<Result<_, Diagnostic>>()?;
    if templates.is_empty() {
        let names: Vec<_> = Options::template_names().collect();
        return Err(Diagnostic::error(format!("there is no template in `{}`", folder.display()))
            .help(format!("the templates are {}", names.join(", "))));
    }
    Ok(templates)
}
