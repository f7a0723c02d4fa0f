//! A term as it is passed around.

use std::hash::{Hash, Hasher};

/// A handle into [`Terms`](super::Terms). Terms are equal when their content is, wherever they were written.
///
/// It holds an id and a site in one word, which moves faster than two halves do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term(u64);

const SMALL: u32 = 1 << 31;

/// Under this bit, a term's site is the subscript to print on its name.
const RENUMBERED: u32 = 1 << 31;

impl Term {
    /// A part of a judgement that was never derived.
    pub const UNKNOWN: Self = Self::plain(0);
    pub const FALSE: Self = Self::plain(1);
    pub const TRUE: Self = Self::plain(2);
    pub const EMPTY_STATE: Self = Self::plain(3);

    pub(super) const fn plain(id: u32) -> Self {
        Self(id as u64)
    }

    /// Nothing unless the value has at most 31 bits.
    pub(super) fn small(value: i64) -> Option<Self> {
        (-(1 << 30)..1 << 30).contains(&value).then_some(Self::plain(value as u32 | SMALL))
    }

    pub(super) fn at_site(self, site: u32) -> Self {
        Self(u64::from(self.id()) | u64::from(site) << 32)
    }

    /// An index into the entries, or a small integer under the `SMALL` bit.
    pub fn id(self) -> u32 {
        self.0 as u32
    }

    pub fn truth(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn small_integer(self) -> Option<i64> {
        (self.id() & SMALL != 0).then(|| i64::from((self.id() << 1).cast_signed() >> 1))
    }

    /// A key that sorts a phrase after its sub-phrases.
    pub fn age(self) -> u32 {
        if self.id() & SMALL == 0 { self.id() } else { 0 }
    }

    /// Tells this occurrence from others of the same term. It is one more than an index into the
    /// sites, or 0 for a term that no source text spells.
    pub fn occurrence(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A small integer or a named state that is printed with other digits, at most nine.
    pub fn with_digits(self, number: u32) -> Self {
        match self.small_integer() {
            Some(..0) => Self::plain(number.wrapping_neg() | SMALL),
            Some(_) => Self::plain(number | SMALL),
            None => self.at_site(number | RENUMBERED),
        }
    }

    /// The subscript that [`Term::with_digits`] has given to a state.
    pub fn renumbering(self) -> Option<usize> {
        (self.occurrence() & RENUMBERED != 0).then_some((self.occurrence() ^ RENUMBERED) as usize)
    }

    pub fn unplaced(self) -> Self {
        Self::plain(self.id())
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
