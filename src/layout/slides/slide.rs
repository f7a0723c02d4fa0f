//! What one slide holds, and from which overlay on.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::layout::legend::definitions::TableCell;
use crate::layout::legend::glossary::{Entry, Glossary};
use crate::layout::slides::reveal::{Cue, Overlay, Route};
use crate::layout::{Block, ChainRow, Document, Figure, Line, Measure};
use crate::notation::Token;
use crate::term::Term;

/// A row of a sequence takes this many lines.
pub(crate) const ROW_HEIGHT: f32 = 1.25;

pub(crate) struct Slide<'a, M> {
    pub title: Vec<Token<'a>>,
    /// The name of the piece that it belongs to, which the title should take in.
    pub piece: Vec<Token<'a>>,
    pub items: Vec<Item<'a, M>>,
    /// The size of the lines and tables.
    pub measure: &'a M,
    pub route: Route,
}

pub(crate) enum Item<'a, M> {
    /// With an overlay for each cell.
    Line(Line<'a>, Vec<Overlay>),
    /// The same, centred beneath a figure.
    Note(Line<'a>, Vec<Overlay>),
    /// With an overlay for each column.
    Table(Vec<Vec<TableCell<'a>>>, Vec<Overlay>),
    /// Rows of a sequence, and where their formulas and margins start.
    Rows(Vec<TimedRow<'a>>, [f32; 2]),
    /// Without its name and notes. A figure with no cues stands from the start.
    Figure(Figure<'a>, &'a M, Vec<Cue>),
}

pub(crate) struct TimedRow<'a> {
    pub row: ChainRow<'a>,
    pub from: Overlay,
    /// Whether it is the current step on that overlay.
    pub is_step: bool,
}

impl<M: Measure> Item<'_, M> {
    /// With the space that follows it.
    pub fn height(&self, measure: &M) -> f32 {
        let line = measure.height(&[]);
        match self {
            Self::Line(..) | Self::Note(..) => line + 1.0,
            Self::Table(rows, _) => line * (rows.len() as f32 + 0.5),
            Self::Rows(rows, _) => {
                line * 0.5 + rows.iter().map(|own| row_height(&own.row, measure)).sum::<f32>()
            }
            Self::Figure(figure, ..) => figure.shape.height + line,
        }
    }
}

pub(crate) fn row_height(row: &ChainRow<'_>, measure: &impl Measure) -> f32 {
    ROW_HEIGHT * measure.height(&row.formula)
}

pub(in crate::layout) fn height<M: Measure>(items: &[Item<'_, M>], measure: &M) -> f32 {
    items.iter().map(|item| item.height(measure)).sum()
}

/// Gives each formula in the lines the next of the overlays.
pub(crate) fn timed<'a>(
    lines: Vec<Line<'a>>,
    overlays: &mut impl Iterator<Item = Overlay>,
) -> Vec<(Line<'a>, Vec<Overlay>)> {
    let mut latest = 1;
    let time = |line: Line<'a>| {
        let cell = |_| {
            if line.indent == 0.0 {
                latest = overlays.next().unwrap_or(1);
            }
            latest
        };
        let overlays = line.cells.iter().map(cell).collect();
        (line, overlays)
    };
    lines.into_iter().map(time).collect()
}

/// The parts of a legend, in the order in which they make way when a slide is too full.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::layout) enum Stage {
    Phrases,
    /// Those on the first overlay.
    FirstStates,
    /// These would give results away if they were shown before the slide.
    LaterStates,
}

/// The names on one slide, each with the overlay that first shows it.
#[derive(Clone)]
pub(in crate::layout) struct Uses<'g> {
    glossary: &'g Glossary,
    first: BTreeMap<Entry, Overlay>,
}

impl<'g> Uses<'g> {
    pub fn new(glossary: &'g Glossary) -> Self {
        Self { glossary, first: BTreeMap::new() }
    }

    /// The entries that a slide leaves to those before it, if its own legend begins at this stage.
    pub fn entries_before(&self, stage: Option<Stage>) -> Vec<Entry> {
        let is_left = |&(&entry, &overlay): &(&Entry, &Overlay)| match stage {
            Some(Stage::Phrases) => false,
            _ if entry < self.glossary.first_state => true,
            _ => overlay == 1 && stage != Some(Stage::FirstStates),
        };
        self.first.iter().filter(is_left).map(|(&entry, _)| entry).collect()
    }

    /// Adds the names among the tokens, and those that their definitions need.
    pub fn add<M>(&mut self, document: &Document<'_, M>, tokens: &[Token<'_>], overlay: Overlay) {
        let entries = |tokens: &[Token<'_>]| -> Vec<Entry> {
            self.glossary.mentions(tokens).map(|(_, entry)| entry).collect()
        };
        let mut pending = entries(tokens);
        while let Some(entry) = pending.pop() {
            if self.first.get(&entry).is_none_or(|&known| overlay < known) {
                self.first.insert(entry, overlay);
                pending.extend(entries(&document.printer().definition(self.glossary.terms[entry])));
            }
        }
    }

    /// The definitions in one part of the legend, each from the overlay of its first use, or all at once.
    pub fn legend<'a, M: Measure>(
        &self,
        document: &Document<'a, M>,
        part: RangeInclusive<Stage>,
        is_timed: bool,
    ) -> Vec<Item<'a, M>> {
        let used = |range: std::ops::Range<Entry>| {
            let mut used: Vec<_> = self.first.range(range).collect();
            used.sort_by_key(|&(entry, overlay)| (*overlay, *entry));
            let pair =
                |(&entry, &overlay): (&Entry, &Overlay)| (self.glossary.terms[entry], overlay);
            used.into_iter().map(pair).unzip::<_, _, Vec<Term>, Vec<Overlay>>()
        };
        let shown = |overlay: Overlay| if is_timed { overlay } else { 1 };
        let (phrases, phrase_overlays) =
            used(0..if part.contains(&Stage::Phrases) { self.glossary.first_state } else { 0 });
        let (states, overlays) = used(self.glossary.first_state..Entry::MAX);
        let befores = [Term::EMPTY_STATE].into_iter().chain(states.iter().copied());
        let is_wanted = |(_, overlay): &(_, Overlay)| {
            part.contains(&if *overlay == 1 { Stage::FirstStates } else { Stage::LaterStates })
        };
        let states = states.iter().copied().zip(befores).zip(overlays).filter(is_wanted);
        let (states, state_overlays): (Vec<_>, Vec<_>) =
            states.map(|(own, overlay)| (own, shown(overlay))).unzip();

        let as_item = |(line, overlays)| Item::Line(line, overlays);
        let phrases =
            timed(document.packed_phrases(&phrases), &mut phrase_overlays.into_iter().map(shown));
        let mut items: Vec<_> = phrases.into_iter().map(as_item).collect();
        let (mut overlays, mut lines) = (state_overlays.into_iter(), Vec::new());
        // A table needs its first state, to know all the variables.
        for block in document.state_legend(&states, part.contains(&Stage::FirstStates)).blocks() {
            match block {
                Block::Line(line) => lines.push(line),
                Block::Table(rows) => {
                    let columns: Vec<_> = overlays.by_ref().take(rows[0].len() - 1).collect();
                    items.push(Item::Table(rows, [vec![1], columns].concat()));
                }
            }
        }
        items.extend(timed(lines, &mut overlays).into_iter().map(as_item));
        items
    }
}
