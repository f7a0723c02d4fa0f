//! A laid-out derivation. Its pieces become tokens one at a time, so output can be streamed.

use std::rc::Rc;

use super::geometry::{Arrangement, Extent, Shape};
use super::names::NameTable;
use super::rows::{Content, Mark, Rows};
use super::wrap::{Line, pack};
use super::{Choices, Measure, place};
use crate::diagnostic::{Diagnostic, grouped};
use crate::engine::{Derivation, Outcome};
use crate::notation::{Formula, Name, Printer, Subscript, Token, words};
use crate::term::Symbol;

pub(crate) struct Document<'a, M> {
    pub derivation: &'a Derivation<'a>,
    pub choices: Choices,
    pub rows: Rows,
    pub names: NameTable,
    pub(super) piece_letter: Rc<str>,
    /// The first row of each piece, in reading order.
    pub(super) pieces: Vec<usize>,
    /// The size of the judgements.
    pub measure: &'a M,
    pub legend_measure: &'a M,
    pub width: f32,
    pub height: f32,
    pub warnings: Vec<Diagnostic>,
}

/// One piece of the tree, ready to be written.
pub(crate) struct Figure<'a> {
    /// `T₁`; the first piece has no name.
    pub name: Option<Token<'a>>,
    /// Conclusion first, then premises from left to right.
    pub nodes: Vec<FigureNode<'a>>,
    /// The numbered side conditions.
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

/// What a piece spends its spare room on.
#[derive(Clone, Copy)]
struct Comforts {
    conditions_beside: bool,
    /// A reference to another piece stands on that piece's conclusion.
    cites_conclusions: bool,
}

impl<'a, M> Document<'a, M> {
    pub fn printer(&self) -> Printer<'a, '_> {
        Printer::new(self.derivation.course, &self.derivation.terms, &self.names.all)
    }

    pub fn formula(&self, row: usize) -> Formula<'a> {
        let dots = || vec![Token::Symbol(Symbol::Dots)];
        let dots_and = |prose: &str| [dots(), vec![Token::Space], words(prose)].concat();
        match self.rows.content(row) {
            Content::Inference(node) | Content::Claim(node) => {
                self.printer().conclusion(self.derivation, node)
            }
            Content::Mark(Mark::Cut) => dots().into(),
            Content::Mark(Mark::Iterations(count)) => {
                dots_and(&format!("{} iterations", grouped(count as u64))).into()
            }
            Content::Mark(Mark::Open(Outcome::Stuck)) => words("stuck").into(),
            Content::Mark(Mark::Open(Outcome::Loops)) => dots_and("loops").into(),
            Content::Mark(Mark::Open(_)) => dots_and("unfinished").into(),
        }
    }

    /// The rule's label, or a question mark while the rule is undecided.
    pub fn rule_label(&self, row: usize) -> Option<Token<'a>> {
        let Content::Inference(node) = self.rows.content(row) else { return None };
        let label = |rule| self.printer().label(rule);
        self.choices
            .labels
            .then(|| self.derivation.tree.rule(node).map_or(Token::Symbol(Symbol::Question), label))
    }

    pub(super) fn has_note(&self, row: usize) -> bool {
        let has_conditions = |node| self.derivation.conditions(node).next().is_some();
        self.choices.conditions
            && matches!(self.rows.content(row), Content::Inference(node) if has_conditions(node))
    }

    /// The row's side conditions, between commas.
    pub fn conditions(&self, row: usize) -> Vec<Token<'a>> {
        let node = self.rows.content(row).node().filter(|_| self.has_note(row));
        let conditions =
            node.map(|node| self.printer().conditions(self.derivation, node)).unwrap_or_default();
        conditions.join(&[Token::Symbol(Symbol::Comma), Token::Space][..])
    }

    fn reference(&self, index: usize) -> Token<'a> {
        Token::Name(Name { letter: self.piece_letter.clone(), subscript: Subscript::Index(index) })
    }

    fn label(&self, row: usize, remark: Vec<Token<'a>>) -> Vec<Token<'a>> {
        let mut label: Vec<_> = self.rule_label(row).into_iter().collect();
        label.extend((!label.is_empty() && !remark.is_empty()).then_some(Token::Space));
        label.extend(remark);
        label
    }
}

impl<'a, M: Measure> Document<'a, M> {
    fn node(&self, formula: Formula<'a>, label: Vec<Token<'a>>, has_bar: bool) -> FigureNode<'a> {
        let (width, height) =
            (self.measure.width(&formula.tokens), self.measure.height(&formula.tokens));
        let extent = Extent { width, height, label: self.measure.label_width(&label), has_bar };
        FigureNode { formula, label, extent, premises: 0, depth: 0 }
    }

    fn row_node(&self, row: usize, remark: Vec<Token<'a>>) -> FigureNode<'a> {
        self.node(
            self.formula(row),
            self.label(row, remark),
            matches!(self.rows.content(row), Content::Inference(_)),
        )
    }

    /// A row at its narrowest: with the number of a note for its side conditions.
    pub(super) fn extent(&self, row: usize) -> Extent {
        self.row_node(row, if self.has_note(row) { note_number(1) } else { Vec::new() }).extent
    }

    pub(super) fn reference_extent(&self, index: usize) -> Extent {
        self.node(vec![self.reference(index)].into(), Vec::new(), false).extent
    }

    /// Whether a piece fits that was measured with one digit for each of its `notes`.
    pub(super) fn fits(&self, shape: Shape, notes: usize) -> bool {
        let geometry = self.measure.geometry();
        let longer_numbers = match notes {
            10.. if geometry.arrangement != Arrangement::Separate => {
                let growth = self.measure.label_width(&note_number(notes))
                    - self.measure.label_width(&note_number(1));
                (notes - 9) as f32 * growth
            }
            _ => 0.0,
        };
        shape.width + longer_numbers + geometry.margin <= self.width
            && shape.height <= self.height
            && shape.depth <= geometry.max_depth
    }

    pub fn figures(&self) -> impl Iterator<Item = Figure<'a>> {
        (0..self.pieces.len()).map(|index| self.figure(index))
    }

    fn figure(&self, index: usize) -> Figure<'a> {
        let plain = self
            .figure_with(index, Comforts { conditions_beside: false, cites_conclusions: false });
        let next_piece = self.pieces.get(index + 1);
        let has_references = next_piece.is_some_and(|&row| row < self.rows.end(self.pieces[index]))
            && self.measure.geometry().arrangement != Arrangement::Indented;
        let roomier = [(true, true), (true, false), (false, true)]
            .into_iter()
            .filter(|&(beside, cites)| {
                (!beside || !plain.notes.is_empty()) && (!cites || has_references)
            })
            .map(|(conditions_beside, cites_conclusions)| {
                self.figure_with(index, Comforts { conditions_beside, cites_conclusions })
            })
            .find(|figure| self.fits(figure.shape, 0));
        roomier.unwrap_or(plain)
    }

    fn figure_with(&self, index: usize, comforts: Comforts) -> Figure<'a> {
        let (mut nodes, mut notes) = (Vec::new(), Vec::new());
        let mut pending = vec![(self.pieces[index], 0)];
        while let Some((row, depth)) = pending.pop() {
            if let (Ok(other), 1..) = (self.pieces.binary_search(&row), depth) {
                let cited = comforts
                    .cites_conclusions
                    .then(|| self.node(self.formula(row), Vec::new(), false));
                nodes.extend(cited.map(|node| FigureNode { premises: 1, depth, ..node }));
                let reference = self.node(vec![self.reference(other)].into(), Vec::new(), false);
                nodes.push(FigureNode {
                    depth: depth + usize::from(comforts.cites_conclusions),
                    ..reference
                });
                continue;
            }
            let mut remark = self.conditions(row);
            if !remark.is_empty() && !comforts.conditions_beside {
                let number = note_number(notes.len() + 1);
                notes.push(
                    [number.clone(), vec![Token::Space], std::mem::replace(&mut remark, number)]
                        .concat(),
                );
            }
            let first = pending.len();
            pending.extend(self.rows.above(row).map(|premise| (premise, depth + 1)));
            pending[first..].reverse();
            nodes.push(FigureNode {
                premises: pending.len() - first,
                depth,
                ..self.row_node(row, remark)
            });
        }
        let sizes: Vec<_> = nodes.iter().map(|node| (node.extent, node.premises)).collect();
        Figure {
            name: (index > 0).then(|| self.reference(index)),
            shape: place(self.measure.geometry(), &sizes)[0].shape,
            notes: pack(notes.into_iter(), self.measure, self.width),
            nodes,
        }
    }
}

/// `(1)`
fn note_number<'a>(number: usize) -> Vec<Token<'a>> {
    vec![
        Token::Symbol(Symbol::OpenRound),
        Token::Number(number.to_string().into()),
        Token::Symbol(Symbol::CloseRound),
    ]
}
