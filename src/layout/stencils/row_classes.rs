//! Sorts rows by their look: all that is printed of them, but for the digits of numbers and of the
//! states' names. Digits are equally wide, so rows that look alike are measured and cut alike.

use std::mem::{Discriminant, discriminant};

use rustc_hash::FxHashMap;

use crate::course::{RuleId, Slot};
use crate::derivation::{NodeId, Progress};
use crate::layout::content::rows::Content;
use crate::layout::measure::geometry::Extent;
use crate::layout::{Document, Measure};
use crate::term::Term;

/// A run with more has few rows that are alike.
const MAX_LOOKS: usize = 20_000;

/// Every number of this many digits is a small integer.
const MAX_DIGITS: u8 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::layout) struct Look(pub u16);

/// One word for each term, as hashing these is much of the work.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::layout) struct TermLook(pub u64);

impl TermLook {
    const VARIES: u64 = 1 << 32;
    const NEGATIVE: u64 = 1 << 33;
    const STATE: u64 = 1 << 34;

    /// Whether it is that of several terms, which differ in their digits.
    pub fn varies(self) -> bool {
        self.0 & Self::VARIES != 0
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct RowLook {
    content: Discriminant<Content>,
    /// Which of the rule's conditions it is, if one.
    test: u16,
    rule: RuleId,
    slots: Vec<TermLook>,
}

/// Holds while no state or small integer gets a name or loses it.
#[derive(Default)]
pub(in crate::layout) struct Looks {
    of_rows: Vec<Option<Look>>,
    /// For each look, the slots whose digits vary.
    varying: Vec<Vec<Slot>>,
    /// Whether some small integer is shown as a name.
    pub names_numbers: bool,
}

pub(in crate::layout) fn digits(number: usize) -> u8 {
    number.checked_ilog10().unwrap_or(0) as u8 + 1
}

impl Looks {
    pub fn new<M>(document: &Document<'_, M>) -> Self {
        let Document { case, rows, names, .. } = document;
        let mut looks = Self { names_numbers: names.has_small_integers(), ..Self::default() };
        if case.annotations.is_some() || case.is_sheet {
            return looks;
        }
        let (mut known, mut slots) = (FxHashMap::default(), Vec::new());
        let mut look = |looks: &mut Self, content: Content| {
            let (node, test) = content.instance()?;
            let rule =
                case.rule(node).filter(|_| case.tree.progress(node) == Progress::Complete)?;
            slots.clear();
            for &term in &case.tree.slots(node)[..rule.kept_slots()] {
                slots.push(looks.of_term(document, term));
            }
            let (content, rule) = (discriminant(&content), rule.id);
            let own = RowLook { content, test, rule, slots: std::mem::take(&mut slots) };
            let look = known.get(&own).copied().or_else(|| looks.add(&own, &mut known));
            slots = own.slots;
            look
        };
        looks.of_rows = (0..rows.len()).map(|row| look(&mut looks, rows.content(row))).collect();
        looks
    }

    fn add(&mut self, own: &RowLook, known: &mut FxHashMap<RowLook, Look>) -> Option<Look> {
        let look = (known.len() < MAX_LOOKS).then_some(Look(known.len() as u16))?;
        let varies = |&slot: &Slot| own.slots[slot].varies();
        self.varying.push((0..own.slots.len()).filter(varies).collect());
        known.insert(own.clone(), look);
        Some(look)
    }

    /// Nothing for a row that is like no other.
    pub fn of(&self, row: usize) -> Option<Look> {
        *self.of_rows.get(row)?
    }

    #[inline]
    pub fn of_term<M>(&self, document: &Document<'_, M>, term: Term) -> TermLook {
        let names = &document.names;
        let is_named_number = || {
            self.names_numbers && !document.case.terms.is_state(term) && names.all.contains(term)
        };
        let Some(digits @ ..=MAX_DIGITS) =
            names.number(term).filter(|_| !is_named_number()).map(digits)
        else {
            return TermLook(term.id().into());
        };
        let kind = match term.small_integer() {
            None => TermLook::STATE,
            Some(..0) => TermLook::NEGATIVE,
            Some(_) => 0,
        };
        TermLook(TermLook::VARIES | kind | u64::from(digits))
    }

    pub fn varying_slots(&self, look: Look) -> &[Slot] {
        &self.varying[usize::from(look.0)]
    }
}

impl Content {
    /// The node whose slots it shows, and for a test its index.
    pub(in crate::layout) fn instance(self) -> Option<(NodeId, u16)> {
        match self {
            Self::Inference(node) | Self::Claim(node) => Some((node, 0)),
            Self::Test(node, index) => Some((node, index)),
            Self::Mark(_) => None,
        }
    }
}

impl<M> Document<'_, M> {
    /// The judgements with their rows, without those that look like two before them.
    pub(in crate::layout) fn telling_nodes(&self) -> impl Iterator<Item = (usize, NodeId)> {
        let mut counts = vec![0_u32; self.looks.varying.len()];
        self.rows.nodes().filter(move |&(row, _)| {
            self.looks.of(row).is_none_or(|Look(own)| {
                counts[usize::from(own)] += 1;
                counts[usize::from(own)] <= 2
            })
        })
    }
}

/// Holds for one size of type, and until a name changes.
#[derive(Default)]
pub(in crate::layout) struct Extents(FxHashMap<Look, Extent>);

impl Extents {
    /// See [`Document::extent`].
    pub fn of<M: Measure>(&mut self, document: &Document<'_, M>, row: usize) -> Extent {
        match document.looks.of(row) {
            Some(look) => *self.0.entry(look).or_insert_with(|| document.extent(row)),
            None => document.extent(row),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::layout::{Arrangement, Geometry, Measure, Typeset};
    use crate::notation::{Name, Subscript, Token};
    use crate::term::Symbol;

    #[test]
    fn digits_are_equally_wide_in_every_size() {
        for size in [8.0, 9.0, 10.0, 10.95, 12.0] {
            let geometry = Geometry::of_columns(Arrangement::Separate, 0.0, 0.0);
            let measure = Typeset::new(size, size, geometry, |_, _| None);
            let widths = |number: usize| {
                let name = Token::Name(Name::new("s".into(), Subscript::Index(number)));
                let digits = || number.to_string().into();
                [name, Token::Number(digits()), Token::Constant(digits())].map(|own| {
                    measure.width(&[own.clone(), Token::Symbol(Symbol::CloseRound), own])
                })
            };
            assert!((10..100).all(|own| widths(own) == widths(10)), "at {size} pt");
        }
    }
}
