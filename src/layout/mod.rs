//! A derivation to a [`Document`]: names, pieces and a legend, given a way to measure tokens.

mod content;
mod document;
mod fit;
mod legend;
mod measure;
mod names;
mod parts;
mod rule_table;
mod slides;
mod stencils;
mod syntax_tree;
mod tree;

pub(crate) use content::links::{Chain, ChainRow};
pub(crate) use document::Document;
pub(crate) use fit::{count_shown, lay_out};
pub(crate) use legend::definitions::{Block, TABLE_PADDING, TableCell};
pub(crate) use legend::glossary::Glossary;
pub(crate) use measure::geometry::{Arrangement, Geometry};
pub(crate) use measure::math_setter::{OtherLetters, Placed, Style};
pub(crate) use measure::medium::{Columns, Measure, Page};
pub(crate) use measure::typeset::Typeset;
pub(crate) use measure::wrap::{Line, wrap};
pub(crate) use parts::{Part, Prose, Section, case_heading};
pub(crate) use rule_table::{rule_figure, rule_table};
pub(crate) use slides::builder::{Deck, rules_used};
pub(crate) use slides::reveal::{Cue, Overlay, Reveal, Route, Visit, visits};
pub(crate) use slides::slide::{Item, ROW_HEIGHT, Slide, TimedRow, row_height, timed};
pub(crate) use syntax_tree::{SyntaxNode, label_spans, parents};
pub(crate) use tree::figure::{Figure, FigureNode, Origin, Walk};

/// Whether to name long or repeated statements, expressions and numbers.
#[doc = option_example!("x := 2; while 0 < x do x := x - 1", "Text", "names = Names::On", "W = while")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Names {
    /// Only if the tree does not fit without.
    #[default]
    Auto,
    /// Even if the tree fits without.
    On,
    /// Never.
    Off,
}

/// How to write states.
#[doc = option_example!("x := 6; y := 1", "Text", "states = States::Values", "s₆₁")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum States {
    /// Inline if the tree fits that way, otherwise named.
    #[default]
    Auto,
    /// `[x ↦ 1, y ↦ 6]`
    Inline,
    /// `s₀`, `s₁` … in the order of execution.
    Named,
    /// `s₆₁`, with the variables in the order of their first mention.
    Values,
}

/// What to show of a derivation, and what may be done to make it fit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choices {
    pub names: Names,
    pub states: States,
    pub split: bool,
    pub labels: bool,
    pub conditions: bool,
    pub elide: bool,
    pub depth: Option<usize>,
    /// Whether to show the trail: a sequence's configurations, or a calculation's stages.
    pub chain: bool,
    pub summary: bool,
    /// Whether pieces are named by their programs, in a course that does so.
    pub lemmas: bool,
    /// Whether a piece's name must stand on its conclusion, and not only where there is room.
    pub cites: bool,
    pub trees: Trees,
}

/// Which of the roots' trees to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trees {
    None,
    All,
    Only(usize),
}
