//! The choices of format, size and notation.

use std::str::FromStr;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::derivation::{Case, CaseKind, Derivation};
use crate::layout::{Choices, Names, States, Trees};

/// What to write.
#[doc = example!(
    "skip",
    "derivation.write(&Options::new(Format::Pdf), &mut out)?;",
    r#"assert!(out.starts_with(b"%PDF"));"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Drawn with bars, for a terminal.
    #[default]
    Text,
    /// One judgement a line, with its premises indented beneath it.
    Outline,
    /// A document or fragment for pdflatex.
    Latex,
    /// A Graphviz graph.
    Dot,
    /// A flat list of nodes.
    Json,
    /// An indented log of configurations and results.
    Trace,
    /// One picture, with its letters as outlines.
    Svg,
    /// Pages, with text that can be selected.
    Pdf,
    /// One picture, in shades of grey.
    Png,
    /// A web page to fold and step through.
    Html,
    /// A document or fragment for Typst.
    Typst,
    /// Markdown with mathematics for MathJax.
    Markdown,
}

/// The shape of a slide.
#[doc = example!(
    "skip",
    "let mut options = Options::new(Format::Latex);",
    "options.aspect = Aspect::Wide;",
    "derivation.write_slides(&options, &mut out)?;",
    r#"assert!(String::from_utf8(out)?.contains("aspectratio=169"));"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aspect {
    /// 16:9
    #[default]
    Wide,
    /// 4:3
    Standard,
}

/// Which trees of a derivation sequence to draw.
#[doc = example!(
    "skip; skip",
    "let mut settings = Settings::default();",
    "settings.semantics = Semantics::SmallStep;",
    "let mut options = Options::new(Format::Text);",
    "options.step_trees = StepTrees::Only(2);",
    "Derivation::new(&course, &program, &settings)?.write(&options, &mut out)?;",
    r#"assert!(String::from_utf8(out)?.contains("Step 2"));"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepTrees {
    /// None: only the sequence.
    #[default]
    None,
    /// The sequence, then each step's tree.
    All,
    /// Only the tree of this step, counted from 1.
    Only(usize),
}

/// The LaTeX package that draws the trees.
#[doc = option_example!("skip", "Latex", "package = Package::Ebproof", "ebproof")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Package {
    /// `\AxiomC` and `\UnaryInfC`
    #[default]
    Bussproofs,
    /// `\hypo` and `\infer`
    Ebproof,
    /// `\inferrule`
    Mathpartir,
}

/// The paper of a document.
#[doc = option_example!("skip", "Latex", "paper = Some(Paper::Letter)", "614.29pt")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 297 by 420 mm
    A3,
    /// 210 by 297 mm
    #[default]
    A4,
    /// 148 by 210 mm
    A5,
    /// 8.5 by 11 in
    Letter,
    /// 8.5 by 14 in
    Legal,
}

/// The size of a document's ordinary text, in points.
#[doc = option_example!("skip", "Latex", "font_size = FontSize::Twelve", "[12pt]")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FontSize {
    /// LaTeX's `10pt`
    #[default]
    Ten,
    /// LaTeX's `11pt`, which is 10.95
    Eleven,
    /// LaTeX's `12pt`
    Twelve,
}

/// The width of a line. It parses from `345pt`, `12cm`, `120mm`, `4.5in` or, as columns, `80`.
///
/// ```
/// # use whiletree::Width;
/// assert_eq!("345pt".parse(), Ok(Width::Points(345.0)));
/// assert_eq!("80".parse(), Ok(Width::Columns(80)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Width {
    /// TeX points, for the typeset formats.
    Points(f32),
    /// Characters, for the plain formats.
    Columns(u16),
}

pub(super) const INCH: f32 = 72.27;
pub(super) const MILLIMETRE: f32 = INCH / 25.4;

impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let units = [("pt", 1.0), ("mm", MILLIMETRE), ("cm", 10.0 * MILLIMETRE), ("in", INCH)];
        let length = units.iter().find_map(|(unit, points)| {
            Some(text.strip_suffix(unit)?.trim().parse::<f32>().ok()? * points)
        });
        (length.map(Self::Points).or_else(|| text.parse().ok().map(Self::Columns))).ok_or_else(
            || "write a length like 345pt, 12cm, 120mm or 4.5in, or a number of columns".to_owned(),
        )
    }
}

/// How to write a tree. A format ignores the options that are not about it.
#[doc = option_example!("x := 9; while 0 < x do x := x - 1", "Text", "elide = true", "7 iterations")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What to write.
    pub format: Format,
    /// The line to fit, in place of the format's or the paper's own.
    pub width: Option<Width>,
    /// LaTeX or Typst to include in a document, not a whole one.
    pub fragment: bool,
    /// The LaTeX package.
    pub package: Package,
    /// The paper: A4 for a document, and an article's text area for a fragment, unless given.
    pub paper: Option<Paper>,
    /// Turn the paper on its side.
    pub landscape: bool,
    /// The largest type for judgements.
    pub font_size: FontSize,
    /// Whether phrases are named.
    pub names: Names,
    /// How states are written.
    pub states: States,
    /// Cut a tree that does not fit into pieces.
    pub split: bool,
    /// Show rule labels.
    pub labels: bool,
    /// Show side conditions.
    pub conditions: bool,
    /// Show only each loop's first and last iterations.
    pub elide: bool,
    /// Show only this many levels.
    pub depth: Option<usize>,
    /// Sum up a sequence's steps, one line for each loop iteration.
    pub summary: bool,
    /// The trees to draw for a sequence.
    pub step_trees: StepTrees,
    /// Templates that replace the built-in ones, as (file name, text).
    pub templates: Vec<(String, Source)>,
    /// The title of slides, or of a web page, PDF or SVG.
    pub title: Option<String>,
    /// A PNG's pixels to an inch.
    pub dpi: u16,
    /// The shape of slides.
    pub aspect: Aspect,
    /// The room beneath a slide's title in points, in place of what the theme is taken to leave.
    pub slide_height: Option<f32>,
    /// Open slides with the rules that they use.
    pub opens_with_rules: bool,
}

impl Options {
    /// The defaults for a format.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            width: None,
            fragment: false,
            package: Package::default(),
            paper: None,
            landscape: false,
            font_size: FontSize::default(),
            names: Names::default(),
            states: States::default(),
            split: true,
            labels: true,
            conditions: true,
            elide: false,
            depth: None,
            summary: false,
            step_trees: StepTrees::None,
            templates: Vec::new(),
            title: None,
            dpi: 200,
            aspect: Aspect::default(),
            slide_height: None,
            opens_with_rules: false,
        }
    }

    /// The file names of the templates that can be replaced.
    ///
    /// ```
    /// assert!(whiletree::Options::template_names().any(|name| name == "piece.tex"));
    /// ```
    pub fn template_names() -> impl Iterator<Item = &'static str> {
        super::templates::BUILT_IN.iter().map(|(name, _)| *name)
    }

    pub(super) fn choices(&self, case: &Case<'_>) -> Choices {
        let Self { names, states, split, labels, conditions, elide, depth, summary, .. } = *self;
        let (chain, trees) = match (case.kind, self.step_trees) {
            _ if case.trail.is_empty() => (false, Trees::All),
            (CaseKind::Sequence, StepTrees::All) => (true, Trees::All),
            (CaseKind::Sequence, StepTrees::Only(step)) => {
                (false, Trees::Only(step.saturating_sub(1)))
            }
            _ => (true, Trees::None),
        };
        Choices {
            names,
            states,
            split,
            labels,
            // They would give the blanks away.
            conditions: conditions && !case.is_sheet,
            elide,
            depth,
            chain,
            summary,
            lemmas: true,
            cites: false,
            trees,
        }
    }

    /// Whether the output has all sequences at once.
    pub(crate) fn draws_system(&self, derivation: &Derivation<'_>) -> bool {
        let is_whole = self.step_trees == StepTrees::None && !self.summary && !self.elide;
        self.format == Format::Dot && is_whole && !derivation.systems.is_empty()
    }

    /// Refuses what cannot be shown of this derivation.
    pub(super) fn check(&self, derivation: &Derivation<'_>) -> Result<(), Diagnostic> {
        let step = if let StepTrees::Only(step) = self.step_trees { Some(step) } else { None };
        if self.format == Format::Json
            && (self.elide || self.summary || self.depth.is_some() || step.is_some())
        {
            let error = Diagnostic::error("JSON always holds the whole derivation");
            return Err(error.help("leave out `--elide`, `--depth`, `--summary` and `--step`, or choose another format"));
        }
        let steps = derivation.cases.iter().map(|case| case.roots.len()).max().unwrap_or(0);
        match step.filter(|step| !(1..=steps).contains(step)) {
            Some(step) => Err(Diagnostic::error(format!("there is no step {step}"))
                .help(format!("the sequence shows {steps}, counted from 1"))),
            None => Ok(()),
        }
    }

    pub(super) fn columns(&self, default: u16) -> Result<f32, Diagnostic> {
        match self.width.unwrap_or(Width::Columns(default)) {
            Width::Columns(columns @ 30..=5000) => Ok(columns.into()),
            _ => Err(Diagnostic::error("this width does not suit a plain-text format")
                .help("give a number of columns from 30 to 5000, like `--width 100`")),
        }
    }

    pub(super) fn points(&self) -> Result<Option<f32>, Diagnostic> {
        match self.width {
            None => Ok(None),
            Some(Width::Points(points)) if (150.0..=5000.0).contains(&points) => Ok(Some(points)),
            Some(_) => Err(Diagnostic::error("this width does not suit a typeset format")
                .help("give a length from 150pt to 5000pt with its unit, like `--width 345pt` or `--width 12cm`")),
        }
    }
}
