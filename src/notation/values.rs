//! Prints the values that no single form can: states, lists and records, which have any number of
//! parts, and powers, whose exponent is raised.
//!
//! A *mapping* is a list of variables and their values between brackets, such as `[x ↦ 1, y ↦ 2]`.
//! States, updates and records are all written with one.

use super::work::{Work, push_comma_separated};
use super::{Name, Subscript, TermPrinter, Token};
use crate::term::{Binding, Builtin, Item, Part, Sort, Symbol, Term, View};

impl<'a> TermPrinter<'a, '_> {
    /// Prints `state` as an update of `base`: `s₀[y ↦ 1]`. It is printed in full if `base` is
    /// empty, or has a variable that `state` lacks.
    pub fn update(&self, base: Term, state: Term) -> Vec<Token<'a>> {
        let changes = self.terms.changes(base, state);
        if base == Term::EMPTY_STATE || changes.iter().any(|cell| cell.value == Term::MISSING) {
            return self.definition(state);
        }
        let mut work = vec![Work::unbracketed(base)];
        self.push_updates(&changes, &mut work);
        self.print_work(work)
    }

    /// Appends a state in full. In a symbolic run, that is an update of the unknown first state.
    pub(super) fn push_state(&self, state: Term, work: &mut Vec<Work<'a>>) {
        let cells = self.terms.bindings(state);
        match &self.terms.unknown_state {
            Some(letter) => {
                let name = Name::new(letter.as_str().into(), Subscript::None);
                work.push(Work::Token(Token::Name(name)));
                self.push_updates(&cells, work);
            }
            None => self.push_mapping(&self.notation.state, &cells, work),
        }
    }

    /// Appends what follows the state in an update: `[x ↦ 1, y ↦ 2]`, or `[x ↦ 1][y ↦ 2]`.
    fn push_updates(&self, cells: &[Binding<'_>], work: &mut Vec<Work<'a>>) {
        let Some(update) = self.signature.builtin(Builtin::Update) else { return };
        let cells_per_mapping = if self.notation.chains_updates { 1 } else { cells.len().max(1) };
        for chunk in cells.chunks(cells_per_mapping) {
            self.push_mapping(&self.signature.form(update).items[1..], chunk, work);
        }
    }

    /// Appends a mapping. `items` show how one with a single variable is written: `[x ↦ v]`.
    fn push_mapping(&self, items: &'a [Item], cells: &[Binding<'_>], work: &mut Vec<Work<'a>>) {
        let [open, cell_items @ .., close] = items else { return };
        let push_item = |item: &'a Item, cell: Option<&Binding<'_>>, work: &mut Vec<Work<'a>>| {
            if item.spaced {
                work.push(Work::Token(Token::Space));
            }
            work.push(match (&item.part, cell) {
                (Part::Literal(literal), _) => Work::Token(self.literal_token(literal)),
                (Part::Hole(_), None) => return,
                (Part::Hole(Sort::VARIABLE), Some(cell)) => Work::unbracketed(cell.variable),
                // A value that comes first stands before a `/`, as in `[(x + 1)/y]`.
                (Part::Hole(_), Some(cell)) if cell_items[0].part != Part::Hole(Sort::VARIABLE) => {
                    Work::tighter_than_product(cell.value)
                }
                (Part::Hole(_), Some(cell)) => Work::unbracketed(cell.value),
            });
        };
        push_item(open, None, work);
        push_comma_separated(cells, work, |cell, work| {
            cell_items.iter().for_each(|item| push_item(item, Some(cell), work))
        });
        push_item(close, None, work);
    }

    /// Appends `term` if it is a list, a record, or a symbolic number to a fixed power, and says
    /// whether it was. `builtin` is its outermost operation.
    pub(super) fn try_push_value(
        &self,
        builtin: Builtin,
        term: Term,
        work: &mut Vec<Work<'a>>,
    ) -> bool {
        let (signature, terms) = (self.signature, self.terms);
        if let Some(elements) = signature.elements(terms, term) {
            work.push(Work::symbol(Symbol::OpenSquare));
            push_comma_separated(&elements, work, |&element, work| {
                work.push(Work::unbracketed(element))
            });
            work.push(Work::symbol(Symbol::CloseSquare));
        } else if let Some(fields) = signature.fields(terms, term) {
            let Some(form) = signature.builtin(Builtin::WithField) else { return false };
            self.push_mapping(&signature.form(form).items[1..], &terms.bindings(fields), work);
        } else if let (Builtin::Power, &[base, exponent]) = (builtin, terms.children(term))
            && let (View::Phrase(..), View::Integer(exponent)) =
                (terms.view(base), terms.view(exponent))
        {
            work.extend([
                Work::tighter_than_product(base),
                Work::Token(Token::Raised(exponent.to_string().into())),
            ]);
        } else {
            return false;
        }
        true
    }
}
