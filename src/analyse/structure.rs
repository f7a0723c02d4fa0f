//! What a program is made of: its syntax tree, free variables and sub-statements, and substitution in it.

use std::io::Write;

use serde_json::json;

use crate::base::diagnostic::{Diagnostic, grouped, quote};
use crate::base::source::{Source, Span};
use crate::course::Course;
use crate::course::Printer;
use crate::layout::SyntaxNode;
use crate::notation::{Abbreviations, Spelling};
use crate::render::json::FORMAT;
use crate::render::{Format, Options, WriteError, write_syntax_tree};
use crate::syntax::{self, Cursor, LexemeKind, Mode, Parser, Want};
use crate::term::{Obstacle, Sort, Symbol, Term, Terms, Variables, parts, substitute};

/// The sub-statements of a sequence grow with the square of its length.
const MAX_PARTS: usize = 5_000;

/// A program that has been read.
pub struct Structure<'a> {
    course: &'a Course,
    program: &'a Source,
    terms: Terms,
    phrase: Term,
    sort: Sort,
    is_substituted: bool,
    /// About how the program was read.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Structure<'a> {
    /// Reads a statement or an expression.
    pub fn new(course: &'a Course, program: &'a Source) -> Result<Self, Diagnostic> {
        let (signature, mut terms) = (&course.signature, course.terms.clone());
        let sorts: Vec<_> = course
            .program_sort()
            .into_iter()
            .chain(course.entries().map(|(_, own)| own.subject_sort()))
            .collect();
        let syntax::Program { term: phrase, sort, warnings } =
            syntax::program((program, ""), &sorts, signature, &mut terms)
                .map_err(|own| course.with_advice(own, program))?;
        Self { course, program, terms, phrase, sort, is_substituted: false, warnings }
            .within_limit()
    }

    fn within_limit(self) -> Result<Self, Diagnostic> {
        if parts(&self.terms, self.phrase).nth(MAX_PARTS).is_none() {
            return Ok(self);
        }
        let message = format!("the program has over {} parts", grouped(MAX_PARTS as u64));
        Err(Diagnostic::error(message).help("give a part of it"))
    }

    /// Carries out `y ↦ a`, also written `[y -> a]`, `y := a` or `y = a`.
    pub fn substituted(mut self, substitution: &Source) -> Result<Self, Diagnostic> {
        const EXAMPLE: &str = "write it like `y ↦ x + 1` or `y := x + 1`";
        let (signature, lexemes) = (&self.course.signature, syntax::lexemes(substitution));
        let mut cursor = Cursor::new(substitution, &lexemes);
        let is_bracketed = cursor.take(Symbol::OpenSquare);
        let name = cursor
            .peek()
            .filter(|own| own.kind == LexemeKind::Word)
            .ok_or_else(|| cursor.expected("a variable").help(EXAMPLE))?;
        cursor.skip(1);
        if ![Symbol::MapsTo, Symbol::Assign, Symbol::Equal].into_iter().any(|own| cursor.take(own))
        {
            return Err(cursor.expected("`↦`").help(EXAMPLE));
        }
        let sort = signature
            .sorts()
            .find(|&own| signature.includes(own).contains(Sort::VARIABLE))
            .unwrap_or(Sort::VARIABLE);
        let variable = self.terms.variable(substitution.slice(name.span));
        let mut parser = Parser::new(cursor, signature, &mut self.terms, Mode::Program);
        let replacement = parser.phrase(Want::any(sort))?;
        if is_bracketed && !parser.cursor.take(Symbol::CloseSquare) {
            return Err(parser.cursor.expected("`]`").help(EXAMPLE));
        }
        parser.finish()?;
        let result = substitute(signature, &mut self.terms, self.phrase, variable, replacement);
        self.phrase = result.map_err(|obstacle| {
            let (Obstacle::NeedsVariable(culprit) | Obstacle::Captures(culprit)) = obstacle;
            let (name, span) =
                (quote(&self.spell(culprit)), self.terms.span(culprit).unwrap_or(Span::at(0)));
            match obstacle {
                Obstacle::NeedsVariable(_) => {
                    Diagnostic::error(format!("only a variable can take the place of {name} here"))
                        .at(self.program, span)
                        .help("substitute in an expression, or in a statement that only reads it")
                }
                Obstacle::Captures(_) => {
                    Diagnostic::error(format!("a declaration of {name} would capture this one"))
                        .at(substitution, span)
                        .help("rename the declared variable first")
                }
            }
        })?;
        Self { is_substituted: true, ..self }.within_limit()
    }

    fn spell(&self, term: Term) -> String {
        Spelling::Unicode
            .spell(&Printer::new(self.course, &self.terms, &Abbreviations::default()).term(term))
    }

    /// The statements of the sequence that `term` is, as far as the course reads it from the left.
    fn flattened(&self, term: Term) -> Option<Vec<Term>> {
        let is_sequence = |own: Term| {
            self.terms.form(own).is_some_and(|form| self.course.signature.form(form).is_sequence())
        };
        let (mut statements, mut pending) = (Vec::new(), vec![term]);
        while let Some(own) = pending.pop() {
            if is_sequence(own) {
                pending.extend(self.terms.children(own).iter().rev())
            } else {
                statements.push(own)
            }
        }
        (self.course.notation.reads_sequences_from_left && is_sequence(term)).then_some(statements)
    }

    /// Each part before its own, with its depth and its text.
    fn nodes(&self) -> Vec<(SyntaxNode<'_>, Vec<Term>)> {
        let names = Abbreviations::default();
        let printer = Printer::new(self.course, &self.terms, &names);
        let mut nodes = Vec::new();
        // A part is a run of statements, or else one phrase.
        let mut pending = vec![(vec![self.phrase], 0, self.phrase)];
        while let Some((run, depth, around)) = pending.pop() {
            let (run, head) = match run[..] {
                [only] => (self.flattened(only).unwrap_or(run), only),
                _ => (run, around),
            };
            let children: Vec<Vec<Term>> = match &run[..] {
                [only] => self.terms.children(*only).iter().map(|&own| vec![own]).collect(),
                [earlier @ .., last] => vec![earlier.to_vec(), vec![*last]],
                [] => Vec::new(),
            };
            let label = match self.terms.form(head).filter(|_| !children.is_empty()) {
                Some(form) => printer.literals(self.course.signature.form(form)),
                None => printer.term(head),
            };
            let sort = self.course.signature.sort_of(&self.terms, head);
            nodes.push((SyntaxNode { label, depth, children: children.len(), sort }, run));
            pending.extend(children.into_iter().rev().map(|own| (own, depth + 1, head)));
        }
        nodes
    }

    /// Writes the tree as a picture or a graph, or everything as text or JSON.
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let (nodes, runs): (Vec<_>, Vec<_>) = self.nodes().into_iter().unzip();
        let text =
            |run: &[Term]| run.iter().map(|&own| self.spell(own)).collect::<Vec<_>>().join("; ");
        let is_statement = Some(self.sort) == self.course.program_sort();
        let free = Variables::of(&self.course.signature, &self.terms, self.phrase).distinct();
        let mut free: Vec<_> = free.into_iter().map(|own| self.spell(own)).collect();
        free.sort();
        let inner = || {
            let is_listed = |sort: Sort| {
                if is_statement {
                    sort == self.sort
                } else {
                    self.course.signature.fits(sort, self.sort) || sort.is_syntactic()
                }
            };
            after_their_parts(&nodes)
                .into_iter()
                .filter(|&own| is_listed(nodes[own].sort))
                .map(|own| text(&runs[own]))
                .collect::<Vec<_>>()
        };
        let (key, heading) = if is_statement {
            ("sub_statements", "Sub-statements")
        } else {
            ("sub_expressions", "Sub-expressions")
        };
        match options.format {
            Format::Json => {
                let node = |(index, node): (usize, &SyntaxNode<'_>)| {
                    let within = nodes
                        .iter()
                        .enumerate()
                        .skip(index + 1)
                        .take_while(|(_, own)| own.depth > node.depth);
                    let children: Vec<_> = within
                        .filter(|(_, own)| own.depth == node.depth + 1)
                        .map(|(own, _)| own)
                        .collect();
                    json!({"label": Spelling::Unicode.spell(&node.label), "children": children})
                };
                let nodes: Vec<_> = nodes.iter().enumerate().map(node).collect();
                let all = json!({"format": FORMAT, "course": self.course.name(), "program": self.spell(self.phrase), "nodes": nodes, "root": 0, "free_variables": free, key: inner()});
                writeln!(out, "{all}")?;
            }
            Format::Text if self.is_substituted => writeln!(out, "{}", self.spell(self.phrase))?,
            Format::Text => {
                write_syntax_tree(&nodes, options, out)?;
                let inner = inner();
                writeln!(
                    out,
                    "\nFree variables: {{{}}}\n\n{heading} ({}):",
                    free.join(", "),
                    inner.len()
                )?;
                let width = inner.len().to_string().len();
                (1..).zip(inner).try_for_each(|(number, own): (usize, _)| {
                    writeln!(out, "  {number:width$}. {own}")
                })?;
            }
            _ => return write_syntax_tree(&nodes, options, out),
        }
        Ok(Vec::new())
    }
}

/// The indices of the nodes, each after its parts.
fn after_their_parts(nodes: &[SyntaxNode<'_>]) -> Vec<usize> {
    let (mut order, mut open) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        order.extend(open.drain(node.depth..).rev());
        open.push(index);
    }
    order.extend(open.into_iter().rev());
    order
}
