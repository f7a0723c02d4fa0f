//! The outcome, and the tree as a flat list of nodes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::{Options, WriteError, explain};
use crate::diagnostic::Diagnostic;
use crate::engine::{Derivation, Progress};
use crate::layout::{Arrangement, Choices, Columns, Geometry, Page, States, lay_out};
use crate::notation::{Abbreviations, Printer, Spelling, Token};

const FORMAT: u32 = 1;

/// Phrases are named only if a judgement would be longer, which keeps the file linear in size.
const DEFAULT_COLUMNS: u16 = 240;

#[derive(Serialize)]
struct Node<'a> {
    rule: Option<&'a str>,
    judgement: String,
    premises: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    open: bool,
}

fn json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, value)?)
}

fn field(key: &str, value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    write!(out, ", \"{key}\": ")?;
    json(value, out)
}

/// Opens the object, with the keys that every command writes.
fn begin(derivation: &Derivation<'_>, out: &mut dyn Write) -> io::Result<()> {
    let names = Abbreviations::default();
    let spell = |term| {
        Spelling::Ascii
            .spell(&Printer::new(derivation.course, &derivation.terms, &names).term(term))
    };
    write!(out, "{{\"format\": {FORMAT}")?;
    field("course", &derivation.course.name(), out)?;
    field("outcome", &explain::keyword(derivation.outcome()), out)?;
    if let Some(value) = derivation.result(false) {
        field("value", &spell(value), out)?;
    }
    if let Some(state) = derivation.result(true) {
        let cells = derivation.terms.bindings(state);
        field(
            "final",
            &cells.iter().map(|cell| (cell.name, spell(cell.value))).collect::<BTreeMap<_, _>>(),
            out,
        )?;
    }
    derivation
        .explanation()
        .map_or(Ok(()), |explanation| field("reason", &explanation.message(), out))
}

pub(super) fn write_outcome(
    derivation: &Derivation<'_>,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    begin(derivation, out)?;
    Ok(writeln!(out, "}}")?)
}

pub(super) fn write_tree(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    if options.elide || options.depth.is_some() {
        let error = Diagnostic::error("JSON always holds the whole tree");
        return Err(error
            .help("leave out `--elide` and `--depth`, or choose another format")
            .into());
    }
    let sizes = [Columns {
        spelling: Spelling::FlatNames,
        geometry: Geometry::of_columns(Arrangement::Separate, 0.0, 0.0),
    }];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    let states = if options.states == States::Auto { States::Named } else { options.states };
    let document =
        lay_out(derivation, &page, Choices { states, labels: false, ..options.choices() });
    let spell = |tokens: &[Token<'_>]| Spelling::FlatNames.spell(tokens);
    let (rows, printer) = (&document.rows, document.printer());

    begin(derivation, out)?;
    write!(out, ",\n \"definitions\": {{")?;
    for (index, (name, value)) in
        document.phrase_definitions().chain(document.state_definitions()).enumerate()
    {
        write!(out, "{}\n  ", if index == 0 { "" } else { "," })?;
        json(&spell(&name), out)?;
        write!(out, ": ")?;
        json(&spell(&value), out)?;
    }
    write!(out, "}},\n \"nodes\": [")?;
    // The mark where a derivation stops has a row, but is no node.
    let mark = (0..rows.len()).find(|&row| rows.content(row).node().is_none());
    let index = |row: usize| {
        (Some(row) != mark).then(|| row - usize::from(mark.is_some_and(|mark| mark < row)))
    };
    for (row, node) in rows.nodes() {
        write!(out, "{}\n  ", if row == 0 { "" } else { "," })?;
        let conditions =
            if options.conditions { printer.conditions(derivation, node) } else { Vec::new() };
        let node = Node {
            rule: derivation.tree.rule(node).map(|rule| derivation.course.rule(rule).name.as_str()),
            judgement: spell(&printer.conclusion(derivation, node).tokens),
            premises: rows.above(row).filter_map(index).collect(),
            conditions: conditions.iter().map(|condition| spell(condition)).collect(),
            open: derivation.tree.progress(node) != Progress::Complete,
        };
        json(&node, out)?;
    }
    Ok(writeln!(out, "],\n \"root\": 0}}")?)
}
