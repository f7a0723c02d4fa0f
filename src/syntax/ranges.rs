//! A state with ranges in it, `x = -3..3, y = 1`, as the states that it stands for.

use std::ops::{Range, RangeInclusive};

use super::header;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};

pub(crate) struct Ranges {
    text: String,
    /// Each with its place in the text.
    ranges: Vec<(Range<usize>, RangeInclusive<i64>)>,
}

impl Ranges {
    /// The ranges in `state`, or else in the state of the program's header.
    pub fn of(program: &Source, state: Option<&Source>) -> Result<Self, Diagnostic> {
        let (source, span) = match state {
            Some(state) => (state, state.all()),
            None => (program, header(program)?.state.unwrap_or_default()),
        };
        let text = source.slice(span);
        let range = |(dots, _): (usize, &str)| {
            let is_numeric = |own: char| own.is_ascii_digit() || "-−–+ ".contains(own);
            let (before, after) = (&text[..dots], &text[dots + 2..]);
            let start = before.trim_end_matches(is_numeric).len();
            let end = text.len() - after.trim_start_matches(is_numeric).len();
            let bound =
                |own: &str| own.trim().replace(['−', '–'], "-").parse::<i32>().ok().map(i64::from);
            let place = Span { start: span.start + start, end: span.start + end };
            let error = |message| Diagnostic::error(message).at(source, place);
            match bound(&text[start..dots]).zip(bound(&text[dots + 2..end])) {
                Some((low, high)) if low <= high => Ok((start..end, low..=high)),
                Some(_) => Err(error("this range is empty").help("put the smaller number first")),
                None => Err(error("this range cannot be read")
                    .help("write it like `x=-3..3`, with ends of up to nine digits")),
            }
        };
        let ranges: Vec<_> = text.match_indices("..").map(range).collect::<Result<_, _>>()?;
        if let Some(pair) = ranges.windows(2).find(|pair| pair[0].0.end > pair[1].0.start) {
            let error = Diagnostic::error("a range has two ends")
                .at(source, Span::at(span.start + pair[1].0.start));
            return Err(error.help("write it like `x=-3..3`"));
        }
        Ok(Self { text: text.to_owned(), ranges })
    }

    pub fn has_any(&self) -> bool {
        !self.ranges.is_empty()
    }

    fn lengths(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.ranges.iter().map(|(_, own)| (own.end() - own.start() + 1) as usize)
    }

    /// The number of states, as far as it can be counted.
    pub fn count(&self) -> usize {
        self.lengths().fold(1, usize::saturating_mul)
    }

    pub fn bounds(&self) -> impl Iterator<Item = RangeInclusive<i64>> {
        self.ranges.iter().map(|(_, own)| own.clone())
    }

    /// The values of the state with this index. The last range runs fastest.
    pub fn values(&self, mut index: usize) -> Vec<i64> {
        let value = |(length, (_, range)): (usize, &(_, RangeInclusive<i64>))| {
            let own = range.start() + (index % length) as i64;
            index /= length;
            own
        };
        let mut values: Vec<_> =
            self.lengths().rev().zip(self.ranges.iter().rev()).map(value).collect();
        values.reverse();
        values
    }

    /// The state with these values in place of the ranges.
    pub fn state(&self, values: &[i64]) -> Source {
        let mut text = self.text.clone();
        for ((place, _), value) in self.ranges.iter().zip(values).rev() {
            text.replace_range(place.clone(), &value.to_string());
        }
        Source::new("--state", &text)
    }
}
