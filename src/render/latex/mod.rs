//! A LaTeX document or fragment. Templates frame it; Rust writes the nodes.

mod frame;
mod legend;
mod overlay;
mod slides;
mod tree;

use std::io::Write;

use serde::Serialize;

pub(super) use slides::write as write_slides;
pub(super) use tree::INFERENCES;

use self::frame::{Frame, macro_names, missing_letters};
use self::legend::{Legend, TemplateLine, line};
use super::page::{self, KEPT_NOTES, Sheet};
use super::templates::Templates;
use super::{Options, Package, Topic, Warnings, WriteError, check_size, many_pages};
use crate::layout::{Chain, ChainRow, Figure, Part, Section};
use crate::notation::Token;
use crate::notation::tex::markup;

/// TeX's largest dimension is 16,384 pt.
const MAX_POINTS: f32 = 16_000.0;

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
    // A user's template may treat each piece or table in a way of its own.
    let is_ours = |template| options.templates.iter().all(|(name, _)| name != template);
    let legend =
        Legend { templates: &templates, width: page.width, is_ours: is_ours("legend.tex") };

    let mut warnings = topic.each_section(&page, options, |section| match section {
        Section::Pieces(document) if is_ours("piece.tex") => {
            document.write_pieces(written, |text, own| {
                height += own;
                Ok(out.write_all(text)?)
            })
        }
        Section::Prose(prose) => legend.write(prose, out).map(|own| height += leading * own),
        _ => section.parts().try_for_each(|part| match part {
            Part::Size(own) => match size.replace(own) {
                None => templates.write("begin.tex", &frame(own), out),
                Some(before) if before.size != own.size => {
                    templates.write("size.tex", &frame(own), out)
                }
                Some(_) => Ok(()),
            },
            Part::NewPage => Ok(writeln!(out, "\n\\newpage")?),
            Part::Prose(blocks) => {
                legend.write_blocks(blocks.into_iter(), out).map(|own| height += leading * own)
            }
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
