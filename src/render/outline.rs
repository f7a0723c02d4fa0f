//! One judgement a line with its premises indented beneath it, or one configuration a line.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::text::MAX_COLUMNS;
use super::{Options, Warnings, WriteError, check_size};
use crate::course::Course;
use crate::derivation::{CaseKind, Derivation};
use crate::layout::{
    Arrangement, Choices, Columns, Document, Figure, Geometry, Page, case_heading, lay_out,
};
use crate::notation::{Spelling, Token};
use crate::term::Symbol;

const DEFAULT_COLUMNS: u16 = 100;
const INDENT: usize = 2;
const LABEL_GAP: usize = 3;

fn spell(tokens: &[Token<'_>]) -> String {
    Spelling::Ascii.spell(tokens)
}

pub(super) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let geometry = Geometry::of_columns(Arrangement::Indented, INDENT as f32, LABEL_GAP as f32);
    let sizes = [Columns { spelling: Spelling::Ascii, geometry }];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    let (mut warnings, mut is_first) = (Vec::new(), true);
    let mut paragraph =
        |out: &mut dyn Write| if std::mem::take(&mut is_first) { Ok(()) } else { writeln!(out) };
    let course = derivation.cases[0].course.name();
    // An exercise comes back to be checked, and should say by which rules.
    if derivation.is_exercise && Course::built_in_names().any(|own| own == course) {
        writeln!(out, "// course: {course}")?;
    }
    for case in &derivation.cases {
        let document = lay_out(case, &page, Choices { conditions: false, ..options.choices(case) });
        let heading =
            (!case.title.is_empty()).then(|| format!("// {}", spell(&case_heading(case))));
        let definitions = document.phrase_definitions().chain(document.state_definitions());
        let definitions =
            definitions.map(|(name, value)| format!("{:<2} = {}", spell(&name), spell(&value)));
        for (index, line) in heading.into_iter().chain(definitions).enumerate() {
            if index == 0 {
                paragraph(out)?;
            }
            writeln!(out, "{line}")?;
        }
        if document.choices.chain {
            paragraph(out)?;
            chain(&document, out)?;
        }
        for figure in document.figures() {
            check_size(&figure, MAX_COLUMNS, f32::INFINITY)?;
            paragraph(out)?;
            piece(&figure, page.width as usize, out)?;
            for note in figure.notes.iter().flat_map(|line| &line.cells) {
                writeln!(out, "// {}", spell(note))?;
            }
        }
        for line in document.caption() {
            line.cells.iter().try_for_each(|cell| writeln!(out, "// {}", spell(cell)))?;
        }
        warnings.extend(document.warnings);
    }
    Ok(warnings)
}

fn labelled(
    line: &str,
    column: usize,
    label: Option<&Token<'_>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    match label {
        Some(label @ (Token::Label(_) | Token::Symbol(Symbol::Blank))) => {
            let by = if let Token::Label(_) = label { "" } else { "by " };
            let gap = column.saturating_sub(line.width()) + LABEL_GAP;
            writeln!(out, "{line}{:gap$}{by}{}", "", spell(std::slice::from_ref(label)))
        }
        _ => writeln!(out, "{line}"),
    }
}

fn chain(document: &Document<'_, Columns>, out: &mut dyn Write) -> io::Result<()> {
    let case = document.case;
    let widths = document
        .chain_rows()
        .map(|row| (spell(&row.relation).width(), spell(&row.formula).width()));
    let (relation, formula) =
        widths.fold((0, 0), |widest, own| (widest.0.max(own.0), widest.1.max(own.1)));
    let column = (relation + 2 + formula).min(document.width as usize * 4 / 5);
    let labels = document.links.iter().map(|link| {
        let is_one_step =
            link.steps == 1 && case.kind == CaseKind::Sequence && document.choices.labels;
        let blank = case.is_sheet.then_some(Token::Symbol(Symbol::Blank));
        is_one_step
            .then(|| {
                case.rule(case.roots[link.step]).map_or(blank, |own| document.printer().label(own))
            })
            .flatten()
    });
    for (row, label) in document.chain_rows().zip([None].into_iter().chain(labels).chain([None])) {
        let line =
            format!("{:relation$}  {}", spell(&row.relation), mark_or_judgement(&row.formula));
        labelled(&line, column, label.as_ref(), out)?;
        if matches!(row.margin.first(), Some(Token::Constant(_))) {
            writeln!(out, "// {}", spell(&row.margin))?;
        }
    }
    Ok(())
}

fn piece(figure: &Figure<'_>, width: usize, out: &mut dyn Write) -> io::Result<()> {
    let is_named = matches!(figure.name[..], [Token::Name(_)]);
    match &figure.name[..] {
        [] => {}
        name if is_named => writeln!(out, "{} =", spell(name))?,
        heading => writeln!(out, "// {}", spell(heading))?,
    }
    let indent = |depth: usize| INDENT * (depth + usize::from(is_named));
    let with_labels = figure.nodes.iter().filter(|node| !node.label.is_empty());
    let widest = with_labels
        .clone()
        .map(|node| indent(node.depth) + node.extent.width as usize)
        .max()
        .unwrap_or(0);
    let longest_label = with_labels.map(|node| node.extent.label as usize).max().unwrap_or(0);
    let column = widest.min(width.saturating_sub(longest_label + LABEL_GAP));
    figure.nodes.iter().try_for_each(|node| {
        labelled(
            &(" ".repeat(indent(node.depth)) + &mark_or_judgement(&node.formula.tokens)),
            column,
            node.label.first(),
            out,
        )?;
        let fault = node.label.iter().position(|own| matches!(own, Token::Constant(_)));
        fault.map_or(Ok(()), |start| {
            writeln!(out, "{:1$}// {2}", "", indent(node.depth), spell(&node.label[start..]))
        })
    })
}

/// A gap is always `...`, with its words as a comment.
fn mark_or_judgement(tokens: &[Token<'_>]) -> String {
    match tokens {
        [Token::Symbol(Symbol::Dots), Token::Space, words @ ..] | words @ [Token::Text(_), ..] => {
            format!("... // {}", spell(words))
        }
        _ => spell(tokens),
    }
}
