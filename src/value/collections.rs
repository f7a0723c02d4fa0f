//! The operations on lists and records.
//!
//! A list is a chain of `::` that ends in `[]`, so `[1, 2]` is the term `1 :: (2 :: [])`. A record
//! keeps its fields in a state, which maps each field's name to its value.

use super::calculator::Calculator;
use super::error::OperationError;
use crate::term::{Builtin, Term, Terms};

/// Walking along this many elements of a list costs one unit of work.
const ELEMENTS_PER_WORK_UNIT: u64 = 8;

impl Calculator<'_> {
    /// Applies an operation on lists. One that takes fewer than two operands ignores the rest.
    pub(super) fn list_operation(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        first: Term,
        second: Term,
    ) -> Result<Term, OperationError> {
        let signature = self.signature;
        let require_list = |terms: &Terms, list: Term| match signature.operation(terms, list) {
            Some(Builtin::Nil | Builtin::Cons) => Ok(list),
            _ => Err(OperationError::WrongKind(list, "a list")),
        };
        let nil = self.construct(terms, Builtin::Nil, &[])?;
        // An operation that gives a new list puts some elements in front of an existing one.
        let (elements, rest) = match builtin {
            Builtin::Nil => return Ok(nil),
            Builtin::Cons => (vec![first], require_list(terms, second)?),
            Builtin::Head | Builtin::Tail => {
                let part = terms
                    .children(require_list(terms, first)?)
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
                // Positions count from 1.
                let index =
                    second.small_integer().and_then(|position| usize::try_from(position - 1).ok());
                return index
                    .and_then(|index| elements.get(index).copied())
                    .ok_or(OperationError::MissingPart(first, second));
            }
            Builtin::Append => (self.elements(terms, first)?, require_list(terms, second)?),
            Builtin::Reverse => (self.elements(terms, first)?.into_iter().rev().collect(), nil),
            // Only `Flatten` is left.
            _ => (self.leaves(terms, require_list(terms, first)?), nil),
        };
        elements
            .into_iter()
            .rev()
            .try_fold(rest, |tail, head| self.construct(terms, Builtin::Cons, &[head, tail]))
    }

    /// A list's elements, at the cost of walking along it.
    fn elements(&mut self, terms: &Terms, list: Term) -> Result<Vec<Term>, OperationError> {
        let elements = self
            .signature
            .elements(terms, list)
            .ok_or(OperationError::WrongKind(list, "a list"))?;
        self.work += elements.len() as u64 / ELEMENTS_PER_WORK_UNIT;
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

    /// Makes the empty record, reads a field, or gives a copy of a record with one field set.
    pub(super) fn record_operation(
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
        let old_value = terms.lookup(fields, field);
        if builtin == Builtin::Field {
            return old_value.ok_or(OperationError::MissingPart(record, field));
        }
        let size = (self.size(record) + self.size(value))
            .saturating_sub(old_value.map_or(0, |old_value| self.size(old_value)));
        let fields = terms
            .update(fields, field, value)
            .ok_or(OperationError::WrongKind(field, "a field's name"))?;
        self.construct_sized(terms, Builtin::Record, &[fields], size)
    }
}
