//! [`Term`], the eight bytes that stand for a term wherever one is passed around.
//!
//! A `Term` has two halves:
//!
//! - Its *id* says which term it is. The id is an index into the arena, or else it holds a small
//!   integer itself, so that most arithmetic never touches the arena.
//! - Its *occurrence* says which place in the source it was read from. In `x := 1; x := 1` the two
//!   statements have the same id and different occurrences. That is how a stuck run points at the
//!   right one.
//!
//! Equality and hashing look only at the id.

use std::hash::{Hash, Hasher};

/// A handle on a term in [`Terms`](super::Terms). Two are equal when their content is, wherever they
/// were written.
///
/// The id is the low half and the occurrence the high half. One `u64` is faster to move than two `u32`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term(u64);

/// If an id has this bit, its other 31 bits are a signed integer.
const SMALL_INTEGER_BIT: u32 = 1 << 31;

/// If an occurrence has this bit, its other bits are the subscript to print on a state's name.
const RENUMBERED_BIT: u32 = 1 << 31;

impl Term {
    /// Stands where there is no term: for a result that was never derived, or the value of an unset variable.
    pub const MISSING: Self = Self::from_id(0);
    // These ids are those of the entries with which every arena starts.
    pub const FALSE: Self = Self::from_id(1);
    pub const TRUE: Self = Self::from_id(2);
    pub const EMPTY_STATE: Self = Self::from_id(3);

    /// The term with this id and no occurrence.
    pub(super) const fn from_id(id: u32) -> Self {
        Self(id as u64)
    }

    /// The term that holds `value` in its id, or `None` if that needs more than 31 bits.
    pub(super) fn from_small_integer(value: i64) -> Option<Self> {
        (-(1 << 30)..1 << 30)
            .contains(&value)
            .then_some(Self::from_id(value as u32 | SMALL_INTEGER_BIT))
    }

    pub(super) fn with_occurrence(self, occurrence: u32) -> Self {
        Self(u64::from(self.id()) | u64::from(occurrence) << 32)
    }

    /// An index into the arena, or a small integer marked by [`SMALL_INTEGER_BIT`].
    pub fn id(self) -> u32 {
        self.0 as u32
    }

    pub fn truth(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// The term's value, if it is an integer of at most 31 bits.
    pub fn small_integer(self) -> Option<i64> {
        (self.id() & SMALL_INTEGER_BIT != 0).then(|| i64::from((self.id() << 1).cast_signed() >> 1))
    }

    /// The term's rank in the order in which terms were made, so a phrase ranks after its operands.
    /// Small integers are never made, and rank as 0.
    pub fn creation_rank(self) -> u32 {
        if self.id() & SMALL_INTEGER_BIT == 0 { self.id() } else { 0 }
    }

    /// A number that tells this occurrence from others of the same term, or 0 for a term that was not
    /// read from a source. The arena's occurrences count from 1.
    pub fn occurrence(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A stand-in that is printed with `number`, which has at most nine digits. A small integer keeps
    /// its sign and takes `number` as its magnitude. A named state takes it as its subscript.
    pub fn with_digits(self, number: u32) -> Self {
        match self.small_integer() {
            Some(..0) => Self::from_id(number.wrapping_neg() | SMALL_INTEGER_BIT),
            Some(_) => Self::from_id(number | SMALL_INTEGER_BIT),
            None => self.with_occurrence(number | RENUMBERED_BIT),
        }
    }

    /// The subscript that a state was given to be printed with, in place of its usual one.
    pub fn printed_subscript(self) -> Option<usize> {
        (self.occurrence() & RENUMBERED_BIT != 0)
            .then_some((self.occurrence() ^ RENUMBERED_BIT) as usize)
    }

    /// The same term without its occurrence.
    pub fn unplaced(self) -> Self {
        Self::from_id(self.id())
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.id());
    }
}
