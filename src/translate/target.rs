//! Builds phrases of the course that C is translated to.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};
use crate::course::Course;
use crate::term::{Role, Term, Terms};

pub(super) struct Target<'s> {
    course: &'s Course,
    pub source: &'s Source,
    pub terms: Terms,
    /// The part of the fragment that is being translated.
    pub place: Span,
    /// The fragment's own.
    names: FxHashSet<&'s str>,
    temporaries: usize,
}

pub(super) type Built = Result<Term, Diagnostic>;

/// A shape is a form's literals in ASCII, with `_` for each operand.
pub(super) const CONDITIONALS: &[&str] =
    &["if _ then _ else _ fi", "if _ then _ else _ end", "if _ then _ else _"];
pub(super) const SHORT_CONDITIONALS: &[&str] =
    &["if _ then _ fi", "if _ then _ end", "if _ then _"];
pub(super) const LOOPS: &[&str] = &["while _ do _ od", "while _ do _ end", "while _ do _"];
pub(super) const TRUE: &[&str] = &["T", "true"];

/// C's operators, each with its shape.
pub(super) const OPERATORS: [(&str, &str); 13] = [
    ("*", "_ * _"),
    ("/", "_ / _"),
    ("%", "_ mod _"),
    ("+", "_ + _"),
    ("-", "_ - _"),
    ("<", "_ < _"),
    ("<=", "_ <= _"),
    (">", "_ > _"),
    (">=", "_ >= _"),
    ("==", "_ = _"),
    ("!=", "_ != _"),
    ("&&", "_ and _"),
    ("||", "_ or _"),
];

impl<'s> Target<'s> {
    pub fn new(course: &'s Course, source: &'s Source, names: FxHashSet<&'s str>) -> Self {
        Self {
            course,
            source,
            terms: course.terms.clone(),
            place: Span::at(0),
            names,
            temporaries: 0,
        }
    }

    /// A phrase of the first of the shapes that the course has for such operands.
    pub fn build(&mut self, shapes: &[&str], operands: &[Term]) -> Built {
        let signature = &self.course.signature;
        let fits = |(&operand, hole)| signature.fits(signature.sort_of(&self.terms, operand), hole);
        let forms = signature.forms().filter(|(_, form)| {
            form.role == Role::Syntax && form.holes().count() == operands.len()
        });
        let mut forms = forms.filter(|(_, form)| operands.iter().zip(form.holes()).all(fits));
        let found =
            forms.find(|(_, form)| shapes.contains(&form.shape().as_str())).map(|(id, _)| id);
        drop(forms);
        let lacking = || {
            let message = format!(
                "this cannot be translated: the course `{}` has no {}",
                self.course.name(),
                quote(&shapes[shapes.len() - 1].replace('_', "…"))
            );
            Diagnostic::error(message)
                .at(self.source, self.place)
                .help("choose another with `--course`, or leave that option out")
        };
        let form = found.ok_or_else(lacking)?;
        Ok(self.terms.phrase(form, operands))
    }

    pub fn operation(&mut self, operator: &str, left: Term, right: Term) -> Built {
        let shapes: Vec<_> =
            OPERATORS.iter().filter(|(own, _)| *own == operator).map(|&(_, shape)| shape).collect();
        self.build(&shapes, &[left, right])
    }

    pub fn variable(&mut self, name: &str) -> Built {
        if self.course.signature.keywords().any(|own| own == name) {
            let message = format!(
                "this cannot be translated: {} is a keyword of `{}`",
                quote(name),
                self.course.name()
            );
            return Err(Diagnostic::error(message)
                .at(self.source, self.place)
                .help("give the variable another name"));
        }
        Ok(self.terms.variable(name))
    }

    /// `temp`, then `temp2` and so on, past any that the fragment has.
    pub fn temporary(&mut self) -> Term {
        loop {
            self.temporaries += 1;
            let name = if self.temporaries == 1 {
                "temp".to_owned()
            } else {
                format!("temp{}", self.temporaries)
            };
            if !self.names.contains(name.as_str()) {
                return self.terms.variable(&name);
            }
        }
    }

    pub fn assignment(&mut self, place: Term, value: Term) -> Built {
        self.build(&["_ := _"], &[place, value])
    }

    pub fn sequence(&mut self, mut statements: Vec<Term>) -> Built {
        let last = statements.pop().map_or_else(|| self.build(&["skip"], &[]), Ok)?;
        statements.into_iter().try_rfold(last, |rest, own| self.build(&["_ ; _"], &[own, rest]))
    }

    pub fn conditional(&mut self, test: Term, yes: Vec<Term>, no: Vec<Term>) -> Built {
        let yes = self.sequence(yes)?;
        if let (true, Ok(short)) = (no.is_empty(), self.build(SHORT_CONDITIONALS, &[test, yes])) {
            return Ok(short);
        }
        let no = self.sequence(no)?;
        self.build(CONDITIONALS, &[test, yes, no])
    }
}
