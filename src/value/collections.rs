//! Lists, as chains of `::` that end in `[]`, and records.

use super::{Calculator, OperationError};
use crate::term::{Builtin, Term, Terms};

impl Calculator<'_> {
    pub(super) fn list(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        first: Term,
        second: Term,
    ) -> Result<Term, OperationError> {
        let signature = self.signature;
        let checked = |terms: &Terms, list: Term| match signature.operation(terms, list) {
            Some(Builtin::Nil | Builtin::Cons) => Ok(list),
            _ => Err(OperationError::WrongKind(list, "a list")),
        };
        let nil = self.construct(terms, Builtin::Nil, &[])?;
        let (elements, rest) = match builtin {
            Builtin::Nil => return Ok(nil),
            Builtin::Cons => (vec![first], checked(terms, second)?),
            Builtin::Head | Builtin::Tail => {
                let part = terms
                    .children(checked(terms, first)?)
                    .get(usize::from(builtin == Builtin::Tail));
                return part
                    .copied()
                    .ok_or(OperationError::WrongKind(first, "a list with a first element"));
            }
            Builtin::Length => {
                let length = self.elements(terms, first)?.len();
                return Ok(terms.integer(length as i64));
            }
            Builtin::Nth => {
                let elements = self.elements(terms, first)?;
                if !self.is_number(terms, second) {
                    return Err(OperationError::WrongKind(second, "a number"));
                }
                let position = second.small_integer().and_then(|own| usize::try_from(own - 1).ok());
                return position
                    .and_then(|own| elements.get(own).copied())
                    .ok_or(OperationError::Lacks(first, second));
            }
            Builtin::Append => (self.elements(terms, first)?, checked(terms, second)?),
            Builtin::Reverse => (self.elements(terms, first)?.into_iter().rev().collect(), nil),
            _ => (self.leaves(terms, checked(terms, first)?), nil),
        };
        elements
            .into_iter()
            .rev()
            .try_fold(rest, |tail, head| self.construct(terms, Builtin::Cons, &[head, tail]))
    }

    fn elements(&mut self, terms: &Terms, list: Term) -> Result<Vec<Term>, OperationError> {
        let elements = self
            .signature
            .elements(terms, list)
            .ok_or(OperationError::WrongKind(list, "a list"))?;
        self.work += elements.len() as u64 / 8;
        Ok(elements)
    }

    /// The elements that are not lists, at any depth.
    fn leaves(&mut self, terms: &Terms, list: Term) -> Vec<Term> {
        let (mut leaves, mut pending) = (Vec::new(), vec![list]);
        while let Some(next) = pending.pop() {
            match self.elements(terms, next) {
                Ok(elements) => pending.extend(elements.into_iter().rev()),
                Err(_) => leaves.push(next),
            }
        }
        leaves
    }

    pub(super) fn record(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        [record, field, value]: [Term; 3],
    ) -> Result<Term, OperationError> {
        if builtin == Builtin::Record {
            return self.construct(terms, Builtin::Record, &[]);
        }
        let fields = self
            .signature
            .fields(terms, record)
            .ok_or(OperationError::WrongKind(record, "a record"))?;
        let old = terms.lookup(fields, field);
        if builtin == Builtin::Field {
            return old.ok_or(OperationError::Lacks(record, field));
        }
        let size = (self.size(record) + self.size(value))
            .saturating_sub(old.map_or(0, |old| self.size(old)));
        let fields = terms
            .update(fields, field, value)
            .ok_or(OperationError::WrongKind(field, "a field's name"))?;
        self.construct_sized(terms, Builtin::Record, &[fields], size)
    }
}
