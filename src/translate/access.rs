//! What an expression reads and changes. C gives no meaning to one that changes something which
//! it also uses elsewhere, with no sequence point between (C11, 6.5, paragraph 2).

use num_bigint::BigInt;

use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};

/// A variable, or an element with those of its indices that are constants.
#[derive(Clone)]
pub(super) struct Place<'s> {
    pub name: &'s str,
    pub indices: Vec<Option<BigInt>>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Access<'s> {
    pub reads: Vec<Place<'s>>,
    pub writes: Vec<Place<'s>>,
    /// The writes that no sequence point has followed.
    pub pending: Vec<Place<'s>>,
}

impl<'s> Access<'s> {
    /// For a part that a sequence point follows.
    pub fn settled(self) -> Self {
        Self { pending: Vec::new(), ..self }
    }

    pub fn then(mut self, mut other: Self) -> Self {
        self.reads.append(&mut other.reads);
        self.writes.append(&mut other.writes);
        self.pending.append(&mut other.pending);
        self
    }

    /// For two parts that C may evaluate in either order.
    pub fn beside(self, other: Self, source: &Source) -> Result<Self, Diagnostic> {
        for (one, other) in [(&self, &other), (&other, &self)] {
            for written in &one.writes {
                apart(written, other.reads.iter().chain(&other.writes), source)?;
            }
        }
        Ok(self.then(other))
    }

    pub fn writing(mut self, place: Place<'s>, source: &Source) -> Result<Self, Diagnostic> {
        self.pending.iter().try_for_each(|own| apart(own, [&place].into_iter(), source))?;
        self.writes.push(place.clone());
        self.pending.push(place);
        Ok(self)
    }
}

fn apart<'p>(
    written: &Place<'_>,
    mut others: impl Iterator<Item = &'p Place<'p>>,
    source: &Source,
) -> Result<(), Diagnostic> {
    let pairs = |other: &'p Place<'_>| written.indices.iter().zip(&other.indices);
    let differs =
        |other| pairs(other).any(|pair| matches!(pair, (Some(one), Some(other)) if one != other));
    let Some(other) = others.find(|&own| own.name == written.name && !differs(own)) else {
        return Ok(());
    };
    let [changed, used] = [written.span, other.span].map(|own| source.slice(own));
    let message =
        match changed == used || pairs(other).all(|(one, other)| one.is_some() && one == other) {
            true => format!(
                "C leaves this undefined: {} is changed and also used, in no fixed order",
                quote(changed)
            ),
            false => format!(
                "C leaves this undefined whenever {} and {} are the same element",
                quote(changed),
                quote(used)
            ),
        };
    Err(Diagnostic::error(message)
        .at(source, written.span)
        .help("split it into statements, in the order that you mean"))
}
