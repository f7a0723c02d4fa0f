//! A bound on reading. Telling derivations from prose looks ahead, which contrived text makes quadratic.

use std::cell::Cell;
use std::ops::Range;

use crate::answer::text::{Origin, ReadError};

// How many words and symbols may be looked at, and how many more for each that the answer has. Our
// own largest files need about a third of that.
const MOST_LOOKS: usize = 15_000_000;
const LOOKS_FOR_EACH: usize = 30;

/// For the terms of all derivations, each of which has a copy of the course's and the exercise's.
const MAX_KEPT_BYTES: usize = 400 << 20;

/// Copying this many bytes takes as long as looking at one word.
const BYTES_PER_WORD: usize = 200;

/// Reading a word takes as long as this many looks.
const LOOKS_PER_READING: usize = 8;

pub(in crate::check) struct Effort {
    looks_left: Cell<usize>,
    kept_bytes: Cell<usize>,
}

impl Effort {
    pub fn for_answer(lexemes: usize) -> Self {
        Self {
            looks_left: Cell::new(MOST_LOOKS + LOOKS_FOR_EACH * lexemes),
            kept_bytes: Cell::new(0),
        }
    }

    pub fn look_at(&self, lexemes: usize) {
        self.looks_left.set(self.looks_left.get().saturating_sub(lexemes));
    }

    pub fn read(&self, lexemes: usize) {
        self.look_at(lexemes * LOOKS_PER_READING);
    }

    pub fn copy(&self, bytes: usize) {
        self.look_at(bytes / BYTES_PER_WORD);
    }

    pub fn keep(&self, bytes: usize) {
        self.kept_bytes.set(self.kept_bytes.get().saturating_add(bytes));
    }

    /// After this nothing that was read can be relied on.
    pub fn is_spent(&self) -> bool {
        self.looks_left.get() == 0 || self.kept_bytes.get() > MAX_KEPT_BYTES
    }

    /// The error once it is spent, at the place that was being read.
    pub fn check(&self, place: impl FnOnce() -> Range<Origin>) -> Result<(), ReadError> {
        let message = match self.kept_bytes.get() {
            _ if !self.is_spent() => return Ok(()),
            ..=MAX_KEPT_BYTES => "the answer takes too long to read from here on",
            _ => "the answer has too many derivations",
        };
        Err(ReadError::new(place(), message, "split it into several files"))
    }
}
