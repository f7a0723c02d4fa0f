//! The content of a term, as an enum to match on. [`Terms::view`](super::Terms::view) gives it.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigInt;

use super::{FormId, Sort, Term};

/// What a term is. It borrows from the arena.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    /// [`Term::MISSING`]
    Unknown,
    Integer(Integer<'a>),
    Truth(bool),
    /// A program's variable, with its name.
    Variable(&'a str),
    /// `b[9]`: an array, or a row of one, and an index.
    Element(Term, Term),
    /// A placeholder in a rule, such as `S1`, with the sort of what it stands for.
    Metavariable(&'a str, Sort),
    /// A form, and an operand for each of its holes.
    Phrase(FormId, &'a [Term]),
    /// A state, whose content is read with `Terms::lookup` and `Terms::bindings`.
    State,
}

/// An integer of any size. It is `Small` exactly if it fits in 31 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Integer<'a> {
    Small(i64),
    Big(&'a BigInt),
}

impl<'a> Integer<'a> {
    pub fn to_big(self) -> Cow<'a, BigInt> {
        match self {
            Self::Small(value) => Cow::Owned(value.into()),
            Self::Big(value) => Cow::Borrowed(value),
        }
    }

    pub fn is_negative(self) -> bool {
        match self {
            Self::Small(value) => value < 0,
            Self::Big(value) => value.sign() == num_bigint::Sign::Minus,
        }
    }
}

impl fmt::Display for Integer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            Self::Big(value) => value.fmt(f),
        }
    }
}
