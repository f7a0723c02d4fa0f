//! A derivation as slides, each with the names that it uses.

use crate::base::diagnostic::Diagnostic;
use crate::course::Rule;
use crate::derivation::{Case, CaseKind};
use crate::layout::legend::glossary::{Entry, Glossary};
use crate::layout::rule_table::rule_figure;
use crate::layout::slides::reveal::{Overlay, Reveal, Route};
use crate::layout::slides::slide::{Item, Slide, Stage, TimedRow, Uses, height, timed};
use crate::layout::{
    ChainRow, Choices, Document, Figure, Line, Measure, Origin, Page, case_heading, lay_out, wrap,
};
use crate::notation::{Token, words};

/// The shares of a slide that a tree is offered, until its legend and notes fit beside it.
const TREE_SHARES: [f32; 6] = [1.0, 0.85, 0.7, 0.55, 0.4, 0.3];

pub(crate) struct Deck<'a, M> {
    /// A detour's piece is an index into these.
    pub slides: Vec<Slide<'a, M>>,
    pub warnings: Vec<Diagnostic>,
    /// How much of their legends the slides could not hold.
    crowding: usize,
    room: f32,
}

impl<'a, M: Measure> Deck<'a, M> {
    pub fn new(page: &Page<'a, M>) -> Self {
        Self { slides: Vec::new(), warnings: Vec::new(), crowding: 0, room: page.height }
    }

    /// Adds slides on which nothing changes.
    fn add_still(
        &mut self,
        [title, piece]: [&[Token<'a>]; 2],
        items: Vec<Item<'a, M>>,
        measure: &'a M,
    ) {
        let mut used = f32::INFINITY;
        for item in items {
            used += item.height(measure);
            match self.slides.last_mut() {
                Some(slide) if used <= self.room => slide.items.push(item),
                _ => {
                    used = item.height(measure);
                    let route = Route { overlays: 1, detours: Vec::new() };
                    self.slides.push(Slide {
                        title: title.to_vec(),
                        piece: piece.to_vec(),
                        items: vec![item],
                        measure,
                        route,
                    });
                }
            }
        }
    }

    pub fn add_rules(&mut self, case: &Case<'a>, rules: &[&'a Rule], page: &Page<'a, M>) {
        let (mut items, measure) = (Vec::new(), &page.sizes[0]);
        for rule in rules {
            let (size, mut figure) = rule_figure(case.course, rule, page);
            let [name, notes] =
                [wrap(&figure.name, measure, page.width), std::mem::take(&mut figure.notes)];
            items.extend(still(name));
            items.push(Item::Figure(figure, size, Vec::new()));
            items.extend(notes.into_iter().map(|line| Item::Note(line, vec![1])));
        }
        self.add_still([&words("Rules"), &[]], items, measure);
    }

    /// Adds a case, in the largest pieces that leave room for their legends.
    pub fn add_case(
        &mut self,
        case: &'a Case<'a>,
        title: Option<&[Token<'a>]>,
        page: &Page<'a, M>,
        choices: Choices,
    ) {
        let line = page.sizes[0].height(&[]);
        let usual = match case.kind {
            CaseKind::Tree => "Derivation tree",
            CaseKind::Sequence => "Derivation sequence",
            CaseKind::Calculation => "Calculation",
        };
        let mut best: Option<Self> = None;
        let smallest = &page.sizes[page.sizes.len() - 1..];
        for (sizes, share) in
            [page.sizes, smallest].into_iter().flat_map(|sizes| TREE_SHARES.map(|own| (sizes, own)))
        {
            let offered = Page { height: share * (page.height - line), sizes, ..*page };
            let mut document = lay_out(case, &offered, Choices { cites: true, ..choices });
            document.legend_measure = document.measure;
            let mut deck = Self::new(page);
            let glossary = Glossary::new(&document);
            let builder = Builder {
                heading: case_heading(case),
                title: title.map_or_else(|| words(usual), <[_]>::to_vec),
                document: &document,
                glossary: &glossary,
            };
            builder.sequence(&mut deck);
            builder.pieces(&mut deck);
            deck.warnings = document.warnings;
            let faults = |deck: &Self| (deck.warnings.len(), deck.crowding);
            let is_final = deck.crowding == 0;
            best = best.filter(|own| faults(own) <= faults(&deck)).or(Some(deck));
            if is_final {
                break;
            }
        }
        let first = self.slides.len();
        for mut slide in best.iter_mut().flat_map(|own| own.slides.drain(..)) {
            slide.route.detours.iter_mut().for_each(|(_, piece)| *piece += first);
            self.slides.push(slide);
        }
        self.warnings.extend(best.into_iter().flat_map(|own| own.warnings));
    }
}

fn still<'a, M: 'a>(lines: Vec<Line<'a>>) -> impl Iterator<Item = Item<'a, M>> {
    timed(lines, &mut std::iter::empty()).into_iter().map(|(line, from)| Item::Line(line, from))
}

struct Builder<'d, 'a, M> {
    document: &'d Document<'a, M>,
    glossary: &'d Glossary,
    title: Vec<Token<'a>>,
    heading: Vec<Token<'a>>,
}

impl<'a, M: Measure> Builder<'_, 'a, M> {
    /// The case's heading, and the definitions from one stage on.
    fn legend(&self, uses: &Uses<'_>, from: Stage) -> Vec<Item<'a, M>> {
        let heading = wrap(&self.heading, self.document.measure, self.document.width);
        still(heading).chain(uses.legend(self.document, from..=Stage::LaterStates, true)).collect()
    }

    /// The first stage from which on the legend fits in the room.
    fn fitting_stage(&self, uses: &Uses<'_>, room: f32) -> Option<Stage> {
        let fits = |&own: &Stage| height(&self.legend(uses, own), self.document.measure) <= room;
        [Stage::Phrases, Stage::FirstStates, Stage::LaterStates].into_iter().find(fits)
    }

    /// The definitions that a slide has no room for: those to show before it, and those after it.
    fn apart(&self, uses: &Uses<'_>, stage: Option<Stage>) -> [Vec<Item<'a, M>>; 2] {
        let part = |stages| uses.legend(self.document, stages, false);
        match stage {
            Some(Stage::Phrases) => [Vec::new(), Vec::new()],
            Some(Stage::FirstStates) => [part(Stage::Phrases..=Stage::Phrases), Vec::new()],
            Some(Stage::LaterStates) => [part(Stage::Phrases..=Stage::FirstStates), Vec::new()],
            None => {
                let heading = wrap(&self.heading, self.document.measure, self.document.width);
                let before = still(heading).chain(part(Stage::Phrases..=Stage::FirstStates));
                [before.collect(), part(Stage::LaterStates..=Stage::LaterStates)]
            }
        }
    }

    fn caption(&self, from: Overlay) -> Vec<Item<'a, M>> {
        self.document.caption().into_iter().map(|line| Item::Note(line, vec![from])).collect()
    }

    fn sequence(&self, deck: &mut Deck<'a, M>) {
        let measure = self.document.measure;
        let (columns, links) = self.document.wrapped_links();
        // A link too tall for any slide goes on in parts.
        let most = ((deck.room / measure.height(&[]) / 4.0) as usize).max(1);
        let parts =
            |link: Vec<ChainRow<'a>>| link.chunks(most).map(<[_]>::to_vec).collect::<Vec<_>>();
        let links: Vec<_> = links.flat_map(parts).collect();
        let (mut next, mut shown_apart) = (0, Vec::<Entry>::new());
        while next < links.len() {
            // A slide opens with the line that its first step starts from.
            let first = next.saturating_sub(1);
            let slide = |end: usize| {
                let mut uses = Uses::new(self.glossary);
                let mut rows = Vec::new();
                for (index, link) in links.iter().enumerate().take(end).skip(first) {
                    let from = index.max(next) - next + 1;
                    for row in link {
                        uses.add(self.document, &row.formula, from);
                        uses.add(self.document, &row.margin, from);
                        rows.push(TimedRow { row: row.clone(), from, is_step: index >= next });
                    }
                }
                let caption =
                    if end == links.len() { self.caption(end - next) } else { Vec::new() };
                (uses, [Item::Rows(rows, columns)].into_iter().chain(caption).collect::<Vec<_>>())
            };
            let stage = |end: usize| {
                let (uses, items) = slide(end);
                let room = deck.room - height(&items, measure);
                (room >= 0.0).then(|| self.fitting_stage(&uses, room))
            };
            // Further steps may not push more of the legend off the slide than the first two do.
            let wanted = stage((next + 2).min(links.len())).unwrap_or(None);
            let fits = |&end: &usize| {
                stage(end).is_some_and(|own| {
                    wanted.is_none() || own.is_some_and(|own| Some(own) <= wanted)
                })
            };
            let end = (next + 2..=links.len()).take_while(fits).last().unwrap_or(next + 1);
            let (uses, mut items) = slide(end);
            items.splice(..0, wanted.into_iter().flat_map(|own| self.legend(&uses, own)));
            let [before, after] = self.apart(&uses, wanted);
            let titles = [&self.title[..], &[]];
            if std::mem::replace(&mut shown_apart, uses.entries_before(wanted)) != shown_apart {
                deck.add_still(titles, before, measure);
            }
            let route = Route { overlays: end - next, detours: Vec::new() };
            deck.slides.push(Slide {
                title: self.title.clone(),
                piece: Vec::new(),
                items,
                measure,
                route,
            });
            deck.add_still(titles, after, measure);
            next = end;
        }
    }

    fn pieces(&self, deck: &mut Deck<'a, M>) {
        // Each piece's first slide, which may be that of its legend, and its own.
        let mut places: Vec<(usize, usize)> = Vec::new();
        for (index, figure) in self.document.figures().enumerate() {
            places.push(self.piece(figure, index == 0 && !self.document.choices.chain, deck));
        }
        for &(_, own) in &places {
            let detours = &mut deck.slides[own].route.detours;
            detours.iter_mut().for_each(|(_, piece)| *piece = places[*piece].0);
        }
        // A piece's further slides follow it, wherever it is cited.
        let ends = places.iter().skip(1).map(|&(first, _)| first).chain([deck.slides.len()]);
        for (&(first, _), end) in places.iter().zip(ends) {
            for slide in first..end - 1 {
                let route = &mut deck.slides[slide].route;
                route.detours.push((route.overlays, slide + 1));
            }
        }
    }

    fn piece(
        &self,
        mut figure: Figure<'a>,
        is_main: bool,
        deck: &mut Deck<'a, M>,
    ) -> (usize, usize) {
        let (document, measure) = (self.document, self.document.measure);
        let Reveal { cues, mut route } = Reveal::new(document.case, &figure);
        let mut uses = Uses::new(self.glossary);
        for (node, cue) in figure.nodes.iter().zip(&cues) {
            if let Origin::Reference(_) = node.origin {
                continue;
            }
            let mut goal = node.formula.tokens.clone();
            cue.results.iter().for_each(|range| goal[range.clone()].fill(Token::Space));
            uses.add(document, &goal, cue.formula);
            uses.add(document, &node.formula.tokens, cue.result.max(cue.formula));
            uses.add(document, &node.label, cue.remark);
        }
        let noted = figure.nodes.iter().zip(&cues).filter(|(node, _)| node.has_note);
        let notes = timed(std::mem::take(&mut figure.notes), &mut noted.map(|(_, cue)| cue.remark));
        for (cell, &from) in notes.iter().flat_map(|(line, from)| line.cells.iter().zip(from)) {
            uses.add(document, cell, from);
        }
        let piece = figure.name.clone();
        let mut items = vec![Item::Figure(figure, measure, cues)];
        let caption = if is_main { self.caption(route.overlays + 1) } else { Vec::new() };
        route.overlays += usize::from(!caption.is_empty());
        items.extend(caption);
        items.splice(1..1, notes.into_iter().map(|(line, from)| Item::Note(line, from)));

        let (first, titles) = (deck.slides.len(), [&self.title[..], &piece]);
        let stage = self.fitting_stage(&uses, deck.room - height(&items, measure));
        deck.crowding += stage.map_or(4, |own| own as usize);
        items.splice(..0, stage.into_iter().flat_map(|own| self.legend(&uses, own)));
        let [before, mut after] = self.apart(&uses, stage);
        while height(&items, measure) > deck.room
            && let Some(Item::Note(line, from)) = items.pop_if(|own| matches!(own, Item::Note(..)))
        {
            after.insert(0, Item::Line(line, vec![1; from.len()]));
        }
        deck.add_still(titles, before, measure);
        let own = deck.slides.len();
        deck.slides.push(Slide {
            title: self.title.clone(),
            piece: piece.clone(),
            items,
            measure,
            route,
        });
        deck.add_still(titles, after, measure);
        (first, own)
    }
}

/// The rules that the cases' steps apply, in the course's order.
pub(crate) fn rules_used<'a>(cases: &[Case<'a>]) -> Vec<&'a Rule> {
    let course = cases[0].course;
    let mut is_used = vec![false; course.rules.len()];
    for case in cases {
        let nodes = case.roots.iter().flat_map(|&root| case.tree.descend(root));
        nodes
            .filter_map(|(node, _)| case.tree.rule(node))
            .for_each(|id| is_used[id.index()] = true);
    }
    course.rules.iter().zip(is_used).filter(|&(_, is_used)| is_used).map(|(rule, _)| rule).collect()
}
