//! The values for sequence.tex, which sets a derivation sequence or a calculation in aligned rows.

use serde::Serialize;

use super::markup::{line_markup, points};
use crate::layout::{Chain, ChainRow};
use crate::notation::tex::markup;

/// Some rows of a sequence. A long sequence goes through the template in several parts.
#[derive(Serialize)]
pub(super) struct SequenceValues {
    rows: Vec<RowValues>,
    /// Whether these rows go on from the part before.
    is_continued: bool,
}

/// One row, such as `⇒ ⟨S, s₁⟩  [ass]`.
#[derive(Serialize)]
pub(super) struct RowValues {
    /// The arrow or equals sign that leads to this row.
    pub relation: String,
    pub formula: String,
    /// How far the formula is indented. It is empty unless the row continues the one before.
    indent: String,
    /// What justifies the step, such as a rule's label.
    pub margin: String,
}

impl SequenceValues {
    pub fn new(chain: &Chain<'_>) -> Self {
        Self {
            rows: chain.rows.iter().map(RowValues::new).collect(),
            is_continued: chain.is_continued,
        }
    }
}

impl RowValues {
    pub fn new(row: &ChainRow<'_>) -> Self {
        let [is_formula_split, is_margin_split] = row.is_split;
        Self {
            relation: markup(&row.relation),
            formula: line_markup(&row.formula, is_formula_split),
            indent: if row.indent > 0.0 { points(row.indent) } else { String::new() },
            margin: line_markup(&row.margin, is_margin_split),
        }
    }
}
