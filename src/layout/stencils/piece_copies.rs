//! Writes a document's pieces through stencils (see `stencil.rs`). Two pieces have the same pattern
//! if their rows have the same classes and stand on each other in the same way.

use super::row_classes::digit_count;
use super::stencil::{Fingerprint, MAX_PATTERN_LENGTH, Stencils};
use crate::course::Slot;
use crate::layout::document::{Document, Title};
use crate::layout::measure::Measure;
use crate::layout::tree::{Figure, PieceRow, StandIns};

/// Where one of a piece's numbers comes from.
#[derive(Clone, Copy)]
enum NumberSource {
    /// It is an integer, or the number of a state, among the values that a row is printed from.
    Slot { row: usize, slot: Slot },
    /// It is the number in the title of this piece, or of one that it refers to.
    Title { piece: usize },
}

impl<'a, M: Measure> Document<'a, M> {
    /// Hands the text of each piece to `emit`, in order.
    ///
    /// `render` gives a figure's text, and anything else that the format wants to know of it, such as
    /// its height. It is not called for every piece, so it must treat all digits alike.
    pub fn write_pieces<T, E>(
        &self,
        render: impl Fn(&Figure<'a>) -> Result<(String, T), E>,
        mut emit: impl FnMut(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut stencils, mut fingerprint) = (Stencils::new(), Fingerprint::default());
        // A title that quotes a program is not part of the pattern. And where some integer has a name,
        // a stand-in might happen to be that integer.
        let may_copy = self.lemma_word().is_none() && !self.row_classes.has_named_integers;
        for piece in 0..self.pieces.len() {
            fingerprint.clear();
            let Fingerprint { pattern, numbers } = &mut fingerprint;
            let has_pattern = may_copy
                && self.scan_piece(piece, pattern, |_, number| numbers.push(number)).is_some();
            let render_with = |numbers: Option<&[usize]>| {
                let stand_ins = numbers.map(|numbers| self.stand_ins(piece, numbers));
                render(&self.figure(piece, &stand_ins.unwrap_or_default()))
            };
            stencils.write(has_pattern.then_some(&fingerprint), render_with, &mut emit)?;
        }
        Ok(())
    }

    /// Appends a piece's pattern to `pattern`, and calls `on_number` for each of its numbers. Returns
    /// `None` if the piece cannot be copied: it is a main piece, is too long, or has a row without a
    /// class.
    fn scan_piece(
        &self,
        piece: usize,
        pattern: &mut Vec<u64>,
        mut on_number: impl FnMut(NumberSource, usize),
    ) -> Option<()> {
        for PieceRow { row, other_piece } in self.piece_rows(piece) {
            let class =
                self.row_classes.of_row(row).filter(|_| pattern.len() < MAX_PATTERN_LENGTH)?;
            // The first row brings this piece's title, and a row that is cut off brings another's.
            let mut title_digits = 0;
            if let Some(titled) = other_piece.or(pattern.is_empty().then_some(piece)) {
                let Title::CutOff(Some(number)) = self.titles[titled] else { return None };
                on_number(NumberSource::Title { piece: titled }, number);
                title_digits = digit_count(number);
            }
            let slots = self.case.tree.slots(self.rows.content(row).source_node()?);
            for &slot in self.row_classes.varying_slots(class) {
                let number = self.names.printed_number(slots[slot])?;
                on_number(NumberSource::Slot { row, slot }, number);
            }
            let premise_count =
                if other_piece.is_some() { 0 } else { self.rows.above(row).count() as u64 };
            pattern.push(u64::from(class.0) << 16 | u64::from(title_digits) << 8 | premise_count);
        }
        Some(())
    }

    /// What to print so that a piece shows the given numbers, in the order of [`Self::scan_piece`].
    fn stand_ins(&self, piece: usize, numbers: &[usize]) -> StandIns {
        let (mut stand_ins, mut sources) = (StandIns::default(), Vec::new());
        self.scan_piece(piece, &mut Vec::new(), |source, _| sources.push(source));
        for (source, &number) in sources.into_iter().zip(numbers) {
            match source {
                NumberSource::Title { piece } => {
                    stand_ins.title_numbers.insert(piece, number);
                }
                NumberSource::Slot { row, slot } => {
                    let slots =
                        stand_ins.slots.entry(row).or_insert_with(|| self.slots(row).to_vec());
                    slots[slot] = slots[slot].with_digits(number as u32);
                }
            }
        }
        stand_ins
    }
}
