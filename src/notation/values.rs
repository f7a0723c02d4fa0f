//! States, lists, records and powers, which have no fixed number of operands or no place in a line.

use super::print::Work;
use super::{Name, Subscript, TermPrinter, Token};
use crate::term::{Builtin, Cell, Item, Part, Sort, Symbol, Term, View};

impl<'a> TermPrinter<'a, '_> {
    /// `s₀[y ↦ 1]`, or the state in full where `base` has a variable that it lacks.
    pub fn update(&self, base: Term, state: Term) -> Vec<Token<'a>> {
        let changes = self.terms.changes(base, state);
        if base == Term::EMPTY_STATE || changes.iter().any(|cell| cell.value == Term::UNKNOWN) {
            return self.definition(state);
        }
        let mut work = vec![Work::free(base)];
        self.updates(&changes, &mut work);
        self.tokens(work)
    }

    pub(super) fn state(&self, state: Term, work: &mut Vec<Work<'a>>) {
        let cells = self.terms.bindings(state);
        match &self.terms.unknown_state {
            Some(letter) => {
                work.push(Work::Token(Token::Name(Name::new(
                    letter.as_str().into(),
                    Subscript::None,
                ))));
                self.updates(&cells, work);
            }
            None => self.mapping(&self.notation.state, &cells, work),
        }
    }

    fn updates(&self, cells: &[Cell<'_>], work: &mut Vec<Work<'a>>) {
        let Some(form) = self.signature.builtin(Builtin::Update) else { return };
        let together = if self.notation.chains_updates { 1 } else { cells.len().max(1) };
        cells
            .chunks(together)
            .for_each(|own| self.mapping(&self.signature.form(form).items[1..], own, work));
    }

    /// `items` are those of one entry in its brackets: `[x ↦ v]`.
    fn mapping(&self, items: &'a [Item], cells: &[Cell<'_>], work: &mut Vec<Work<'a>>) {
        let [open, entry @ .., close] = items else { return };
        let write = |item: &'a Item, cell: Option<&Cell<'_>>, work: &mut Vec<Work<'a>>| {
            work.extend(item.spaced.then_some(Work::Token(Token::Space)));
            match (&item.part, cell) {
                (Part::Literal(literal), _) => work.push(Work::Token(self.literal(literal))),
                (Part::Hole(Sort::VARIABLE), Some(cell)) => work.push(Work::free(cell.variable)),
                // A value that comes first stands before a `/`.
                (_, Some(cell)) if entry[0].part != Part::Hole(Sort::VARIABLE) => {
                    work.push(Work::tight(cell.value))
                }
                (_, cell) => work.extend(cell.map(|cell| Work::free(cell.value))),
            }
        };
        write(open, None, work);
        separated(cells, work, |cell, work| {
            entry.iter().for_each(|item| write(item, Some(cell), work))
        });
        write(close, None, work);
    }

    /// Writes a value that its form cannot, and says whether it did.
    pub(super) fn value(&self, builtin: Builtin, term: Term, work: &mut Vec<Work<'a>>) -> bool {
        let (signature, terms) = (self.signature, self.terms);
        if let Some(elements) = signature.elements(terms, term) {
            work.push(Work::symbol(Symbol::OpenSquare));
            separated(&elements, work, |&element, work| work.push(Work::free(element)));
            work.push(Work::symbol(Symbol::CloseSquare));
        } else if let Some(fields) = signature.fields(terms, term) {
            let Some(form) = signature.builtin(Builtin::WithField) else { return false };
            self.mapping(&signature.form(form).items[1..], &terms.bindings(fields), work);
        } else if let (Builtin::Power, &[base, exponent]) = (builtin, terms.children(term))
            && let (View::Phrase(..), View::Integer(exponent)) =
                (terms.view(base), terms.view(exponent))
        {
            work.extend([
                Work::tight(base),
                Work::Token(Token::Raised(exponent.to_string().into())),
            ]);
        } else {
            return false;
        }
        true
    }
}

fn separated<'a, T>(parts: &[T], work: &mut Vec<Work<'a>>, write: impl Fn(&T, &mut Vec<Work<'a>>)) {
    for (index, part) in parts.iter().enumerate() {
        if index > 0 {
            work.extend([Work::symbol(Symbol::Comma), Work::Token(Token::Space)]);
        }
        write(part, work);
    }
}
