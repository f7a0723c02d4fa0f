//! A Typst document, or a file to `#include`. It needs no package: prelude.typ stacks the trees.

mod markup;

use std::io::{self, Write};

use self::markup::{markup, string};
use super::page::{self, Sheet};
use super::picture::typeface::other_letters;
use super::{Options, Topic, Warnings, WriteError, check_size};
use crate::course::Course;
use crate::layout::{Block, Chain, Figure, Line, Part, TableCell, Typeset, Walk};
use crate::notation::Token;

const MAX_POINTS: f32 = 14_000.0;

pub(super) fn write(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let sheet = Sheet::paper(options)?;
    // Typst finds a font for any letter among the user's own.
    let sizes =
        page::sizes(options, page::drawn, |face, own| other_letters(face, own).or(Some(1.0)));
    begin(topic, options, (&sheet, &sizes[0]), out)?;
    let mut size = &sizes[0];
    topic.each_part(&sheet.page(&sizes), options, |part| {
        match part {
            Part::Size(own) => size = own,
            Part::NewPage => writeln!(out, "\n#pagebreak()")?,
            Part::Prose(blocks) => prose(&blocks, out)?,
            Part::Chain(chain) => sequence(&chain, out)?,
            Part::Figure(figure) => {
                check_size(&figure, MAX_POINTS, MAX_POINTS)?;
                piece(&figure, size, out)?
            }
        }
        Ok(())
    })
}

fn begin(
    topic: Topic<'_>,
    options: &Options,
    (sheet, size): (&Sheet, &Typeset),
    out: &mut dyn Write,
) -> io::Result<()> {
    let Sheet { width, height, paper_width, paper_height } = sheet;
    if options.fragment {
        writeln!(out, "// Written by whiletree, to #include on a line of {width:.0}pt.")?;
    } else {
        writeln!(
            out,
            "// Written by whiletree.\n#set document(title: {})",
            string(&topic.title(options))
        )?;
        // Typst's point is PostScript's, which would make the paper a little larger.
        let [paper_width, paper_height] = [paper_width, paper_height].map(|own| own * 72.0 / 72.27);
        let margins = format!(
            "x: {:.2}pt, y: {:.2}pt",
            (paper_width - width) / 2.0,
            (paper_height - height) / 2.0
        );
        writeln!(
            out,
            "#set page(width: {paper_width:.2}pt, height: {paper_height:.2}pt, margin: ({margins}), numbering: \"1\")"
        )?;
    }
    writeln!(out, "#set text(size: {}pt)\n\n// Notation", size.size)?;
    notation(topic.course(), out)?;
    out.write_all(include_bytes!("prelude.typ"))
}

fn notation(course: &Course, out: &mut dyn Write) -> io::Result<()> {
    let face = if course.notation.bold_keywords { "bold" } else { "mono" };
    let [open, close] = course
        .notation
        .label_brackets
        .map(|pair| pair.map(|own| markup(&[Token::Symbol(own)])))
        .unwrap_or_default();
    writeln!(out, "#let kw(word) = math.{face}(word)")?;
    writeln!(
        out,
        "#let rule(name, above, below) = ${open}upright(name)^upright(above)_upright(below){close}$"
    )
}

fn equation(tokens: &[Token<'_>]) -> String {
    if tokens.is_empty() { "[]".to_owned() } else { format!("${}$", markup(tokens)) }
}

fn prose(blocks: &[Block<'_>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n#v(0.8em, weak: true)")?;
    for together in blocks.chunk_by(|one, other| one.as_line().and(other.as_line()).is_some()) {
        if let [Block::Table(rows)] = together {
            table(rows, out)?;
            continue;
        }
        writeln!(out, "#lines(")?;
        for Line { cells, columns, indent, .. } in together.iter().filter_map(Block::as_line) {
            let cells: Vec<_> = cells.iter().map(|own| equation(own)).collect();
            writeln!(out, "  ({indent:.0}pt, {columns}, ({},)),", cells.join(", "))?;
        }
        writeln!(out, ")")?;
    }
    Ok(())
}

fn table(rows: &[Vec<TableCell<'_>>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "#states({},", rows[0].len())?;
    for row in rows {
        let cells: Vec<_> = row.iter().map(|own| equation(&own.marked())).collect();
        writeln!(out, "  {},", cells.join(", "))?;
    }
    writeln!(out, ")")
}

fn sequence(chain: &Chain<'_>, out: &mut dyn Write) -> io::Result<()> {
    let [formulas, margin] = chain.columns;
    let space = if chain.is_continued { "" } else { "\n#v(0.8em, weak: true)\n" };
    writeln!(out, "{space}#sequence({formulas:.1}pt, {margin:.1}pt,")?;
    for row in &chain.rows {
        let indent =
            if row.indent > 0.0 { format!("h({:.0}pt) + ", row.indent) } else { String::new() };
        let [relation, formula, margin] =
            [&row.relation, &row.formula, &row.margin].map(|own| equation(own));
        writeln!(out, "  {relation}, {indent}{formula}, {margin},")?;
    }
    writeln!(out, ")")
}

fn piece(figure: &Figure<'_>, size: &Typeset, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "\n#piece(")?;
    if !figure.name.is_empty() {
        write!(out, "name: {}, ", equation(&figure.name))?;
    }
    writeln!(out, "size: {}pt, label-size: {}pt,", size.size, size.label_size)?;
    for event in figure.walk() {
        let Walk::Leave { index, .. } = event else { continue };
        let node = &figure.nodes[index];
        let (indent, formula) = (2 + 2 * node.depth.min(40), equation(&node.formula.tokens));
        if node.is_bare() {
            writeln!(out, "{:indent$}leaf({formula}),", "")?;
            continue;
        }
        let last = match node.label.is_empty() {
            false => format!(", label: {}", equation(&node.label)),
            true if node.extent.has_bar => String::new(),
            true => ", bar: false".to_owned(),
        };
        writeln!(out, "{:indent$}step({}, {formula}{last}),", "", node.premises)?;
    }
    if !figure.notes.is_empty() {
        writeln!(out, "  notes: (")?;
        for line in &figure.notes {
            let cells: Vec<_> = line.cells.iter().map(|own| markup(own)).collect();
            writeln!(out, "    ${}$,", cells.join(" quad "))?;
        }
        writeln!(out, "  ),")?;
    }
    writeln!(out, ")")
}
