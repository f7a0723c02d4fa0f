//! Finds what an answer's prose assumes of its arbitrary state.
//!
//! In "let s be a state with s(x) = 3", `s` is the *arbitrary state* and `s(x) = 3` is a *fact*.
//! `s x > 0` and `σ ⊨ x = 3` are facts too.

use std::ops::Range;

use super::words::is_state_letter;
use crate::answer::document::{AnswerDocument, Passage, Position};
use crate::answer::formula::Formula;
use crate::course::Course;
use crate::syntax::LexemeKind;

/// A clause of a passage that may be a fact. Only parsing shows whether it is a comparison.
pub(in crate::check) struct Fact<'a> {
    pub formula: &'a Formula,
    pub lexemes: Range<usize>,
    /// Whether it follows `σ ⊨`, so that a bare `x` in it means `σ(x)`.
    pub follows_satisfies: bool,
    position: Position,
}

/// All the facts of an answer.
pub(in crate::check) struct Facts<'a> {
    in_order: Vec<Fact<'a>>,
    /// The region of each of the answer's items.
    regions: &'a [usize],
}

impl<'a> Facts<'a> {
    pub(super) fn new(document: &'a AnswerDocument, course: &Course) -> Self {
        let mut facts = Self { in_order: Vec::new(), regions: &document.regions };
        for passage in &document.passages {
            facts.add_from(passage, course);
        }
        facts
    }

    /// Splits a passage into clauses, and keeps those that may be facts.
    fn add_from(&mut self, passage: &'a Passage, course: &Course) {
        let formula = &passage.formula;
        let is_separator = |index: usize| {
            formula.is_prose_mark(index)
                || formula.depth(index) == 0
                    && (formula.is_linking_word(index)
                        || [",", ":", ".", "∧", "⊨"].contains(&formula.text(index)))
        };
        let applies_state = |index: usize| {
            is_state_letter(course, formula.text(index))
                && (formula.text(index + 1) == "(" || formula.is(index + 1, LexemeKind::Word))
        };
        let (mut start, mut follows_satisfies) = (0, false);
        for end in 0..=formula.len() {
            // A clause ends at a separator, or else at a wide space.
            let is_at_separator = end == formula.len() || is_separator(end);
            if !is_at_separator && !formula.gap_before(end).contains('\t') {
                continue;
            }
            // A note such as `(1) s(x) = 3` is a side condition of its tree, and assumes nothing.
            let is_numbered_note = formula.text(start) == "(" && formula.text(start + 2) == ")";
            if !is_numbered_note
                && (follows_satisfies || (start..end).any(applies_state))
                && !(start..end).any(|index| formula.is_outer_arrow(index))
            {
                self.in_order.push(Fact {
                    formula,
                    lexemes: start..end,
                    follows_satisfies,
                    position: (passage.item, start),
                });
            }
            follows_satisfies =
                formula.text(end) == "⊨" || follows_satisfies && formula.text(end) == "∧";
            start = if is_at_separator { end + 1 } else { end };
        }
    }

    /// The facts that hold for a derivation at `position`: the last group before it in its region,
    /// or else the first group after it. A group is in one passage, with no arrow between its facts.
    pub fn at(&self, position: Position) -> &[Fact<'a>] {
        let region = self.regions[position.0];
        let region_start = |region: usize| {
            self.in_order.partition_point(|fact| self.regions[fact.position.0] < region)
        };
        let in_region = &self.in_order[region_start(region)..region_start(region + 1)];
        let (before, after) =
            in_region.split_at(in_region.partition_point(|fact| fact.position <= position));
        let are_in_one_group = |fact: &Fact<'_>, next: &Fact<'_>| {
            let mut between = fact.lexemes.end..next.lexemes.start;
            fact.position.0 == next.position.0
                && !between.any(|index| fact.formula.is_outer_arrow(index))
        };
        let last_before = before.chunk_by(are_in_one_group).next_back();
        last_before.or(after.chunk_by(are_in_one_group).next()).unwrap_or_default()
    }
}
