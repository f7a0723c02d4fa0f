//! A LaTeX document or fragment. Templates frame it; Rust writes the nodes.

mod frame;
mod overlay;
mod slides;
mod tree;

use std::io::Write;

use serde::Serialize;

pub(super) use slides::write as write_slides;
pub(super) use tree::INFERENCES;

use self::frame::{Frame, macro_names, missing_letters};
use super::page::{self, KEPT_NOTES, Sheet};
use super::templates::Templates;
use super::{Options, Package, Topic, Warnings, WriteError, check_size, many_pages};
use crate::layout::{
    Block, Chain, ChainRow, Figure, Line, Part, Section, TABLE_PADDING, TableCell,
};
use crate::notation::Token;
use crate::notation::tex::markup;

/// TeX's largest dimension is 16,384 pt.
const MAX_POINTS: f32 = 16_000.0;

/// A long legend goes through its template in parts, to save memory.
const LEGEND_PART: usize = 500;

#[derive(Serialize)]
struct Sequence {
    rows: Vec<SequenceRow>,
    is_continued: bool,
}

#[derive(Serialize)]
struct SequenceRow {
    relation: String,
    formula: String,
    /// Empty unless the row continues a formula.
    indent: String,
    margin: String,
}

#[derive(Serialize)]
struct Piece {
    package: &'static str,
    name: String,
    tree: String,
    /// As measured without TeX.
    width: String,
    notes: Vec<TemplateLine>,
    later_notes: Vec<TemplateLine>,
}

#[derive(Default, Serialize)]
struct TemplateLine {
    cells: Vec<String>,
    cell_width: String,
    is_continued: bool,
    indent: String,
    /// If not empty, this is a table and not a line.
    rows: Vec<Vec<String>>,
}

#[derive(Serialize)]
struct Legend {
    is_first: bool,
    is_last: bool,
    table_padding: String,
    blocks: Vec<TemplateLine>,
}

pub(super) fn write(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let templates = Templates::new(".tex", &options.templates)?;
    let sheet = Sheet::paper(options)?;
    let geometry = |size, label_size| page::geometry(options.package, size, label_size);
    let sizes = page::sizes(options, geometry, |_, _| None);
    let page = sheet.page(&sizes);
    let frame = |trees| Frame::new(topic, options, &sheet, &sizes[0], trees);
    let leading = page::LEADING * sizes[0].size;
    let macros = macro_names(topic.course());
    let (mut size, mut height) = (None, 0.0);
    let written = |figure: &Figure<'_>| {
        check_size(figure, MAX_POINTS, MAX_POINTS)?;
        let text =
            templates.render("piece.tex", &piece(figure, &macros, page.width, options.package))?;
        Ok::<_, WriteError>((text, figure.shape.height + leading * (2 + figure.notes.len()) as f32))
    };
    // The user's template may treat each piece in a way of its own.
    let is_uniform = options.templates.iter().all(|(name, _)| name != "piece.tex");

    let mut warnings = topic.each_section(&page, options, |section| match section {
        Section::Pieces(document) if is_uniform => document.write_pieces(written, |text, own| {
            height += own;
            Ok(out.write_all(text)?)
        }),
        Section::Prose(blocks) => {
            write_legend(&templates, blocks, page.width, out).map(|own| height += leading * own)
        }
        _ => section.parts().try_for_each(|part| match part {
            Part::Size(own) => match size.replace(own) {
                None => templates.write("begin.tex", &frame(own), out),
                Some(before) if before.size != own.size => {
                    templates.write("size.tex", &frame(own), out)
                }
                Some(_) => Ok(()),
            },
            Part::NewPage => Ok(writeln!(out, "\n\\newpage")?),
            Part::Prose(blocks) => write_legend(&templates, blocks.into_iter(), page.width, out)
                .map(|own| height += leading * own),
            Part::Chain(chain) => {
                height += 1.25 * leading * chain.rows.len() as f32;
                templates.write("sequence.tex", &sequence(&chain), out)
            }
            Part::Figure(figure) => {
                let (text, own) = written(&figure)?;
                height += own;
                Ok(out.write_all(text.as_bytes())?)
            }
        }),
    })?;
    templates.write("end.tex", &frame(size.unwrap_or(&sizes[0])), out)?;

    warnings.extend(
        missing_letters(topic, options).into_iter().chain(many_pages(height / sheet.height)),
    );
    Ok(warnings)
}

/// Returns its height in lines.
fn write_legend<'a>(
    templates: &Templates,
    blocks: impl Iterator<Item = Block<'a>>,
    width: f32,
    out: &mut dyn Write,
) -> Result<f32, WriteError> {
    let (mut blocks, mut height) = (blocks.peekable(), 0.0);
    while blocks.peek().is_some() {
        let is_first = height == 0.0;
        let part = blocks.by_ref().take(LEGEND_PART).inspect(|own| height += own.height());
        let part = part.map(|own| block(&own, width)).collect();
        let (is_last, table_padding) = (blocks.peek().is_none(), points(TABLE_PADDING));
        templates.write(
            "legend.tex",
            &Legend { is_first, is_last, table_padding, blocks: part },
            out,
        )?;
    }
    Ok(height)
}

/// A length as TeX reads it, rounded down so that it never claims more room than there is.
fn points(length: f32) -> String {
    format!("{}pt", (f64::from(length) * 100.0 + 0.01).floor() / 100.0)
}

/// A break inside a word is marked, so that the word can be read back.
fn markup_up_to_break(tokens: &[Token<'_>], is_split: bool) -> String {
    markup(tokens) + if is_split { r"\wtsplit" } else { "" }
}

fn sequence_row(row: &ChainRow<'_>) -> SequenceRow {
    SequenceRow {
        relation: markup(&row.relation),
        formula: markup_up_to_break(&row.formula, row.is_split[0]),
        indent: if row.indent > 0.0 { points(row.indent) } else { String::new() },
        margin: markup_up_to_break(&row.margin, row.is_split[1]),
    }
}

fn sequence(chain: &Chain<'_>) -> Sequence {
    Sequence {
        rows: chain.rows.iter().map(sequence_row).collect(),
        is_continued: chain.is_continued,
    }
}

fn piece(figure: &Figure<'_>, macros: &[String], width: f32, package: Package) -> Piece {
    let mut notes: Vec<_> = figure.notes.iter().map(|own| line(own, width)).collect();
    Piece {
        package: tree::package_name(package),
        name: markup(&figure.name),
        tree: tree::write(figure, &[], macros, package),
        width: points(figure.shape.width),
        later_notes: notes.split_off(notes.len().min(KEPT_NOTES)),
        notes,
    }
}

fn line(line: &Line<'_>, width: f32) -> TemplateLine {
    TemplateLine {
        cells: line.cells.iter().map(|cell| markup_up_to_break(cell, line.is_split)).collect(),
        cell_width: points(width / line.columns as f32),
        is_continued: line.indent > 0.0,
        indent: points(line.indent),
        rows: Vec::new(),
    }
}

fn block(block: &Block<'_>, width: f32) -> TemplateLine {
    match block {
        Block::Line(own) => line(own, width),
        Block::Table(rows) => table(rows),
    }
}

fn table(rows: &[Vec<TableCell<'_>>]) -> TemplateLine {
    let cell = |cell: &TableCell<'_>| match markup(&cell.tokens) {
        text if cell.is_changed => [r"\wtchanged{", &text, "}"].concat(),
        text => text,
    };
    let rows = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
    TemplateLine { rows, ..TemplateLine::default() }
}
