//! Finds the best ways to set one row, given the options for each of its premises. `cutting.rs` does
//! this for every row, from the leaves to the root.
//!
//! A *way* says, for each premise, whether it is cut off or else in which of its own ways it is set.
//! Cuts have costs. A row keeps its cheapest way, and a few dearer ones that are narrower, in case
//! the cheapest turns out too wide for the rows beneath it.

use std::rc::Rc;

use crate::base::limits::MAX_PREMISES;
use crate::layout::document::Document;
use crate::layout::measure::{Extent, Measure, Shape};

/// The most ways that one row keeps.
pub(super) const MAX_WAYS: usize = 4;

/// The cost of a row that does not fit in any way. It outweighs thousands of cuts.
pub(super) const OVERFLOW_COST: u64 = 100_000;

/// What a conclusion does with one premise: the index of one of the premise's ways, or [`CUT_OFF`].
pub(super) type Pick = u8;
pub(super) const CUT_OFF: Pick = Pick::MAX;

/// One way to set a row and the part of its subtree that stays in the same piece.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    /// The cost of the cuts that it takes, beyond that of each premise's cheapest way.
    pub cost: u64,
    pub shape: Shape,
    /// How many of those rows have a note.
    pub note_count: usize,
    /// One for each premise, from left to right.
    pub picks: [Pick; MAX_PREMISES],
}

/// What a conclusion can do with a row that is its premise.
pub(super) struct PremiseOptions {
    /// The row's ways and then, if it can be cut off, the reference that would replace it. Each has
    /// the pick that takes it. Costs count from that of the first.
    pub ways: Vec<(Pick, Way)>,
    /// A number that equal options share, or `None` if too many different ones came before.
    pub id: Option<u16>,
}

/// A row whose ways are known, and whose conclusion is still to come.
pub(super) struct Premise {
    pub row: usize,
    pub options: Rc<PremiseOptions>,
}

/// The ways of a row that are worth keeping, cheapest first. If none fits, this gives only the
/// narrowest. The premises come from right to left.
pub(super) fn best_ways<M: Measure>(
    document: &Document<'_, M>,
    row: usize,
    extent: Extent,
    premises: &[Premise],
) -> Vec<Way> {
    let mut ways = all_ways(document, row, extent, premises);
    let by_width = |a: &Way, b: &Way| a.shape.width.total_cmp(&b.shape.width);
    ways.sort_by(|a, b| a.cost.cmp(&b.cost).then(by_width(a, b)));
    let fits = |way: &Way| document.fits(way.shape, way.note_count);
    if !ways.iter().any(fits) {
        let narrowest = ways.into_iter().min_by(by_width);
        return Vec::from_iter(narrowest.map(|way| Way { cost: way.cost + OVERFLOW_COST, ..way }));
    }
    // A way is of use only if it is narrower than every cheaper one.
    let mut narrowest = f32::INFINITY;
    ways.retain(|way| {
        let is_kept = way.shape.width < narrowest && fits(way);
        if is_kept {
            narrowest = way.shape.width;
        }
        is_kept
    });
    ways.truncate(MAX_WAYS);
    ways
}

/// A way for each combination of the premises' options.
fn all_ways<M: Measure>(
    document: &Document<'_, M>,
    row: usize,
    extent: Extent,
    premises: &[Premise],
) -> Vec<Way> {
    let note_count = usize::from(document.has_remark(row));
    let combinations: usize = premises.iter().map(|premise| premise.options.ways.len()).product();
    // A combination is a number with one digit for each premise, in the base of its count of options.
    let combine = |mut combination: usize| {
        let mut way = Way { note_count, ..Way::default() };
        let mut shapes = [Shape::default(); MAX_PREMISES];
        for (position, premise) in premises.iter().rev().enumerate() {
            let options = &premise.options.ways;
            let (pick, premise_way) = options[combination % options.len()];
            combination /= options.len();
            (way.picks[position], shapes[position]) = (pick, premise_way.shape);
            way.cost += premise_way.cost;
            way.note_count += premise_way.note_count;
        }
        let shape = document.measure.geometry().stack(extent, &shapes[..premises.len()]).shape;
        Way { shape, ..way }
    };
    (0..combinations).map(combine).collect()
}
