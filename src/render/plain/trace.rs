//! The format `trace`: an indented log of a run.
//!
//! Each judgement is cut at its arrow. Its configuration comes first, then its premises one level
//! further in, and then its result:
//!
//! ```text
//! <y := (x + 3), [x->5]>
//!   E[| (x + 3) |] [x->5]
//!     E[| x |] [x->5] => 5
//!   => 8
//!   P[| y |] [x->5] => y
//! [x->5, y->8]
//! ```
//!
//! A *row* is the index of one judgement or mark among those that the laid-out document shows.

use std::io::{self, Write};

use crate::derivation::{Case, Derivation, NodeId};
use crate::layout::{Choices, Columns, Document, Page, Trees, case_heading, lay_out};
use crate::notation::{Spelling, Token};
use crate::render::error::WriteError;
use crate::render::options::Options;
use crate::term::{Sort, Term};

/// Phrases and states are named only if a line would be longer than this. That keeps the size of
/// the log linear in the length of the run.
const DEFAULT_COLUMNS: u16 = 1000;

/// The columns by which each level is indented.
const INDENT: usize = 2;

/// Deeper levels are indented no further than this one.
const DEEPEST_INDENTED_LEVEL: usize = 40;

pub(in crate::render) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let sizes = [Columns::separate(Spelling::Trace)];
    let width = options.width_in_columns(DEFAULT_COLUMNS)?;
    let page = Page { width, height: f32::INFINITY, sizes: &sizes };
    for case in &derivation.cases {
        // A trace always follows trees, so a sequence is shown by the trees of its steps.
        let choices = options.layout_choices(case);
        let trees = if choices.trees == Trees::None { Trees::All } else { choices.trees };
        let document = lay_out(case, &page, Choices { chain: false, trees, ..choices });
        if !case.title.is_empty() {
            write_line(0, &case_heading(case), out)?;
        }
        for (name, meaning) in document.phrase_definitions().chain(document.state_definitions()) {
            writeln!(
                out,
                "{} = {}",
                Spelling::Trace.spell(&name),
                Spelling::Trace.spell(&meaning)
            )?;
        }
        write_log(&document, out)?;
    }
    Ok(())
}

/// What is still to be written. Tasks wait on a stack, since a tree may be too deep for recursion.
enum Task {
    /// Write the start of a row, and add tasks for its premises and its result.
    Begin { row: usize, level: usize },
    /// Write the result of a judgement whose premises are done.
    WriteResult { node: NodeId, level: usize },
}

fn write_log(document: &Document<'_, Columns>, out: &mut dyn Write) -> io::Result<()> {
    let (case, rows, printer) = (document.case, &document.rows, document.printer().for_trace());
    let only_reads_literal = rows_that_only_read_literals(document);
    let halves = |node| printer.split_at_arrow(case.tree.judgement(node), case.arguments(node));

    let mut tasks: Vec<_> = rows.roots().map(|row| Task::Begin { row, level: 0 }).collect();
    tasks.reverse();
    while let Some(task) = tasks.pop() {
        let (row, level) = match task {
            Task::Begin { row, level } => (row, level),
            Task::WriteResult { node, level } => {
                // A state stands by itself, and any other result follows its arrow.
                let judgement = halves(node);
                let result = if gives_state(case, node) {
                    judgement.result
                } else {
                    [judgement.arrow, judgement.result].join(&Token::Space)
                };
                write_line(level, &result, out)?;
                continue;
            }
        };
        let premises: Vec<_> =
            rows.above(row).filter(|&premise| !only_reads_literal[premise]).collect();
        let Some(node) = rows.content(row).node() else {
            // The row is a mark, such as "⋮ 7 iterations". What follows it stays at its level.
            write_line(level, &document.formula(row).tokens, out)?;
            tasks.extend(premises.iter().map(|&row| Task::Begin { row, level }));
            continue;
        };
        if let Some(fault) = document.mistake_message(node) {
            write_line(level, &fault, out)?;
        }
        if premises.is_empty() && !gives_state(case, node) {
            write_line(level, &printer.conclusion(case, node).tokens, out)?;
        } else {
            write_line(level, &halves(node).configuration, out)?;
            push_premises_and_result(document, node, level, &premises, &mut tasks);
        }
    }
    Ok(())
}

/// Adds the tasks that follow the configuration of `node`, whose premises are in the given rows.
///
/// Premises are indented, except where that would make a long run drift to the right: the
/// statements of `S₁; S₂`, and the next iteration of a loop, stay at the level of their conclusion.
fn push_premises_and_result(
    document: &Document<'_, Columns>,
    node: NodeId,
    level: usize,
    premises: &[usize],
    tasks: &mut Vec<Task>,
) {
    let case = document.case;
    let node_in = |row: usize| document.rows.content(row).node();
    // The continuation is a last premise that runs the rest of the statement.
    let continuation = premises.last().and_then(|&row| node_in(row)).filter(|&last| {
        gives_state(case, last) && case.tree.judgement(last) == case.tree.judgement(node)
    });
    // It often ends in the same state as its conclusion, and that state is written only once.
    let repeats_result =
        continuation.is_some_and(|last| results(case, last).eq(results(case, node)));
    if !repeats_result {
        tasks.push(Task::WriteResult { node, level });
    }
    let is_loop = case.rule(node).is_some_and(|rule| rule.is_loop);
    for (index, &row) in premises.iter().enumerate().rev() {
        let is_last = index + 1 == premises.len();
        let keeps_level = if is_loop {
            is_last
        } else {
            let is_statement = node_in(row).is_some_and(|premise| gives_state(case, premise));
            continuation.is_some() && is_statement
        };
        tasks.push(Task::Begin { row, level: if keeps_level { level } else { level + 1 } });
    }
}

/// For each row, whether its whole subtree does nothing but read literals. A trace leaves those out.
fn rows_that_only_read_literals(document: &Document<'_, Columns>) -> Vec<bool> {
    let rows = &document.rows;
    let mut only_reads_literal = vec![false; rows.len()];
    // Premises come after their conclusion, so going backwards meets them first.
    for row in (0..rows.len()).rev() {
        let rule = rows.content(row).node().and_then(|node| document.case.rule(node));
        only_reads_literal[row] = rule.is_some_and(|rule| rule.is_literal)
            && rows.above(row).all(|premise| only_reads_literal[premise]);
    }
    only_reads_literal
}

/// Whether the only result of a node's judgement is a state, as for a statement.
fn gives_state(case: &Case<'_>, node: NodeId) -> bool {
    let judgement = case.course.judgement(case.tree.judgement(node));
    matches!(judgement.outputs[..], [output] if judgement.sorts[output] == Sort::STATE)
}

/// The arguments of a node's judgement that are its outputs.
fn results(case: &Case<'_>, node: NodeId) -> impl Iterator<Item = Term> {
    let judgement = case.course.judgement(case.tree.judgement(node));
    judgement.outputs.iter().map(move |&output| case.arguments(node)[output])
}

fn write_line(level: usize, tokens: &[Token<'_>], out: &mut dyn Write) -> io::Result<()> {
    let indent = INDENT * level.min(DEEPEST_INDENTED_LEVEL);
    writeln!(out, "{:indent$}{}", "", Spelling::Trace.spell(tokens))
}
