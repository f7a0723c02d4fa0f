//! The free variables of a program, and substitution for them.
//!
//! A variable is free unless a declaration is in scope for it. A rule file marks the forms that declare
//! one as *binders*, as in `binder var x := a; D`. The variable is in scope in the binder's last
//! operand. If binders make up a list, as the `D` of `begin D S end` does, their variables are also in
//! scope in the operands after that list.

use rustc_hash::FxHashSet;

use super::{Form, Literal, Role, Signature, Sort, Symbol, Term, Terms, View};

/// What a program does with a variable at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// It stands for its value, so an expression could take its place.
    Read,
    /// It stands before `:=`.
    Assigned,
    /// Only its name is used: it is an array, as in `x[1]`, or the target of a reference, as in `#x`.
    NameOnly,
}

/// A place where a variable is free.
pub(crate) struct FreeOccurrence {
    pub variable: Term,
    pub usage: Usage,
    /// Its index among the program's subterms, in preorder.
    preorder_index: usize,
    scope: Scope,
}

/// The declarations that hold at some place: the index of the innermost one, or `None` if there is none.
type Scope = Option<usize>;

/// The declaration of one local variable.
struct Declaration {
    variable: Term,
    /// The scope in which the declaration itself stands.
    outer: Scope,
}

/// The free variables of one program.
pub(crate) struct Variables {
    /// Every place where one is free, in the order of the text.
    pub free: Vec<FreeOccurrence>,
    declarations: Vec<Declaration>,
}

/// Why a substitution has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SubstitutionError {
    /// The replacement is no variable, but at this occurrence only a variable can stand.
    NeedsVariable(Term),
    /// A declaration would capture this variable of the replacement.
    Captures(Term),
}

impl Variables {
    /// Finds the free variables of `program`. A subterm that occurs twice is visited twice, although
    /// the arena shares it.
    pub fn of(signature: &Signature, terms: &Terms, program: Term) -> Self {
        let mut variables = Self { free: Vec::new(), declarations: Vec::new() };
        let mut pending = vec![(program, Some(Usage::Read), None)];
        for preorder_index in 0.. {
            let Some((term, usage, mut scope)) = pending.pop() else { break };
            if let (View::Variable(_), Some(usage)) = (terms.view(term), usage)
                && !variables.is_declared(scope, term)
            {
                variables.free.push(FreeOccurrence {
                    variable: term,
                    usage,
                    preorder_index,
                    scope,
                });
            }
            let Some(id) = terms.form(term) else { continue };
            let (form, operands) = (signature.form(id), terms.children(term));
            let is_binder = signature.binders.contains(&id);
            let first_pushed = pending.len();
            let holes =
                (0..form.items.len()).filter_map(|position| Some((position, form.hole(position)?)));
            for (index, ((position, sort), &operand)) in holes.zip(operands).enumerate() {
                // The variable that a binder declares is not used there.
                let is_declared_here = is_binder && sort == Sort::VARIABLE;
                let usage =
                    if is_declared_here { None } else { usage_in_hole(form, position, sort) };
                if is_binder && index + 1 == operands.len() {
                    scope = variables.declare(scope, declared_variable(signature, terms, term));
                }
                pending.push((operand, usage, scope));
                // A list of declarations, which ends in `ε`, holds for the operands after it.
                if sort != form.sort && signature.empty_form(sort).is_some() {
                    let tail = |list: &Term| terms.children(*list).last().copied();
                    let lists = std::iter::successors(Some(operand), tail);
                    for list in lists.take_while(|&list| signature.sort_of(terms, list) == sort) {
                        scope = variables.declare(scope, declared_variable(signature, terms, list));
                    }
                }
            }
            // The leftmost operand is to be visited first.
            pending[first_pushed..].reverse();
        }
        variables
    }

    /// Gives `scope` with `variable` added, if there is one.
    fn declare(&mut self, scope: Scope, variable: Option<Term>) -> Scope {
        let Some(variable) = variable else { return scope };
        self.declarations.push(Declaration { variable, outer: scope });
        Some(self.declarations.len() - 1)
    }

    fn is_declared(&self, scope: Scope, variable: Term) -> bool {
        std::iter::successors(scope, |&index| self.declarations[index].outer)
            .any(|index| self.declarations[index].variable == variable)
    }

    /// Each free variable once, in the order of the text.
    pub fn distinct(&self) -> Vec<Term> {
        let mut listed = FxHashSet::default();
        let variables = self.free.iter().map(|occurrence| occurrence.variable);
        variables.filter(|&variable| listed.insert(variable)).collect()
    }
}

/// How `form` uses a variable that stands in its hole of sort `sort` at `position`. Gives `None` if
/// the name there is not that of a variable at all, but of a field or a procedure.
fn usage_in_hole(form: &Form, position: usize, sort: Sort) -> Option<Usage> {
    let is_before = |symbol| form.literal(position + 1) == Some(&Literal::Symbol(symbol));
    let is_after =
        |symbol| position > 0 && form.literal(position - 1) == Some(&Literal::Symbol(symbol));
    if is_before(Symbol::Assign) {
        Some(Usage::Assigned)
    } else if sort != Sort::VARIABLE {
        Some(Usage::Read)
    } else if is_before(Symbol::OpenSquare) || is_after(Symbol::Hash) {
        Some(Usage::NameOnly)
    } else {
        None
    }
}

/// The variable that a phrase declares, if its form is a binder.
fn declared_variable(signature: &Signature, terms: &Terms, phrase: Term) -> Option<Term> {
    let id = terms.form(phrase).filter(|id| signature.binders.contains(id))?;
    let index = signature.form(id).holes().position(|sort| sort == Sort::VARIABLE)?;
    Some(terms.children(phrase)[index])
}

/// A phrase and all its subterms in preorder: each comes before its operands.
pub(crate) fn parts(terms: &Terms, phrase: Term) -> impl Iterator<Item = Term> {
    let mut pending = vec![phrase];
    std::iter::from_fn(move || {
        let subterm = pending.pop()?;
        pending.extend(terms.children(subterm).iter().rev());
        Some(subterm)
    })
}

/// `phrase[variable ↦ replacement]`: the phrase with `replacement` wherever `variable` is free.
/// It fails rather than rename a declared variable.
pub(crate) fn substitute(
    signature: &Signature,
    terms: &mut Terms,
    phrase: Term,
    variable: Term,
    replacement: Term,
) -> Result<Term, SubstitutionError> {
    let in_phrase = Variables::of(signature, terms, phrase);
    let in_replacement = Variables::of(signature, terms, replacement).distinct();
    let is_renaming = matches!(terms.view(replacement), View::Variable(_));
    let mut replaced_indices = FxHashSet::default();
    for occurrence in in_phrase.free.iter().filter(|occurrence| occurrence.variable == variable) {
        if occurrence.usage != Usage::Read && !is_renaming {
            return Err(SubstitutionError::NeedsVariable(occurrence.variable));
        }
        let is_captured = |&&free: &&Term| in_phrase.is_declared(occurrence.scope, free);
        if let Some(&captured) = in_replacement.iter().find(is_captured) {
            return Err(SubstitutionError::Captures(captured));
        }
        replaced_indices.insert(occurrence.preorder_index);
    }
    // In reverse preorder, a phrase finds its rebuilt operands on top of the stack, the first uppermost.
    let preorder: Vec<_> = parts(terms, phrase).enumerate().collect();
    let mut rebuilt: Vec<Term> = Vec::new();
    for (index, subterm) in preorder.into_iter().rev() {
        let mut operands = rebuilt.split_off(rebuilt.len() - terms.children(subterm).len());
        operands.reverse();
        let form = terms.form(subterm).filter(|&id| signature.form(id).role == Role::Syntax);
        rebuilt.push(match form {
            Some(form) => terms.phrase(form, &operands),
            None if replaced_indices.contains(&index) => replacement,
            None => subterm,
        });
    }
    Ok(rebuilt.pop().unwrap_or(phrase))
}
