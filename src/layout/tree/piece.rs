//! One piece of a document as a figure, with as many comforts as fit.

use rustc_hash::FxHashMap;

use crate::layout::document::in_brackets;
use crate::layout::measure::wrap::pack;
use crate::layout::{Arrangement, Document, Figure, FigureNode, Measure, Origin};
use crate::notation::Token;
use crate::term::Term;

/// What a piece spends its spare room on.
#[derive(Clone, Copy)]
struct Comforts {
    conditions_beside: bool,
    /// A reference to another piece stands on that piece's conclusion.
    cites_conclusions: bool,
}

/// What to print in place of a piece's own values.
#[derive(Default)]
pub(in crate::layout) struct StandIns {
    /// By row.
    pub slots: FxHashMap<usize, Vec<Term>>,
    /// By piece, the number in its name.
    pub numbers: FxHashMap<usize, usize>,
}

/// A row of a piece, or the first row of another piece that stands there.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Member {
    pub row: usize,
    pub other_piece: Option<usize>,
}

impl<'a, M: Measure> Document<'a, M> {
    pub fn figures(&self) -> impl Iterator<Item = Figure<'a>> {
        (0..self.pieces.len()).map(|index| self.figure(index, &StandIns::default()))
    }

    /// Conclusion first, then premises from left to right.
    pub(in crate::layout) fn members(&self, index: usize) -> impl Iterator<Item = Member> {
        let (mut next, mut piece) = (self.pieces[index], index + 1);
        let end = self.rows.end(next);
        std::iter::from_fn(move || {
            let row = Some(next).filter(|&own| own < end)?;
            if self.pieces.get(piece) != Some(&row) {
                next += 1;
                return Some(Member { row, other_piece: None });
            }
            let other_piece = Some(piece);
            next = self.rows.end(row);
            if next < end {
                let within = &self.pieces[piece..self.pieces.len().min(piece + next - row)];
                piece += within.partition_point(|&own| own < next);
            }
            Some(Member { row, other_piece })
        })
    }

    pub(in crate::layout) fn figure(&self, index: usize, stand_ins: &StandIns) -> Figure<'a> {
        let plain = Comforts { conditions_beside: false, cites_conclusions: self.choices.cites };
        let has_notes =
            self.members(index).any(|own| own.other_piece.is_none() && self.has_note(own.row));
        let can_cite = self.members(index).any(|own| own.other_piece.is_some())
            && self.is_drawn()
            && self.piece_word().is_none();
        let roomier = [(true, true), (true, false), (false, true)]
            .into_iter()
            .filter(|&(beside, cites)| {
                (!beside
                    || has_notes && self.measure.geometry().arrangement != Arrangement::Indented)
                    && if self.choices.cites { cites } else { !cites || can_cite }
            })
            .map(|(conditions_beside, cites_conclusions)| {
                self.figure_with(
                    index,
                    Comforts { conditions_beside, cites_conclusions },
                    stand_ins,
                )
            })
            .find(|figure| self.fits(figure.shape, 0));
        roomier.unwrap_or_else(|| self.figure_with(index, plain, stand_ins))
    }

    fn figure_with(&self, index: usize, comforts: Comforts, stand_ins: &StandIns) -> Figure<'a> {
        let title = |piece| self.title(piece, stand_ins.numbers.get(&piece).copied());
        let (mut nodes, mut notes) = (Vec::new(), Vec::new());
        // The end of each row beneath this one.
        let mut ends: Vec<usize> = Vec::new();
        for Member { row, other_piece } in self.members(index) {
            while ends.pop_if(|&mut end| end <= row).is_some() {}
            let (depth, node) = (ends.len(), self.rows.content(row).node());
            let slots = stand_ins.slots.get(&row).map_or_else(|| self.slots(row), Vec::as_slice);
            let bare = || FigureNode::bare(self.formula_with(row, slots), self.measure);
            if let Some(other) = other_piece {
                let origin = node.map_or(Origin::Other, Origin::Cited);
                let cited = comforts.cites_conclusions.then(bare);
                nodes.extend(cited.map(|own| FigureNode { premises: 1, depth, origin, ..own }));
                nodes.push(FigureNode {
                    depth: depth + usize::from(comforts.cites_conclusions),
                    origin: Origin::Reference(other),
                    ..FigureNode::bare(title(other), self.measure)
                });
                continue;
            }
            let mut remark = self.conditions_with(row, slots);
            let has_note = !remark.is_empty() && !comforts.conditions_beside;
            if has_note {
                let number = notes.len() + 1;
                let note = std::mem::replace(&mut remark, self.note_mark(row, number));
                notes.push([in_brackets(number), vec![Token::Space], note].concat());
            }
            ends.push(self.rows.end(row));
            nodes.push(FigureNode {
                premises: self.rows.above(row).count(),
                depth,
                origin: node.map_or(Origin::Other, Origin::Step),
                has_note,
                ..self.with_bar(row, bare(), remark)
            });
        }
        let notes = pack(notes.into_iter(), self.measure, self.width).collect();
        Figure::new(title(index), nodes, notes, self.measure)
    }
}
