//! The limits on input and output.

/// The longest number, in decimal digits.
pub(crate) const MAX_DIGITS: usize = 1_000_000;

/// The room for all values of one derivation together.
pub(crate) const MAX_TERM_BYTES: usize = 256 << 20;

/// bussproofs draws no more.
pub(crate) const MAX_PREMISES: usize = 5;
