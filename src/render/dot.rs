//! A Graphviz graph, with the root at the bottom.

use std::io::Write;

use serde::Serialize;

use super::templates::Templates;
use super::text::spell_line;
use super::{Options, Warnings, WriteError, explain};
use crate::diagnostic::{Diagnostic, grouped};
use crate::engine::{Derivation, Progress};
use crate::layout::{Arrangement, Block, Columns, Geometry, Line, Page, lay_out, wrap};
use crate::notation::{Spelling, Token};

const DEFAULT_COLUMNS: u16 = 56;

/// `dot` takes seconds for this many nodes, and minutes for a few times more.
const MANY_NODES: usize = 3000;

#[derive(Serialize)]
struct Graph {
    /// A quoted string; empty without a legend.
    legend: String,
}

#[derive(Serialize)]
struct Node {
    id: usize,
    /// A quoted string.
    label: String,
    is_mark: bool,
    is_open: bool,
    premises: Vec<usize>,
}

pub(super) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let templates = Templates::new(".dot", &options.templates)?;
    let sizes = [Columns {
        spelling: Spelling::Unicode,
        geometry: Geometry::of_columns(Arrangement::Separate, 0.0, 0.0),
    }];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    let document = lay_out(derivation, &page, options.choices());
    let (legend, caption, rows) =
        (document.legend(false), explain::caption(&document), &document.rows);

    let lines = legend
        .phrases
        .iter()
        .chain(legend.states.iter().filter_map(Block::as_line))
        .chain(&caption);
    let lines: Vec<_> = lines.map(|line| escape(&spell_line(line, page.width)) + r"\l").collect();
    let graph = Graph { legend: if lines.is_empty() { String::new() } else { quoted(&lines) } };
    templates.write("begin.dot", &graph, out)?;
    for row in 0..rows.len() {
        let parts: [Vec<Token>; 3] = [
            document.rule_label(row).into_iter().collect(),
            document.formula(row).tokens,
            document.conditions(row),
        ];
        let lines = parts.iter().flat_map(|part| wrap(part, document.measure, page.width));
        let lines = lines
            .map(|line| escape(&spell_line(&Line { indent: 0.0, ..line }, page.width)) + r"\n");
        let shown = rows.content(row).node();
        let node = Node {
            id: row,
            label: quoted(&lines.collect::<Vec<_>>()),
            is_mark: shown.is_none(),
            is_open: shown.is_some_and(|node| derivation.tree.progress(node) != Progress::Complete),
            premises: rows.above(row).collect(),
        };
        templates.write("node.dot", &node, out)?;
    }
    templates.write("end.dot", &graph, out)?;

    let mut warnings = document.warnings.clone();
    if rows.len() > MANY_NODES {
        let warning = Diagnostic::warning(format!(
            "the graph has {} nodes, so `dot` will be slow",
            grouped(rows.len() as u64)
        ));
        warnings.push(warning.help("shorten it with `--elide` or `--depth`"));
    }
    Ok(warnings)
}

fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Graphviz ends a quoted run at 16 kB, so a long label is a sum of runs, one for each line.
fn quoted(lines: &[String]) -> String {
    const MAX_RUN: usize = 160;
    let is_short = lines.iter().map(String::len).sum::<usize>() <= MAX_RUN;
    format!("\"{}\"", lines.join(if is_short { "" } else { "\"\n    + \"" }))
}
