//! The state of a translation from C, and the methods that build the course's phrases.
//!
//! A phrase is asked for by its shape, such as `_ := _`. If the course has no such form, the
//! fragment cannot be translated to that course.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};
use crate::course::Course;
use crate::term::{FormId, Role, Term, Terms};
use crate::translate::shapes::{CONDITIONALS, CONDITIONALS_WITHOUT_ELSE, shape_of_operator};

pub(super) struct Translator<'s> {
    course: &'s Course,
    /// The fragment of C.
    pub source: &'s Source,
    /// Holds the phrases that are built.
    pub terms: Terms,
    /// The part of the fragment that is being translated. An error in building a phrase points there.
    pub current_span: Span,
    /// The names in the fragment, which a temporary variable must not take.
    taken_names: FxHashSet<&'s str>,
    /// How many names for temporary variables have been tried.
    temporary_count: usize,
}

impl<'s> Translator<'s> {
    pub fn new(course: &'s Course, source: &'s Source, taken_names: FxHashSet<&'s str>) -> Self {
        Self {
            course,
            source,
            terms: course.terms.clone(),
            current_span: Span::at(0),
            taken_names,
            temporary_count: 0,
        }
    }

    /// Builds a phrase that has one of the shapes, with these operands.
    pub fn phrase(&mut self, shapes: &[&str], operands: &[Term]) -> Result<Term, Diagnostic> {
        if let Some(form) = self.find_form(shapes, operands) {
            return Ok(self.terms.phrase(form, operands));
        }
        let message = format!(
            "this cannot be translated: the course `{}` has no {}",
            self.course.name(),
            quote(&shapes[shapes.len() - 1].replace('_', "…"))
        );
        Err(Diagnostic::error(message)
            .at(self.source, self.current_span)
            .help("choose another with `--course`, or leave that option out"))
    }

    /// The first form of the course's programs that has one of the shapes, and takes operands of these sorts.
    fn find_form(&self, shapes: &[&str], operands: &[Term]) -> Option<FormId> {
        let signature = &self.course.signature;
        let fits =
            |(&operand, hole)| signature.is_subsort(signature.sort_of(&self.terms, operand), hole);
        let (id, _) = signature.forms().find(|(_, form)| {
            form.role == Role::Syntax
                && form.holes().count() == operands.len()
                && operands.iter().zip(form.holes()).all(fits)
                && shapes.contains(&form.shape().as_str())
        })?;
        Some(id)
    }

    /// `left operator right`, for a binary operator in C's spelling.
    pub fn operation(
        &mut self,
        operator: &str,
        left: Term,
        right: Term,
    ) -> Result<Term, Diagnostic> {
        self.phrase(shape_of_operator(operator).as_slice(), &[left, right])
    }

    pub fn variable(&mut self, name: &str) -> Result<Term, Diagnostic> {
        if self.course.signature.keywords().any(|keyword| keyword == name) {
            let message = format!(
                "this cannot be translated: {} is a keyword of `{}`",
                quote(name),
                self.course.name()
            );
            return Err(Diagnostic::error(message)
                .at(self.source, self.current_span)
                .help("give the variable another name"));
        }
        Ok(self.terms.variable(name))
    }

    /// A new variable: `temp`, then `temp2` and so on, passing over the names in the fragment.
    pub fn temporary(&mut self) -> Term {
        loop {
            self.temporary_count += 1;
            let name = match self.temporary_count {
                1 => "temp".to_owned(),
                number => format!("temp{number}"),
            };
            if !self.taken_names.contains(name.as_str()) {
                return self.terms.variable(&name);
            }
        }
    }

    pub fn assignment(&mut self, target: Term, value: Term) -> Result<Term, Diagnostic> {
        self.phrase(&["_ := _"], &[target, value])
    }

    /// `S1; (S2; S3)`, or `skip` if there are no statements.
    pub fn sequence(&mut self, mut statements: Vec<Term>) -> Result<Term, Diagnostic> {
        let Some(mut sequence) = statements.pop() else { return self.phrase(&["skip"], &[]) };
        for statement in statements.into_iter().rev() {
            sequence = self.phrase(&["_ ; _"], &[statement, sequence])?;
        }
        Ok(sequence)
    }

    /// An `if` statement. It has no `else` if that branch is empty and the course allows it.
    pub fn if_statement(
        &mut self,
        test: Term,
        then_branch: Vec<Term>,
        else_branch: Vec<Term>,
    ) -> Result<Term, Diagnostic> {
        let then_branch = self.sequence(then_branch)?;
        match self.phrase(CONDITIONALS_WITHOUT_ELSE, &[test, then_branch]) {
            Ok(without_else) if else_branch.is_empty() => Ok(without_else),
            _ => {
                let else_branch = self.sequence(else_branch)?;
                self.phrase(CONDITIONALS, &[test, then_branch, else_branch])
            }
        }
    }
}
