//! Writes the result of `whiletree syntax`: a program's syntax tree, and in text and JSON also its
//! free variables and sub-phrases.
//!
//! The *sub-phrases* are the sub-statements of a statement, or the sub-expressions of an
//! expression. Those of `x + 5` are `x`, `5` and `x + 5`.

use std::io::{self, Write};

use serde_json::json;

use crate::analyse::{ProgramPart, Structure};
use crate::base::diagnostic::Diagnostic;
use crate::layout::SyntaxNode;
use crate::notation::Spelling;
use crate::render::json::FORMAT;
use crate::render::{Format, Options, WriteError, write_syntax_tree};
use crate::term::Term;

/// A program's parts, in the form that the renderers take.
struct SyntaxTree<'a> {
    structure: &'a Structure<'a>,
    /// Each node comes before its children, so the root is the first.
    nodes: Vec<SyntaxNode<'a>>,
    /// For each node, the one phrase or the several statements that it stands for.
    phrases: Vec<Vec<Term>>,
}

impl Structure<'_> {
    /// Writes the syntax tree, and returns any warnings.
    ///
    /// DOT, SVG, PNG and PDF have only the tree. Text and JSON add the free variables, and the
    /// sub-statements or sub-expressions. After a substitution, the text is just the new program.
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let tree = SyntaxTree::of(self);
        match options.format {
            Format::Json => tree.write_json(out)?,
            Format::Text if self.is_substituted => writeln!(out, "{}", self.text())?,
            Format::Text => {
                write_syntax_tree(&tree.nodes, options, out)?;
                tree.write_variables_and_sub_phrases(out)?;
            }
            _ => return write_syntax_tree(&tree.nodes, options, out),
        }
        Ok(Vec::new())
    }
}

impl<'a> SyntaxTree<'a> {
    fn of(structure: &'a Structure<'a>) -> Self {
        let (mut nodes, mut phrases) = (Vec::new(), Vec::new());
        for part in structure.parts() {
            let ProgramPart { label, depth, child_count, sort, .. } = part;
            nodes.push(SyntaxNode { label, depth, children: child_count, sort });
            phrases.push(part.phrases);
        }
        Self { structure, nodes, phrases }
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let node_json = |(index, node): (usize, &SyntaxNode<'_>)| json!({"label": Spelling::Unicode.spell(&node.label), "children": self.children(index)});
        let nodes: Vec<_> = self.nodes.iter().enumerate().map(node_json).collect();
        let sub_phrases_key =
            if self.structure.is_statement() { "sub_statements" } else { "sub_expressions" };
        let object = json!({
            "format": FORMAT,
            "course": self.structure.course.name(),
            "program": self.structure.text(),
            "nodes": nodes,
            "root": 0,
            "free_variables": self.structure.free_variables(),
            sub_phrases_key: self.sub_phrases(),
        });
        writeln!(out, "{object}")
    }

    /// Writes what follows the tree in the text format.
    fn write_variables_and_sub_phrases(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\nFree variables: {{{}}}", self.structure.free_variables().join(", "))?;
        let heading =
            if self.structure.is_statement() { "Sub-statements" } else { "Sub-expressions" };
        let sub_phrases = self.sub_phrases();
        writeln!(out, "\n{heading} ({}):", sub_phrases.len())?;
        let digits = sub_phrases.len().to_string().len();
        for (index, text) in sub_phrases.iter().enumerate() {
            writeln!(out, "  {:digits$}. {text}", index + 1)?;
        }
        Ok(())
    }

    /// The indices of the children of the node with index `parent`.
    fn children(&self, parent: usize) -> Vec<usize> {
        let depth_of = |index: usize| self.nodes[index].depth;
        (parent + 1..self.nodes.len())
            .take_while(|&index| depth_of(index) > depth_of(parent))
            .filter(|&index| depth_of(index) == depth_of(parent) + 1)
            .collect()
    }

    /// The text of each sub-phrase, after those that are inside it.
    fn sub_phrases(&self) -> Vec<String> {
        let text_of_node = |index: usize| {
            let texts = self.phrases[index].iter().map(|&phrase| self.structure.text_of(phrase));
            texts.collect::<Vec<_>>().join("; ")
        };
        self.postorder()
            .into_iter()
            .filter(|&index| self.structure.is_sub_phrase_sort(self.nodes[index].sort))
            .map(text_of_node)
            .collect()
    }

    /// The indices of the nodes, each after those of its children.
    fn postorder(&self) -> Vec<usize> {
        let (mut order, mut path_from_root) = (Vec::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            // The nodes on the path that are not this one's ancestors have no more children.
            order.extend(path_from_root.drain(node.depth..).rev());
            path_from_root.push(index);
        }
        order.extend(path_from_root.into_iter().rev());
        order
    }
}
