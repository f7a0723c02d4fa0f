//! Lines of prose and tables of states, through their template.

use std::io::Write;

use serde::Serialize;

use super::{markup_up_to_break, points};
use crate::base::diagnostic::Diagnostic;
use crate::layout::{Block, Line, Measure, Prose, TABLE_PADDING, TableCell};
use crate::notation::tex::markup;
use crate::render::WriteError;
use crate::render::templates::Templates;

/// A long legend goes through its template in parts, to save memory.
const LEGEND_PART: usize = 500;

pub(super) struct Legend<'t> {
    pub templates: &'t Templates,
    pub width: f32,
    /// Our template writes each block alike, in whichever part it comes.
    pub is_ours: bool,
}

#[derive(Serialize)]
struct Values {
    is_first: bool,
    is_last: bool,
    table_padding: String,
    blocks: Vec<TemplateLine>,
}

#[derive(Default, Serialize)]
pub(super) struct TemplateLine {
    pub cells: Vec<String>,
    cell_width: String,
    is_continued: bool,
    indent: String,
    /// If not empty, this is a table and not a line.
    pub rows: Vec<Vec<String>>,
}

impl Legend<'_> {
    /// Returns its height in lines.
    pub fn write(
        &self,
        prose: Prose<'_, '_, impl Measure>,
        out: &mut dyn Write,
    ) -> Result<f32, WriteError> {
        let Some(states) = prose.states.as_ref().filter(|own| self.is_ours && own.has_tables())
        else {
            return self.write_blocks(prose.blocks(), out);
        };
        let lines = prose.lines.iter().map(|own| line(own, self.width)).collect();
        out.write_all(self.part([true, false], lines)?.as_bytes())?;
        let mut height = prose.lines.len() as f32;
        let written = |own: &Block<'_>| {
            Ok::<_, WriteError>((self.part([false; 2], vec![self.block(own)])?, own.height()))
        };
        states.write_tables(written, |text, own| {
            height += own;
            Ok(out.write_all(text)?)
        })?;
        out.write_all(self.part([false, true], Vec::new())?.as_bytes())?;
        Ok(height)
    }

    /// Returns their height in lines.
    pub fn write_blocks<'a>(
        &self,
        blocks: impl Iterator<Item = Block<'a>>,
        out: &mut dyn Write,
    ) -> Result<f32, WriteError> {
        let (mut blocks, mut height) = (blocks.peekable(), 0.0);
        while blocks.peek().is_some() {
            let is_first = height == 0.0;
            let part = blocks.by_ref().take(LEGEND_PART).inspect(|own| height += own.height());
            let part = part.map(|own| self.block(&own)).collect();
            out.write_all(self.part([is_first, blocks.peek().is_none()], part)?.as_bytes())?;
        }
        Ok(height)
    }

    fn part(
        &self,
        [is_first, is_last]: [bool; 2],
        blocks: Vec<TemplateLine>,
    ) -> Result<String, Diagnostic> {
        let table_padding = points(TABLE_PADDING);
        self.templates.render("legend.tex", &Values { is_first, is_last, table_padding, blocks })
    }

    fn block(&self, block: &Block<'_>) -> TemplateLine {
        match block {
            Block::Line(own) => line(own, self.width),
            Block::Table(rows) => table(rows),
        }
    }
}

pub(super) fn line(line: &Line<'_>, width: f32) -> TemplateLine {
    TemplateLine {
        cells: line.cells.iter().map(|cell| markup_up_to_break(cell, line.is_split)).collect(),
        cell_width: points(width / line.columns as f32),
        is_continued: line.indent > 0.0,
        indent: points(line.indent),
        rows: Vec::new(),
    }
}

pub(super) fn table(rows: &[Vec<TableCell<'_>>]) -> TemplateLine {
    let cell = |cell: &TableCell<'_>| match markup(&cell.tokens) {
        text if cell.is_changed => format!(r"\wtchanged{{{text}}}"),
        text => text,
    };
    let rows = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
    TemplateLine { rows, ..TemplateLine::default() }
}
