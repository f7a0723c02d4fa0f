//! An abstract syntax tree as indented text, a graph or a picture.

use std::io::{self, Write};

use super::{Format, Options, Warnings, WriteError, dot, picture};
use crate::base::diagnostic::Diagnostic;
use crate::layout::{SyntaxNode, parents};
use crate::notation::Spelling;

pub(crate) fn write_syntax_tree(
    nodes: &[SyntaxNode<'_>],
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    match options.format {
        Format::Text => text(nodes, out)?,
        Format::Dot => graph(nodes, out)?,
        Format::Svg | Format::Png | Format::Pdf => {
            return picture::write_syntax_tree(nodes, options, out);
        }
        _ => {
            let error = Diagnostic::error("a syntax tree cannot be written in this format");
            return Err(error.help("use text, json, dot, svg, png or pdf").into());
        }
    }
    Ok(Vec::new())
}

fn text(nodes: &[SyntaxNode<'_>], out: &mut dyn Write) -> io::Result<()> {
    // For each node above this one, how many of its children are still to come.
    let mut remaining: Vec<usize> = Vec::new();
    for node in nodes {
        remaining.truncate(node.depth);
        if let Some((last, outer)) = remaining.split_last_mut() {
            *last -= 1;
            outer
                .iter()
                .try_for_each(|&own| write!(out, "{}", if own > 0 { "│  " } else { "   " }))?;
            write!(out, "{}", if *last > 0 { "├─ " } else { "└─ " })?;
        }
        writeln!(out, "{}", Spelling::Unicode.spell(&node.label))?;
        remaining.push(node.children);
    }
    Ok(())
}

fn graph(nodes: &[SyntaxNode<'_>], out: &mut dyn Write) -> io::Result<()> {
    const MAX_LABEL: usize = 200;
    writeln!(out, "// Written by whiletree.\ngraph syntax {{\n  ordering=out;\n  ranksep=0.3;")?;
    writeln!(
        out,
        "  node [shape=plaintext, fontname=\"DejaVu Sans\", fontsize=11, width=0, height=0.25];"
    )?;
    for (index, (node, parent)) in nodes.iter().zip(parents(nodes)).enumerate() {
        let label = crate::base::diagnostic::clip(&Spelling::Unicode.spell(&node.label), MAX_LABEL);
        writeln!(out, "  n{index} [label=\"{}\"];", dot::escape(&label))?;
        parent.iter().try_for_each(|own| writeln!(out, "  n{own} -- n{index};"))?;
    }
    writeln!(out, "}}")
}
