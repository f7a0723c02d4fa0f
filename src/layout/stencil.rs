//! Writes pieces that differ only in their digits by copying one's text, and filling in the others'.
//!
//! The places of the digits are found by writing the piece with stand-ins for its numbers, so the
//! format need know nothing of them. A stencil is used only if it gives the piece's own text.

use rustc_hash::FxHashMap;

use super::document::Title;
use super::looks::digits;
use super::piece::StandIns;
use super::{Document, Figure, Measure};
use crate::course::Slot;

/// A stencil takes a few writings to make, so it waits for this many pieces of its kind.
const WORTH_A_STENCIL: usize = 4;

// Bounds on the memory for stencils.
const MAX_KINDS: usize = 2_000;
const MAX_ROWS: usize = 200;
const MAX_BYTES: usize = 20_000;

/// The digits 1 to 8 spell which number a stand-in is for, and 9 only shows where they all are.
const BASE: usize = 8;

/// For each row its look, how many stand on it, and the digits in its name if it begins a piece.
type Kind = Vec<[u16; 3]>;

/// Where one of a piece's numbers comes from.
#[derive(Clone, Copy)]
enum Source {
    Slot { row: usize, slot: Slot },
    Title { piece: usize },
}

struct Stencil<T> {
    text: Vec<u8>,
    holes: Vec<Hole>,
    /// What else the format has said of the piece.
    facts: T,
}

struct Hole {
    start: usize,
    end: usize,
    /// An index into the piece's numbers.
    number: usize,
}

enum Entry<T> {
    Seen(usize),
    Made(Stencil<T>),
    Unfit,
}

impl<T> Stencil<T> {
    fn fill(&mut self, numbers: &[usize]) {
        for hole in &self.holes {
            let mut rest = numbers[hole.number];
            for digit in self.text[hole.start..hole.end].iter_mut().rev() {
                *digit = b'0' + (rest % 10) as u8;
                rest /= 10;
            }
        }
    }
}

impl<'a, M: Measure> Document<'a, M> {
    /// Hands `take` what `write` makes of each piece, which must not depend on its digits' values.
    pub fn write_pieces<T, E>(
        &self,
        write: impl Fn(&Figure<'a>) -> Result<(String, T), E>,
        mut take: impl FnMut(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut entries: FxHashMap<Kind, Entry<T>> = FxHashMap::default();
        let (mut kind, mut numbers) = (Kind::new(), Vec::new());
        for index in 0..self.pieces.len() {
            numbers.clear();
            let is_known = self.survey(index, &mut kind, |_, own| numbers.push(own)).is_some();
            let entry = is_known.then(|| entries.get_mut(&kind)).flatten();
            if let Some(Entry::Made(stencil)) = entry {
                stencil.fill(&numbers);
                take(&stencil.text, &stencil.facts)?;
                continue;
            }
            let (text, facts) = write(&self.figure(index, &StandIns::default()))?;
            take(text.as_bytes(), &facts)?;
            match entry {
                Some(Entry::Seen(times)) if *times + 1 < WORTH_A_STENCIL => *times += 1,
                Some(entry @ Entry::Seen(_)) => {
                    let write = |figure: &Figure<'a>| Some(write(figure).ok()?.0);
                    *entry =
                        self.stencil(index, (text, facts), write).map_or(Entry::Unfit, Entry::Made);
                }
                None if is_known => {
                    if entries.len() >= MAX_KINDS {
                        entries.clear();
                    }
                    entries.insert(kind.clone(), Entry::Seen(1));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Finds a piece's kind, and tells of each of its numbers. `None` if it is like no other.
    fn survey(
        &self,
        index: usize,
        kind: &mut Kind,
        mut tell: impl FnMut(Source, usize),
    ) -> Option<()> {
        kind.clear();
        // A piece may be named by its program, and a stand-in might be a number with a name.
        if self.piece_word().is_some() || self.looks.names_numbers {
            return None;
        }
        for member in self.members(index) {
            let row = member.row;
            let look = self.looks.of(row).filter(|_| kind.len() < MAX_ROWS)?;
            let mut title_digits = 0;
            if let Some(piece) = member.other_piece.or(kind.is_empty().then_some(index)) {
                let Title::Part(Some(number)) = self.titles[piece] else { return None };
                tell(Source::Title { piece }, number);
                title_digits = digits(number);
            }
            let slots = self.case.tree.slots(self.rows.content(row).instance()?.0);
            for &slot in self.looks.varying_slots(look) {
                tell(Source::Slot { row, slot }, self.names.number(slots[slot])?);
            }
            kind.push([look.0, self.rows.above(row).count() as u16, title_digits.into()]);
        }
        Some(())
    }

    fn stencil<T>(
        &self,
        index: usize,
        (text, facts): (String, T),
        write: impl Fn(&Figure<'a>) -> Option<String>,
    ) -> Option<Stencil<T>> {
        let mut sources = Vec::new();
        self.survey(index, &mut Kind::new(), |source, number| sources.push((source, number)))?;
        let written = |digit: &dyn Fn(usize) -> usize| {
            let figure = self.figure(index, &self.stand_ins(&sources, digit));
            write(&figure).filter(|own| own.len() == text.len() && own.len() <= MAX_BYTES)
        };
        let marked = written(&|_| BASE + 1)?.into_bytes();
        // For each byte that is a digit of one of the numbers, which one.
        let mut owners: Vec<Option<usize>> = vec![None; marked.len()];
        for place in (0..=sources.len().ilog(BASE)).map(|own| BASE.pow(own)) {
            let spelled = written(&|number| 1 + number / place % BASE)?;
            for ((owner, own), mark) in owners.iter_mut().zip(spelled.bytes()).zip(&marked) {
                if own != *mark {
                    *owner.get_or_insert(0) += place * usize::from(own.checked_sub(b'1')?);
                }
            }
        }
        let (mut holes, mut start) = (Vec::new(), 0);
        for run in owners.chunk_by(|one, next| one == next) {
            if let Some(number) = run[0] {
                // A number that is broken over two lines has no one place.
                (run.len() == usize::from(digits(sources.get(number)?.1))).then_some(())?;
                holes.push(Hole { start, end: start + run.len(), number });
            }
            start += run.len();
        }
        let mut stencil = Stencil { text: marked, holes, facts };
        let numbers: Vec<_> = sources.iter().map(|&(_, own)| own).collect();
        stencil.fill(&numbers);
        (stencil.text == text.as_bytes()).then_some(stencil)
    }

    /// Each number with all its digits replaced by the one that `digit` gives for its index.
    fn stand_ins(&self, sources: &[(Source, usize)], digit: &dyn Fn(usize) -> usize) -> StandIns {
        let mut stand_ins = StandIns::default();
        for (index, &(source, number)) in sources.iter().enumerate() {
            let number = (0..digits(number)).fold(0, |own, _| 10 * own + digit(index));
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
