//! Bounds the time and the memory that reading one answer may take.
//!
//! Telling derivations from prose looks ahead, which takes quadratic time on contrived text. Time is
//! counted in *looks*: one look is the time that it takes to glance at one lexeme.

use std::cell::Cell;
use std::ops::Range;

use crate::answer::text::{AnswerOffset, ReadError};
use crate::base::limits::{MAX_KEPT_DERIVATION_BYTES, MAX_LOOKS_PER_ANSWER};

/// The looks that an answer may take beyond [`MAX_LOOKS_PER_ANSWER`], for each lexeme that it has.
const EXTRA_LOOKS_PER_ANSWER_LEXEME: usize = 30;

/// Copying this many bytes takes as long as one look.
const BYTES_COPIED_PER_LOOK: usize = 200;

/// Parsing one lexeme takes as long as this many looks.
const LOOKS_PER_PARSED_LEXEME: usize = 8;

/// What is left for reading an answer. All its derivations charge the same budget.
pub(super) struct ReadBudget {
    looks_left: Cell<usize>,
    kept_bytes: Cell<usize>,
}

impl ReadBudget {
    pub fn for_answer(lexemes: usize) -> Self {
        Self {
            looks_left: Cell::new(MAX_LOOKS_PER_ANSWER + EXTRA_LOOKS_PER_ANSWER_LEXEME * lexemes),
            kept_bytes: Cell::new(0),
        }
    }

    pub fn charge_looks(&self, looks: usize) {
        self.looks_left.set(self.looks_left.get().saturating_sub(looks));
    }

    pub fn charge_parsing(&self, lexemes: usize) {
        self.charge_looks(lexemes * LOOKS_PER_PARSED_LEXEME);
    }

    pub fn charge_copying(&self, bytes: usize) {
        self.charge_looks(bytes / BYTES_COPIED_PER_LOOK);
    }

    /// Charges for memory that stays in use until the report is written.
    pub fn charge_keeping(&self, bytes: usize) {
        self.kept_bytes.set(self.kept_bytes.get().saturating_add(bytes));
    }

    /// Once the budget is spent, reading cuts corners, so its results must not be relied on.
    pub fn is_spent(&self) -> bool {
        self.looks_left.get() == 0 || self.is_out_of_memory()
    }

    fn is_out_of_memory(&self) -> bool {
        self.kept_bytes.get() > MAX_KEPT_DERIVATION_BYTES
    }

    /// Fails if the budget is spent. `place` gives the text that was being read.
    pub fn check(&self, place: impl FnOnce() -> Range<AnswerOffset>) -> Result<(), ReadError> {
        if !self.is_spent() {
            return Ok(());
        }
        let message = if self.is_out_of_memory() {
            "the answer has too many derivations"
        } else {
            "the answer takes too long to read from here on"
        };
        Err(ReadError::new(place(), message, "split it into several files"))
    }
}
