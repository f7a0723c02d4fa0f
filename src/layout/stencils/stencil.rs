//! Writes many texts that differ only in their digits, by copying one and changing its digits.
//!
//! Such texts have the same *pattern*, and each has its own list of *numbers*. A *stencil* is one of
//! them with a *hole* where each number goes. From `s_{12} \to s_{13}` we get `s_{__} \to s_{__}`.
//!
//! The holes are found by rendering the text with other numbers, called *stand-ins*, and seeing which
//! bytes change. So the format need know nothing of stencils. A stencil is used only if filling it
//! with the real numbers gives the real text back.

use rustc_hash::FxHashMap;

use super::row_classes::digit_count;

/// Making a stencil takes a few renderings, so it waits until a pattern has come this many times.
const TEXTS_BEFORE_A_STENCIL: usize = 4;

// Bounds on the memory for stencils. What is beyond them is rendered in the ordinary way.
const MAX_PATTERNS: usize = 2_000;
const MAX_STENCIL_BYTES: usize = 20_000;
pub(super) const MAX_PATTERN_LENGTH: usize = 200;

/// Stand-ins spell out the index of their number in this base, with the digits 1 to 8. They avoid 0,
/// which cannot lead a number, and the digit below, which they are compared against.
const INDEX_BASE: usize = 8;
const REFERENCE_DIGIT: usize = 9;

/// All that one text is made from.
#[derive(Default)]
pub(super) struct Fingerprint {
    /// All that decides the text but its digits. That includes how many digits each number has.
    pub pattern: Vec<u64>,
    pub numbers: Vec<usize>,
}

/// The stencils so far, by pattern. `T` is what else the format says of a text, such as its height,
/// which is the same for all texts of one pattern.
pub(super) struct Stencils<T>(FxHashMap<Vec<u64>, PatternStatus<T>>);

enum PatternStatus<T> {
    /// The pattern has come this many times, which is too few for a stencil.
    Counted(usize),
    Stencilled(Stencil, T),
    /// No stencil could be made, so each text is rendered.
    Unsuitable,
}

struct Stencil {
    /// The text, with the digits that were last filled in.
    text: Vec<u8>,
    holes: Vec<Hole>,
}

/// The bytes of a stencil where a number goes. One number may have several holes.
struct Hole {
    start: usize,
    end: usize,
    number_index: usize,
}

impl Fingerprint {
    pub fn clear(&mut self) {
        self.pattern.clear();
        self.numbers.clear();
    }
}

impl<T> Stencils<T> {
    pub fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// Hands one text to `emit`: from a stencil if its pattern has one, and otherwise from `render`.
    /// A text without a fingerprint is always rendered.
    ///
    /// `render(None)` must give the real text, and `render(Some(stand_ins))` the text with those in
    /// place of its numbers.
    pub fn write<E>(
        &mut self,
        fingerprint: Option<&Fingerprint>,
        render: impl Fn(Option<&[usize]>) -> Result<(String, T), E>,
        emit: impl FnOnce(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(Fingerprint { pattern, numbers }) =
            fingerprint.filter(|fingerprint| fingerprint.pattern.len() <= MAX_PATTERN_LENGTH)
        else {
            return render(None).and_then(|(text, details)| emit(text.as_bytes(), &details));
        };
        let status = self.0.get_mut(pattern);
        if let Some(PatternStatus::Stencilled(stencil, details)) = status {
            return emit(stencil.fill(numbers), details);
        }
        let (text, details) = render(None)?;
        emit(text.as_bytes(), &details)?;
        match status {
            Some(PatternStatus::Counted(count)) if *count + 1 < TEXTS_BEFORE_A_STENCIL => {
                *count += 1
            }
            Some(status @ PatternStatus::Counted(_)) => {
                let text_with = |stand_ins: &[usize]| Some(render(Some(stand_ins)).ok()?.0);
                *status = match Stencil::new(&text, numbers, text_with) {
                    Some(stencil) => PatternStatus::Stencilled(stencil, details),
                    None => PatternStatus::Unsuitable,
                };
            }
            Some(_) => {}
            None => {
                if self.0.len() >= MAX_PATTERNS {
                    self.0.clear();
                }
                self.0.insert(pattern.clone(), PatternStatus::Counted(1));
            }
        }
        Ok(())
    }
}

impl Stencil {
    /// Makes a stencil from a text and its numbers, if the text has them as plain runs of digits.
    /// `text_with` renders it with stand-ins.
    fn new(
        text: &str,
        numbers: &[usize],
        text_with: impl Fn(&[usize]) -> Option<String>,
    ) -> Option<Self> {
        // Renders the text with every digit of each number replaced by one that depends on its index.
        let probe = |digit_for: &dyn Fn(usize) -> usize| {
            let stand_in = |(index, &number)| {
                (0..digit_count(number)).fold(0, |digits, _| 10 * digits + digit_for(index))
            };
            let stand_ins: Vec<_> = numbers.iter().enumerate().map(stand_in).collect();
            text_with(&stand_ins)
                .filter(|probed| probed.len() == text.len() && probed.len() <= MAX_STENCIL_BYTES)
        };
        let reference = probe(&|_| REFERENCE_DIGIT)?.into_bytes();

        // For each byte that is a digit of one of the numbers, the index of that number. Each probe
        // reveals one place of all those indices.
        let mut owners: Vec<Option<usize>> = vec![None; reference.len()];
        for exponent in 0..=numbers.len().max(1).ilog(INDEX_BASE) {
            let place = INDEX_BASE.pow(exponent);
            let probed = probe(&|index| 1 + index / place % INDEX_BASE)?;
            for ((owner, byte), reference_byte) in
                owners.iter_mut().zip(probed.bytes()).zip(&reference)
            {
                if byte != *reference_byte {
                    *owner.get_or_insert(0) += place * usize::from(byte.checked_sub(b'1')?);
                }
            }
        }

        let (mut holes, mut start) = (Vec::new(), 0);
        for run in owners.chunk_by(|owner, next| owner == next) {
            if let Some(number_index) = run[0] {
                // A number that is broken over two lines cannot be one hole.
                if run.len() != usize::from(digit_count(*numbers.get(number_index)?)) {
                    return None;
                }
                holes.push(Hole { start, end: start + run.len(), number_index });
            }
            start += run.len();
        }
        let mut stencil = Self { text: reference, holes };
        (stencil.fill(numbers) == text.as_bytes()).then_some(stencil)
    }

    /// Writes the numbers into the holes, and gives the text.
    fn fill(&mut self, numbers: &[usize]) -> &[u8] {
        for hole in &self.holes {
            let mut rest = numbers[hole.number_index] as u32;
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

    use super::{Fingerprint, Stencils};

    /// Writes 100 texts of one pattern, checks each, and returns how often one had to be rendered.
    fn count_renderings(text_of: impl Fn(&[usize]) -> String) -> usize {
        let (mut stencils, count) = (Stencils::new(), Cell::new(0));
        for round in 0..100 {
            let numbers: Vec<_> = (0..70).map(|index| 100 + index * round % 900).collect();
            let fingerprint = Fingerprint { pattern: vec![1], numbers: numbers.clone() };
            let render = |stand_ins: Option<&[usize]>| {
                count.set(count.get() + 1);
                Ok((text_of(stand_ins.unwrap_or(&numbers)), ()))
            };
            let check = |text: &[u8], _: &()| {
                if text == text_of(&numbers).as_bytes() { Ok(()) } else { Err(round) }
            };
            assert_eq!(stencils.write(Some(&fingerprint), render, check), Ok(()));
        }
        count.get()
    }

    #[test]
    fn equal_numbers_and_constants_are_told_apart() {
        let text_of = |numbers: &[usize]| format!("100 999 111 {numbers:?} {}", numbers[69]);
        // Four texts come before the stencil, which takes a reference and three more probes.
        assert_eq!(count_renderings(text_of), 8);
    }

    #[test]
    fn a_text_that_breaks_or_respells_its_numbers_is_written_each_time() {
        let broken = |numbers: &[usize]| format!("{}-{:02}", numbers[5] / 100, numbers[5] % 100);
        assert!(count_renderings(broken) > 100);
        assert!(count_renderings(|numbers| numbers[5].to_string().replace('1', "I")) > 100);
    }
}
