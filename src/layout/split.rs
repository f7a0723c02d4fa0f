//! Cuts a tree into the fewest pieces that fit, preferably between loop iterations.
//!
//! Working from the leaves down, each row keeps its few best ways of being set: the cheapest, and
//! dearer ones that are narrower. Its conclusion then takes each premise in one of those ways, or
//! cuts it off.

use super::Measure;
use super::document::Document;
use super::extents::Extents;
use super::geometry::{Extent, Shape};
use crate::course::MAX_PREMISES;

/// The price of a piece that begins with a loop iteration.
pub(super) const NATURAL_CUT: u64 = 10;
const OTHER_CUT: u64 = 12;
/// A piece for a lone axiom is made only where nothing else fits.
const AXIOM_CUT: u64 = 200;
const OVERFLOW: u64 = 100_000;

const MAX_WAYS: usize = 4;
const CUT: u8 = u8::MAX;

pub(super) struct Split {
    /// The first row of each piece, in reading order.
    pub pieces: Vec<usize>,
    pub cost: u64,
    pub fits: bool,
}

/// One way to set a row and the part of its subtree that stays in the same piece.
#[derive(Clone, Copy, Default)]
struct Way {
    cost: u64,
    shape: Shape,
    notes: usize,
    /// For each premise, which of its ways is taken, or `CUT`.
    picks: [u8; MAX_PREMISES],
}

/// A row's ways and its being cut off, each with the pick that takes it.
#[derive(Default)]
struct Options {
    all: [(u8, Way); MAX_WAYS + 1],
    count: usize,
}

/// Each tree as one piece. With `gives_up`, `None` as soon as it turns out not to fit.
pub(super) fn whole<M: Measure>(document: &Document<'_, M>, gives_up: bool) -> Option<Split> {
    let mut stack: Vec<(Shape, usize)> = Vec::new();
    let mut fits = true;
    for row in (0..document.rows.len()).rev() {
        let first = stack.len() - document.rows.above(row).count();
        let (shapes, notes): (Vec<_>, Vec<_>) = stack.drain(first..).rev().unzip();
        let shape = document.measure.geometry().stack(document.extent(row), &shapes).shape;
        let notes = notes.iter().sum::<usize>() + usize::from(document.has_note(row));
        fits &= document.fits(shape, notes);
        if !fits && gives_up {
            return None;
        }
        stack.push((shape, notes));
    }
    Some(Split {
        pieces: document.rows.roots().collect(),
        cost: if fits { NATURAL_CUT } else { OVERFLOW },
        fits,
    })
}

pub(super) fn split<M: Measure>(document: &Document<'_, M>) -> Split {
    let mut extents = Extents::default();
    // References are measured with as many digits as the last one has.
    let mut last_index = (document.rows.len() / 8).max(1);
    loop {
        let split = split_with(document, &mut extents, last_index);
        if split.pieces.len().saturating_sub(1).checked_ilog10() <= last_index.checked_ilog10() {
            return split;
        }
        last_index = split.pieces.len();
    }
}

fn split_with<M: Measure>(
    document: &Document<'_, M>,
    extents: &mut Extents,
    last_index: usize,
) -> Split {
    let rows = &document.rows;
    let geometry = document.measure.geometry();
    let name = |row| geometry.stack(document.reference_extent(row, last_index), &[]).shape;
    let numbered = (document.piece_word().is_none() && rows.len() > 0).then(|| name(0));
    let reference = |row, extent| {
        let name = numbered.unwrap_or_else(|| name(row));
        let cited = Extent { label: 0.0, has_bar: false, ..extent };
        if document.choices.cites { geometry.stack(cited, &[name]).shape } else { name }
    };
    let mut picks = vec![[[0; MAX_PREMISES]; MAX_WAYS]; rows.len()];
    // For each row whose conclusion is still to come.
    let (mut stack, mut ways) = (Vec::<Options>::new(), Vec::new());
    let mut fits = true;
    for row in (0..rows.len()).rev() {
        let first = stack.len() - rows.above(row).count();
        stack[first..].reverse();
        let extent = extents.of(document, row);
        best_ways(document, row, extent, &stack[first..], &mut ways);
        stack.truncate(first);
        fits &= document.fits(ways[0].shape, ways[0].notes);
        for (kept, way) in picks[row].iter_mut().zip(&ways) {
            *kept = way.picks;
        }
        let cut = cut_cost(document, row).map(|cost| Way {
            cost: ways[0].cost + cost,
            shape: reference(row, extent),
            ..Way::default()
        });
        let mut options = Options::default();
        for (pick, way) in (0..).zip(ways.drain(..)).chain(cut.map(|way| (CUT, way))) {
            options.all[options.count] = (pick, way);
            options.count += 1;
        }
        stack.push(options);
    }

    let (mut pieces, mut taken) = (Vec::new(), vec![CUT; rows.len()]);
    for row in 0..rows.len() {
        pieces.extend((taken[row] == CUT).then_some(row));
        let way = if taken[row] == CUT { 0 } else { usize::from(taken[row]) };
        for (premise, pick) in rows.above(row).zip(picks[row][way]) {
            taken[premise] = pick;
        }
    }
    Split { pieces, cost: stack.iter().map(|own| NATURAL_CUT + own.all[0].1.cost).sum(), fits }
}

fn cut_cost<M>(document: &Document<'_, M>, row: usize) -> Option<u64> {
    let node = document.rows.content(row).node()?;
    Some(match document.rows.end(row) - row {
        1 => AXIOM_CUT,
        _ if document
            .case
            .course
            .is_loop(document.case.terms.form(document.case.subject(node))) =>
        {
            NATURAL_CUT
        }
        _ => OTHER_CUT,
    })
}

/// Adds at least one way to an empty list, cheapest first.
fn best_ways<M: Measure>(
    document: &Document<'_, M>,
    row: usize,
    extent: Extent,
    premises: &[Options],
    ways: &mut Vec<Way>,
) {
    let notes = usize::from(document.has_note(row));
    let combinations: usize = premises.iter().map(|own| own.count).product();
    let combine = |mut number: usize| {
        let mut way = Way { notes, ..Way::default() };
        let mut shapes = [Shape::default(); MAX_PREMISES];
        for (position, options) in premises.iter().enumerate() {
            let (pick, own) = options.all[number % options.count];
            number /= options.count;
            (way.picks[position], shapes[position]) = (pick, own.shape);
            way.cost += own.cost;
            way.notes += own.notes;
        }
        Way {
            shape: document.measure.geometry().stack(extent, &shapes[..premises.len()]).shape,
            ..way
        }
    };
    ways.extend((0..combinations).map(combine));
    ways.sort_by(|a, b| a.cost.cmp(&b.cost).then(a.shape.width.total_cmp(&b.shape.width)));
    if !ways.iter().any(|way| document.fits(way.shape, way.notes)) {
        let narrowest = ways.drain(..).min_by(|a, b| a.shape.width.total_cmp(&b.shape.width));
        return ways.extend(narrowest.map(|way| Way { cost: way.cost + OVERFLOW, ..way }));
    }
    let mut narrowest = f32::INFINITY;
    ways.retain(|way| {
        let is_kept = way.shape.width < narrowest && document.fits(way.shape, way.notes);
        narrowest = if is_kept { way.shape.width } else { narrowest };
        is_kept
    });
    ways.truncate(MAX_WAYS);
}
