//! Applies the built-in operations, within limits on size and effort.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::OperationError;
use super::symbolic::Symbolic;
use crate::base::limits::{MAX_DIGITS, MAX_TERM_BYTES};
use crate::term::{Builtin, Integer, Obstacle, Signature, Term, Terms, View, parts, substitute};

const MAX_BITS: u64 = (MAX_DIGITS as f64 * std::f64::consts::LOG2_10) as u64 + 1;

/// The most parts of one list or record, counting what is nested in it.
const MAX_VALUE_SIZE: usize = 100_000;

pub(crate) struct Calculator<'a> {
    pub signature: &'a Signature,
    pub unset_is_zero: bool,
    pub max_bits: u64,
    pub max_size: usize,
    pub max_bytes: usize,
    /// Effort spent on large values, in units of about one function call.
    pub work: u64,
    /// For an exercise with a mistake: after this many updates with a number, one is off by that much.
    pub planted: Option<(u64, i64)>,
    /// The number of parts in each value that has several.
    sizes: FxHashMap<Term, usize>,
    pub(super) symbolic: Symbolic,
}

impl<'a> Calculator<'a> {
    /// `script` answers, in order, the tests that unknown values leave open.
    pub fn new(signature: &'a Signature, script: &[bool]) -> Self {
        Self {
            signature,
            unset_is_zero: false,
            max_bits: MAX_BITS,
            max_size: MAX_VALUE_SIZE,
            max_bytes: MAX_TERM_BYTES,
            work: 0,
            planted: None,
            sizes: FxHashMap::default(),
            symbolic: Symbolic::new(script),
        }
    }

    /// The result of one of the commonest operations, on small integers or a variable that is set.
    #[inline(always)]
    pub fn at_once(terms: &mut Terms, builtin: Builtin, first: Term, second: Term) -> Option<Term> {
        use Builtin::*;
        if builtin == Lookup {
            return terms.lookup(first, second);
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

    /// Operands beyond the operation's own are ignored.
    pub fn apply(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        operands: [Term; 3],
    ) -> Result<Term, OperationError> {
        use Builtin::*;
        let [first, second, third] = operands;
        let set = |terms: &mut Terms, value| {
            terms
                .update(state(terms, first)?, second, value)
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
            Not => Term::truth(!Self::truth(first)?),
            And => Term::truth(Self::truth(first)? & Self::truth(second)?),
            Or => Term::truth(Self::truth(first)? | Self::truth(second)?),
            Lookup => match terms.lookup(state(terms, first)?, second) {
                Some(value) => value,
                None if terms.unknown_state.is_some() => self.unknown(terms, second)?,
                None if self.unset_is_zero => terms.integer(0),
                None => return Err(OperationError::Unset(second)),
            },
            Update => {
                let value = self.as_planted(terms, third)?;
                set(terms, value)?
            }
            Unset => set(terms, Term::UNKNOWN)?,
            New => self.new_location(terms, first, state(terms, second)?)?,
            Substitute => self.substitute(terms, operands)?,
            Restore => {
                let old = terms.lookup(state(terms, third)?, second);
                set(terms, old.unwrap_or(Term::UNKNOWN))?
            }
            Element => {
                let index = self.known_index(terms, first, second)?;
                terms.element(first, index).ok_or(OperationError::WrongKind(first, "an array"))?
            }
            Nil | Cons | Append | Nth | Head | Tail | Reverse | Length | Flatten => {
                self.list(terms, builtin, first, second)?
            }
            Record | Field | WithField => self.record(terms, builtin, operands)?,
            Reference => self.construct(terms, Reference, &[first])?,
        })
    }

    fn as_planted(&mut self, terms: &mut Terms, value: Term) -> Result<Term, OperationError> {
        match self.planted.filter(|_| matches!(terms.view(value), View::Integer(_))) {
            None => Ok(value),
            Some((earlier, error)) => {
                self.planted = earlier.checked_sub(1).map(|own| (own, error));
                let error = terms.integer(if earlier == 0 { error } else { 0 });
                self.arithmetic(terms, Builtin::Add, value, error)
            }
        }
    }

    fn new_location(
        &mut self,
        terms: &mut Terms,
        name: Term,
        store: Term,
    ) -> Result<Term, OperationError> {
        let mut is_set = |index: i64| {
            let index = terms.integer(index);
            let location =
                terms.element(name, index).ok_or(OperationError::WrongKind(name, "a variable"))?;
            Ok((terms.lookup(store, location).is_some(), location))
        };
        // Blocks free their locations last first, so those in use come before all others.
        let (mut low, mut high) = (0, 0);
        while is_set(high)?.0 {
            (low, high) = (high + 1, 2 * high + 1);
        }
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if is_set(middle)?.0 { (middle + 1, high) } else { (low, middle) };
        }
        Ok(is_set(high)?.1)
    }

    fn substitute(
        &mut self,
        terms: &mut Terms,
        [phrase, variable, replacement]: [Term; 3],
    ) -> Result<Term, OperationError> {
        let size = [phrase, replacement]
            .iter()
            .flat_map(|&own| parts(terms, own))
            .take(self.max_size + 1)
            .count();
        if size > self.max_size {
            return Err(OperationError::ValueTooLarge);
        }
        self.work += size as u64;
        self.check_memory(terms)?;
        substitute(self.signature, terms, phrase, variable, replacement).map_err(|obstacle| {
            match obstacle {
                Obstacle::NeedsVariable(_) => OperationError::WrongKind(replacement, "a variable"),
                Obstacle::Captures(own) => {
                    OperationError::WrongKind(own, "free where it would stand")
                }
            }
        })
    }

    pub fn truth(term: Term) -> Result<bool, OperationError> {
        if term == Term::TRUE || term == Term::FALSE {
            Ok(term == Term::TRUE)
        } else {
            Err(OperationError::WrongKind(term, "a truth value"))
        }
    }

    /// Any two values; two numbers that are not both known may be equal though they differ as terms.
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
        self.may_equal(terms, left, right)
    }

    fn may_equal(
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

    pub(super) fn compare(
        &mut self,
        terms: &mut Terms,
        comparison: Builtin,
        left: Term,
        right: Term,
    ) -> Result<bool, OperationError> {
        Ok(comparison.accepts(match (terms.view(left), terms.view(right)) {
            (View::Integer(Integer::Small(left)), View::Integer(Integer::Small(right))) => {
                left.cmp(&right)
            }
            (View::Integer(left), View::Integer(right)) => left.to_big().cmp(&right.to_big()),
            _ => return self.decide(terms, comparison, left, right),
        }))
    }

    /// Division truncates, and a remainder has the sign of the dividend.
    fn arithmetic(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        left: Term,
        right: Term,
    ) -> Result<Term, OperationError> {
        macro_rules! calculate {
            ($left:expr, $right:expr) => {
                match builtin {
                    Builtin::Add => $left + $right,
                    Builtin::Subtract => $left - $right,
                    Builtin::Multiply => $left * $right,
                    Builtin::Divide => $left / $right,
                    _ => $left % $right,
                }
            };
        }
        let divides = matches!(builtin, Builtin::Divide | Builtin::Remainder);
        if divides && right.small_integer() == Some(0) {
            return Err(OperationError::DivisionByZero);
        }
        // Small integers have 31 bits, so none of these overflows.
        if let (Some(left), Some(right)) = (left.small_integer(), right.small_integer()) {
            return Ok(terms.integer(calculate!(left, right)));
        }
        let (View::Integer(left), View::Integer(right)) = (terms.view(left), terms.view(right))
        else {
            return self.symbolic_arithmetic(terms, builtin, left, right);
        };
        let (left, right) = (left.to_big(), right.to_big());
        let (shorter, longer) = (left.bits().min(right.bits()), left.bits().max(right.bits()));
        if builtin == Builtin::Multiply && shorter + longer > self.max_bits + 1 {
            return Err(OperationError::NumberTooLong);
        }
        let passes =
            if divides || builtin == Builtin::Multiply { (shorter / 64).isqrt() * 8 } else { 0 };
        self.work += (longer / 1024 + 1) * (passes + 1);
        let result: BigInt = calculate!(&*left, &*right);
        if result.bits() > self.max_bits {
            return Err(OperationError::NumberTooLong);
        }
        self.check_memory(terms)?;
        Ok(terms.big_integer(result))
    }

    fn power(
        &mut self,
        terms: &mut Terms,
        base: Term,
        exponent: Term,
    ) -> Result<Term, OperationError> {
        let small = exponent.small_integer().filter(|&own| own >= 0);
        let exponent =
            small.ok_or(OperationError::WrongKind(exponent, "a small natural number"))?;
        let mut result = terms.integer(1);
        for bit in (0..i64::BITS - exponent.leading_zeros()).rev() {
            result = self.arithmetic(terms, Builtin::Multiply, result, result)?;
            if exponent >> bit & 1 == 1 {
                result = self.arithmetic(terms, Builtin::Multiply, result, base)?;
            }
        }
        Ok(result)
    }

    pub(super) fn size(&self, term: Term) -> usize {
        self.sizes.get(&term).copied().unwrap_or(1)
    }

    /// The value that is written as `builtin` applied to `parts`.
    pub(super) fn construct(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        parts: &[Term],
    ) -> Result<Term, OperationError> {
        let size = parts.iter().map(|&part| self.size(part)).sum::<usize>().max(1);
        self.construct_sized(terms, builtin, parts, size)
    }

    /// Shared parts take little memory, but printing a value takes as long as it is large.
    pub(super) fn construct_sized(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        parts: &[Term],
        size: usize,
    ) -> Result<Term, OperationError> {
        if size > self.max_size {
            return Err(OperationError::ValueTooLarge);
        }
        self.check_memory(terms)?;
        let form = self
            .signature
            .builtin(builtin)
            .ok_or(OperationError::WrongKind(Term::UNKNOWN, "a value of this course"))?;
        let parts: Vec<_> = parts.iter().map(|part| part.unplaced()).collect();
        let term = terms.phrase(form, &parts);
        self.sizes.insert(term, size);
        self.work += 1;
        Ok(term)
    }

    pub fn check_memory(&self, terms: &Terms) -> Result<(), OperationError> {
        if terms.bytes() > self.max_bytes { Err(OperationError::OutOfMemory) } else { Ok(()) }
    }
}

fn state(terms: &Terms, term: Term) -> Result<Term, OperationError> {
    if terms.is_state(term) { Ok(term) } else { Err(OperationError::WrongKind(term, "a state")) }
}
