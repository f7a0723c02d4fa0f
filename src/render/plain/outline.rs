//! The format `outline`: ASCII that a student can type, and that `check` reads back.
//!
//! A tree has one judgement to a line, with its premises indented beneath it. A sequence has one
//! configuration to a line. Whatever is not part of the derivation is a `//` comment.
//!
//! ```text
//! W  = while 0 < x do x := x - 1
//!
//! <W, [x -> 1]> -> [x -> 0]              by while-tt
//!   <x := x - 1, [x -> 1]> -> [x -> 0]   by ass
//!   <W, [x -> 0]> -> [x -> 0]            by while-ff
//! ```

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::base::limits::MAX_TEXT_PIECE_COLUMNS;
use crate::course::Course;
use crate::derivation::{CaseKind, Derivation};
use crate::layout::{
    Arrangement, Choices, Columns, Document, Figure, Geometry, Page, case_heading, lay_out,
};
use crate::notation::{Spelling, Token};
use crate::render::error::{Warnings, WriteError};
use crate::render::options::Options;
use crate::render::shared::diagnostics::check_piece_size;
use crate::term::Symbol;

const DEFAULT_COLUMNS: u16 = 100;

/// The columns by which a premise is indented beneath its conclusion.
const INDENT: usize = 2;

/// The least number of columns between a judgement and its rule's label.
const LABEL_GAP: usize = 3;

/// What stands between a sequence's arrow and the configuration after it.
const AFTER_RELATION: &str = "  ";

pub(in crate::render) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let geometry = Geometry::of_columns(Arrangement::Indented, INDENT as f32, LABEL_GAP as f32);
    let sizes = [Columns { spelling: Spelling::Ascii, geometry }];
    let width = options.width_in_columns(DEFAULT_COLUMNS)?;
    let page = Page { width, height: f32::INFINITY, sizes: &sizes };

    // A filled-in exercise comes back to be checked, so it says whose rules to check it by.
    let course = derivation.cases[0].course.name();
    if derivation.is_exercise && Course::built_in_names().any(|name| name == course) {
        writeln!(out, "// course: {course}")?;
    }
    let mut paragraphs = Paragraphs::default();
    let mut warnings = Warnings::new();
    for case in &derivation.cases {
        let choices = Choices { conditions: false, ..options.layout_choices(case) };
        let document = lay_out(case, &page, choices);
        write_heading_and_definitions(&document, &mut paragraphs, out)?;
        if document.choices.chain {
            paragraphs.start(out)?;
            write_chain(&document, out)?;
        }
        for figure in document.figures() {
            check_piece_size(&figure, MAX_TEXT_PIECE_COLUMNS, f32::INFINITY)?;
            paragraphs.start(out)?;
            write_piece(&figure, width as usize, out)?;
            for note in figure.notes.iter().flat_map(|line| &line.cells) {
                write_comment(note, out)?;
            }
        }
        for line in document.caption() {
            line.cells.iter().try_for_each(|cell| write_comment(cell, out))?;
        }
        warnings.extend(document.warnings);
    }
    Ok(warnings)
}

/// Puts an empty line before each paragraph but the first.
#[derive(Default)]
struct Paragraphs {
    has_started: bool,
}

impl Paragraphs {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_started {
            writeln!(out)?;
        }
        self.has_started = true;
        Ok(())
    }
}

/// Writes the case's heading and what each name stands for as one paragraph, if there are any.
fn write_heading_and_definitions(
    document: &Document<'_, Columns>,
    paragraphs: &mut Paragraphs,
    out: &mut dyn Write,
) -> io::Result<()> {
    let has_heading = !document.case.title.is_empty();
    if has_heading {
        paragraphs.start(out)?;
        write_comment(&case_heading(document.case), out)?;
    }
    let definitions = document.phrase_definitions().chain(document.state_definitions());
    for (index, (name, meaning)) in definitions.enumerate() {
        if index == 0 && !has_heading {
            paragraphs.start(out)?;
        }
        writeln!(out, "{:<2} = {}", spell(&name), spell(&meaning))?;
    }
    Ok(())
}

/// Writes a derivation sequence or a calculation, with one configuration or stage to a line.
fn write_chain(document: &Document<'_, Columns>, out: &mut dyn Write) -> io::Result<()> {
    let (mut relation_width, mut formula_width) = (0, 0);
    for row in document.chain_rows() {
        relation_width = spell(&row.relation).width().max(relation_width);
        formula_width = spell(&row.formula).width().max(formula_width);
    }
    // The labels line up after the longest row, unless that is in the last fifth of the line.
    let widest_row = relation_width + AFTER_RELATION.len() + formula_width;
    let align_after = widest_row.min(document.width as usize * 4 / 5);

    // Each link between two configurations has a row. The first configuration comes before those,
    // and a mark may come after them to say that the sequence does not end. Neither has a label.
    let link_labels = document
        .links
        .iter()
        .map(|link| if link.steps == 1 { step_label(document, link.step) } else { None });
    let labels = [None].into_iter().chain(link_labels).chain([None]);
    for (row, label) in document.chain_rows().zip(labels) {
        let (relation, formula) = (spell(&row.relation), spell_formula(&row.formula));
        let line = format!("{relation:relation_width$}{AFTER_RELATION}{formula}");
        write_with_label(&line, align_after, label.as_ref(), out)?;
        if row.margin.first().is_some_and(starts_fault) {
            write_comment(&row.margin, out)?;
        }
    }
    Ok(())
}

/// The label of the rule that makes a step of a sequence, or a blank where an exercise hides it.
fn step_label<'a>(document: &Document<'a, Columns>, step: usize) -> Option<Token<'a>> {
    let case = document.case;
    if case.kind != CaseKind::Sequence || !document.choices.labels {
        return None;
    }
    match case.rule(case.roots[step]) {
        Some(rule) => document.printer().label(rule),
        None => case.is_sheet.then_some(Token::Symbol(Symbol::Blank)),
    }
}

/// Writes one piece of a tree. A piece with a name is written as the definition of that name.
fn write_piece(figure: &Figure<'_>, line_width: usize, out: &mut dyn Write) -> io::Result<()> {
    let is_named = matches!(figure.name[..], [Token::Name(_)]);
    match &figure.name[..] {
        [] => {}
        name if is_named => writeln!(out, "{} =", spell(name))?,
        heading => write_comment(heading, out)?,
    }
    let indent_at = |depth: usize| INDENT * (depth + usize::from(is_named));

    // The labels line up after the longest judgement, as far as the line has room for them there.
    let (mut widest_judgement, mut widest_label) = (0, 0);
    for node in figure.nodes.iter().filter(|node| !node.label.is_empty()) {
        widest_judgement = widest_judgement.max(indent_at(node.depth) + node.extent.width as usize);
        widest_label = widest_label.max(node.extent.label as usize);
    }
    let align_after = widest_judgement.min(line_width.saturating_sub(widest_label + LABEL_GAP));

    for node in &figure.nodes {
        let indent = indent_at(node.depth);
        let line = " ".repeat(indent) + &spell_formula(&node.formula.tokens);
        write_with_label(&line, align_after, node.label.first(), out)?;
        if let Some(fault_start) = node.label.iter().position(starts_fault) {
            write!(out, "{:indent$}", "")?;
            write_comment(&node.label[fault_start..], out)?;
        }
    }
    Ok(())
}

/// Writes a line, and then its label if that is a rule's label or a blank for one. A line shorter
/// than `align_after` columns is padded, so that labels line up.
fn write_with_label(
    line: &str,
    align_after: usize,
    label: Option<&Token<'_>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (prefix, label) = match label {
        // In ASCII, a rule's label is spelled with its `by`.
        Some(label @ Token::Label(_)) => ("", label),
        Some(blank @ Token::Symbol(Symbol::Blank)) => ("by ", blank),
        _ => return writeln!(out, "{line}"),
    };
    let gap = align_after.saturating_sub(line.width()) + LABEL_GAP;
    writeln!(out, "{line}{:gap$}{prefix}{}", "", spell(std::slice::from_ref(label)))
}

fn write_comment(tokens: &[Token<'_>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "// {}", spell(tokens))
}

/// Whether a token of a label or margin begins the checker's remark on a wrong step. Such a remark
/// opens with a word in bold, which is a constant's token.
fn starts_fault(token: &Token<'_>) -> bool {
    matches!(token, Token::Constant(_))
}

/// Spells a judgement or a configuration. A mark for something left out, such as "⋮ 7 iterations",
/// always becomes `...` with its words as a comment.
fn spell_formula(tokens: &[Token<'_>]) -> String {
    match tokens {
        [Token::Symbol(Symbol::Dots), Token::Space, words @ ..] | words @ [Token::Text(_), ..] => {
            format!("... // {}", spell(words))
        }
        _ => spell(tokens),
    }
}

fn spell(tokens: &[Token<'_>]) -> String {
    Spelling::Ascii.spell(tokens)
}
