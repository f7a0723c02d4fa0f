//! One piece of a tree, or one rule, ready to be written.

use super::geometry::{Extent, Shape};
use super::wrap::Line;
use super::{Measure, place};
use crate::notation::{Formula, Token};

pub(crate) struct Figure<'a> {
    /// `T₁`; empty for the main piece.
    pub name: Vec<Token<'a>>,
    /// Conclusion first, then premises from left to right.
    pub nodes: Vec<FigureNode<'a>>,
    /// The side conditions that are not beside their rules.
    pub notes: Vec<Line<'a>>,
    pub shape: Shape,
}

pub(crate) struct FigureNode<'a> {
    pub formula: Formula<'a>,
    pub label: Vec<Token<'a>>,
    pub extent: Extent,
    pub premises: usize,
    pub depth: usize,
}

impl<'a> Figure<'a> {
    pub(super) fn new(
        name: Vec<Token<'a>>,
        nodes: Vec<FigureNode<'a>>,
        notes: Vec<Line<'a>>,
        measure: &impl Measure,
    ) -> Self {
        let sizes: Vec<_> = nodes.iter().map(|node| (node.extent, node.premises)).collect();
        let shape =
            place(measure.geometry(), &sizes).first().map(|root| root.shape).unwrap_or_default();
        Self { name, nodes, notes, shape }
    }
}

impl<'a> FigureNode<'a> {
    /// A formula with no bar above it.
    pub(super) fn bare(formula: impl Into<Formula<'a>>, measure: &impl Measure) -> Self {
        let formula = formula.into();
        let (width, height) = (measure.width(&formula.tokens), measure.height(&formula.tokens));
        Self {
            formula,
            label: Vec::new(),
            extent: Extent { width, height, ..Extent::default() },
            premises: 0,
            depth: 0,
        }
    }

    /// Adds a bar, with a rule's label and a remark beside it.
    pub(super) fn under_bar(
        mut self,
        label: Option<Token<'a>>,
        remark: Vec<Token<'a>>,
        measure: &impl Measure,
    ) -> Self {
        self.label.extend(label);
        self.label.extend((!self.label.is_empty() && !remark.is_empty()).then_some(Token::Space));
        self.label.extend(remark);
        (self.extent.label, self.extent.has_bar) = (measure.label_width(&self.label), true);
        self
    }
}
