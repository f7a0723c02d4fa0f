//! Makes the slides for one document: its sequence line by line, and then a slide for each piece.
//!
//! Each slide begins with the case's heading and with as much of its legend as fits. The rest of the
//! legend goes on static slides before and after it. Throughout, `first_kept` is the first
//! [`LegendPart`] that stays on the slide, with all later ones, or `None` if no part stays.

use std::ops::Range;

use super::deck::Deck;
use super::reveal::{Cue, Overlay, Reveal, Route};
use super::slide::{Item, Slide, TimedRow, static_lines, total_height, with_overlays};
use super::slide_legend::LegendPart::{self, FirstStates, LaterStates, Phrases};
use super::slide_legend::{Timing, UsedNames};
use crate::layout::document::Document;
use crate::layout::legend::Glossary;
use crate::layout::measure::{Measure, wrap};
use crate::layout::parts::case_heading;
use crate::layout::sequence::ChainRow;
use crate::layout::tree::{Figure, Origin};
use crate::notation::Token;

/// One step of a sequence may wrap into lines that fill this fraction of a slide: a quarter. A longer
/// one is shown as several steps.
const MIN_STEPS_PER_SLIDE: f32 = 4.0;

/// Makes slides from a document that has been laid out for them.
pub(super) struct SlideBuilder<'d, 'a, M> {
    document: &'d Document<'a, M>,
    glossary: Glossary,
    title: &'d [Token<'a>],
    /// What tells this case from others, such as "Case 2: σ(x) ≤ 0". It is mostly empty.
    heading: Vec<Token<'a>>,
}

/// A sequence, divided into what one overlay adds.
struct Sequence<'a> {
    /// The lines of each step. The first is the configuration that the sequence starts from.
    steps: Vec<Vec<ChainRow<'a>>>,
    /// Where the formulas start, and where the margins start.
    columns: [f32; 2],
}

/// What a slide holds apart from its legend, and the names that the legend must define.
struct SlideBody<'b, 'a, M> {
    items: Vec<Item<'a, M>>,
    names: UsedNames<'b, 'a, M>,
}

/// The parts of a legend that do not fit on their slide.
struct MovedLegend<'a, M> {
    before: Vec<Item<'a, M>>,
    after: Vec<Item<'a, M>>,
}

/// Where the slides of one piece are in the deck.
#[derive(Clone, Copy)]
struct PieceSlides {
    /// Its first slide, which may have only a legend.
    first: usize,
    /// The slide with its figure.
    figure: usize,
}

impl<'d, 'a, M: Measure> SlideBuilder<'d, 'a, M> {
    pub fn new(document: &'d Document<'a, M>, title: &'d [Token<'a>]) -> Self {
        let (glossary, heading) = (Glossary::new(document), case_heading(document.case));
        Self { document, glossary, title, heading }
    }

    pub fn add_slides(&self, deck: &mut Deck<'a, M>) {
        self.add_sequence(deck);
        self.add_pieces(deck);
    }

    /// Adds the slides of the sequence, each with as many steps as fit.
    fn add_sequence(&self, deck: &mut Deck<'a, M>) {
        let (measure, slide_height) = (self.document.measure, deck.slide_height);
        let sequence = self.divide_sequence(slide_height);
        let step_count = sequence.steps.len();
        let mut last_defined_before = Vec::new();
        let mut start = 0;
        while start < step_count {
            // The body of a slide with the steps up to `end`, and the height that it leaves.
            let body_and_room = |end: usize| {
                let body = self.sequence_body(&sequence, start..end);
                let room = slide_height - total_height(&body.items, measure);
                (body, room)
            };
            // The slide keeps as much of its legend as fits with two steps. Further steps may not push
            // more of it off.
            let (body, room) = body_and_room((start + 2).min(step_count));
            let first_kept =
                if room >= 0.0 { self.first_fitting_part(&body.names, room) } else { None };
            let fits = |&end: &usize| {
                let (body, room) = body_and_room(end);
                let keeps_legend = |wanted: LegendPart| {
                    self.first_fitting_part(&body.names, room).is_some_and(|part| part <= wanted)
                };
                room >= 0.0 && first_kept.is_none_or(keeps_legend)
            };
            let end = (start + 2..=step_count).take_while(fits).last().unwrap_or(start + 1);

            let mut body = self.sequence_body(&sequence, start..end);
            let MovedLegend { before, after } = self.place_legend(&mut body, first_kept);
            // Definitions that were just given for the slide before are not given again.
            let defined_before = body.names.defined_before(first_kept);
            if defined_before != last_defined_before {
                deck.add_static_slides(self.title, &[], before, measure);
            }
            last_defined_before = defined_before;
            deck.slides.push(Slide {
                title: self.title.to_vec(),
                piece_title: Vec::new(),
                items: body.items,
                measure,
                route: Route { overlays: end - start, detours: Vec::new() },
            });
            deck.add_static_slides(self.title, &[], after, measure);
            start = end;
        }
    }

    fn divide_sequence(&self, slide_height: f32) -> Sequence<'a> {
        let (columns, links) = self.document.wrapped_links();
        let lines_per_slide = slide_height / self.document.measure.line_height();
        let max_lines = ((lines_per_slide / MIN_STEPS_PER_SLIDE) as usize).max(1);
        let mut steps = Vec::new();
        for lines in links {
            steps.extend(lines.chunks(max_lines).map(<[_]>::to_vec));
        }
        Sequence { steps, columns }
    }

    /// A slide that shows some steps, one on each overlay. It opens with the step before them, which
    /// has the configuration that they start from.
    fn sequence_body(&self, sequence: &Sequence<'a>, steps: Range<usize>) -> SlideBody<'_, 'a, M> {
        let mut names = UsedNames::new(self.document, &self.glossary);
        let mut lines = Vec::new();
        for step in steps.start.saturating_sub(1)..steps.end {
            let from = step.saturating_sub(steps.start) + 1;
            for line in &sequence.steps[step] {
                names.add(&line.formula, from);
                names.add(&line.margin, from);
                lines.push(TimedRow { row: line.clone(), from, is_step: step >= steps.start });
            }
        }
        let mut items = vec![Item::Rows(lines, sequence.columns)];
        if steps.end == sequence.steps.len() {
            items.extend(self.caption(steps.len()));
        }
        SlideBody { items, names }
    }

    /// Adds the slides of all pieces, and joins them by detours.
    fn add_pieces(&self, deck: &mut Deck<'a, M>) {
        let mut pieces: Vec<PieceSlides> = Vec::new();
        for (piece, figure) in self.document.figures().enumerate() {
            pieces.push(self.add_piece(piece, figure, deck));
        }
        // So far, the target of a detour is the index of a piece. Make it that of its first slide.
        for piece in &pieces {
            for (_, target) in &mut deck.slides[piece.figure].route.detours {
                *target = pieces[*target].first;
            }
        }
        // Each slide of a piece ends with a detour to the next, so that they are shown together.
        let ends = pieces.iter().skip(1).map(|next| next.first).chain([deck.slides.len()]);
        for (piece, end) in pieces.iter().zip(ends) {
            for slide in piece.first..end - 1 {
                let route = &mut deck.slides[slide].route;
                route.detours.push((route.overlays, slide + 1));
            }
        }
    }

    fn add_piece(&self, piece: usize, figure: Figure<'a>, deck: &mut Deck<'a, M>) -> PieceSlides {
        let measure = self.document.measure;
        let piece_title = figure.name.clone();
        let Reveal { cues, mut route } = Reveal::new(self.document.case, &figure);
        let mut body = self.piece_body(figure, cues);
        // The caption comes on one more overlay of the main piece, unless a sequence has had it.
        if piece == 0 && !self.document.choices.chain {
            let caption = self.caption(route.overlays + 1);
            route.overlays += usize::from(!caption.is_empty());
            body.items.extend(caption);
        }

        let room = deck.slide_height - total_height(&body.items, measure);
        let first_kept = self.first_fitting_part(&body.names, room);
        deck.crowding += match first_kept {
            Some(Phrases) => 0,
            Some(FirstStates) => 1,
            Some(LaterStates) => 2,
            None => 4,
        };
        let MovedLegend { before, mut after } = self.place_legend(&mut body, first_kept);
        // If the slide is still too full, its last notes move to the slide after.
        let mut items = body.items;
        while total_height(&items, measure) > deck.slide_height
            && let Some(Item::Note(line, overlays)) =
                items.pop_if(|item| matches!(item, Item::Note(..)))
        {
            after.insert(0, Item::Line(line, vec![1; overlays.len()]));
        }

        let first = deck.slides.len();
        deck.add_static_slides(self.title, &piece_title, before, measure);
        let slides = PieceSlides { first, figure: deck.slides.len() };
        let title = self.title.to_vec();
        deck.slides.push(Slide { title, piece_title: piece_title.clone(), items, measure, route });
        deck.add_static_slides(self.title, &piece_title, after, measure);
        slides
    }

    /// A figure and its notes, each note timed with the node that it belongs to.
    fn piece_body(&self, mut figure: Figure<'a>, cues: Vec<Cue>) -> SlideBody<'_, 'a, M> {
        let mut names = UsedNames::new(self.document, &self.glossary);
        for (node, cue) in figure.nodes.iter().zip(&cues) {
            if let Origin::Reference(_) = node.origin {
                continue;
            }
            // A name that is only in the results is not used until those appear.
            let mut without_results = node.formula.tokens.clone();
            for range in &cue.results {
                without_results[range.clone()].fill(Token::Space);
            }
            names.add(&without_results, cue.formula);
            names.add(&node.formula.tokens, cue.result.max(cue.formula));
            names.add(&node.label, cue.remark);
        }
        let with_notes = figure.nodes.iter().zip(&cues).filter(|(node, _)| node.has_note);
        let mut note_overlays = with_notes.map(|(_, cue)| cue.remark);
        let notes = with_overlays(std::mem::take(&mut figure.notes), &mut note_overlays);

        let mut items = vec![Item::Figure(figure, self.document.measure, cues)];
        for (line, overlays) in notes {
            for (note, &overlay) in line.cells.iter().zip(&overlays) {
                names.add(note, overlay);
            }
            items.push(Item::Note(line, overlays));
        }
        SlideBody { items, names }
    }

    /// The first part of the legend from which on it fits in `room`, together with the heading.
    fn first_fitting_part(&self, names: &UsedNames<'_, 'a, M>, room: f32) -> Option<LegendPart> {
        let fits = |&first_kept: &LegendPart| {
            total_height(&self.kept_legend(names, first_kept), self.document.measure) <= room
        };
        [Phrases, FirstStates, LaterStates].into_iter().find(fits)
    }

    /// The heading, and the parts of the legend that stay on the slide.
    fn kept_legend(
        &self,
        names: &UsedNames<'_, 'a, M>,
        first_kept: LegendPart,
    ) -> Vec<Item<'a, M>> {
        let mut items = self.heading_lines();
        items.extend(names.legend(first_kept..=LaterStates, Timing::AtFirstUse));
        items
    }

    /// Puts the parts of the legend that stay at the top of a slide, and returns the others.
    fn place_legend(
        &self,
        body: &mut SlideBody<'_, 'a, M>,
        first_kept: Option<LegendPart>,
    ) -> MovedLegend<'a, M> {
        let moved = |parts| body.names.legend(parts, Timing::AllAtOnce);
        let Some(first_kept) = first_kept else {
            let mut before = self.heading_lines();
            before.extend(moved(Phrases..=FirstStates));
            return MovedLegend { before, after: moved(LaterStates..=LaterStates) };
        };
        let before = match first_kept {
            Phrases => Vec::new(),
            FirstStates => moved(Phrases..=Phrases),
            LaterStates => moved(Phrases..=FirstStates),
        };
        body.items.splice(..0, self.kept_legend(&body.names, first_kept));
        MovedLegend { before, after: Vec::new() }
    }

    fn heading_lines(&self) -> Vec<Item<'a, M>> {
        static_lines(wrap(&self.heading, self.document.measure, self.document.width))
    }

    /// The sentence that says why the derivation is unfinished, if it is, to appear on `overlay`.
    fn caption(&self, overlay: Overlay) -> Vec<Item<'a, M>> {
        self.document.caption().into_iter().map(|line| Item::Note(line, vec![overlay])).collect()
    }
}
