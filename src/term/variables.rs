//! Which variables of a program are free, and substitution for them.

use rustc_hash::FxHashSet;

use super::{Literal, Role, Signature, Sort, Symbol, Term, Terms, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// It stands for its value, so an expression could take its place.
    Read,
    Assigned,
    /// An array, or the target of a reference.
    Named,
}

/// A place where a variable is free.
pub(crate) struct Occurrence {
    pub variable: Term,
    pub usage: Usage,
    /// Its number among the program's parts, each counted before its own.
    position: usize,
    /// The innermost declaration round it.
    scope: Option<usize>,
}

pub(crate) struct Variables {
    pub free: Vec<Occurrence>,
    /// Each declared variable, with the declaration round its own.
    scopes: Vec<(Term, Option<usize>)>,
}

/// Why a substitution has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Obstacle {
    /// The variable occurs here, where only a variable can stand.
    NeedsVariable(Term),
    /// A declaration would capture this variable of the replacement.
    Captures(Term),
}

impl Variables {
    /// Every part of the program is visited, however often it is shared.
    pub fn of(signature: &Signature, terms: &Terms, program: Term) -> Self {
        let mut found = Self { free: Vec::new(), scopes: Vec::new() };
        let mut pending = vec![(program, Some(Usage::Read), None)];
        for position in 0.. {
            let Some((term, usage, mut scope)) = pending.pop() else { break };
            if let (View::Variable(_), Some(usage)) = (terms.view(term), usage)
                && !found.declares(scope, term)
            {
                found.free.push(Occurrence { variable: term, usage, position, scope });
            }
            let Some(id) = terms.form(term) else { continue };
            let (form, children, first) = (signature.form(id), terms.children(term), pending.len());
            let holes = (0..form.items.len()).filter_map(|index| Some((index, form.hole(index)?)));
            for (number, ((index, sort), &child)) in holes.zip(children).enumerate() {
                let is_binder = signature.binders.contains(&id);
                let is_before = |symbol| form.literal(index + 1) == Some(&Literal::Symbol(symbol));
                let is_after =
                    |symbol| index > 0 && form.literal(index - 1) == Some(&Literal::Symbol(symbol));
                let usage = match sort {
                    Sort::VARIABLE if is_binder => None,
                    _ if is_before(Symbol::Assign) => Some(Usage::Assigned),
                    Sort::VARIABLE if is_before(Symbol::OpenSquare) || is_after(Symbol::Hash) => {
                        Some(Usage::Named)
                    }
                    // The name of a field or a procedure.
                    Sort::VARIABLE => None,
                    _ => Some(Usage::Read),
                };
                if is_binder && number + 1 == children.len() {
                    scope = found.declare(scope, declared(signature, terms, term));
                }
                pending.push((child, usage, scope));
                // A list of declarations holds for the operands after it.
                let rest = |own: &Term| terms.children(*own).last().copied();
                let list = std::iter::successors(Some(child), rest)
                    .take_while(|&own| signature.sort_of(terms, own) == sort);
                if sort != form.sort && signature.empty_form(sort).is_some() {
                    scope = list.fold(scope, |scope, own| {
                        found.declare(scope, declared(signature, terms, own))
                    });
                }
            }
            pending[first..].reverse();
        }
        found
    }

    fn declare(&mut self, scope: Option<usize>, variable: Option<Term>) -> Option<usize> {
        self.scopes.extend(variable.map(|own| (own, scope)));
        variable.map_or(scope, |_| Some(self.scopes.len() - 1))
    }

    fn declares(&self, scope: Option<usize>, variable: Term) -> bool {
        std::iter::successors(scope, |&own| self.scopes[own].1)
            .any(|own| self.scopes[own].0 == variable)
    }

    /// Each free variable once, in the order of the text.
    pub fn distinct(&self) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        self.free.iter().map(|own| own.variable).filter(|&own| seen.insert(own)).collect()
    }
}

/// The variable that a phrase declares, if its form is a binder.
fn declared(signature: &Signature, terms: &Terms, phrase: Term) -> Option<Term> {
    let id = terms.form(phrase).filter(|own| signature.binders.contains(own))?;
    let position = signature.form(id).holes().position(|own| own == Sort::VARIABLE)?;
    Some(terms.children(phrase)[position])
}

/// The parts of a phrase, each before its own.
pub(crate) fn parts(terms: &Terms, phrase: Term) -> impl Iterator<Item = Term> {
    let mut pending = vec![phrase];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        pending.extend(terms.children(part).iter().rev());
        Some(part)
    })
}

/// `phrase[variable ↦ replacement]`
pub(crate) fn substitute(
    signature: &Signature,
    terms: &mut Terms,
    phrase: Term,
    variable: Term,
    replacement: Term,
) -> Result<Term, Obstacle> {
    let (found, brought) = (
        Variables::of(signature, terms, phrase),
        Variables::of(signature, terms, replacement).distinct(),
    );
    let is_renaming = matches!(terms.view(replacement), View::Variable(_));
    let mut positions = FxHashSet::default();
    for occurrence in found.free.iter().filter(|own| own.variable == variable) {
        if occurrence.usage != Usage::Read && !is_renaming {
            return Err(Obstacle::NeedsVariable(occurrence.variable));
        }
        if let Some(&captured) = brought.iter().find(|&&own| found.declares(occurrence.scope, own))
        {
            return Err(Obstacle::Captures(captured));
        }
        positions.insert(occurrence.position);
    }
    let mut built: Vec<Term> = Vec::new();
    for (position, part) in parts(terms, phrase).enumerate().collect::<Vec<_>>().into_iter().rev() {
        let mut children = built.split_off(built.len() - terms.children(part).len());
        children.reverse();
        built.push(
            match terms.form(part).filter(|&own| signature.form(own).role == Role::Syntax) {
                Some(form) => terms.phrase(form, &children),
                None if positions.contains(&position) => replacement,
                None => part,
            },
        );
    }
    Ok(built.pop().unwrap_or(phrase))
}
