//! Writes a program's abstract syntax tree as indented text, or as a graph for Graphviz.
//!
//! The tree comes as a list in which each node stands before its children.

use std::io::{self, Write};

use super::dot;
use crate::base::diagnostic::clip;
use crate::layout::{SyntaxNode, parents};
use crate::notation::Spelling;

/// In a graph, a longer label is cut short.
const GRAPH_LABEL_LENGTH: usize = 200;

/// Writes one node to a line, joined to its parent by `├─` or, for the last child, by `└─`.
pub(in crate::render) fn write_text(
    nodes: &[SyntaxNode<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    // For each ancestor of the current node, how many of its children are still to come.
    let mut children_to_come: Vec<usize> = Vec::new();
    for node in nodes {
        children_to_come.truncate(node.depth);
        if let Some((of_parent, of_further_ancestors)) = children_to_come.split_last_mut() {
            *of_parent -= 1;
            for &count in &*of_further_ancestors {
                write!(out, "{}", if count > 0 { "│  " } else { "   " })?;
            }
            write!(out, "{}", if *of_parent > 0 { "├─ " } else { "└─ " })?;
        }
        writeln!(out, "{}", Spelling::Unicode.spell(&node.label))?;
        children_to_come.push(node.children);
    }
    Ok(())
}

/// Writes a graph with the root at the top. Unlike that of a derivation, it uses no templates.
pub(in crate::render) fn write_dot(
    nodes: &[SyntaxNode<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "// Written by whiletree.\ngraph syntax {{\n  ordering=out;\n  ranksep=0.3;")?;
    writeln!(
        out,
        "  node [shape=plaintext, fontname=\"DejaVu Sans\", fontsize=11, width=0, height=0.25];"
    )?;
    for (index, (node, parent)) in nodes.iter().zip(parents(nodes)).enumerate() {
        let label = clip(&Spelling::Unicode.spell(&node.label), GRAPH_LABEL_LENGTH);
        writeln!(out, "  n{index} [label=\"{}\"];", dot::escape(&label))?;
        if let Some(parent) = parent {
            writeln!(out, "  n{parent} -- n{index};")?;
        }
    }
    writeln!(out, "}}")
}
