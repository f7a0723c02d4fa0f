//! Tracks what an expression of C reads and writes, to refuse those that C leaves undefined.
//!
//! A *sequence point* is a moment by which C has finished all earlier effects. There is one after the
//! first operand of `&&`, `||`, `?:` and the comma. An expression has no meaning if it changes something
//! that it also uses elsewhere, with no sequence point between, as `x++ + x` does (C11, 6.5, paragraph 2).

use num_bigint::BigInt;

use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};

/// A variable, or an element of an array, where it is written in the fragment.
#[derive(Clone)]
pub(super) struct Location<'s> {
    pub name: &'s str,
    /// The value of each index that is a constant, and `None` for the others: `b[2][i]` has `[Some(2), None]`.
    pub indices: Vec<Option<BigInt>>,
    pub span: Span,
}

impl Location<'_> {
    /// Whether some values of the indices make the two the same location.
    fn may_be_same_as(&self, other: &Location<'_>) -> bool {
        let mut pairs = self.indices.iter().zip(&other.indices);
        self.name == other.name
            && pairs.all(|(left, right)| left.is_none() || right.is_none() || left == right)
    }

    /// Whether all the indices of the two are constants, and equal.
    fn has_same_constant_indices(&self, other: &Location<'_>) -> bool {
        self.indices.iter().zip(&other.indices).all(|(left, right)| left.is_some() && left == right)
    }
}

/// The locations that an expression reads and writes.
#[derive(Clone, Default)]
pub(super) struct Accesses<'s> {
    pub reads: Vec<Location<'s>>,
    writes: Vec<Location<'s>>,
    /// Those of the writes that no sequence point has followed yet.
    unfinished_writes: Vec<Location<'s>>,
}

impl<'s> Accesses<'s> {
    /// These accesses, then a sequence point, then the `later` ones.
    pub fn sequenced_before(self, later: Self) -> Self {
        Self { unfinished_writes: Vec::new(), ..self }.union(later)
    }

    /// These accesses and the `other` ones, which C may make in any order. It is an error if one
    /// side writes a location that the other side reads or writes.
    pub fn unsequenced_with(self, other: Self, source: &Source) -> Result<Self, Diagnostic> {
        for (writer, user) in [(&self, &other), (&other, &self)] {
            for written in &writer.writes {
                for used in user.reads.iter().chain(&user.writes) {
                    check_distinct(written, used, source)?;
                }
            }
        }
        Ok(self.union(other))
    }

    /// These accesses, and then a write. It is an error if a write to that location is still unfinished, as in `x = x++`.
    pub fn with_write(
        mut self,
        location: Location<'s>,
        source: &Source,
    ) -> Result<Self, Diagnostic> {
        for written in &self.unfinished_writes {
            check_distinct(written, &location, source)?;
        }
        self.writes.push(location.clone());
        self.unfinished_writes.push(location);
        Ok(self)
    }

    /// The accesses of both, without any check.
    pub fn union(mut self, mut other: Self) -> Self {
        self.reads.append(&mut other.reads);
        self.writes.append(&mut other.writes);
        self.unfinished_writes.append(&mut other.unfinished_writes);
        self
    }
}

/// Fails if a location that is written may be the same as one that is used in no fixed order with it.
fn check_distinct(
    written: &Location<'_>,
    used: &Location<'_>,
    source: &Source,
) -> Result<(), Diagnostic> {
    if !written.may_be_same_as(used) {
        return Ok(());
    }
    let (written_text, used_text) = (source.slice(written.span), source.slice(used.span));
    let message = if written_text == used_text || written.has_same_constant_indices(used) {
        format!(
            "C leaves this undefined: {} is changed and also used, in no fixed order",
            quote(written_text)
        )
    } else {
        format!(
            "C leaves this undefined whenever {} and {} are the same element",
            quote(written_text),
            quote(used_text)
        )
    };
    Err(Diagnostic::error(message)
        .at(source, written.span)
        .help("split it into statements, in the order that you mean"))
}
