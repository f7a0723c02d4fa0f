//! Reads a program in order to take it apart, and finds its free variables.

use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::MAX_SYNTAX_TREE_NODES;
use crate::base::sort::sort_by;
use crate::base::source::Source;
use crate::course::{Course, Printer};
use crate::notation::{Abbreviations, Spelling};
use crate::syntax;
use crate::term::{Sort, Term, Terms, Variables, parts};

/// A statement or an expression that has been parsed, so that its structure can be shown: its
/// syntax tree, its free variables, and its sub-statements or sub-expressions. It is never run.
pub struct Structure<'a> {
    pub(crate) course: &'a Course,
    pub(super) source: &'a Source,
    pub(super) terms: Terms,
    /// The whole program, after any substitutions.
    pub(super) root: Term,
    /// The sort that the program was read as.
    sort: Sort,
    /// Whether a substitution has been carried out in it.
    pub(crate) is_substituted: bool,
    /// Warnings about the way in which the program was read.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Structure<'a> {
    /// Reads a statement or an expression. The error is for a program that cannot be read, or is
    /// too large to show.
    pub fn new(course: &'a Course, program: &'a Source) -> Result<Self, Diagnostic> {
        let mut terms = course.terms.clone();
        let subject_sorts = course.entries().map(|(_, judgement)| judgement.subject_sort());
        let sorts: Vec<_> = course.program_sort().into_iter().chain(subject_sorts).collect();
        let syntax::Program { term: root, sort, warnings } =
            syntax::program((program, ""), &sorts, &course.signature, &mut terms)
                .map_err(|error| course.with_advice(error, program))?;
        let structure =
            Self { course, source: program, terms, root, sort, is_substituted: false, warnings };
        structure.check_size()?;
        Ok(structure)
    }

    /// Refuses a program with too many parts to show.
    pub(super) fn check_size(&self) -> Result<(), Diagnostic> {
        if parts(&self.terms, self.root).nth(MAX_SYNTAX_TREE_NODES).is_none() {
            return Ok(());
        }
        let message =
            format!("the program has over {} parts", with_commas(MAX_SYNTAX_TREE_NODES as u64));
        Err(Diagnostic::error(message).help("give a part of it"))
    }

    /// Whether the program is a statement, and not an expression.
    pub(crate) fn is_statement(&self) -> bool {
        Some(self.sort) == self.course.program_sort()
    }

    /// Whether a part of this sort counts as a sub-statement of a statement, or as a sub-expression
    /// of an expression.
    pub(crate) fn is_sub_phrase_sort(&self, sort: Sort) -> bool {
        if self.is_statement() {
            sort == self.sort
        } else {
            self.course.signature.is_subsort(sort, self.sort) || sort.is_syntactic()
        }
    }

    /// The names of the program's free variables, sorted.
    pub(crate) fn free_variables(&self) -> Vec<String> {
        let variables = Variables::of(&self.course.signature, &self.terms, self.root).distinct();
        let mut names: Vec<_> =
            variables.into_iter().map(|variable| self.text_of(variable)).collect();
        sort_by(&mut names, Ord::cmp);
        names
    }

    /// The whole program in the course's notation.
    pub(crate) fn text(&self) -> String {
        self.text_of(self.root)
    }

    /// A phrase of the program in the course's notation.
    pub(crate) fn text_of(&self, phrase: Term) -> String {
        let no_abbreviations = Abbreviations::default();
        let printer = Printer::new(self.course, &self.terms, &no_abbreviations);
        Spelling::Unicode.spell(&printer.term(phrase))
    }
}
