//! A deck is a list of slides. This file adds the static ones, on which nothing changes: the rules,
//! and legends that need a slide of their own. `cases.rs` adds the slides of a derivation.

use super::reveal::Route;
use super::slide::{Item, Slide, static_lines};
use crate::base::diagnostic::Diagnostic;
use crate::course::Rule;
use crate::derivation::Case;
use crate::layout::measure::{Measure, Page, wrap};
use crate::layout::rule_table::rule_figure;
use crate::notation::{Token, words};

/// Slides, with the warnings from laying them out.
pub(crate) struct Deck<'a, M> {
    /// The target of a detour is an index into these.
    pub slides: Vec<Slide<'a, M>>,
    pub warnings: Vec<Diagnostic>,
    /// A penalty for the parts of their legends that the slides of pieces could not hold. It is 0 if
    /// they hold them all.
    pub(super) crowding: usize,
    /// The height that a slide has beneath its title.
    pub(super) slide_height: f32,
}

impl<'a, M: Measure> Deck<'a, M> {
    pub fn new(page: &Page<'a, M>) -> Self {
        Self { slides: Vec::new(), warnings: Vec::new(), crowding: 0, slide_height: page.height }
    }

    /// Adds slides that show some of the rules of a case's course.
    pub fn add_rules(&mut self, case: &Case<'a>, rules: &[&'a Rule], page: &Page<'a, M>) {
        let (mut items, measure) = (Vec::new(), &page.sizes[0]);
        for rule in rules {
            let (size, mut figure) = rule_figure(case.course, rule, page);
            let notes = std::mem::take(&mut figure.notes);
            items.extend(static_lines(wrap(&figure.name, measure, page.width)));
            items.push(Item::Figure(figure, size, Vec::new()));
            items.extend(notes.into_iter().map(|line| Item::Note(line, vec![1])));
        }
        self.add_static_slides(&words("Rules"), &[], items, measure);
    }

    /// Fills as many new slides of one overlay as the items need, which is none if there are no items.
    pub(super) fn add_static_slides(
        &mut self,
        title: &[Token<'a>],
        piece_title: &[Token<'a>],
        items: Vec<Item<'a, M>>,
        measure: &'a M,
    ) {
        // Starting as if the last slide were full makes the first item begin a new one.
        let mut used = f32::INFINITY;
        for item in items {
            used += item.height(measure);
            match self.slides.last_mut() {
                Some(slide) if used <= self.slide_height => slide.items.push(item),
                _ => {
                    used = item.height(measure);
                    self.slides.push(Slide {
                        title: title.to_vec(),
                        piece_title: piece_title.to_vec(),
                        items: vec![item],
                        measure,
                        route: Route { overlays: 1, detours: Vec::new() },
                    });
                }
            }
        }
    }

    /// Adds the slides and warnings of another deck after this one's.
    pub(super) fn append(&mut self, other: Self) {
        let offset = self.slides.len();
        for mut slide in other.slides {
            for (_, target) in &mut slide.route.detours {
                *target += offset;
            }
            self.slides.push(slide);
        }
        self.warnings.extend(other.warnings);
    }
}

/// The rules that the cases apply, in the course's order.
pub(crate) fn rules_used<'a>(cases: &[Case<'a>]) -> Vec<&'a Rule> {
    let course = cases[0].course;
    let mut is_used = vec![false; course.rules.len()];
    for case in cases {
        let nodes = case.roots.iter().flat_map(|&root| case.tree.descend(root));
        for rule in nodes.filter_map(|(node, _)| case.tree.rule(node)) {
            is_used[rule.index()] = true;
        }
    }
    course.rules.iter().zip(is_used).filter(|&(_, is_used)| is_used).map(|(rule, _)| rule).collect()
}
