//! The user's choices of format, size and notation, and what they mean for one derivation.
//!
//! [`Options`] holds them all. `enums.rs` has the types of those that are a choice from a list, and
//! `width.rs` has the width of the line.

mod enums;
mod width;

pub use self::enums::{Aspect, FontSize, Format, Package, Paper, StepTrees};
pub use self::width::Width;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::derivation::{Case, CaseKind, Derivation};
use crate::layout::{Choices, Names, States, Trees};
use crate::render::templates;

/// How to write a tree. A format ignores the options that are not about it.
#[doc = option_example!(program: "x := 9; while 0 < x do x := x - 1", "Text", "elide = true", "7 iterations")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The kind of file or text to write.
    pub format: Format,
    /// The width of the line to fit, in place of the default for the format or the paper.
    pub width: Option<Width>,
    /// Write LaTeX or Typst to include in another document, and not a whole document.
    pub fragment: bool,
    /// The LaTeX package.
    pub package: Package,
    /// The paper. Without one, a document is on A4 and a fragment fits an article's text area.
    pub paper: Option<Paper>,
    /// Turn the paper on its side.
    pub landscape: bool,
    /// The largest size of type for judgements.
    pub font_size: FontSize,
    /// Whether long or repeated phrases are replaced by names, such as `W` for a loop.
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
    /// The resolution of a PNG, in pixels per inch.
    pub dpi: u16,
    /// The shape of slides.
    pub aspect: Aspect,
    /// The height beneath a slide's title in points, in place of our estimate for the theme.
    pub slide_height: Option<f32>,
    /// Begin a deck of slides with the rules that its derivation uses.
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
        templates::BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// What `layout` is to show of one case, and what it may do to make that fit.
    pub(super) fn layout_choices(&self, case: &Case<'_>) -> Choices {
        let Self { names, states, split, labels, conditions, elide, depth, summary, .. } = *self;
        // The chain lists a sequence's configurations or a calculation's stages. A case that has
        // neither is shown as its tree.
        let (shows_chain, trees) = match (case.kind, self.step_trees) {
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
            // On an exercise sheet, side conditions would give away what belongs in the blanks.
            conditions: conditions && !case.is_sheet,
            elide,
            depth,
            chain: shows_chain,
            summary,
            lemmas: true,
            cites: false,
            trees,
        }
    }

    /// Whether the output is a graph of the whole transition system, and so shows every sequence
    /// that the rules allow.
    pub(crate) fn draws_system(&self, derivation: &Derivation<'_>) -> bool {
        let shows_every_step = self.step_trees == StepTrees::None && !self.summary && !self.elide;
        self.format == Format::Dot && shows_every_step && !derivation.systems.is_empty()
    }

    /// Refuses options that shorten JSON, or that ask for a step which the derivation lacks.
    pub(super) fn check_against(&self, derivation: &Derivation<'_>) -> Result<(), Diagnostic> {
        let is_one_step = matches!(self.step_trees, StepTrees::Only(_));
        let is_shortened = self.elide || self.summary || self.depth.is_some() || is_one_step;
        if self.format == Format::Json && is_shortened {
            let help = "leave out `--elide`, `--depth`, `--summary` and `--step`, or choose another format";
            return Err(Diagnostic::error("JSON always holds the whole derivation").help(help));
        }
        let step_count = derivation.cases.iter().map(|case| case.roots.len()).max().unwrap_or(0);
        if let StepTrees::Only(step) = self.step_trees
            && !(1..=step_count).contains(&step)
        {
            return Err(Diagnostic::error(format!("there is no step {step}"))
                .help(format!("the sequence shows {step_count}, counted from 1")));
        }
        Ok(())
    }

    /// The width of the line for a plain format, in characters.
    pub(super) fn width_in_columns(&self, default: u16) -> Result<f32, Diagnostic> {
        self.width.unwrap_or(Width::Columns(default)).checked_columns()
    }

    /// The width of the line for a typeset format, if the user gave one.
    pub(super) fn width_in_points(&self) -> Result<Option<f32>, Diagnostic> {
        self.width.map(Width::checked_points).transpose()
    }
}
