//! Sorts rows into classes. Two rows have the same *class* if they are printed alike, except for the
//! digits of their numbers and of their states' names:
//!
//! ```text
//! ⟨x := x - 1, s₁₂⟩ → s₁₃
//! ⟨x := x - 1, s₄₇⟩ → s₄₈
//! ```
//!
//! All digits are equally wide, so the rows of one class have the same size and can be cut alike.

use std::mem::{Discriminant, discriminant};

use rustc_hash::FxHashMap;

use crate::course::{RuleId, Slot};
use crate::derivation::{Case, NodeId, Progress};
use crate::layout::content::{NameTable, RowContent, Rows};
use crate::layout::measure::Extent;
use crate::term::Term;

/// Once there are this many classes, a row of a new kind gets none. Such a run has few rows alike.
const MAX_CLASSES: usize = 20_000;

/// Only numbers of up to this many digits share a class. Every such number is a small integer.
const MAX_DIGITS: u8 = 9;

/// A class of rows. They are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::layout) struct RowClass(pub(super) u16);

/// A class of terms that are printed alike but for their digits, such as all numbers of two digits.
/// Any term that is not a small integer or a numbered state has a class to itself.
///
/// It is packed into one word, as hashing these is much of the work. The low 32 bits are the number of
/// digits, or else the term's id.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::layout) struct TermClass(pub(super) u64);

impl TermClass {
    const VARIES: u64 = 1 << 32;
    const NEGATIVE: u64 = 1 << 33;
    const STATE: u64 = 1 << 34;

    /// Whether it is the class of several terms, which differ in their digits.
    pub(super) fn varies(self) -> bool {
        self.0 & Self::VARIES != 0
    }
}

/// What the rows of one class have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ClassKey {
    content: Discriminant<RowContent>,
    /// Which of the rule's side conditions the row shows, if it is a test. Otherwise 0.
    test_index: u16,
    rule: RuleId,
    /// The class of each value that the row is printed from.
    slots: Vec<TermClass>,
}

/// The class of each row of a document. They stay valid until a state or a small integer gets a name
/// or loses it. In the default value no row has a class, which is always valid.
#[derive(Default)]
pub(in crate::layout) struct RowClasses {
    of_rows: Vec<Option<RowClass>>,
    /// For each class, the slots whose digits vary.
    varying_slots: Vec<Vec<Slot>>,
    /// Whether some small integer is shown as a name.
    pub(super) has_named_integers: bool,
}

/// How many digits a number has.
#[inline]
pub(super) fn digit_count(number: usize) -> u8 {
    number.checked_ilog10().unwrap_or(0) as u8 + 1
}

impl RowClasses {
    /// Classifies the rows of complete inferences. A checked answer or an exercise gets no classes.
    pub fn new(case: &Case<'_>, rows: &Rows, names: &NameTable) -> Self {
        let mut classes =
            Self { has_named_integers: names.names_a_small_integer(), ..Self::default() };
        if case.annotations.is_some() || case.is_sheet {
            return classes;
        }
        let mut by_key = FxHashMap::default();
        // One buffer is lent to the key of each row in turn, to save allocating.
        let mut slots = Vec::new();
        let mut classify = |classes: &mut Self, content: RowContent| {
            let node = content.source_node()?;
            let rule =
                case.rule(node).filter(|_| case.tree.progress(node) == Progress::Complete)?;
            slots.clear();
            for &term in &case.tree.slots(node)[..rule.kept_slots()] {
                slots.push(classes.of_term(case, names, term));
            }
            let key = ClassKey {
                content: discriminant(&content),
                test_index: if let RowContent::Test(_, index) = content { index } else { 0 },
                rule: rule.id,
                slots: std::mem::take(&mut slots),
            };
            let class = by_key.get(&key).copied().or_else(|| classes.add(&key, &mut by_key));
            slots = key.slots;
            class
        };
        classes.of_rows =
            (0..rows.len()).map(|row| classify(&mut classes, rows.content(row))).collect();
        classes
    }

    /// Makes a new class, unless there are too many.
    fn add(
        &mut self,
        key: &ClassKey,
        by_key: &mut FxHashMap<ClassKey, RowClass>,
    ) -> Option<RowClass> {
        if by_key.len() >= MAX_CLASSES {
            return None;
        }
        let class = RowClass(by_key.len() as u16);
        let varies = |&slot: &Slot| key.slots[slot].varies();
        self.varying_slots.push((0..key.slots.len()).filter(varies).collect());
        by_key.insert(key.clone(), class);
        Some(class)
    }

    /// A row's class, or `None` if the row must be treated as unlike any other.
    pub fn of_row(&self, row: usize) -> Option<RowClass> {
        *self.of_rows.get(row)?
    }

    #[inline]
    pub fn of_term(&self, case: &Case<'_>, names: &NameTable, term: Term) -> TermClass {
        let is_named_integer = || {
            self.has_named_integers
                && !case.terms.is_state(term)
                && names.abbreviations.contains(term)
        };
        let number = names.printed_number(term).filter(|_| !is_named_integer());
        let Some(digits @ ..=MAX_DIGITS) = number.map(digit_count) else {
            return TermClass(term.id().into());
        };
        let kind = match term.small_integer() {
            None => TermClass::STATE,
            Some(..0) => TermClass::NEGATIVE,
            Some(_) => 0,
        };
        TermClass(TermClass::VARIES | kind | u64::from(digits))
    }

    /// The slots in whose digits the rows of a class may differ.
    pub(super) fn varying_slots(&self, class: RowClass) -> &[Slot] {
        &self.varying_slots[usize::from(class.0)]
    }

    /// As [`Rows::nodes`], but with only the first two rows of each class. Those are enough to tell
    /// which phrases are shown, and which of them repeat.
    pub fn representative_nodes(&self, rows: &Rows) -> impl Iterator<Item = (usize, NodeId)> {
        let mut counts = vec![0_u32; self.varying_slots.len()];
        rows.nodes().filter(move |&(row, _)| {
            let Some(RowClass(class)) = self.of_row(row) else { return true };
            counts[usize::from(class)] += 1;
            counts[usize::from(class)] <= 2
        })
    }
}

/// The size of the rows of each class. It is valid for one size of type, and until a name changes.
#[derive(Default)]
pub(in crate::layout) struct ExtentCache(FxHashMap<RowClass, Extent>);

impl ExtentCache {
    /// The size of a row of this class. A row without a class is measured every time.
    pub fn get_or_measure(
        &mut self,
        class: Option<RowClass>,
        measure: impl FnOnce() -> Extent,
    ) -> Extent {
        match class {
            Some(class) => *self.0.entry(class).or_insert_with(measure),
            None => measure(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::layout::measure::{Arrangement, Geometry, Measure, Typeset};
    use crate::notation::{Name, Subscript, Token};
    use crate::term::Symbol;

    #[test]
    fn digits_are_equally_wide_in_every_size() {
        for size in [8.0, 9.0, 10.0, 10.95, 12.0] {
            let geometry = Geometry::of_columns(Arrangement::Separate, 0.0, 0.0);
            let measure = Typeset::new(size, size, geometry, |_, _| None);
            // The number as a subscript, plain and in bold, each time before and after a bracket.
            let widths = |number: usize| {
                let name = Token::Name(Name::new("s".into(), Subscript::Index(number)));
                let digits = || number.to_string().into();
                [name, Token::Number(digits()), Token::Constant(digits())].map(|token| {
                    measure.width(&[token.clone(), Token::Symbol(Symbol::CloseRound), token])
                })
            };
            assert!((10..100).all(|number| widths(number) == widths(10)), "at {size} pt");
        }
    }
}
