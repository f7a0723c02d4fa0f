//! The order of things on the page.

use crate::course::Printer;
use crate::derivation::{Case, Outcome};
use crate::layout::legend::states::StateLegend;
use crate::layout::{Block, Chain, Document, Figure, Line, Measure, wrap};
use crate::notation::{Abbreviations, Token, words};
use crate::term::Symbol;

/// States that take more of a page than this follow the tree.
const LEADING_STATES: f32 = 1.0 / 3.0;

/// What a renderer of pages writes, one after another.
pub(crate) enum Part<'a, M> {
    /// The size of the figures that follow. It comes before all else.
    Size(&'a M),
    /// Where there are pages, what follows is for another student.
    NewPage,
    Prose(Vec<Block<'a>>),
    Chain(Chain<'a>),
    Figure(Figure<'a>),
}

/// A stretch of a document that is still to be made into parts, and may be long.
pub(crate) enum Section<'d, 'a, M> {
    Part(Part<'a, M>),
    Prose(Prose<'d, 'a, M>),
    Pieces(&'d Document<'a, M>),
}

/// Some lines, and then perhaps the states.
pub(crate) struct Prose<'d, 'a, M> {
    pub lines: Vec<Line<'a>>,
    pub states: Option<StateLegend<'d, 'a, M>>,
}

impl<'d, 'a, M: Measure> Prose<'d, 'a, M> {
    pub fn blocks(self) -> impl Iterator<Item = Block<'a>> {
        self.lines
            .into_iter()
            .map(Block::Line)
            .chain(self.states.into_iter().flat_map(StateLegend::blocks))
    }
}

impl<'d, 'a, M: Measure> Section<'d, 'a, M> {
    pub fn parts(self) -> impl Iterator<Item = Part<'a, M>> {
        let (part, document) = match self {
            Self::Part(part) => (Some(part), None),
            Self::Prose(prose) => {
                let blocks: Vec<_> = prose.blocks().collect();
                ((!blocks.is_empty()).then_some(Part::Prose(blocks)), None)
            }
            Self::Pieces(document) => (None, Some(document)),
        };
        part.into_iter().chain(document.into_iter().flat_map(Document::figures).map(Part::Figure))
    }
}

impl<'a, M> Part<'a, M> {
    pub fn lines(lines: Vec<Line<'a>>) -> Self {
        Self::Prose(lines.into_iter().map(Block::Line).collect())
    }
}

/// The case's title and what it assumes, as in "Case 2: σ(x) ≤ 0"; mostly nothing.
pub(crate) fn case_heading<'a>(case: &'a Case<'a>) -> Vec<Token<'a>> {
    let names = Abbreviations::default();
    let printer = Printer::new(case.course, &case.terms, &names);
    let assumptions: Vec<_> = case.assumptions.iter().map(|&own| printer.term(own)).collect();
    let assumptions = assumptions.join(&[Token::Symbol(Symbol::Comma), Token::Space][..]);
    match assumptions[..] {
        [] => words(&case.title),
        _ => [words(&format!("{}: ", case.title)), assumptions].concat(),
    }
}

impl<'a, M: Measure> Document<'a, M> {
    /// What a reader of an unfinished derivation must be told; nothing for a complete one.
    pub fn caption(&self) -> Vec<Line<'a>> {
        let sentence = match (self.case.outcome(), self.case.trail.is_empty()) {
            (Outcome::Terminates, _) => return Vec::new(),
            (Outcome::Stuck, true) => "No derivation exists: the program gets stuck.",
            (Outcome::Loops, true) => {
                "No derivation exists: the program loops, as a configuration recurs."
            }
            (Outcome::Limit, true) => {
                "Only the beginning is shown: we do not know whether a derivation exists."
            }
            (Outcome::Stuck, _) => {
                "The program gets stuck: no step leads on from its last configuration."
            }
            (Outcome::Loops, _) => "The program loops: a configuration recurs.",
            (Outcome::Limit, _) => {
                "Only the beginning is shown: we do not know whether the program terminates."
            }
        };
        // One attempt among several says nothing of the others.
        let is_one_of_several = self.case.alternatives.as_ref().is_some_and(|own| own.count > 1);
        let sentence = match self.case.outcome() {
            Outcome::Limit if is_one_of_several => {
                "Only the beginning is shown: we do not know whether this sequence ends."
            }
            _ if is_one_of_several => &sentence.replace("The program", "This sequence"),
            _ => sentence,
        };
        wrap(&words(sentence), self.legend_measure, self.width)
    }

    pub fn sections(&self, allows_tables: bool) -> impl Iterator<Item = Section<'_, 'a, M>> {
        let heading = wrap(&case_heading(self.case), self.legend_measure, self.width);
        let states = self.state_legend(&self.names.states, allows_tables);
        let (line, mut lines) = (self.legend_measure.height(&[]), 0.0);
        let states_lead = states.clone().blocks().all(|own| {
            lines += own.height();
            line * lines <= LEADING_STATES * self.height
        });
        let prose = |lines, has_states: bool| {
            Section::Prose(Prose { lines, states: has_states.then(|| states.clone()) })
        };
        let before = prose(heading.into_iter().chain(self.phrase_legend()).collect(), states_lead);
        let after = prose(self.caption(), !states_lead);
        [Section::Part(Part::Size(self.measure)), before]
            .into_iter()
            .chain(self.chains().map(|own| Section::Part(Part::Chain(own))))
            .chain([Section::Pieces(self), after])
    }
}
