//! Fits the lines of a sequence to the page. It shares the width out among the three columns
//! (relation, formula and margin), and wraps each formula and margin within its column.

use super::lines::ChainRow;
use crate::layout::document::Document;
use crate::layout::measure::{Measure, column_gap, wrap};

/// The margin may always have this share of the line, even if formulas then wrap.
const MARGIN_SHARE: f32 = 0.34;

/// TeX holds a whole table in memory, so a long sequence comes as several tables of this many links.
const LINKS_PER_TABLE: usize = 400;

/// The lines of a sequence, or of a stretch of a long one, wrapped to fit the page.
pub(crate) struct Chain<'a> {
    pub rows: Vec<ChainRow<'a>>,
    /// Where the formulas start, and where the margins start.
    pub columns: [f32; 2],
    /// Whether it continues the table before.
    pub is_continued: bool,
}

/// The widths of the three columns. The relation's includes the gap after it, and the margin's the
/// gap before it.
#[derive(Clone, Copy, Default)]
struct ColumnWidths {
    relation: f32,
    formula: f32,
    margin: f32,
}

impl<'a, M: Measure> Document<'a, M> {
    /// Whether no line of the sequence needs to wrap. Margins count only in a medium that draws trees.
    pub(in crate::layout) fn sequence_fits(&self) -> bool {
        let counts_margins = self.is_drawn();
        self.widths_so_far().all(|ColumnWidths { relation, formula, margin }| {
            relation + formula + if counts_margins { margin } else { 0.0 } <= self.width
        })
    }

    /// The sequence as tables, which all have the same columns. A document without one has none.
    pub(in crate::layout) fn sequence_tables(&self) -> impl Iterator<Item = Chain<'a>> {
        let (columns, mut links) = self.wrapped_links();
        let mut is_first = true;
        std::iter::from_fn(move || {
            let lines: Vec<_> = links.by_ref().take(LINKS_PER_TABLE).flatten().collect();
            let is_continued = !is_first;
            is_first = false;
            (!lines.is_empty()).then_some(Chain { rows: lines, columns, is_continued })
        })
    }

    /// Gives where the formulas and the margins start, and then each line of the sequence as the lines
    /// that it wraps into.
    pub(in crate::layout) fn wrapped_links(
        &self,
    ) -> ([f32; 2], impl Iterator<Item = Vec<ChainRow<'a>>>) {
        let (measure, gap) = (self.legend_measure, column_gap(self.legend_measure));
        let ColumnWidths { relation, formula, margin } =
            self.widths_so_far().last().unwrap_or_default();
        let room_for_margin = (MARGIN_SHARE * self.width).max(self.width - relation - formula);
        let margin = margin.min(room_for_margin).ceil();
        let formula = formula.min((self.width - relation - margin).floor());
        let links =
            self.chain_rows().map(move |line| wrap_line(&line, measure, formula, margin - gap));
        ([relation, relation + formula + gap], links)
    }

    /// For each line, the widths that the columns need for it and all lines before it, unwrapped.
    fn widths_so_far(&self) -> impl Iterator<Item = ColumnWidths> {
        let measure = self.legend_measure;
        let gap = column_gap(measure);
        self.chain_rows().scan(ColumnWidths::default(), move |widest, line| {
            let margin =
                if line.margin.is_empty() { 0.0 } else { gap + measure.width(&line.margin) };
            *widest = ColumnWidths {
                relation: widest.relation.max(measure.width(&line.relation) + gap / 3.0),
                formula: widest.formula.max(measure.width(&line.formula)),
                margin: widest.margin.max(margin),
            };
            Some(*widest)
        })
    }
}

/// Wraps a line's formula and its margin side by side, each to its width.
fn wrap_line<'a>(
    line: &ChainRow<'a>,
    measure: &impl Measure,
    formula_width: f32,
    margin_width: f32,
) -> Vec<ChainRow<'a>> {
    let mut wrapped: Vec<ChainRow> = Vec::new();
    for formula in wrap(&line.formula, measure, formula_width) {
        wrapped.push(ChainRow {
            formula: formula.cells.concat(),
            indent: formula.indent,
            is_split: [formula.is_split, false],
            ..ChainRow::default()
        });
    }
    // The margin's further lines are wrapped as if they were indented, but they are not indented.
    for (index, margin) in wrap(&line.margin, measure, margin_width).into_iter().enumerate() {
        if index == wrapped.len() {
            wrapped.push(ChainRow::default());
        }
        wrapped[index].margin = margin.cells.concat();
        wrapped[index].is_split[1] = margin.is_split;
    }
    if let Some(first) = wrapped.first_mut() {
        first.relation.clone_from(&line.relation);
    }
    for (index, part) in wrapped.iter_mut().enumerate() {
        (part.is_wrapped, part.step) = (index > 0, line.step);
    }
    wrapped
}
