//! A state with ranges in it, such as `x = -3..3, y = 1`, which stands for many states.
//!
//! This works on text alone. It finds the ranges, and puts a number in place of each to make the
//! text of one state, which is then read like any other.

use std::ops::{Range, RangeInclusive};

use super::header::header;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};

/// The text of a state, and the ranges in it. Without any, it stands for just one state.
pub(crate) struct Ranges {
    text: String,
    ranges: Vec<WrittenRange>,
}

/// One range, such as `-3..3`.
struct WrittenRange {
    /// The bytes of the state's text that spell it.
    place: Range<usize>,
    values: RangeInclusive<i64>,
}

impl Ranges {
    /// Finds the ranges in `state`, or if that is not given, in the state of the program's header.
    pub fn of(program: &Source, state: Option<&Source>) -> Result<Self, Diagnostic> {
        let (source, span) = match state {
            Some(state) => (state, state.all()),
            None => (program, header(program)?.state.unwrap_or_default()),
        };
        let text = source.slice(span);
        let ranges: Vec<_> = text
            .match_indices("..")
            .map(|(dots, _)| WrittenRange::read(source, span, dots))
            .collect::<Result<_, _>>()?;
        // In `1..2..3`, two ranges share an end.
        if let Some(pair) = ranges.windows(2).find(|pair| pair[0].place.end > pair[1].place.start) {
            return Err(Diagnostic::error("a range has two ends")
                .at(source, Span::at(span.start + pair[1].place.start))
                .help("write it like `x=-3..3`"));
        }
        Ok(Self { text: text.to_owned(), ranges })
    }

    /// Whether the state has a range at all.
    pub fn has_any(&self) -> bool {
        !self.ranges.is_empty()
    }

    /// The number of states, or `usize::MAX` if there are more.
    pub fn count(&self) -> usize {
        self.ranges.iter().map(WrittenRange::length).fold(1, usize::saturating_mul)
    }

    /// The ranges, in the order of the text.
    pub fn bounds(&self) -> impl Iterator<Item = RangeInclusive<i64>> {
        self.ranges.iter().map(|range| range.values.clone())
    }

    /// The value of each range in the state with this index. From one index to the next, the last
    /// range changes fastest.
    pub fn values(&self, mut index: usize) -> Vec<i64> {
        let mut values = Vec::with_capacity(self.ranges.len());
        for range in self.ranges.iter().rev() {
            values.push(range.values.start() + (index % range.length()) as i64);
            index /= range.length();
        }
        values.reverse();
        values
    }

    /// The text of the state that has these values in place of the ranges.
    pub fn state(&self, values: &[i64]) -> Source {
        let mut text = self.text.clone();
        // Going from the end keeps the places of the earlier ranges valid.
        for (range, value) in self.ranges.iter().zip(values).rev() {
            text.replace_range(range.place.clone(), &value.to_string());
        }
        Source::new("--state", &text)
    }
}

impl WrittenRange {
    /// Reads the range whose `..` is at byte `dots` of the state at `state_span`.
    fn read(source: &Source, state_span: Span, dots: usize) -> Result<Self, Diagnostic> {
        let text = source.slice(state_span);
        let after_dots = dots + "..".len();
        let is_in_number =
            |character: char| character.is_ascii_digit() || "-−–+ ".contains(character);
        let start = text[..dots].trim_end_matches(is_in_number).len();
        let end = text.len() - text[after_dots..].trim_start_matches(is_in_number).len();
        let read_bound = |number: &str| {
            number.trim().replace(['−', '–'], "-").parse::<i32>().ok().map(i64::from)
        };
        let span = Span { start: state_span.start + start, end: state_span.start + end };
        let error = |message| Diagnostic::error(message).at(source, span);
        match read_bound(&text[start..dots]).zip(read_bound(&text[after_dots..end])) {
            Some((low, high)) if low <= high => Ok(Self { place: start..end, values: low..=high }),
            Some(_) => Err(error("this range is empty").help("put the smaller number first")),
            None => Err(error("this range cannot be read")
                .help("write it like `x=-3..3`, with ends of up to nine digits")),
        }
    }

    fn length(&self) -> usize {
        (self.values.end() - self.values.start() + 1) as usize
    }
}
