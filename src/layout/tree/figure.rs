//! One piece of a tree, or one rule, ready to be written.

use crate::course::Formula;
use crate::derivation::NodeId;
use crate::layout::measure::geometry::{Extent, Placement, Shape, place};
use crate::layout::measure::wrap::Line;
use crate::layout::{Geometry, Measure};
use crate::notation::Token;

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
    pub origin: Origin,
    /// How many of the label's tokens name the rule. The rest are side conditions, or a note's number.
    pub rule_tokens: usize,
    pub has_note: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Walk {
    Enter(usize),
    /// With whether another premise of the same conclusion follows.
    Leave {
        index: usize,
        has_sibling: bool,
    },
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Step(NodeId),
    /// The conclusion of another piece, beneath its name.
    Cited(NodeId),
    /// The name of the piece with this index.
    Reference(usize),
    /// A side condition, a mark or a part of a rule.
    Other,
}

impl<'a> Figure<'a> {
    pub(in crate::layout) fn new(
        name: Vec<Token<'a>>,
        nodes: Vec<FigureNode<'a>>,
        notes: Vec<Line<'a>>,
        measure: &impl Measure,
    ) -> Self {
        let figure = Self { name, nodes, notes, shape: Shape::default() };
        let root = figure.placements(measure.geometry()).first().copied().unwrap_or_default();
        Self { shape: root.shape, ..figure }
    }

    /// Where each node stands, from the left edge.
    pub fn placements(&self, geometry: &Geometry) -> Vec<Placement> {
        let sizes: Vec<_> = self.nodes.iter().map(|node| (node.extent, node.premises)).collect();
        place(geometry, &sizes)
    }

    /// Each node before and after its premises.
    pub fn walk(&self) -> Vec<Walk> {
        let mut events = Vec::with_capacity(2 * self.nodes.len());
        // The nodes entered and not left, each with the number of premises still to leave.
        let mut open: Vec<(usize, usize)> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            events.push(Walk::Enter(index));
            open.push((index, node.premises));
            while let Some((index, _)) = open.pop_if(|(_, remaining)| *remaining == 0) {
                let has_sibling = open.last_mut().is_some_and(|(_, remaining)| {
                    *remaining -= 1;
                    *remaining > 0
                });
                events.push(Walk::Leave { index, has_sibling });
            }
        }
        events
    }

    /// How far each node stands above the foot of the root.
    pub fn elevations(&self, geometry: &Geometry) -> Vec<f32> {
        let mut levels = vec![0.0];
        let elevation = |node: &FigureNode<'_>| {
            levels.truncate(node.depth + 1);
            levels.push(levels[node.depth] + node.extent.height + geometry.bar_height);
            levels[node.depth]
        };
        self.nodes.iter().map(elevation).collect()
    }
}

impl<'a> FigureNode<'a> {
    /// Whether nothing at all stands above it.
    pub fn is_bare(&self) -> bool {
        self.premises == 0 && !self.extent.has_bar
    }

    /// A formula with no bar above it.
    pub(in crate::layout) fn bare(formula: impl Into<Formula<'a>>, measure: &impl Measure) -> Self {
        let formula = formula.into();
        let (width, height) = (measure.width(&formula.tokens), measure.height(&formula.tokens));
        Self {
            formula,
            label: Vec::new(),
            extent: Extent { width, height, ..Extent::default() },
            premises: 0,
            depth: 0,
            origin: Origin::Other,
            rule_tokens: 0,
            has_note: false,
        }
    }

    /// Adds a bar, with a rule's label and a remark beside it.
    pub(in crate::layout) fn under_bar(
        mut self,
        label: Option<Token<'a>>,
        remark: Vec<Token<'a>>,
        measure: &impl Measure,
    ) -> Self {
        self.label.extend(label);
        self.rule_tokens = self.label.len();
        self.label.extend((!self.label.is_empty() && !remark.is_empty()).then_some(Token::Space));
        self.label.extend(remark);
        (self.extent.label, self.extent.has_bar) = (measure.label_width(&self.label), true);
        self
    }
}
