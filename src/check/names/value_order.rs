//! Finds where an answer says how to read a state that is named by its values.
//!
//! After `s_{ij} = [y ↦ i, x ↦ j]`, the name `s₆₁` means `[y ↦ 6, x ↦ 1]`. The list `y, x` is the
//! *value order*.

use std::ops::RangeInclusive;

use super::definitions::Definitions;
use crate::answer::document::{AnswerDocument, Position};
use crate::answer::formula::{Formula, key};
use crate::syntax::LexemeKind;

/// How many letters the subscript of a pattern such as `s_{ij}` may have. A single letter is too
/// common, and counts only before an `=`.
const PATTERN_LENGTHS: RangeInclusive<usize> = 2..=6;

/// The value order that one passage gives.
struct ValueOrder {
    position: Position,
    variables: Vec<String>,
}

/// All the value orders that an answer gives.
pub(in crate::check) struct ValueOrders<'a> {
    orders: Vec<ValueOrder>,
    /// The region of each of the answer's items.
    regions: &'a [usize],
}

impl<'a> ValueOrders<'a> {
    pub(super) fn new(document: &'a AnswerDocument, definitions: &Definitions<'_>) -> Self {
        let orders = document.passages.iter().filter_map(|passage| {
            let (formula, position) = (&passage.formula, (passage.item, 0));
            let words = order_in_words(formula).or_else(|| order_in_pattern(formula))?;
            let variables =
                words.into_iter().map(|word| definitions.unabbreviated(word, position).to_owned());
            Some(ValueOrder { position, variables: variables.collect() })
        });
        Self { orders: orders.collect(), regions: &document.regions }
    }

    /// The order that holds for a derivation at `position`: the first in its region, or else the
    /// last before it, or else the first of all.
    pub fn at(&self, position: Position) -> Option<&[String]> {
        let region = self.regions[position.0];
        let in_region = self.orders.iter().find(|order| self.regions[order.position.0] == region);
        let previous = self.orders.iter().rfind(|order| order.position <= position);
        in_region.or(previous).or(self.orders.first()).map(|order| order.variables.as_slice())
    }

    /// Whether some order lists this word as a variable.
    pub(super) fn lists(&self, word: &str) -> bool {
        self.orders.iter().flat_map(|order| &order.variables).any(|variable| variable == word)
    }
}

/// The variables in "… the values of y and x", as whiletree's own output says it.
fn order_in_words(formula: &Formula) -> Option<Vec<&str>> {
    let of = (1..formula.len())
        .find(|&index| formula.text(index - 1) == "values" && formula.text(index) == "of")?;
    let start = if formula.is_prose_mark(of + 1) { of + 2 } else { of + 1 };
    let words = (start..formula.next_prose_mark_or_end(start))
        .filter(|&index| formula.is(index, LexemeKind::Word))
        .map(|index| formula.text(index));
    Some(words.filter(|&word| word != "and").collect())
}

/// The variables in `s_{ij} = [y ↦ i, x ↦ j]`, or in `s_{ij}(y) = i, s_{ij}(x) = j`.
fn order_in_pattern(formula: &Formula) -> Option<Vec<&str>> {
    let letters = (0..formula.len()).find_map(|index| pattern_letters(formula, index))?;
    letters.chars().map(|letter| variable_with_value(formula, letter)).collect()
}

/// The letters `ij`, if the lexeme at `index` is a pattern such as `s_{ij}` or `s_{i,j}`.
fn pattern_letters(formula: &Formula, index: usize) -> Option<String> {
    let (stem, subscript) = formula.text(index).split_once('_')?;
    let letters = key(subscript).replace(',', "");
    let has_fitting_length = PATTERN_LENGTHS.contains(&letters.len())
        || letters.len() == 1 && formula.text(index + 1) == "=";
    let is_pattern = stem.chars().count() == 1
        && has_fitting_length
        && letters.bytes().all(|letter| letter.is_ascii_lowercase());
    is_pattern.then_some(letters)
}

/// For the letter `i`, the last word before the first `↦ i` or `= i`.
fn variable_with_value(formula: &Formula, letter: char) -> Option<&str> {
    let value = (2..formula.len()).find(|&index| {
        formula.text(index).chars().eq([letter])
            && ["=", "↦", "->", "→"].contains(&formula.text(index - 1))
    })?;
    let variable = (0..value - 1).rfind(|&index| formula.is(index, LexemeKind::Word))?;
    Some(formula.text(variable))
}
