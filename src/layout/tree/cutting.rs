//! Cuts a tree into the fewest pieces that fit, preferably between loop iterations.
//!
//! Working from the leaves down, each row keeps its few best ways of being set: the cheapest, and
//! dearer ones that are narrower. Its conclusion then takes each premise in one of those ways, or
//! cuts it off. That choice is made once for all rows that look alike and have the same options.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tinyvec::ArrayVec;

use crate::base::limits::MAX_PREMISES;
use crate::layout::Measure;
use crate::layout::document::Document;
use crate::layout::measure::geometry::{Extent, Shape};
use crate::layout::stencils::row_classes::{Extents, Look};

/// The price of a piece that begins with a loop iteration.
pub(in crate::layout) const NATURAL_CUT: u64 = 10;
const OTHER_CUT: u64 = 12;
/// A piece for a lone axiom is made only where nothing else fits.
const AXIOM_CUT: u64 = 200;
const OVERFLOW: u64 = 100_000;

const MAX_WAYS: usize = 4;
const CUT: u8 = u8::MAX;

/// Bounds the memory for choices where few recur.
const MAX_REMEMBERED: usize = 10_000;

pub(in crate::layout) struct Split {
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

/// A row's ways and its being cut off, each with the pick that takes it. Costs count from the first's.
struct Options {
    all: Vec<(u8, Way)>,
    /// The same for all that offer the same, if it is remembered.
    id: Option<u16>,
}

/// What is decided for a row.
#[derive(Clone)]
struct Choice {
    options: Rc<Options>,
    /// That of its best way, beyond those of its premises' best.
    cost: u64,
    /// An index into the picks.
    picks: u32,
}

struct Splitter<'d, 'a, M> {
    document: &'d Document<'a, M>,
    extents: &'d mut Extents,
    /// References are measured with as many digits as this has.
    last_index: usize,
    /// By a row's look and its premises' options.
    choices: FxHashMap<(Look, u128), Choice>,
    ids: FxHashMap<Vec<[u64; 8]>, u16>,
    /// For each choice, what each of its ways takes of each premise.
    picks: Vec<[ArrayVec<[u8; MAX_PREMISES]>; MAX_WAYS]>,
    fits: bool,
}

/// Each tree as one piece. With `gives_up`, `None` as soon as it turns out not to fit.
pub(in crate::layout) fn whole<M: Measure>(
    document: &Document<'_, M>,
    gives_up: bool,
) -> Option<Split> {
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

pub(in crate::layout) fn split<M: Measure>(document: &Document<'_, M>) -> Split {
    let mut extents = Extents::default();
    let mut last_index = (document.rows.len() / 8).max(1);
    loop {
        let (choices, ids, picks) = Default::default();
        let extents = &mut extents;
        let split =
            Splitter { document, extents, last_index, choices, ids, picks, fits: true }.split();
        if split.pieces.len().saturating_sub(1).checked_ilog10() <= last_index.checked_ilog10() {
            return split;
        }
        last_index = split.pieces.len();
    }
}

impl<M: Measure> Splitter<'_, '_, M> {
    fn split(mut self) -> Split {
        let rows = &self.document.rows;
        // The rows whose conclusion is still to come, from right to left, with their options.
        let mut stack: Vec<(usize, Rc<Options>)> = Vec::new();
        let (mut picks, mut cost) = (vec![0; rows.len()], 0);
        for row in (0..rows.len()).rev() {
            let premises = stack.iter().rev().take_while(|(own, _)| *own < rows.end(row));
            let first = stack.len() - premises.count();
            let choice = self.choice(row, &stack[first..]);
            (picks[row], cost) = (choice.picks, cost + choice.cost);
            stack.truncate(first);
            stack.push((row, choice.options));
        }

        // For each row still to come, the next on top.
        let (mut pieces, mut taken) = (Vec::new(), Vec::new());
        for (row, own) in picks.into_iter().enumerate() {
            let way = taken.pop().filter(|&own| own != CUT);
            pieces.extend(way.is_none().then_some(row));
            taken.extend(self.picks[own as usize][usize::from(way.unwrap_or(0))].iter().rev());
        }
        Split { pieces, cost: cost + NATURAL_CUT * stack.len() as u64, fits: self.fits }
    }

    fn choice(&mut self, row: usize, premises: &[(usize, Rc<Options>)]) -> Choice {
        let ids =
            premises.iter().try_fold(0, |all, (_, own)| Some(all << 16 | u128::from(own.id? + 1)));
        let key = self.document.looks.of(row).zip(ids);
        if let Some(known) = key.and_then(|own| self.choices.get(&own)) {
            return known.clone();
        }
        let choice = self.choose(row, premises);
        if let Some(key) = key.filter(|_| self.choices.len() < MAX_REMEMBERED) {
            self.choices.insert(key, choice.clone());
        }
        choice
    }

    #[inline(never)]
    fn choose(&mut self, row: usize, premises: &[(usize, Rc<Options>)]) -> Choice {
        let (document, extent) = (self.document, self.extents.of(self.document, row));
        let ways = best_ways(document, row, extent, premises);
        self.fits &= document.fits(ways[0].shape, ways[0].notes);
        let picks = |way: &Way| ArrayVec::from_array_len(way.picks, premises.len());
        self.picks.push(std::array::from_fn(|own| ways.get(own).map(picks).unwrap_or_default()));
        let cut = cut_cost(document, row)
            .map(|cost| (CUT, Way { cost, shape: self.reference(row, extent), ..Way::default() }));
        let cost = ways[0].cost;
        let beyond_first = ways.into_iter().map(|own| Way { cost: own.cost - cost, ..own });
        let all: Vec<_> = (0..).zip(beyond_first).chain(cut).collect();
        let options = Rc::new(Options { id: self.id(&all), all });
        Choice { options, cost, picks: self.picks.len() as u32 - 1 }
    }

    /// What stands in the place of a row that is cut off.
    fn reference(&self, row: usize, extent: Extent) -> Shape {
        let geometry = self.document.measure.geometry();
        let name = geometry.stack(self.document.reference_extent(row, self.last_index), &[]).shape;
        let cited = Extent { label: 0.0, has_bar: false, ..extent };
        if self.document.choices.cites { geometry.stack(cited, &[name]).shape } else { name }
    }

    fn id(&mut self, options: &[(u8, Way)]) -> Option<u16> {
        let bits = |&(pick, Way { cost, shape, notes, .. }): &(u8, Way)| {
            let [width, height, start, end] =
                [shape.width, shape.height, shape.start, shape.end].map(|own| own.to_bits().into());
            [pick.into(), cost, notes as u64, shape.depth.into(), width, height, start, end]
        };
        let (bits, next): (Vec<_>, _) = (options.iter().map(bits).collect(), self.ids.len());
        match next {
            MAX_REMEMBERED.. => self.ids.get(&bits).copied(),
            _ => Some(*self.ids.entry(bits).or_insert(next as u16)),
        }
    }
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

/// At least one, cheapest first. The premises come from right to left.
fn best_ways<M: Measure>(
    document: &Document<'_, M>,
    row: usize,
    extent: Extent,
    premises: &[(usize, Rc<Options>)],
) -> Vec<Way> {
    let notes = usize::from(document.has_note(row));
    let combinations: usize = premises.iter().map(|(_, own)| own.all.len()).product();
    let combine = |mut number: usize| {
        let mut way = Way { notes, ..Way::default() };
        let mut shapes = [Shape::default(); MAX_PREMISES];
        for (position, (_, options)) in premises.iter().rev().enumerate() {
            let (pick, own) = options.all[number % options.all.len()];
            number /= options.all.len();
            (way.picks[position], shapes[position]) = (pick, own.shape);
            way.cost += own.cost;
            way.notes += own.notes;
        }
        Way {
            shape: document.measure.geometry().stack(extent, &shapes[..premises.len()]).shape,
            ..way
        }
    };
    let mut ways: Vec<_> = (0..combinations).map(combine).collect();
    ways.sort_by(|a, b| a.cost.cmp(&b.cost).then(a.shape.width.total_cmp(&b.shape.width)));
    if !ways.iter().any(|way| document.fits(way.shape, way.notes)) {
        let narrowest = ways.into_iter().min_by(|a, b| a.shape.width.total_cmp(&b.shape.width));
        return Vec::from_iter(narrowest.map(|way| Way { cost: way.cost + OVERFLOW, ..way }));
    }
    let mut narrowest = f32::INFINITY;
    ways.retain(|way| {
        let is_kept = way.shape.width < narrowest && document.fits(way.shape, way.notes);
        narrowest = if is_kept { way.shape.width } else { narrowest };
        is_kept
    });
    ways.truncate(MAX_WAYS);
    ways
}
