//! Prints one piece of a document as a figure.
//!
//! The cuts were chosen with every row at its narrowest, so a piece often has width to spare. That
//! goes first to side conditions, which move from their notes to beside their bars. Then it goes to
//! *citing*: showing the conclusion of another piece beneath the reference to it.

use rustc_hash::FxHashMap;

use super::figure::{Figure, FigureNode, Origin};
use crate::layout::document::{Document, in_brackets};
use crate::layout::measure::{Arrangement, Measure, pack};
use crate::notation::Token;
use crate::term::Term;

/// What a piece shows beyond the least that it must.
#[derive(Clone, Copy)]
struct Extras {
    /// Side conditions stand beside their bars, and not in notes.
    conditions_beside: bool,
    /// A reference to another piece stands on that piece's conclusion.
    cites_conclusions: bool,
}

/// The extras to try, from the most preferred.
const PREFERRED_EXTRAS: [Extras; 3] = [
    Extras { conditions_beside: true, cites_conclusions: true },
    Extras { conditions_beside: true, cites_conclusions: false },
    Extras { conditions_beside: false, cites_conclusions: true },
];

/// Values to print in place of a piece's real ones. They are empty except while a stencil is made.
#[derive(Default)]
pub(in crate::layout) struct StandIns {
    /// The values to print a row from, by the index of the row.
    pub slots: FxHashMap<usize, Vec<Term>>,
    /// The number in a piece's title, by the index of the piece.
    pub title_numbers: FxHashMap<usize, usize>,
}

/// A row that a piece shows, or refers to.
#[derive(Clone, Copy)]
pub(in crate::layout) struct PieceRow {
    pub row: usize,
    /// The piece that begins at this row, if the row is cut off.
    pub other_piece: Option<usize>,
}

impl<'a, M: Measure> Document<'a, M> {
    /// Prints the pieces in reading order, each only when it is asked for.
    pub fn figures(&self) -> impl Iterator<Item = Figure<'a>> {
        (0..self.pieces.len()).map(|piece| self.figure(piece, &StandIns::default()))
    }

    /// The rows of a piece, in order. Of a subtree that is cut off, it gives only the first row.
    pub(in crate::layout) fn piece_rows(&self, piece: usize) -> impl Iterator<Item = PieceRow> {
        let (mut next_row, mut next_piece) = (self.pieces[piece], piece + 1);
        let end = self.rows.subtree_end(next_row);
        std::iter::from_fn(move || {
            if next_row >= end {
                return None;
            }
            let row = next_row;
            if self.pieces.get(next_piece) != Some(&row) {
                next_row += 1;
                return Some(PieceRow { row, other_piece: None });
            }
            let other_piece = Some(next_piece);
            next_row = self.rows.subtree_end(row);
            if next_row < end {
                // Skip all the pieces of that subtree. They cannot be more than its rows.
                let bound = self.pieces.len().min(next_piece + next_row - row);
                let candidates = &self.pieces[next_piece..bound];
                next_piece += candidates.partition_point(|&first_row| first_row < next_row);
            }
            Some(PieceRow { row, other_piece })
        })
    }

    /// Prints a piece with as many extras as fit.
    pub(in crate::layout) fn figure(&self, piece: usize, stand_ins: &StandIns) -> Figure<'a> {
        let has_remarks = self
            .piece_rows(piece)
            .any(|PieceRow { row, other_piece }| other_piece.is_none() && self.has_remark(row));
        let can_move_conditions =
            has_remarks && self.measure.geometry().arrangement != Arrangement::Indented;
        let must_cite = self.choices.cites;
        let can_cite = self.piece_rows(piece).any(|piece_row| piece_row.other_piece.is_some())
            && self.is_drawn()
            && self.lemma_word().is_none();
        for extras in PREFERRED_EXTRAS {
            let suits_conditions = can_move_conditions || !extras.conditions_beside;
            let suits_references =
                if extras.cites_conclusions { must_cite || can_cite } else { !must_cite };
            if suits_conditions && suits_references {
                let figure = self.figure_with(piece, extras, stand_ins);
                // The figure was measured with its notes' real numbers, so they need no allowance.
                if self.fits(figure.shape, 0) {
                    return figure;
                }
            }
        }
        let least = Extras { conditions_beside: false, cites_conclusions: must_cite };
        self.figure_with(piece, least, stand_ins)
    }

    fn figure_with(&self, piece: usize, extras: Extras, stand_ins: &StandIns) -> Figure<'a> {
        let title = |piece| self.title(piece, stand_ins.title_numbers.get(&piece).copied());
        let (mut nodes, mut notes) = (Vec::new(), Vec::new());
        // Where the subtree of each row beneath the current one ends. Their number is its depth.
        let mut ancestor_ends: Vec<usize> = Vec::new();
        for PieceRow { row, other_piece } in self.piece_rows(piece) {
            while ancestor_ends.pop_if(|&mut end| end <= row).is_some() {}
            let (mut depth, node) = (ancestor_ends.len(), self.rows.content(row).node());
            let slots = stand_ins.slots.get(&row).map_or_else(|| self.slots(row), Vec::as_slice);
            let bare_node = || FigureNode::bare(self.formula_with(row, slots), self.measure);
            if let Some(other_piece) = other_piece {
                if extras.cites_conclusions {
                    let origin = node.map_or(Origin::Other, Origin::Cited);
                    nodes.push(FigureNode { premises: 1, depth, origin, ..bare_node() });
                    depth += 1;
                }
                nodes.push(FigureNode {
                    depth,
                    origin: Origin::Reference(other_piece),
                    ..FigureNode::bare(title(other_piece), self.measure)
                });
                continue;
            }
            let mut remark = self.remark_with(row, slots);
            let has_note = !remark.is_empty() && !extras.conditions_beside;
            if has_note {
                let number = notes.len() + 1;
                notes.push([in_brackets(number), vec![Token::Space], remark].concat());
                remark = self.note_mark(row, number);
            }
            ancestor_ends.push(self.rows.subtree_end(row));
            nodes.push(FigureNode {
                premises: self.rows.above(row).count(),
                depth,
                origin: node.map_or(Origin::Other, Origin::Step),
                has_note,
                ..self.add_bar(row, bare_node(), remark)
            });
        }
        let notes = pack(notes.into_iter(), self.measure, self.width).collect();
        Figure::new(title(piece), nodes, notes, self.measure)
    }
}
