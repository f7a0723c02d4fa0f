//! The fixed set of operations that rule files calculate with.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::{Integer, Term, Terms, View};

/// The longest number, in decimal digits.
pub(crate) const MAX_DIGITS: usize = 1_000_000;
const MAX_BITS: u64 = (MAX_DIGITS as f64 * std::f64::consts::LOG2_10) as u64 + 1;

/// The room for all large numbers of one derivation together.
pub(crate) const MAX_NUMBER_BYTES: usize = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Maximum,
    Minimum,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Not,
    And,
    Or,
    Lookup,
    Update,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Unset(Term),
    DivisionByZero,
    /// An operand, and what it should have been.
    WrongKind(Term, &'static str),
    NumberTooLong,
    NumbersTooMany,
}

#[derive(Debug)]
pub(crate) struct Calculator {
    unset_is_zero: bool,
    max_bits: u64,
    /// Effort spent on large numbers, in units of about one function call.
    pub work: u64,
}

impl Calculator {
    pub fn new(unset_is_zero: bool) -> Self {
        Self { unset_is_zero, max_bits: MAX_BITS, work: 0 }
    }

    pub fn with_max_bits(self, max_bits: u64) -> Self {
        Self { max_bits, ..self }
    }

    /// Operands beyond the operation's own are ignored.
    pub fn apply(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        [first, second, third]: [Term; 3],
    ) -> Result<Term, Fault> {
        let order = || compare(terms, first, second);
        Ok(match builtin {
            Builtin::Add
            | Builtin::Subtract
            | Builtin::Multiply
            | Builtin::Divide
            | Builtin::Remainder => self.arithmetic(terms, builtin, first, second)?,
            Builtin::Negate => {
                let zero = terms.integer(0);
                self.arithmetic(terms, Builtin::Subtract, zero, first)?
            }
            Builtin::Maximum if order()?.is_lt() => second,
            Builtin::Minimum if order()?.is_gt() => second,
            Builtin::Maximum | Builtin::Minimum => first,
            Builtin::Equal => Term::truth(first == second),
            Builtin::Unequal => Term::truth(first != second),
            Builtin::Less => Term::truth(order()?.is_lt()),
            Builtin::AtMost => Term::truth(order()?.is_le()),
            Builtin::Greater => Term::truth(order()?.is_gt()),
            Builtin::AtLeast => Term::truth(order()?.is_ge()),
            Builtin::Not => Term::truth(!truth(first)?),
            Builtin::And => Term::truth(truth(first)? & truth(second)?),
            Builtin::Or => Term::truth(truth(first)? | truth(second)?),
            Builtin::Lookup => match terms.lookup(state(terms, first)?, second) {
                Some(value) => value,
                None if self.unset_is_zero => terms.integer(0),
                None => return Err(Fault::Unset(second)),
            },
            Builtin::Update => terms
                .update(state(terms, first)?, second, third)
                .ok_or(Fault::WrongKind(second, "a variable"))?,
        })
    }

    /// Division truncates, and a remainder has the sign of the dividend.
    fn arithmetic(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        left: Term,
        right: Term,
    ) -> Result<Term, Fault> {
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
            return Err(Fault::DivisionByZero);
        }
        // Small integers have 31 bits, so none of these overflows.
        if let (Some(left), Some(right)) = (left.small_integer(), right.small_integer()) {
            return Ok(terms.integer(calculate!(left, right)));
        }
        let (left, right) = (integer(terms, left)?.to_big(), integer(terms, right)?.to_big());
        let (shorter, longer) = (left.bits().min(right.bits()), left.bits().max(right.bits()));
        if builtin == Builtin::Multiply && shorter + longer > self.max_bits + 1 {
            return Err(Fault::NumberTooLong);
        }
        let passes =
            if divides || builtin == Builtin::Multiply { (shorter / 64).isqrt() * 8 } else { 0 };
        self.work += (longer / 1024 + 1) * (passes + 1);
        let result: BigInt = calculate!(&*left, &*right);
        if result.bits() > self.max_bits {
            return Err(Fault::NumberTooLong);
        }
        if terms.big_bytes() > MAX_NUMBER_BYTES {
            return Err(Fault::NumbersTooMany);
        }
        Ok(terms.big_integer(result))
    }
}

fn compare(terms: &Terms, left: Term, right: Term) -> Result<Ordering, Fault> {
    Ok(match (integer(terms, left)?, integer(terms, right)?) {
        (Integer::Small(left), Integer::Small(right)) => left.cmp(&right),
        (left, right) => left.to_big().cmp(&right.to_big()),
    })
}

fn integer(terms: &Terms, term: Term) -> Result<Integer<'_>, Fault> {
    match terms.view(term) {
        View::Integer(value) => Ok(value),
        _ => Err(Fault::WrongKind(term, "a number")),
    }
}

fn truth(term: Term) -> Result<bool, Fault> {
    if term == Term::TRUE || term == Term::FALSE {
        Ok(term == Term::TRUE)
    } else {
        Err(Fault::WrongKind(term, "a truth value"))
    }
}

fn state(terms: &Terms, term: Term) -> Result<Term, Fault> {
    match terms.view(term) {
        View::State => Ok(term),
        _ => Err(Fault::WrongKind(term, "a state")),
    }
}
