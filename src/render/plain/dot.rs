//! The format `dot`: a graph for Graphviz.
//!
//! A tree has a node for each judgement, with its root at the bottom. A derivation sequence has a
//! node for each configuration and an edge for each transition.
//!
//! The text of the graph comes from the `.dot` files in templates/. Each struct here holds the
//! values for one of them, which reads its fields by name. Labels are already quoted for DOT.

use std::io::Write;

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::NodeIndexable;
use serde::Serialize;

use super::text_line::spell_line;
use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::derivation::{Case, CaseKind, Derivation, Outcome, Progress};
use crate::layout::{
    Block, ChainRow, Choices, Columns, Document, Line, Page, Trees, case_heading, lay_out, wrap,
};
use crate::notation::{Spelling, Token, words};
use crate::render::error::{Warnings, WriteError};
use crate::render::options::Options;
use crate::render::shared::diagnostics::HOW_TO_SHORTEN;
use crate::render::templates::Templates;

/// The width at which the label of a node wraps.
const DEFAULT_COLUMNS: u16 = 56;

/// A graph of more nodes than this gets a warning. `dot` takes seconds for this many, and minutes
/// for a few times more.
const MANY_NODES: usize = 3000;

/// A label of more bytes than this is written as one quoted string for each of its lines.
const LONG_LABEL_BYTES: usize = 160;

/// The values for begin.dot and end.dot.
#[derive(Serialize)]
struct GraphValues {
    is_sequence: bool,
}

/// The values for case.dot, which is written before and after the nodes of each case.
#[derive(Serialize)]
struct CaseValues {
    is_start: bool,
    /// The case's number, counted from 1, if there are several cases.
    number: Option<usize>,
    /// The case's heading and what its names stand for, or an empty string if it has neither.
    legend: String,
}

/// The values for node.dot: one node, and the edges that leave it.
#[derive(Default, Serialize)]
struct NodeValues {
    id: usize,
    label: String,
    /// Whether it stands for something left out, as "⋮ 7 iterations" does.
    is_mark: bool,
    /// Whether the run stopped here, or before this judgement's result was derived.
    is_open: bool,
    /// Whether it is a configuration in which the run terminates.
    is_final: bool,
    /// Whether it is a step of a student's answer with which the checker found fault.
    is_faulty: bool,
    /// In a tree, the ids of its premises from left to right.
    premises: Vec<usize>,
    /// In a sequence, the transitions from this configuration.
    transitions: Vec<TransitionValues>,
}

#[derive(Serialize)]
struct TransitionValues {
    /// The id of the node that it leads to.
    to: usize,
    label: String,
}

pub(in crate::render) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let templates = Templates::new(".dot", &options.templates)?;
    let sizes = [Columns::separate(Spelling::Unicode)];
    let width = options.width_in_columns(DEFAULT_COLUMNS)?;
    let page = Page { width, height: f32::INFINITY, sizes: &sizes };
    let graph = GraphValues { is_sequence: graph_choices(options, &derivation.cases[0]).chain };
    let cases =
        if options.draws_system(derivation) { &derivation.systems } else { &derivation.cases };
    let (mut warnings, mut node_count) = (Warnings::new(), 0);

    templates.write("begin.dot", &graph, out)?;
    for (index, case) in cases.iter().enumerate() {
        let document = lay_out(case, &page, graph_choices(options, case));
        let number = (cases.len() > 1).then_some(index + 1);
        let case_values = CaseValues { is_start: true, number, legend: legend(&document) };
        templates.write("case.dot", &case_values, out)?;
        // The nodes of all cases are numbered in one series.
        let first_id = node_count;
        let mut write_node = |node: NodeValues| {
            node_count += 1;
            templates.write("node.dot", &node, out)
        };
        if document.choices.chain {
            configuration_nodes(&document, first_id).into_iter().try_for_each(write_node)?;
        } else {
            for row in 0..document.rows.len() {
                write_node(tree_node(&document, row, first_id))?;
            }
        }
        templates.write("case.dot", &CaseValues { is_start: false, ..case_values }, out)?;
        warnings.extend(document.warnings);
    }
    templates.write("end.dot", &graph, out)?;

    if node_count > MANY_NODES {
        let count = with_commas(node_count as u64);
        let message = format!("the graph has {count} nodes, so `dot` will be slow");
        warnings.push(Diagnostic::warning(message).help(HOW_TO_SHORTEN));
    }
    Ok(warnings)
}

/// A graph shows either transitions or trees, never both. A sequence shows its transitions unless
/// the user asks for the trees of its steps, and anything else shows its tree.
fn graph_choices(options: &Options, case: &Case<'_>) -> Choices {
    let choices = options.layout_choices(case);
    match choices.trees {
        Trees::None if case.kind == CaseKind::Sequence => choices,
        Trees::None => Choices { chain: false, trees: Trees::All, ..choices },
        Trees::All | Trees::Only(_) => Choices { chain: false, ..choices },
    }
}

/// The node for one row of a tree, which is a judgement or a mark.
fn tree_node(document: &Document<'_, Columns>, row: usize, first_id: usize) -> NodeValues {
    let node = document.rows.content(row).node();
    let rule_label = document.rule_label(row).into_iter().collect();
    let formulas = [rule_label, document.formula(row).tokens, document.conditions(row)];
    NodeValues {
        id: first_id + row,
        label: label(document, &formulas),
        is_mark: node.is_none(),
        is_faulty: document.has_fault(row),
        is_open: node.is_some_and(|node| document.case.tree.progress(node) != Progress::Complete),
        premises: document.rows.above(row).map(|premise| first_id + premise).collect(),
        ..NodeValues::default()
    }
}

/// A node for each configuration that is shown, with its transitions. A configuration is known by
/// its position in the case's list of them, the trail.
fn configuration_nodes(document: &Document<'_, Columns>, first_id: usize) -> Vec<NodeValues> {
    let case = document.case;
    let last = case.trail.len() - 1;
    let is_answer = case.annotations.is_some();

    // A run that loops ends in a configuration that it has met before. Both are drawn as one node,
    // which closes the cycle.
    let merge_repetition = |position: usize| {
        if position == last && !is_answer && case.system.is_none() {
            case.trail.iter().position(|&earlier| earlier == case.trail[last]).unwrap_or(last)
        } else {
            position
        }
    };
    let mut graph = DiGraphMap::<usize, _>::new();
    graph.add_node(0);
    for link in &document.links {
        graph.add_edge(link.from, merge_repetition(link.to), link);
    }

    let id_of = |position| first_id + NodeIndexable::to_index(&graph, position);
    let outcome = case.outcome();
    let node = |position: usize| {
        // How a run ends in this configuration, if one does.
        let ending = match &case.system {
            Some(system) => system.ends[position],
            None => (position == last).then_some(outcome),
        };
        let remark = match ending {
            None | Some(Outcome::Terminates) => Vec::new(),
            Some(Outcome::Stuck) => words("stuck"),
            Some(Outcome::Loops | Outcome::Limit) => words("unfinished"),
        };
        let transitions = graph.edges(position).map(|(_, target, link)| TransitionValues {
            to: id_of(target),
            label: transition_label(document, document.link_row(link)),
        });
        NodeValues {
            id: id_of(position),
            label: label(document, &[document.printer().term(case.trail[position]), remark]),
            is_open: ending.is_some_and(|outcome| outcome != Outcome::Terminates),
            is_final: ending == Some(Outcome::Terminates) && !is_answer,
            // The fault of a step is shown on the configuration that it leads to.
            is_faulty: is_answer
                && position > 0
                && document.mistake_message(case.roots[position - 1]).is_some(),
            transitions: transitions.collect(),
            ..NodeValues::default()
        }
    };
    graph.nodes().map(node).collect()
}

/// The label of an edge, from the row that a written sequence would have for it. The edge is itself
/// an arrow, so the row's arrow is repeated only if it carries a number of steps, as `⇒³` does.
fn transition_label(document: &Document<'_, Columns>, row: ChainRow<'_>) -> String {
    let counts_steps = matches!(row.relation.last(), Some(Token::Raised(_)));
    let relation = if counts_steps { row.relation } else { Vec::new() };
    label(document, &[relation, row.margin])
}

/// A quoted label in which each formula has centred lines of its own.
fn label(document: &Document<'_, Columns>, formulas: &[Vec<Token<'_>>]) -> String {
    // In DOT, `\n` ends a centred line.
    let lines: Vec<_> = formulas
        .iter()
        .flat_map(|formula| wrap(formula, document.measure, document.width))
        .map(|line| escape(&spell_line(&Line { indent: 0.0, ..line }, document.width)) + r"\n")
        .collect();
    quote_lines(&lines)
}

/// A quoted label with the case's heading, the definitions of its names and its caption. It is an
/// empty string, without quotes, if the case has none of those.
fn legend(document: &Document<'_, Columns>) -> String {
    let heading = case_heading(document.case);
    let allows_tables = false;
    let states = document.state_legend(&document.names.states, allows_tables).blocks();
    let lines = wrap(&heading, document.measure, document.width)
        .into_iter()
        .chain(document.phrase_legend())
        .chain(states.filter_map(|block| match block {
            Block::Line(line) => Some(line),
            Block::Table(_) => None,
        }))
        .chain(document.caption());
    // In DOT, `\l` ends a line that is aligned to the left.
    let lines: Vec<_> =
        lines.map(|line| escape(&spell_line(&line, document.width)) + r"\l").collect();
    if lines.is_empty() { String::new() } else { quote_lines(&lines) }
}

/// Escapes text to stand between the quotes of a label.
pub(super) fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Joins escaped lines and quotes them. Graphviz cannot read a quoted string of over 16 kB, so a
/// long label is written as `"first line" + "second line"`.
fn quote_lines(lines: &[String]) -> String {
    let is_short = lines.iter().map(String::len).sum::<usize>() <= LONG_LABEL_BYTES;
    format!("\"{}\"", lines.join(if is_short { "" } else { "\"\n    + \"" }))
}
