//! One judgement a line, with its premises indented beneath it.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::text::MAX_COLUMNS;
use super::{Options, Warnings, WriteError, check_size, explain};
use crate::engine::Derivation;
use crate::layout::{Arrangement, Choices, Columns, Geometry, Page, lay_out};
use crate::notation::{Spelling, Token};
use crate::term::Symbol;

const DEFAULT_COLUMNS: u16 = 100;
const INDENT: usize = 2;
const LABEL_GAP: usize = 3;

pub(super) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let geometry = Geometry::of_columns(Arrangement::Indented, INDENT as f32, LABEL_GAP as f32);
    let sizes = [Columns { spelling: Spelling::Ascii, geometry }];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    let document = lay_out(derivation, &page, Choices { conditions: false, ..options.choices() });
    let spell = |tokens: &[Token<'_>]| Spelling::Ascii.spell(tokens);

    let mut is_first = true;
    for (name, value) in document.phrase_definitions().chain(document.state_definitions()) {
        writeln!(out, "{:<2} = {}", spell(&name), spell(&value))?;
        is_first = false;
    }
    for figure in document.figures() {
        check_size(&figure, MAX_COLUMNS, f32::INFINITY)?;
        if !std::mem::take(&mut is_first) {
            writeln!(out)?;
        }
        if let Some(name) = &figure.name {
            writeln!(out, "{} =", spell(std::slice::from_ref(name)))?;
        }
        let indent = |depth: usize| INDENT * (depth + usize::from(figure.name.is_some()));
        let labelled = figure.nodes.iter().filter(|node| !node.label.is_empty());
        let widest = labelled
            .clone()
            .map(|node| indent(node.depth) + node.extent.width as usize)
            .max()
            .unwrap_or(0);
        let longest_label = labelled.map(|node| node.extent.label as usize).max().unwrap_or(0);
        let label_column =
            widest.min((page.width as usize).saturating_sub(longest_label + LABEL_GAP));
        for node in &figure.nodes {
            let line = " ".repeat(indent(node.depth)) + &mark_or_judgement(&node.formula.tokens);
            match node.label.as_slice() {
                [Token::Label(_)] => {
                    let padding = label_column.saturating_sub(line.width()) + LABEL_GAP;
                    writeln!(out, "{line}{:padding$}{}", "", spell(&node.label))?;
                }
                _ => writeln!(out, "{line}")?,
            }
        }
    }
    for line in explain::caption(&document) {
        line.cells.iter().try_for_each(|cell| writeln!(out, "// {}", spell(cell)))?;
    }
    Ok(document.warnings)
}

/// A gap is always `...`, with its words as a comment.
fn mark_or_judgement(tokens: &[Token<'_>]) -> String {
    match tokens {
        [Token::Symbol(Symbol::Dots), Token::Space, words @ ..] | words @ [Token::Text(_), ..] => {
            format!("... // {}", Spelling::Ascii.spell(words))
        }
        _ => Spelling::Ascii.spell(tokens),
    }
}
