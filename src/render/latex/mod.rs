//! A LaTeX document or fragment. Templates frame it; Rust writes the nodes.

mod page;
mod tree;

use std::collections::BTreeSet;
use std::io::Write;

use serde::Serialize;

use self::page::{KEPT_NOTES, Sheet};
use super::templates::Templates;
use super::{Options, Package, Warnings, WriteError, check_size, explain};
use crate::course::{Course, JudgementId};
use crate::diagnostic::{Diagnostic, grouped, quote};
use crate::engine::Derivation;
use crate::layout::{
    Block, Document, Figure, Line, Measure, Page, TABLE_PADDING, Typeset, lay_out,
};
use crate::notation::Token;
use crate::notation::tex::{Letter, code_point, markup};
use crate::term::Term;

const MANY_PAGES: f32 = 50.0;

/// TeX's largest dimension is 16,384 pt.
const MAX_POINTS: f32 = 16_000.0;

/// States that take more of a page than this follow the tree.
const LEADING_STATES: f32 = 1.0 / 3.0;

/// A long legend goes through its template in parts, to save memory.
const LEGEND_PART: usize = 500;

#[derive(Serialize)]
struct Frame<'a> {
    is_fragment: bool,
    package: &'static str,
    sheet: &'a Sheet,
    legend_size: Size,
    tree_size: Size,
    label_size: Size,
    separation: String,
    overhang: String,
    label_brackets: [String; 2],
    judgements: Vec<JudgementMacro>,
    has_cyrillic: bool,
}

#[derive(Serialize)]
struct Size {
    points: String,
    leading: String,
}

#[derive(Serialize)]
struct JudgementMacro {
    name: String,
    parameters: usize,
    body: String,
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
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let templates = Templates::new(".tex", &options.templates)?;
    let sheet = Sheet::new(options)?;
    let sizes = page::sizes(options);
    let page = Page {
        width: sheet.usable_width(),
        height: sheet.tree_height(sizes[0].size),
        sizes: &sizes,
    };
    let document = lay_out(derivation, &page, options.choices());
    let letters = letters(derivation);
    let frame = frame(&document, options, &sheet, &letters);

    let legend = document.legend(true);
    let mut before: Vec<Block> = legend.phrases.into_iter().map(Block::Line).collect();
    let mut after: Vec<Block> = explain::caption(&document).into_iter().map(Block::Line).collect();
    let leading = page::LEADING * sizes[0].size;
    let height = |blocks: &[Block]| leading * blocks.iter().map(Block::height).sum::<f32>();
    if height(&legend.states) <= LEADING_STATES * sheet.height { &mut before } else { &mut after }
        .extend(legend.states);

    templates.write("begin.tex", &frame, out)?;
    write_legend(&templates, &before, page.width, out)?;
    let mut total_height = height(&before) + height(&after);
    for figure in document.figures() {
        check_size(&figure, MAX_POINTS, MAX_POINTS)?;
        total_height += figure.shape.height + leading * (1 + figure.notes.len()) as f32;
        templates.write("piece.tex", &piece(&figure, &document, options.package), out)?;
    }
    write_legend(&templates, &after, page.width, out)?;
    templates.write("end.tex", &frame, out)?;

    let mut warnings = document.warnings.clone();
    warnings.extend(missing_letters(&letters));
    if total_height > MANY_PAGES * sheet.height {
        let pages = grouped((total_height / sheet.height).ceil() as u64);
        let warning = Diagnostic::warning(format!("the document takes about {pages} pages"));
        warnings.push(warning.help("shorten it with `--elide` or `--depth`"));
    }
    Ok(warnings)
}

fn write_legend(
    templates: &Templates,
    blocks: &[Block<'_>],
    width: f32,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    for (index, part) in blocks.chunks(LEGEND_PART).enumerate() {
        let legend = Legend {
            is_first: index == 0,
            is_last: (index + 1) * LEGEND_PART >= blocks.len(),
            table_padding: points(TABLE_PADDING),
            blocks: part.iter().map(|own| block(own, width)).collect(),
        };
        templates.write("legend.tex", &legend, out)?;
    }
    Ok(())
}

/// A length as TeX reads it, rounded down so that it never claims more room than there is.
fn points(length: f32) -> String {
    format!("{}pt", (f64::from(length) * 100.0 + 0.01).floor() / 100.0)
}

fn frame<'a>(
    document: &Document<'_, Typeset>,
    options: &Options,
    sheet: &'a Sheet,
    letters: &BTreeSet<char>,
) -> Frame<'a> {
    let course = document.derivation.course;
    let size = |size: f32| Size { points: points(size), leading: points(page::LEADING * size) };
    let geometry = document.measure.geometry();
    let bracket = |side: usize| {
        course.label_brackets.map(|pair| markup(&[Token::Symbol(pair[side])])).unwrap_or_default()
    };
    let judgements = course.all_judgements().filter(|(_, own)| !own.is_function);
    Frame {
        is_fragment: options.fragment,
        package: tree::package_name(options.package),
        sheet,
        legend_size: size(document.legend_measure.size),
        tree_size: size(document.measure.size),
        label_size: size(document.measure.label_size),
        separation: points(geometry.separation),
        overhang: points(geometry.padding),
        label_brackets: [bracket(0), bracket(1)],
        judgements: judgements
            .map(|(id, own)| judgement_macro(document, id, own.sorts.len()))
            .collect(),
        has_cyrillic: letters.iter().any(|&own| matches!(Letter::of(own), Letter::Cyrillic(_))),
    }
}

/// `wtjudge` for a course's first judgement, then `wtjudgeB` and so on.
fn macro_name(course: &Course, id: JudgementId) -> String {
    let earlier = course
        .all_judgements()
        .take_while(|(own, _)| *own != id)
        .filter(|(_, own)| !own.is_function)
        .count();
    let letter = |digit: char| char::from(b'A' + digit as u8 - b'0');
    let suffix: String = if earlier == 0 {
        String::new()
    } else {
        earlier.to_string().chars().map(letter).collect()
    };
    format!("wtjudge{suffix}")
}

fn judgement_macro(
    document: &Document<'_, Typeset>,
    id: JudgementId,
    parameters: usize,
) -> JudgementMacro {
    let mut formula = document.printer().judgement(id, &vec![Term::UNKNOWN; parameters]);
    // Digits are written as they are, so they can carry the parameters.
    for (index, range) in formula.judgement.iter().flat_map(|(_, ranges)| ranges).enumerate() {
        formula.tokens[range.start] = Token::Number(format!("#{}", index + 1).into());
    }
    JudgementMacro {
        name: macro_name(document.derivation.course, id),
        parameters,
        body: markup(&formula.tokens),
    }
}

fn piece(figure: &Figure<'_>, document: &Document<'_, Typeset>, package: Package) -> Piece {
    let mut notes: Vec<_> = figure.notes.iter().map(|own| line(own, document.width)).collect();
    Piece {
        package: tree::package_name(package),
        name: markup(figure.name.as_slice()),
        tree: tree::write(figure, document.derivation.course, package),
        width: points(figure.shape.width),
        later_notes: notes.split_off(notes.len().min(KEPT_NOTES)),
        notes,
    }
}

fn line(line: &Line<'_>, width: f32) -> TemplateLine {
    TemplateLine {
        cells: line.cells.iter().map(|cell| markup(cell)).collect(),
        cell_width: points(width / line.columns as f32),
        is_continued: line.indent > 0.0,
        indent: points(line.indent),
        rows: Vec::new(),
    }
}

fn block(block: &Block<'_>, width: f32) -> TemplateLine {
    match block {
        Block::Line(own) => line(own, width),
        Block::Table(rows) => {
            let cells = rows.iter().map(|row| {
                let cells = row.iter().map(|cell| (markup(&cell.tokens), cell.is_changed));
                cells
                    .map(
                        |(text, is_changed)| {
                            if is_changed { format!(r"\wtchanged{{{text}}}") } else { text }
                        },
                    )
                    .collect()
            });
            TemplateLine { rows: cells.collect(), ..TemplateLine::default() }
        }
    }
}

/// Every character of the users' own words.
fn letters(derivation: &Derivation<'_>) -> BTreeSet<char> {
    let variables = derivation.terms.variables().map(|(name, _)| name);
    variables
        .chain(derivation.course.words())
        .flat_map(str::chars)
        .filter(|own| !own.is_ascii())
        .collect()
}

fn missing_letters(letters: &BTreeSet<char>) -> Option<Diagnostic> {
    let &first = letters.iter().find(|&&own| matches!(Letter::of(own), Letter::Missing(_)))?;
    let message = format!(
        "pdflatex has no letter {}, so it is shown as {}",
        quote(&first.to_string()),
        code_point(first)
    );
    Some(Diagnostic::warning(message).help("names may use Latin, Greek and Cyrillic letters"))
}
