//! When two things in an answer are the same: states by content, and sequences however grouped.

use crate::answer::formula::Formula;
use crate::answer::text::Text;
use crate::check::context::World;
use crate::check::read::formula::value::Reader;
use crate::course::Printer;
use crate::notation::{Abbreviations, Spelling};
use crate::term::{Builtin, FormId, Role, Sort, Term, View};

/// The most ways to split one sequence that are tried.
const MAX_SPLITS: usize = 64;

impl World<'_> {
    /// The form of `term` if that is `S; S`.
    pub fn sequencing(&self, term: Term) -> Option<FormId> {
        self.seen().form(term).filter(|&id| self.course.signature.form(id).is_sequence())
    }

    /// The statements of a sequence in normal form.
    pub fn statements(&self, term: Term) -> impl Iterator<Item = Term> {
        let rests = std::iter::successors(Some(term), |&own| {
            self.sequencing(own).map(|_| self.seen().children(own)[1])
        });
        rests.map(|rest| self.sequencing(rest).map_or(rest, |_| self.seen().children(rest)[0]))
    }

    /// The parts of `((a; b); c); d` from the last, so that it is regrouped in one go.
    fn left_edge(&self, mut term: Term) -> Vec<Term> {
        let mut parts = Vec::new();
        while let (Some(_), &[first, rest]) = (self.sequencing(term), self.seen().children(term)) {
            parts.push(rest);
            term = first;
        }
        parts.push(term);
        parts
    }

    fn join(&mut self, form: FormId, statements: &[Term], last: Term) -> Term {
        statements.iter().rfold(last, |rest, &own| self.terms().phrase(form, &[own, rest]))
    }

    /// A term for a hole of this sort, with sequences grouped to the right and values that stand
    /// in a program written as the literals that they look like.
    pub fn normal(&mut self, term: Term, sort: Sort) -> Term {
        let signature = &self.course.signature;
        let mut pending = vec![(term, sort)];
        while let Some(&(own, sort)) = pending.last() {
            let form = self
                .seen()
                .form(own)
                .map(|id| (id, signature.form(id)))
                .filter(|(_, form)| form.role == Role::Syntax);
            let Some((id, form)) = form.filter(|_| !self.normal_forms.contains_key(&own)) else {
                if form.is_none() && sort.is_syntactic() && !self.normal_forms.contains_key(&own) {
                    let literal = self.as_literal(own, sort);
                    self.normal_forms.insert(own, literal);
                }
                pending.pop();
                continue;
            };
            let parts: Vec<_> = match self.sequencing(own) {
                Some(_) => self.left_edge(own).into_iter().map(|part| (part, form.sort)).collect(),
                None => self.seen().children(own).iter().copied().zip(form.holes()).collect(),
            };
            let done = parts.iter().map(|&(part, sort)| self.normal_form(part, sort));
            let Some(children) = done.collect::<Option<Vec<_>>>() else {
                pending.extend(parts);
                continue;
            };
            let normal = match (self.sequencing(own), &children[..]) {
                (Some(_), [last, earlier @ ..]) => earlier.iter().fold(*last, |rest, &part| {
                    self.join(id, &self.statements(part).collect::<Vec<_>>(), rest)
                }),
                _ => self.terms().phrase(id, &children),
            };
            self.normal_forms.extend([(own, normal), (normal, normal)]);
        }
        self.normal_form(term, sort).unwrap_or(term)
    }

    fn normal_form(&self, term: Term, sort: Sort) -> Option<Term> {
        if sort.is_syntactic() {
            self.normal_forms.get(&term).map(|own| own.unplaced())
        } else {
            Some(term.unplaced())
        }
    }

    fn as_literal(&mut self, value: Term, sort: Sort) -> Term {
        let is_list_or_reference = self
            .course
            .signature
            .operation(self.seen(), value)
            .is_some_and(Builtin::is_constructor);
        if !is_list_or_reference && !matches!(self.seen().view(value), View::Truth(_)) {
            return value;
        }
        let tokens = Printer::new(self.course, self.seen(), &Abbreviations::default()).term(value);
        let formula = Formula::new(&Text::copied(&Spelling::Unicode.spell(&tokens), 0));
        Reader::prepared(self, &formula, 0..formula.len()).phrase(sort).unwrap_or(value)
    }

    /// A sequence split at each semicolon that no bracket encloses, with `preferred` statements on
    /// the left first if that is one of them. Anything else is just itself.
    pub fn splits(&mut self, written: Term, sort: Sort, preferred: usize) -> Vec<Term> {
        let normal = self.normal(written, sort);
        let Some(form) = self.sequencing(written) else { return vec![normal] };
        let (mut lengths, mut pending) =
            (Vec::new(), self.seen().children(written).iter().rev().copied().collect::<Vec<_>>());
        while let Some(part) = pending
            .pop()
            .filter(|_| lengths.len() < MAX_SPLITS || lengths.last() < Some(&preferred))
        {
            if self.sequencing(part).is_some() && !self.bracketed.contains(&part.occurrence()) {
                pending.extend(self.seen().children(part).iter().rev());
            } else if !pending.is_empty() {
                let part = self.normal(part, sort);
                lengths.push(lengths.last().unwrap_or(&0) + self.statements(part).count());
            }
            if lengths.last() == Some(&preferred) {
                lengths = vec![preferred];
                break;
            }
        }
        let split = |length: usize| {
            let left: Vec<_> = self.statements(normal).take(length).collect();
            let rest = (0..length).fold(normal, |own, _| self.seen().children(own)[1]);
            let left = self.join(form, &left[..length - 1], left[length - 1]);
            self.terms().phrase(form, &[left, rest])
        };
        lengths.into_iter().take(MAX_SPLITS).map(split).collect()
    }

    /// Whether two terms in normal form are the same, as far as is known. A blank is anything.
    pub fn same(&mut self, one: Term, other: Term) -> bool {
        if one == other || one == Term::UNKNOWN || other == Term::UNKNOWN {
            return true;
        }
        match (self.seen().view(one), self.seen().view(other)) {
            (View::State, View::State) => self.difference(one, other).is_none(),
            (View::Phrase(form, left), View::Phrase(own, right))
                if form == own && self.is_configuration(one) =>
            {
                let pairs: Vec<_> = left.iter().copied().zip(right.iter().copied()).collect();
                pairs.into_iter().all(|(left, right)| self.same(left, right))
            }
            _ => {
                let machine = &mut self.solver.machine;
                machine.calculator.equal(&mut machine.terms, one, other).unwrap_or(false)
            }
        }
    }

    pub fn is_configuration(&self, term: Term) -> bool {
        self.seen().form(term).is_some_and(|form| {
            self.course.all_judgements().any(|(_, own)| own.configuration == Some(form))
        })
    }

    /// The first variable on which two states differ, with its value in each.
    pub fn difference(&mut self, one: Term, other: Term) -> Option<(Term, [Option<Term>; 2])> {
        let variables: Vec<_> =
            self.seen().changes(one, other).iter().map(|cell| cell.variable).collect();
        variables.into_iter().find_map(|variable| {
            let values = [one, other].map(|state| {
                self.solver.apply(Builtin::Lookup, [state, variable, Term::UNKNOWN]).ok()
            });
            (!matches!(values, [Some(left), Some(right)] if self.same(left, right)))
                .then_some((variable, values))
        })
    }
}
