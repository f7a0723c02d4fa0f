//! Applies a built-in operation. Those on truth values, states and phrases are worked out here.

use super::calculator::{Calculator, PlantedError};
use super::error::OperationError;
use crate::term::{Builtin, SubstitutionError, Term, Terms, View, parts, substitute};

impl Calculator<'_> {
    /// A shortcut for the commonest operations: adding, subtracting or comparing small integers,
    /// negating a truth value, and reading a variable that is set. After `None`, use [`Self::apply`].
    #[inline(always)]
    pub fn apply_quickly(
        terms: &mut Terms,
        builtin: Builtin,
        first: Term,
        second: Term,
    ) -> Option<Term> {
        use Builtin::*;
        if builtin == Lookup {
            return terms.lookup(first, second);
        }
        if builtin == Not {
            return Self::as_bool(first).ok().map(|truth| Term::truth(!truth));
        }
        let (left, right) = (first.small_integer()?, second.small_integer()?);
        match builtin {
            Add => Some(terms.integer(left + right)),
            Subtract => Some(terms.integer(left - right)),
            Equal | Unequal | Less | AtMost | Greater | AtLeast => {
                Some(Term::truth(builtin.accepts(left.cmp(&right))))
            }
            _ => None,
        }
    }

    /// The result of an operation. One that takes fewer than three operands ignores the rest.
    pub fn apply(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        operands: [Term; 3],
    ) -> Result<Term, OperationError> {
        use Builtin::*;
        let [first, second, third] = operands;
        // Sets the variable `second` in the state `first`. Setting it to `MISSING` unsets it.
        let set = |terms: &mut Terms, value| {
            terms
                .update(require_state(terms, first)?, second, value)
                .ok_or(OperationError::WrongKind(second, "a variable"))
        };
        Ok(match builtin {
            Add | Subtract | Multiply | Divide | Remainder => {
                self.arithmetic(terms, builtin, first, second)?
            }
            Power => self.power(terms, first, second)?,
            Negate => {
                let zero = terms.integer(0);
                self.arithmetic(terms, Subtract, zero, first)?
            }
            Maximum if self.compare(terms, Less, first, second)? => second,
            Minimum if self.compare(terms, Greater, first, second)? => second,
            Maximum | Minimum => first,
            Equal | Unequal | Matches | Differs => {
                Term::truth(self.equal(terms, first, second)? == matches!(builtin, Equal | Matches))
            }
            Less | AtMost | Greater | AtLeast => {
                Term::truth(self.compare(terms, builtin, first, second)?)
            }
            Not => Term::truth(!Self::as_bool(first)?),
            And => Term::truth(Self::as_bool(first)? & Self::as_bool(second)?),
            Or => Term::truth(Self::as_bool(first)? | Self::as_bool(second)?),
            Lookup => match terms.lookup(require_state(terms, first)?, second) {
                Some(value) => value,
                None if terms.unknown_state.is_some() => self.unknown_value(terms, second)?,
                None if self.unset_is_zero => terms.integer(0),
                None => return Err(OperationError::UnsetVariable(second)),
            },
            Update => {
                let value = self.with_planted_error(terms, third)?;
                set(terms, value)?
            }
            Unset => set(terms, Term::MISSING)?,
            New => self.new_location(terms, first, require_state(terms, second)?)?,
            Substitute => self.substitute(terms, operands)?,
            Restore => {
                let old_value = terms.lookup(require_state(terms, third)?, second);
                set(terms, old_value.unwrap_or(Term::MISSING))?
            }
            Element => {
                let index = self.representative_index(terms, first, second)?;
                terms.element(first, index).ok_or(OperationError::WrongKind(first, "an array"))?
            }
            Nil | Cons | Append | Nth | Head | Tail | Reverse | Length | Flatten => {
                self.list_operation(terms, builtin, first, second)?
            }
            Record | Field | WithField => self.record_operation(terms, builtin, operands)?,
            Reference => self.construct(terms, Reference, &[first])?,
        })
    }

    /// The value that an update stores, which is `value` unless the planted error is due.
    fn with_planted_error(
        &mut self,
        terms: &mut Terms,
        value: Term,
    ) -> Result<Term, OperationError> {
        let is_integer = |_: &PlantedError| matches!(terms.view(value), View::Integer(_));
        let Some(PlantedError { correct_updates, offset }) = self.planted_error.filter(is_integer)
        else {
            return Ok(value);
        };
        self.planted_error = correct_updates
            .checked_sub(1)
            .map(|correct_updates| PlantedError { correct_updates, offset });
        let offset = terms.integer(if correct_updates == 0 { offset } else { 0 });
        self.arithmetic(terms, Builtin::Add, value, offset)
    }

    /// The first of the locations `name[0]`, `name[1]` … that `store` does not set.
    fn new_location(
        &mut self,
        terms: &mut Terms,
        name: Term,
        store: Term,
    ) -> Result<Term, OperationError> {
        let location = |terms: &mut Terms, index: i64| {
            let index = terms.integer(index);
            terms.element(name, index).ok_or(OperationError::WrongKind(name, "a variable"))
        };
        let mut is_set = |index: i64| {
            let location = location(terms, index)?;
            Ok(terms.lookup(store, location).is_some())
        };
        // Blocks free their locations last first, so those in use come before all others. Doubling
        // finds a free one, and a binary search then finds the first.
        let (mut low, mut high) = (0, 0);
        while is_set(high)? {
            (low, high) = (high + 1, 2 * high + 1);
        }
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if is_set(middle)? { (middle + 1, high) } else { (low, middle) };
        }
        location(terms, high)
    }

    /// `phrase`, with `replacement` in place of each free occurrence of `variable`.
    fn substitute(
        &mut self,
        terms: &mut Terms,
        [phrase, variable, replacement]: [Term; 3],
    ) -> Result<Term, OperationError> {
        let size = [phrase, replacement]
            .iter()
            .flat_map(|&operand| parts(terms, operand))
            .take(self.max_parts + 1)
            .count();
        if size > self.max_parts {
            return Err(OperationError::ValueTooLarge);
        }
        self.work += size as u64;
        self.check_memory(terms)?;
        substitute(self.signature, terms, phrase, variable, replacement).map_err(|obstacle| {
            match obstacle {
                SubstitutionError::NeedsVariable(_) => {
                    OperationError::WrongKind(replacement, "a variable")
                }
                SubstitutionError::Captures(captured) => {
                    OperationError::WrongKind(captured, "free where it would stand")
                }
            }
        })
    }

    /// Fails unless the term is a truth value.
    pub fn as_bool(term: Term) -> Result<bool, OperationError> {
        if term == Term::TRUE || term == Term::FALSE {
            Ok(term == Term::TRUE)
        } else {
            Err(OperationError::WrongKind(term, "a truth value"))
        }
    }

    /// Whether two values of any kind are equal. Equal values are the same term, except in a run
    /// from an unknown state, where `σ(x)` may equal `3`.
    #[inline(always)]
    pub fn equal(
        &mut self,
        terms: &mut Terms,
        left: Term,
        right: Term,
    ) -> Result<bool, OperationError> {
        if left == right || terms.unknown_state.is_none() {
            return Ok(left == right);
        }
        self.are_equal_numbers(terms, left, right)
    }

    fn are_equal_numbers(
        &mut self,
        terms: &mut Terms,
        left: Term,
        right: Term,
    ) -> Result<bool, OperationError> {
        if !self.is_number(terms, left) || !self.is_number(terms, right) {
            return Ok(false);
        }
        self.compare(terms, Builtin::Equal, left, right)
    }
}

fn require_state(terms: &Terms, term: Term) -> Result<Term, OperationError> {
    if terms.is_state(term) { Ok(term) } else { Err(OperationError::WrongKind(term, "a state")) }
}
