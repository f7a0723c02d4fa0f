//! The legend of one slide. It defines the names that the slide uses, each from the overlay on which
//! it is first used.
//!
//! If a slide is too full, parts of its legend move to slides of their own, before or after it.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::reveal::Overlay;
use super::slide::{Item, line_items};
use crate::base::sort::sort_by_key;
use crate::layout::content::NamedState;
use crate::layout::document::Document;
use crate::layout::legend::{Block, Glossary, NameIndex};
use crate::layout::measure::Measure;
use crate::notation::Token;
use crate::term::Term;

/// The parts of a slide's legend, in the order in which they leave a slide that is too full.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LegendPart {
    Phrases,
    /// The states that are used on the first overlay.
    FirstStates,
    /// The other states. They would give results away if they were shown before the slide.
    LaterStates,
}

/// When the definitions of a legend appear.
#[derive(Clone, Copy)]
pub(super) enum Timing {
    AtFirstUse,
    AllAtOnce,
}

impl Timing {
    fn overlay(self, first_use: Overlay) -> Overlay {
        match self {
            Self::AtFirstUse => first_use,
            Self::AllAtOnce => 1,
        }
    }
}

/// The names that one slide uses.
pub(super) struct UsedNames<'d, 'a, M> {
    document: &'d Document<'a, M>,
    glossary: &'d Glossary,
    first_uses: BTreeMap<NameIndex, Overlay>,
}

impl<'d, 'a, M: Measure> UsedNames<'d, 'a, M> {
    pub fn new(document: &'d Document<'a, M>, glossary: &'d Glossary) -> Self {
        Self { document, glossary, first_uses: BTreeMap::new() }
    }

    /// Records the names among some tokens that appear on `overlay`, and the names in their definitions.
    pub fn add(&mut self, tokens: &[Token<'_>], overlay: Overlay) {
        let mut pending: Vec<_> = self.glossary.mentions(tokens).map(|(_, name)| name).collect();
        while let Some(name) = pending.pop() {
            if self.first_uses.get(&name).is_none_or(|&first_use| overlay < first_use) {
                self.first_uses.insert(name, overlay);
                let definition = self.document.printer().definition(self.glossary.terms[name]);
                pending.extend(self.glossary.mentions(&definition).map(|(_, name)| name));
            }
        }
    }

    /// The names that are defined on a slide before this one, if this one keeps the parts of its legend
    /// from `first_kept` on. `None` keeps no part.
    pub fn defined_before(&self, first_kept: Option<LegendPart>) -> Vec<NameIndex> {
        let moves_before = |&(&name, &first_use): &(&NameIndex, &Overlay)| {
            let is_phrase = name < self.glossary.first_state;
            match first_kept {
                Some(LegendPart::Phrases) => false,
                Some(LegendPart::FirstStates) => is_phrase,
                Some(LegendPart::LaterStates) | None => is_phrase || first_use == 1,
            }
        };
        self.first_uses.iter().filter(moves_before).map(|(&name, _)| name).collect()
    }

    /// Prints some parts of the legend.
    pub fn legend(&self, parts: RangeInclusive<LegendPart>, timing: Timing) -> Vec<Item<'a, M>> {
        let mut items = Vec::new();
        if parts.contains(&LegendPart::Phrases) {
            let (phrases, first_uses) = self.in_order_of_use(0..self.glossary.first_state);
            let overlays = first_uses.into_iter().map(|first_use| timing.overlay(first_use));
            items = line_items(self.document.packed_phrase_legend(&phrases), overlays);
        }
        items.extend(self.state_items(parts, timing));
        items
    }

    /// Prints the states in some parts of the legend. Each is compared with the state that the slide
    /// uses before it.
    fn state_items(&self, parts: RangeInclusive<LegendPart>, timing: Timing) -> Vec<Item<'a, M>> {
        let (used, first_uses) = self.in_order_of_use(self.glossary.first_state..NameIndex::MAX);
        let (mut states, mut overlays) = (Vec::new(), Vec::new());
        let mut previous = Term::EMPTY_STATE;
        for (state, first_use) in used.into_iter().zip(first_uses) {
            let part =
                if first_use == 1 { LegendPart::FirstStates } else { LegendPart::LaterStates };
            if parts.contains(&part) {
                states.push(NamedState { state, previous });
                overlays.push(timing.overlay(first_use));
            }
            previous = state;
        }

        // A table finds its variables in the changes from the empty state on, so it needs the first state.
        let allows_tables = parts.contains(&LegendPart::FirstStates);
        let mut overlays = overlays.into_iter();
        let (mut items, mut lines) = (Vec::new(), Vec::new());
        for block in self.document.state_legend(&states, allows_tables).blocks() {
            match block {
                Block::Line(line) => lines.push(line),
                Block::Table(rows) => {
                    // The column of variables is there from the start.
                    let mut column_overlays = vec![1];
                    column_overlays.extend(overlays.by_ref().take(rows[0].len() - 1));
                    items.push(Item::Table(rows, column_overlays));
                }
            }
        }
        items.extend(line_items(lines, overlays));
        items
    }

    /// What the used names in a range stand for, in the order of their first uses, and those overlays.
    fn in_order_of_use(&self, names: Range<NameIndex>) -> (Vec<Term>, Vec<Overlay>) {
        let mut used: Vec<_> = self.first_uses.range(names).collect();
        sort_by_key(&mut used, |&(name, first_use)| (*first_use, *name));
        used.into_iter().map(|(&name, &first_use)| (self.glossary.terms[name], first_use)).unzip()
    }
}
