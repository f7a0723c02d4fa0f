//! Lists the parts of a program, which are the nodes of its syntax tree.
//!
//! The tree mostly follows the term. But `S1; S2; S3` is parsed as `S1; (S2; S3)`, and some
//! courses read it as `(S1; S2); S3`. Their tree has a node for `S1; S2`, which is no term of the
//! program. So a part stands for a list of phrases: one, or several statements in a row.

use super::program::Structure;
use crate::course::Printer;
use crate::notation::{Abbreviations, Token};
use crate::term::{Sort, Term};

/// One node of a program's syntax tree.
pub(crate) struct ProgramPart<'a> {
    /// The keywords and operators of an inner node, such as `while do`, or the whole of a leaf.
    pub label: Vec<Token<'a>>,
    /// 0 for the whole program.
    pub depth: usize,
    pub child_count: usize,
    pub sort: Sort,
    /// What it stands for: one phrase, or several statements in a row.
    pub phrases: Vec<Term>,
}

/// A part that is still to be listed.
struct PendingPart {
    phrases: Vec<Term>,
    depth: usize,
    /// The term that gave its parent a label.
    parent_term: Term,
}

impl Structure<'_> {
    /// The nodes of the syntax tree, each before its children.
    pub(crate) fn parts(&self) -> Vec<ProgramPart<'_>> {
        let signature = &self.course.signature;
        let no_abbreviations = Abbreviations::default();
        let printer = Printer::new(self.course, &self.terms, &no_abbreviations);
        let mut parts = Vec::new();
        let mut pending =
            vec![PendingPart { phrases: vec![self.root], depth: 0, parent_term: self.root }];
        while let Some(PendingPart { phrases, depth, parent_term }) = pending.pop() {
            // Several statements have no term, so they take the label and sort of their sequence.
            let (phrases, term) = match phrases[..] {
                [phrase] => (self.statements_to_regroup(phrase).unwrap_or(phrases), phrase),
                _ => (phrases, parent_term),
            };
            let children = self.children_of(&phrases);
            let label = match self.terms.form(term) {
                Some(form) if !children.is_empty() => printer.literals(signature.form(form)),
                _ => printer.term(term),
            };
            let sort = signature.sort_of(&self.terms, term);
            parts.push(ProgramPart { label, depth, child_count: children.len(), sort, phrases });
            for phrases in children.into_iter().rev() {
                pending.push(PendingPart { phrases, depth: depth + 1, parent_term: term });
            }
        }
        parts
    }

    /// The phrases of each child of a part. Several statements split before the last of them.
    fn children_of(&self, phrases: &[Term]) -> Vec<Vec<Term>> {
        match phrases {
            [phrase] => self.terms.children(*phrase).iter().map(|&child| vec![child]).collect(),
            [earlier @ .., last] => vec![earlier.to_vec(), vec![*last]],
            [] => Vec::new(),
        }
    }

    /// The statements of `phrase` in order, if it is a sequence and the course groups sequences to
    /// the left.
    fn statements_to_regroup(&self, phrase: Term) -> Option<Vec<Term>> {
        let is_sequence = |term: Term| {
            self.terms
                .form(term)
                .is_some_and(|form| self.course.signature.form(form).is_composition())
        };
        if !self.course.notation.reads_sequences_from_left || !is_sequence(phrase) {
            return None;
        }
        let (mut statements, mut pending) = (Vec::new(), vec![phrase]);
        while let Some(statement) = pending.pop() {
            if is_sequence(statement) {
                pending.extend(self.terms.children(statement).iter().rev());
            } else {
                statements.push(statement);
            }
        }
        Some(statements)
    }
}
