//! The files of one answer, and places in them.
//!
//! The bytes of all the files are numbered in one run, so that a single number, an *origin*, says both
//! which file a character is in and where. A *place* is a range of origins.

use std::ops::Range;

use crate::base::source::{Source, Span};

/// The number of a byte, counted through all the files of an answer.
pub(crate) type AnswerOffset = usize;

/// The answer, followed by each file that it includes, each with the origin of its first byte.
#[derive(Default)]
pub(crate) struct Files(Vec<(AnswerOffset, Source)>);

impl Files {
    /// Adds a file, and returns the origin of its first byte.
    pub fn add(&mut self, source: Source) -> AnswerOffset {
        // One origin is left out between files, so that the end of one is not the start of the next.
        let start = self.0.last().map_or(0, |(start, last)| start + last.text().len() + 1);
        self.0.push((start, source));
        start
    }

    /// The file in which a place begins, and the place as a span of whole characters within that file.
    pub fn locate(&self, place: &Range<AnswerOffset>) -> (&Source, Span) {
        let index = self.0.partition_point(|(start, _)| *start <= place.start).saturating_sub(1);
        let (file_start, source) = &self.0[index];
        let text = source.text();
        let next_boundary = |origin: AnswerOffset| {
            (origin.saturating_sub(*file_start)..text.len())
                .find(|&offset| text.is_char_boundary(offset))
                .unwrap_or(text.len())
        };
        let (start, end) = (next_boundary(place.start), next_boundary(place.end.max(place.start)));
        (source, Span { start, end })
    }

    /// What is written at a place.
    pub fn slice(&self, place: &Range<AnswerOffset>) -> &str {
        let (source, span) = self.locate(place);
        source.slice(span)
    }
}
