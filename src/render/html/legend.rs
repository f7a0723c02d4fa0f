//! Writes headings and legends, which are made of lines and of tables of states.

use std::fmt::Write as _;

use super::attributes::em;
use super::markup::MarkupWriter;
use crate::layout::{Block, Line, TableCell};
use crate::notation::Token;

/// A legend of more lines than this is folded away when the page opens.
const LONG_LEGEND_LINES: f32 = 24.0;

impl MarkupWriter {
    pub fn prose(&mut self, blocks: &[Block<'_>], width: f32, out: &mut String) {
        let is_folded = blocks.iter().map(Block::height).sum::<f32>() > LONG_LEGEND_LINES
            && !self.glossary.terms.is_empty();
        *out += if is_folded {
            "<details class=\"prose\"><summary>What the names stand for</summary>\n"
        } else {
            "<div class=\"prose\">\n"
        };
        let mut attribute = String::new();
        for block in blocks {
            match block {
                Block::Table(rows) => self.table(rows, out),
                Block::Line(line) => {
                    // An indented line continues the definition before it, and is hidden with it.
                    let cell_attribute = |writer: &Self, cell: &[Token<'_>]| {
                        if line.indent == 0.0 {
                            attribute = writer.defines_attribute(cell);
                        }
                        attribute.clone()
                    };
                    self.line(line, width, cell_attribute, out);
                }
            }
        }
        *out += if is_folded { "</details>\n" } else { "</div>\n" };
    }

    /// Writes a line whose columns share `width`. `attribute` may add an attribute to each cell.
    pub fn line(
        &mut self,
        line: &Line<'_>,
        width: f32,
        mut attribute: impl FnMut(&Self, &[Token<'_>]) -> String,
        out: &mut String,
    ) {
        _ = write!(out, r#"<div class="line" style="padding-left:{}">"#, em(line.indent));
        for (index, cell) in line.cells.iter().enumerate() {
            let is_last = index + 1 == line.cells.len();
            let room = em(if is_last { 0.0 } else { width / line.columns as f32 });
            let (attribute, formula) = (attribute(self, cell), self.formula(cell));
            _ = write!(
                out,
                r#"<span class="cell"{attribute} style="min-width:{room}">{formula} </span>"#
            );
        }
        *out += "</div>\n";
    }

    /// Writes a table that has a column for each state, beneath the state's name.
    fn table(&mut self, rows: &[Vec<TableCell<'_>>], out: &mut String) {
        *out += "<table>\n";
        for (index, row) in rows.iter().enumerate() {
            *out += "<tr>";
            for (column, cell) in row.iter().enumerate() {
                let element = if index == 0 || column == 0 { "th" } else { "td" };
                let attribute = self.defines_attribute(&rows[0][column].tokens);
                let formula = self.formula(&cell.tokens_bold_if_changed());
                _ = write!(out, "<{element}{attribute}>{formula}</{element}>");
            }
            *out += "</tr>\n";
        }
        *out += "</table>\n";
    }

    /// If `tokens` begin with the name of a state, the attribute that marks its definition. While a
    /// reader steps through the page, view.js hides that definition until the state is reached.
    fn defines_attribute(&self, tokens: &[Token<'_>]) -> String {
        match self.glossary.mentions(tokens).next() {
            Some((range, name)) if range.start == 0 && name >= self.glossary.first_state => {
                format!(r#" data-defines="{}""#, self.tip_id(name))
            }
            _ => String::new(),
        }
    }
}
