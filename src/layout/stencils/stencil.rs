//! Writes texts that differ only in their digits by copying one, and filling in the others' digits.
//!
//! The places of the digits are found by writing the text with stand-ins for its numbers, so the
//! format need know nothing of them. A stencil is used only if it gives the first text back.

use rustc_hash::FxHashMap;

use crate::layout::stencils::row_classes::digits;

/// A stencil takes a few writings to make, so it waits for this many texts of its kind.
const WORTH_A_STENCIL: usize = 4;

// Bounds on the memory for stencils.
const MAX_KINDS: usize = 2_000;
const MAX_BYTES: usize = 20_000;
pub(in crate::layout) const MAX_KIND_LENGTH: usize = 200;

/// The digits 1 to 8 spell which number a stand-in is for, and 9 only shows where they all are.
const BASE: usize = 8;

/// What one text is made from.
#[derive(Default)]
pub(in crate::layout) struct Outline {
    /// All that decides the text but its digits, and so also how many each number has.
    pub kind: Vec<u64>,
    pub numbers: Vec<usize>,
}

/// `T` is what else the format says of a text.
pub(in crate::layout) struct Stencils<T>(FxHashMap<Vec<u64>, Entry<T>>);

enum Entry<T> {
    Seen(usize),
    Made(Stencil, T),
    Unfit,
}

struct Stencil {
    text: Vec<u8>,
    holes: Vec<Hole>,
}

struct Hole {
    start: usize,
    end: usize,
    /// An index into the numbers.
    number: usize,
}

impl Outline {
    pub fn clear(&mut self) {
        self.kind.clear();
        self.numbers.clear();
    }
}

impl<T> Stencils<T> {
    pub fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// Hands `take` what `write` gives for a text's own numbers, which `None` stands for. A text
    /// without an outline is like no other.
    pub fn write<E>(
        &mut self,
        outline: Option<&Outline>,
        write: impl Fn(Option<&[usize]>) -> Result<(String, T), E>,
        take: impl FnOnce(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(Outline { kind, numbers }) =
            outline.filter(|own| own.kind.len() <= MAX_KIND_LENGTH)
        else {
            return write(None).and_then(|(text, facts)| take(text.as_bytes(), &facts));
        };
        let entry = self.0.get_mut(kind);
        if let Some(Entry::Made(stencil, facts)) = entry {
            return take(stencil.fill(numbers), facts);
        }
        let (text, facts) = write(None)?;
        take(text.as_bytes(), &facts)?;
        match entry {
            Some(Entry::Seen(times)) if *times + 1 < WORTH_A_STENCIL => *times += 1,
            Some(entry @ Entry::Seen(_)) => {
                let stencil = Stencil::new(&text, numbers, |own| Some(write(Some(own)).ok()?.0));
                *entry = stencil.map_or(Entry::Unfit, |own| Entry::Made(own, facts));
            }
            Some(_) => {}
            None => {
                if self.0.len() >= MAX_KINDS {
                    self.0.clear();
                }
                self.0.insert(kind.clone(), Entry::Seen(1));
            }
        }
        Ok(())
    }
}

impl Stencil {
    fn new(
        text: &str,
        numbers: &[usize],
        write: impl Fn(&[usize]) -> Option<String>,
    ) -> Option<Self> {
        let written = |digit: &dyn Fn(usize) -> usize| {
            let repeated =
                |(index, &own)| (0..digits(own)).fold(0, |all, _| 10 * all + digit(index));
            let stand_ins: Vec<_> = numbers.iter().enumerate().map(repeated).collect();
            write(&stand_ins).filter(|own| own.len() == text.len() && own.len() <= MAX_BYTES)
        };
        let marked = written(&|_| BASE + 1)?.into_bytes();
        // For each byte that is a digit of one of the numbers, which one.
        let mut owners: Vec<Option<usize>> = vec![None; marked.len()];
        for place in (0..=numbers.len().max(1).ilog(BASE)).map(|own| BASE.pow(own)) {
            let spelled = written(&|index| 1 + index / place % BASE)?;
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
                (run.len() == usize::from(digits(*numbers.get(number)?))).then_some(())?;
                holes.push(Hole { start, end: start + run.len(), number });
            }
            start += run.len();
        }
        let mut stencil = Self { text: marked, holes };
        (stencil.fill(numbers) == text.as_bytes()).then_some(stencil)
    }

    fn fill(&mut self, numbers: &[usize]) -> &[u8] {
        for hole in &self.holes {
            let mut rest = numbers[hole.number] as u32;
            for digit in self.text[hole.start..hole.end].iter_mut().rev() {
                *digit = b'0' + (rest % 10) as u8;
                rest /= 10;
            }
        }
        &self.text
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::{Outline, Stencils};

    /// How many writings it takes to get the right text for each of 100 lists of numbers.
    fn writings(text: impl Fn(&[usize]) -> String) -> usize {
        let (mut stencils, count) = (Stencils::new(), Cell::new(0));
        for round in 0..100 {
            let numbers: Vec<_> = (0..70).map(|own| 100 + own * round % 900).collect();
            let outline = Outline { kind: vec![1], numbers: numbers.clone() };
            let write = |own: Option<&[usize]>| {
                count.set(count.get() + 1);
                Ok((text(own.unwrap_or(&numbers)), ()))
            };
            let is_right =
                |own: &[u8], _: &()| (own == text(&numbers).as_bytes()).then_some(()).ok_or(round);
            assert_eq!(stencils.write(Some(&outline), write, is_right), Ok(()));
        }
        count.get()
    }

    #[test]
    fn equal_numbers_and_constants_are_told_apart() {
        assert_eq!(writings(|own| format!("100 999 111 {own:?} {}", own[69])), 8);
    }

    #[test]
    fn a_text_that_breaks_or_respells_its_numbers_is_written_each_time() {
        assert!(writings(|own| format!("{}-{:02}", own[5] / 100, own[5] % 100)) > 100);
        assert!(writings(|own| own[5].to_string().replace('1', "I")) > 100);
    }
}
