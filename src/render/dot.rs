//! A Graphviz graph: a tree with its root at the bottom, or a transition system.

use std::io::Write;

use petgraph::graphmap::DiGraphMap;
use serde::Serialize;

use super::templates::Templates;
use super::text::spell_line;
use super::{Options, Warnings, WriteError};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::derivation::{Case, CaseKind, Derivation, Outcome, Progress};
use crate::layout::{
    Block, Choices, Columns, Document, Line, Page, Trees, case_heading, lay_out, wrap,
};
use crate::notation::{Spelling, Token, words};

const DEFAULT_COLUMNS: u16 = 56;

/// `dot` takes seconds for this many nodes, and minutes for a few times more.
const MANY_NODES: usize = 3000;

#[derive(Serialize)]
struct Graph {
    is_sequence: bool,
}

/// Labels and legends are quoted strings.
#[derive(Serialize)]
struct Cluster {
    is_start: bool,
    /// Given only if there are several cases.
    number: Option<usize>,
    /// Empty without a legend.
    legend: String,
}

#[derive(Default, Serialize)]
struct Node {
    id: usize,
    label: String,
    is_mark: bool,
    is_open: bool,
    is_final: bool,
    is_faulty: bool,
    premises: Vec<usize>,
    transitions: Vec<Transition>,
}

#[derive(Serialize)]
struct Transition {
    to: usize,
    label: String,
}

/// A sequence shows as its transitions unless trees are asked for, and all else as its tree.
fn choices(options: &Options, case: &Case<'_>) -> Choices {
    match options.choices(case) {
        own if own.trees == Trees::None && case.kind == CaseKind::Sequence => own,
        own if own.trees == Trees::None => Choices { chain: false, trees: Trees::All, ..own },
        own => Choices { chain: false, ..own },
    }
}

pub(super) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let templates = Templates::new(".dot", &options.templates)?;
    let sizes = [Columns::separate(Spelling::Unicode)];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    let graph = Graph { is_sequence: choices(options, &derivation.cases[0]).chain };
    let (mut warnings, mut count) = (Vec::new(), 0);

    templates.write("begin.dot", &graph, out)?;
    let cases =
        if options.draws_system(derivation) { &derivation.systems } else { &derivation.cases };
    for (index, case) in cases.iter().enumerate() {
        let document = lay_out(case, &page, choices(options, case));
        let number = (cases.len() > 1).then_some(index + 1);
        let cluster =
            Cluster { is_start: true, number, legend: legend(&document, &case_heading(case)) };
        templates.write("case.dot", &cluster, out)?;
        let first = count;
        let mut write = |node: Node| {
            count += 1;
            templates.write("node.dot", &node, out)
        };
        if document.choices.chain {
            configurations(&document, first).into_iter().try_for_each(write)?;
        } else {
            (0..document.rows.len()).try_for_each(|row| write(judgement(&document, row, first)))?;
        }
        templates.write("case.dot", &Cluster { is_start: false, ..cluster }, out)?;
        warnings.extend(document.warnings);
    }
    templates.write("end.dot", &graph, out)?;

    if count > MANY_NODES {
        let warning = Diagnostic::warning(format!(
            "the graph has {} nodes, so `dot` will be slow",
            grouped(count as u64)
        ));
        warnings.push(warning.help("shorten it with `--elide` or `--depth`"));
    }
    Ok(warnings)
}

fn legend<'a>(document: &Document<'a, Columns>, heading: &[Token<'a>]) -> String {
    let states = document.state_legend(&document.names.states, false).blocks();
    let lines = wrap(heading, document.measure, document.width)
        .into_iter()
        .chain(document.phrase_legend())
        .chain(states.filter_map(|own| match own {
            Block::Line(line) => Some(line),
            Block::Table(_) => None,
        }))
        .chain(document.caption());
    let lines: Vec<_> =
        lines.map(|line| escape(&spell_line(&line, document.width)) + r"\l").collect();
    if lines.is_empty() { String::new() } else { quoted(&lines) }
}

/// Each part on centred lines of its own.
fn label(document: &Document<'_, Columns>, parts: &[Vec<Token<'_>>]) -> String {
    let lines = parts.iter().flat_map(|part| wrap(part, document.measure, document.width));
    let lines = lines
        .map(|line| escape(&spell_line(&Line { indent: 0.0, ..line }, document.width)) + r"\n");
    quoted(&lines.collect::<Vec<_>>())
}

fn judgement(document: &Document<'_, Columns>, row: usize, first: usize) -> Node {
    let shown = document.rows.content(row).node();
    Node {
        id: first + row,
        label: label(
            document,
            &[
                document.rule_label(row).into_iter().collect(),
                document.formula(row).tokens,
                document.conditions(row),
            ],
        ),
        is_mark: shown.is_none(),
        is_faulty: document.has_fault(row),
        is_open: shown.is_some_and(|node| document.case.tree.progress(node) != Progress::Complete),
        premises: document.rows.above(row).map(|premise| first + premise).collect(),
        ..Node::default()
    }
}

/// A configuration that recurs is one node, which closes the cycle.
fn configurations(document: &Document<'_, Columns>, first: usize) -> Vec<Node> {
    let trail = &document.case.trail;
    let last = trail.len() - 1;
    let merged = |index: usize| {
        if index == last && document.case.annotations.is_none() && document.case.system.is_none() {
            trail.iter().position(|own| *own == trail[last]).unwrap_or(last)
        } else {
            index
        }
    };
    let mut system = DiGraphMap::<usize, _>::new();
    system.add_node(0);
    for link in &document.links {
        system.add_edge(link.from, merged(link.to), link);
    }
    let id = |index| first + petgraph::visit::NodeIndexable::to_index(&system, index);
    let outcome = document.case.outcome();
    let node = |index: usize| {
        let transitions = system.edges(index).map(|(_, to, link)| {
            let row = document.link_row(link);
            let relation = if matches!(row.relation.last(), Some(Token::Raised(_))) {
                row.relation
            } else {
                Vec::new()
            };
            Transition { to: id(to), label: label(document, &[relation, row.margin]) }
        });
        let end = document
            .case
            .system
            .as_ref()
            .map_or((index == last).then_some(outcome), |own| own.ends[index]);
        let is_open = end.is_some_and(|own| own != Outcome::Terminates);
        let mark = words(if end == Some(Outcome::Stuck) { "stuck" } else { "unfinished" });
        Node {
            id: id(index),
            label: label(
                document,
                &[document.printer().term(trail[index]), if is_open { mark } else { Vec::new() }],
            ),
            is_open,
            is_final: end == Some(Outcome::Terminates) && document.case.annotations.is_none(),
            is_faulty: index.checked_sub(1).is_some_and(|own| {
                document.case.annotations.is_some()
                    && document.fault(document.case.roots[own]).is_some()
            }),
            transitions: transitions.collect(),
            ..Node::default()
        }
    };
    system.nodes().map(node).collect()
}

pub(super) fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Graphviz ends a quoted run at 16 kB, so a long label is a sum of runs, one for each line.
fn quoted(lines: &[String]) -> String {
    const MAX_RUN: usize = 160;
    let is_short = lines.iter().map(String::len).sum::<usize>() <= MAX_RUN;
    format!("\"{}\"", lines.join(if is_short { "" } else { "\"\n    + \"" }))
}
