//! Draws lines, tables, sequences and trees.

use super::drawing::{Drawing, Glyphs, RULE, Showing};
use crate::layout::{
    ChainRow, Cue, Figure, Line, Measure, Overlay, Placed, TABLE_PADDING, TableCell, Typeset,
    row_height,
};
use crate::notation::Token;
use crate::term::Symbol;

/// How far a line reaches below its baseline, in ems.
const DEPTH: f32 = 0.3;

/// The height of the middle of a bracket, in ems.
const AXIS: f32 = 0.25;

/// The share of a tree's line of spare room that is above it, where the topmost labels stand.
const HEADROOM: f32 = 0.6;

pub(super) struct Composer {
    glyphs: Glyphs,
    /// The line that cells divide.
    width: f32,
}

fn from(overlays: &[Overlay], index: usize) -> Showing {
    Showing::new(overlays.get(index).copied().unwrap_or(0), &[])
}

impl Composer {
    pub fn new(width: f32) -> Self {
        Self { glyphs: Glyphs::default(), width }
    }

    pub fn formula(&mut self, tokens: &[Token<'_>], size: &Typeset, showing: Showing) -> Drawing {
        let mut drawing = Drawing::with_height(size.height(&[]) + 1.0);
        let start = (0.0, drawing.height - DEPTH * size.size);
        drawing.text((&mut self.glyphs, &size.judgements), tokens, start, |_| showing);
        drawing
    }

    /// A line with its cells in columns, or else a quad apart.
    pub fn line(
        &mut self,
        line: &Line<'_>,
        overlays: &[Overlay],
        size: &Typeset,
        has_columns: bool,
    ) -> Drawing {
        let (mut drawing, mut x) = (Drawing::default(), line.indent);
        for (index, cell) in line.cells.iter().enumerate() {
            let cell = self.formula(cell, size, from(overlays, index));
            let room =
                if has_columns { self.width / line.columns as f32 } else { cell.width + size.size };
            drawing.place(cell, x, 0.0);
            x += room;
        }
        drawing
    }

    pub fn table(
        &mut self,
        rows: &[Vec<TableCell<'_>>],
        overlays: &[Overlay],
        size: &Typeset,
    ) -> Drawing {
        let line = size.height(&[]);
        let (top, bottom) = (line / 4.0, line / 4.0 + line * rows.len() as f32);
        let (mut drawing, mut edges) = (Drawing::with_height(bottom + top), vec![0.0]);
        for column in 0..rows[0].len() {
            let widest =
                rows.iter().map(|row| size.width(&row[column].marked())).fold(0.0, f32::max);
            edges.push(edges[column] + widest + 2.0 * TABLE_PADDING);
        }
        for (index, row) in rows.iter().enumerate() {
            let baseline = top + line * (index + 1) as f32 - DEPTH * size.size;
            for (column, cell) in row.iter().enumerate() {
                let tokens = cell.marked();
                let start = (edges[column + 1] - TABLE_PADDING - size.width(&tokens), baseline);
                let pen = (&mut self.glyphs, &size.judgements);
                drawing.text(pen, &tokens, start, |_| from(overlays, column));
            }
        }
        drawing.rule((edges[1], top), (RULE, bottom - top), Showing::ALWAYS);
        drawing.rule((0.0, top + line), (edges[edges.len() - 1], RULE), Showing::ALWAYS);
        drawing
    }

    pub fn row(
        &mut self,
        row: &ChainRow<'_>,
        columns: [f32; 2],
        size: &Typeset,
        showing: Showing,
    ) -> Drawing {
        let mut drawing = Drawing::with_height(row_height(row, size));
        let baseline = drawing.height - 1.5 * DEPTH * size.size;
        let cells = [
            (0.0, &row.relation),
            (columns[0] + row.indent, &row.formula),
            (columns[1], &row.margin),
        ];
        for (x, tokens) in cells {
            drawing.text((&mut self.glyphs, &size.judgements), tokens, (x, baseline), |_| showing);
        }
        drawing
    }

    /// The tree alone, with a line's height to spare. Without cues all of it shows at once.
    pub fn tree(&mut self, figure: &Figure<'_>, cues: &[Cue], size: &Typeset) -> Drawing {
        let (geometry, line) = (size.geometry(), size.height(&[]));
        let (placements, elevations) = (figure.placements(geometry), figure.elevations(geometry));
        let mut drawing = Drawing::with_height(figure.shape.height + line);
        let foot = figure.shape.height + HEADROOM * line;
        // Text is selected in the order in which it is drawn.
        let mut order: Vec<usize> = (0..figure.nodes.len()).collect();
        order.sort_by(|&a, &b| elevations[b].total_cmp(&elevations[a]));
        let still = Cue::default();
        for index in order {
            let (node, placement) = (&figure.nodes[index], &placements[index]);
            let (cue, bottom) = (cues.get(index).unwrap_or(&still), foot - elevations[index]);
            let showing = |overlay| Showing::new(overlay, &cue.current);
            let start = (placement.shape.start + geometry.padding, bottom - DEPTH * size.size);
            drawing.text(
                (&mut self.glyphs, &size.judgements),
                &node.formula.tokens,
                start,
                |token| {
                    let is_result = cue.results.iter().any(|range| range.contains(&token));
                    showing(if is_result { cue.result } else { cue.formula })
                },
            );
            for range in &cue.results {
                let mut x = f32::INFINITY;
                size.judgements.set(&node.formula.tokens, |placed: Placed| {
                    x = if range.contains(&placed.token) { x.min(placed.x) } else { x };
                });
                let (pen, unknown) =
                    ((&mut self.glyphs, &size.judgements), [Token::Symbol(Symbol::Question)]);
                let until_known = Showing { before: cue.result, ..showing(cue.formula) };
                drawing.text(pen, &unknown, (start.0 + x, start.1), |_| until_known);
            }
            if node.extent.has_bar {
                let (y, (left, right)) =
                    (bottom - node.extent.height - 0.25 * geometry.bar_height, placement.bar);
                drawing.rule((left, y - RULE / 2.0), (right - left, RULE), showing(cue.bar));
                let start = (right + geometry.label_gap, y + AXIS * size.label_size);
                drawing.text((&mut self.glyphs, &size.labels), &node.label, start, |token| {
                    showing(if token < node.rule_tokens { cue.label } else { cue.remark })
                });
            }
        }
        drawing.width = figure.shape.width;
        drawing
    }
}
