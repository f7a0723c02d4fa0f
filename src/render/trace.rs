//! An indented log: each judgement's configuration, then its premises, then its result.

use std::io::{self, Write};

use super::{Options, WriteError};
use crate::derivation::{Derivation, NodeId};
use crate::layout::{Choices, Columns, Document, Page, Trees, case_heading, lay_out};
use crate::notation::{Spelling, Token};
use crate::term::Sort;

/// Names come in only beyond this, to keep the log linear in size.
const DEFAULT_COLUMNS: u16 = 1000;
const MAX_DEPTH: usize = 40;

pub(super) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let sizes = [Columns::separate(Spelling::Trace)];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    for case in &derivation.cases {
        let choices = options.choices(case);
        let trees = if choices.trees == Trees::None { Trees::All } else { choices.trees };
        let document = lay_out(case, &page, Choices { chain: false, trees, ..choices });
        if !case.title.is_empty() {
            line(0, &case_heading(case), out)?;
        }
        for (name, value) in document.phrase_definitions().chain(document.state_definitions()) {
            writeln!(out, "{} = {}", Spelling::Trace.spell(&name), Spelling::Trace.spell(&value))?;
        }
        log(&document, out)?;
    }
    Ok(())
}

fn line(depth: usize, tokens: &[Token<'_>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{:1$}{2}", "", 2 * depth.min(MAX_DEPTH), Spelling::Trace.spell(tokens))
}

enum Task {
    Enter(usize),
    Leave(NodeId),
}

fn log(document: &Document<'_, Columns>, out: &mut dyn Write) -> io::Result<()> {
    let (case, rows, printer) = (document.case, &document.rows, document.printer().for_trace());
    let mut is_literal = vec![false; rows.len()];
    for row in (0..rows.len()).rev() {
        let rule = rows.content(row).node().and_then(|node| case.rule(node));
        is_literal[row] =
            rule.is_some_and(|rule| rule.is_literal) && rows.above(row).all(|own| is_literal[own]);
    }
    let judgement = |node| case.course.judgement(case.tree.judgement(node));
    let gives_state = |node| matches!(judgement(node).outputs[..], [only] if judgement(node).sorts[only] == Sort::STATE);
    let results =
        |node| judgement(node).outputs.iter().map(move |&output| case.arguments(node)[output]);
    let halves = |node| printer.halves(case.tree.judgement(node), case.arguments(node));

    let mut tasks: Vec<_> = rows.roots().map(|root| (Task::Enter(root), 0)).collect();
    tasks.reverse();
    while let Some((task, depth)) = tasks.pop() {
        let row = match task {
            Task::Enter(row) => row,
            Task::Leave(node) => {
                let own = halves(node);
                line(
                    depth,
                    &if gives_state(node) {
                        own.result
                    } else {
                        [own.arrow, own.result].join(&Token::Space)
                    },
                    out,
                )?;
                continue;
            }
        };
        if let Some(fault) = rows.content(row).node().and_then(|own| document.fault(own)) {
            line(depth, &fault, out)?;
        }
        let above: Vec<_> = rows.above(row).filter(|&own| !is_literal[own]).collect();
        let node = match rows.content(row).node() {
            Some(node) if above.is_empty() && !gives_state(node) => {
                line(depth, &printer.conclusion(case, node).tokens, out)?;
                continue;
            }
            Some(node) => node,
            None => {
                line(depth, &document.formula(row).tokens, out)?;
                tasks.extend(above.iter().map(|&own| (Task::Enter(own), depth)));
                continue;
            }
        };
        line(depth, &halves(node).configuration, out)?;
        // The rest of a sequence or loop goes on at the same depth, and often ends the same way.
        let last = above.last().and_then(|&own| rows.content(own).node());
        let rest = last.filter(|&own| {
            gives_state(own) && case.tree.judgement(own) == case.tree.judgement(node)
        });
        if !rest.is_some_and(|own| results(own).eq(results(node))) {
            tasks.push((Task::Leave(node), depth));
        }
        let continues_loop = case.rule(node).is_some_and(|rule| rule.is_loop);
        for (index, &premise) in above.iter().enumerate().rev() {
            let is_statement = rows.content(premise).node().is_some_and(gives_state);
            let is_rest = index + 1 == above.len() && (rest.is_some() || continues_loop);
            let is_level = is_rest || is_statement && !continues_loop && rest.is_some();
            tasks.push((Task::Enter(premise), depth + usize::from(!is_level)));
        }
    }
    Ok(())
}
