//! Writes lines of text and tables of states through legend.tex.
//!
//! Most such text is a *legend*, which says what the names in a tree stand for. Headings and
//! captions go the same way. A *block* is one line or one table.

use std::io::Write;

use serde::Serialize;

use super::markup::{line_markup, points};
use crate::base::diagnostic::Diagnostic;
use crate::layout::{Block, Line, Measure, Prose, TABLE_PADDING, TableCell};
use crate::notation::tex::markup;
use crate::render::error::WriteError;
use crate::render::templates::Templates;

/// To save memory, a long legend goes through its template in batches of this many blocks.
const BLOCKS_PER_BATCH: usize = 500;

/// The values for legend.tex: one batch of blocks.
#[derive(Serialize)]
struct BatchValues {
    /// Whether this batch begins the legend.
    is_first: bool,
    /// Whether this batch ends the legend.
    is_last: bool,
    /// The space on each side of a table's cell.
    table_padding: String,
    blocks: Vec<BlockValues>,
}

impl BatchValues {
    /// A batch that neither begins nor ends the legend.
    fn middle(blocks: Vec<BlockValues>) -> Self {
        Self { is_first: false, is_last: false, table_padding: points(TABLE_PADDING), blocks }
    }
}

/// A line or a table. The templates for pieces and slides take their lines in this form too.
#[derive(Default, Serialize)]
pub(super) struct BlockValues {
    /// The formulas of a line, which stand side by side in cells of equal width.
    pub cells: Vec<String>,
    cell_width: String,
    /// Whether the line goes on with the formula of the line before.
    is_continued: bool,
    indent: String,
    /// The rows of a table. A line has none.
    pub rows: Vec<Vec<String>>,
}

impl BlockValues {
    pub fn of_line(line: &Line<'_>, line_width: f32) -> Self {
        Self {
            cells: line.cells.iter().map(|cell| line_markup(cell, line.is_split)).collect(),
            cell_width: points(line_width / line.columns as f32),
            is_continued: line.indent > 0.0,
            indent: points(line.indent),
            rows: Vec::new(),
        }
    }

    pub fn of_table(rows: &[Vec<TableCell<'_>>]) -> Self {
        let cell_markup = |cell: &TableCell<'_>| {
            let text = markup(&cell.tokens);
            if cell.is_changed { format!(r"\wtchanged{{{text}}}") } else { text }
        };
        let rows = rows.iter().map(|row| row.iter().map(cell_markup).collect()).collect();
        Self { rows, ..Self::default() }
    }
}

/// Writes the legends of one document.
pub(super) struct LegendWriter<'t> {
    pub templates: &'t Templates,
    pub line_width: f32,
    /// Whether legend.tex is ours and not the user's. Ours writes a block in the same way in any
    /// batch, so the text of one table can be copied for the next.
    pub is_template_built_in: bool,
}

impl LegendWriter<'_> {
    /// Writes some lines and any states that follow them. Returns their height in lines.
    pub fn write(
        &self,
        prose: Prose<'_, '_, impl Measure>,
        out: &mut dyn Write,
    ) -> Result<f32, WriteError> {
        let states = match &prose.states {
            Some(states) if self.is_template_built_in && states.has_tables() => states,
            _ => return self.write_blocks(prose.blocks(), out),
        };
        // Each table is a batch by itself, so that `write_tables` can copy its text for the tables
        // that differ from it only in their digits. That is much faster than the template.
        let lines = prose.lines.iter().map(|line| BlockValues::of_line(line, self.line_width));
        let opening = BatchValues { is_first: true, ..BatchValues::middle(lines.collect()) };
        self.write_batch(&opening, out)?;
        let mut total_height = prose.lines.len() as f32;
        let text_and_height = |table: &Block<'_>| -> Result<(String, f32), WriteError> {
            let batch = BatchValues::middle(vec![self.block_values(table)]);
            Ok((self.render_batch(&batch)?, table.height()))
        };
        states.write_tables(text_and_height, |text, height| {
            total_height += height;
            Ok(out.write_all(text)?)
        })?;
        self.write_batch(&BatchValues { is_last: true, ..BatchValues::middle(Vec::new()) }, out)?;
        Ok(total_height)
    }

    /// Sends every block through the template. Returns their height in lines.
    pub fn write_blocks<'a>(
        &self,
        blocks: impl Iterator<Item = Block<'a>>,
        out: &mut dyn Write,
    ) -> Result<f32, WriteError> {
        let (mut blocks, mut total_height) = (blocks.peekable(), 0.0);
        while blocks.peek().is_some() {
            let is_first = total_height == 0.0;
            let mut batch = Vec::new();
            for block in blocks.by_ref().take(BLOCKS_PER_BATCH) {
                total_height += block.height();
                batch.push(self.block_values(&block));
            }
            let is_last = blocks.peek().is_none();
            self.write_batch(
                &BatchValues { is_first, is_last, ..BatchValues::middle(batch) },
                out,
            )?;
        }
        Ok(total_height)
    }

    fn write_batch(&self, batch: &BatchValues, out: &mut dyn Write) -> Result<(), WriteError> {
        Ok(out.write_all(self.render_batch(batch)?.as_bytes())?)
    }

    fn render_batch(&self, batch: &BatchValues) -> Result<String, Diagnostic> {
        self.templates.render("legend.tex", batch)
    }

    fn block_values(&self, block: &Block<'_>) -> BlockValues {
        match block {
            Block::Line(line) => BlockValues::of_line(line, self.line_width),
            Block::Table(rows) => BlockValues::of_table(rows),
        }
    }
}
