//! Which pieces differ only in their digits, so that a format can copy them from a stencil.

use crate::course::Slot;
use crate::layout::document::Title;
use crate::layout::stencils::row_classes::digits;
use crate::layout::stencils::stencil::{MAX_KIND_LENGTH, Outline, Stencils};
use crate::layout::tree::piece::{Member, StandIns};
use crate::layout::{Document, Figure, Measure};

/// Where one of a piece's numbers comes from.
#[derive(Clone, Copy)]
enum Source {
    Slot { row: usize, slot: Slot },
    Title { piece: usize },
}

impl<'a, M: Measure> Document<'a, M> {
    /// Hands `take` what `write` makes of each piece, which must not depend on its digits' values.
    pub fn write_pieces<T, E>(
        &self,
        write: impl Fn(&Figure<'a>) -> Result<(String, T), E>,
        mut take: impl FnMut(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut stencils, mut outline) = (Stencils::new(), Outline::default());
        // A piece may be named by its program, and a stand-in might be a number with a name.
        let has_copies = self.piece_word().is_none() && !self.looks.names_numbers;
        for index in 0..self.pieces.len() {
            outline.clear();
            let Outline { kind, numbers } = &mut outline;
            let is_known =
                has_copies && self.survey(index, kind, |_, own| numbers.push(own)).is_some();
            let written = |numbers: Option<&[usize]>| {
                let stand_ins = numbers.map(|own| self.stand_ins(index, own)).unwrap_or_default();
                write(&self.figure(index, &stand_ins))
            };
            stencils.write(is_known.then_some(&outline), written, &mut take)?;
        }
        Ok(())
    }

    /// Finds a piece's kind, and tells of each of its numbers. `None` if it is like no other.
    fn survey(
        &self,
        index: usize,
        kind: &mut Vec<u64>,
        mut tell: impl FnMut(Source, usize),
    ) -> Option<()> {
        for Member { row, other_piece } in self.members(index) {
            let look = self.looks.of(row).filter(|_| kind.len() < MAX_KIND_LENGTH)?;
            let mut title_digits = 0;
            if let Some(piece) = other_piece.or(kind.is_empty().then_some(index)) {
                let Title::Part(Some(number)) = self.titles[piece] else { return None };
                tell(Source::Title { piece }, number);
                title_digits = digits(number);
            }
            let slots = self.case.tree.slots(self.rows.content(row).instance()?.0);
            for &slot in self.looks.varying_slots(look) {
                tell(Source::Slot { row, slot }, self.names.number(slots[slot])?);
            }
            let above = if other_piece.is_some() { 0 } else { self.rows.above(row).count() as u64 };
            kind.push(u64::from(look.0) << 16 | u64::from(title_digits) << 8 | above);
        }
        Some(())
    }

    fn stand_ins(&self, index: usize, numbers: &[usize]) -> StandIns {
        let (mut stand_ins, mut sources) = (StandIns::default(), Vec::new());
        self.survey(index, &mut Vec::new(), |source, _| sources.push(source));
        for (source, &number) in sources.into_iter().zip(numbers) {
            match source {
                Source::Title { piece } => _ = stand_ins.numbers.insert(piece, number),
                Source::Slot { row, slot } => {
                    let slots =
                        stand_ins.slots.entry(row).or_insert_with(|| self.slots(row).to_vec());
                    slots[slot] = slots[slot].with_digits(number as u32);
                }
            }
        }
        stand_ins
    }
}
