//! Arithmetic and comparisons on integers of any length. Unknown numbers are handed to `symbolic/`.

use num_bigint::BigInt;

use super::calculator::Calculator;
use super::error::OperationError;
use crate::term::{Builtin, Integer, Term, Terms, View};

/// One pass over this many bits of a long number costs one unit of work.
const BITS_PER_WORK_UNIT: u64 = 1024;

/// The size of the words in which a long number is stored.
const WORD_BITS: u64 = 64;

/// Multiplying or dividing by a number of `n` words takes about this many times `√n` passes over
/// the longer operand.
const MULTIPLICATION_PASSES: u64 = 8;

impl Calculator<'_> {
    /// Whether a comparison such as `<` holds between two numbers.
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

    /// Adds, subtracts, multiplies, divides or takes a remainder. Division truncates, and a
    /// remainder has the sign of the dividend.
    pub(super) fn arithmetic(
        &mut self,
        terms: &mut Terms,
        builtin: Builtin,
        left: Term,
        right: Term,
    ) -> Result<Term, OperationError> {
        // A macro, so that it serves both `i64` and `BigInt`.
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
        let (shorter_bits, longer_bits) =
            (left.bits().min(right.bits()), left.bits().max(right.bits()));
        if builtin == Builtin::Multiply && shorter_bits + longer_bits > self.max_bits + 1 {
            return Err(OperationError::NumberTooLong);
        }
        let passes = if divides || builtin == Builtin::Multiply {
            (shorter_bits / WORD_BITS).isqrt() * MULTIPLICATION_PASSES
        } else {
            0
        };
        self.work += (longer_bits / BITS_PER_WORK_UNIT + 1) * (passes + 1);
        let result: BigInt = calculate!(&*left, &*right);
        if result.bits() > self.max_bits {
            return Err(OperationError::NumberTooLong);
        }
        self.check_memory(terms)?;
        Ok(terms.big_integer(result))
    }

    /// Squares and multiplies, so that the base may be unknown and each product is held to the
    /// limits.
    pub(super) fn power(
        &mut self,
        terms: &mut Terms,
        base: Term,
        exponent: Term,
    ) -> Result<Term, OperationError> {
        let natural = exponent.small_integer().filter(|&number| number >= 0);
        let exponent =
            natural.ok_or(OperationError::WrongKind(exponent, "a small natural number"))?;
        let mut result = terms.integer(1);
        for bit in (0..i64::BITS - exponent.leading_zeros()).rev() {
            result = self.arithmetic(terms, Builtin::Multiply, result, result)?;
            if (exponent >> bit) & 1 == 1 {
                result = self.arithmetic(terms, Builtin::Multiply, result, base)?;
            }
        }
        Ok(result)
    }
}
