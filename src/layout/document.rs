//! A laid-out case. Its pieces become tokens one at a time, so output can be streamed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chain::Link;
use super::geometry::{Arrangement, Extent, Shape};
use super::names::NameTable;
use super::rows::{Content, Mark, Rows};
use super::wrap::pack;
use super::{Choices, Figure, FigureNode, Measure, Origin, Trees};
use crate::course::Condition;
use crate::diagnostic::{Diagnostic, grouped};
use crate::engine::{Case, Kind, NodeId, Outcome};
use crate::notation::{Formula, Name, Printer, Spelling, Subscript, Token, words};
use crate::term::Symbol;

/// The share of the line that a program may take in the name of a piece.
const TITLE_SHARE: f32 = 0.2;

pub(crate) struct Document<'a, M> {
    pub case: &'a Case<'a>,
    pub choices: Choices,
    pub rows: Rows,
    pub links: Vec<Link>,
    pub names: NameTable,
    pub(super) piece_letter: Rc<str>,
    /// The first row of each piece, in reading order.
    pub(super) pieces: Vec<usize>,
    pub(super) titles: Vec<Title>,
    /// The size of the judgements.
    pub measure: &'a M,
    pub legend_measure: &'a M,
    pub width: f32,
    pub height: f32,
    pub warnings: Vec<Diagnostic>,
}

/// What a piece is called.
#[derive(Clone, Copy)]
pub(super) enum Title {
    /// The main piece of the root with this index.
    Root(usize),
    /// Its number among the pieces, or among those named by the same program if there are several.
    Part(Option<usize>),
}

/// What a piece spends its spare room on.
#[derive(Clone, Copy)]
struct Comforts {
    conditions_beside: bool,
    /// A reference to another piece stands on that piece's conclusion.
    cites_conclusions: bool,
}

/// "⋮ loops"
pub(super) fn open_mark<'a>(outcome: Outcome) -> Vec<Token<'a>> {
    match outcome {
        Outcome::Stuck => words("stuck"),
        Outcome::Loops => dots_and("loops"),
        _ => dots_and("unfinished"),
    }
}

fn dots_and<'a>(prose: &str) -> Vec<Token<'a>> {
    [vec![Token::Symbol(Symbol::Dots), Token::Space], words(prose)].concat()
}

impl<'a, M> Document<'a, M> {
    pub fn printer(&self) -> Printer<'a, '_> {
        let printer = Printer::new(self.case.course, &self.case.terms, &self.names.all);
        if self.case.is_sheet { printer.with_blanks() } else { printer }
    }

    pub fn formula(&self, row: usize) -> Formula<'a> {
        match self.rows.content(row) {
            Content::Inference(node) | Content::Claim(node) => {
                self.printer().conclusion(self.case, node)
            }
            Content::Test(node, formula) => self.printer().at(self.case, node).term(formula).into(),
            Content::Mark(Mark::Cut) => vec![Token::Symbol(Symbol::Dots)].into(),
            Content::Mark(Mark::Iterations(count)) => {
                dots_and(&format!("{} iterations", grouped(count as u64))).into()
            }
            Content::Mark(Mark::Open(outcome)) => open_mark(outcome).into(),
        }
    }

    /// What is wrong with a step of an answer, and what should stand there.
    pub fn fault(&self, node: NodeId) -> Option<Vec<Token<'a>>> {
        let (message, expected) = self.case.annotation(node)?.fault.as_ref()?;
        let (heading, rest) = message.split_once(' ')?;
        let expected =
            expected.map(|own| [words("; expected "), self.printer().term(own)].concat());
        Some(
            [
                vec![Token::Constant(heading.to_owned().into()), Token::Space],
                words(rest),
                expected.unwrap_or_default(),
            ]
            .concat(),
        )
    }

    /// The rule's label, or a question mark while the rule is undecided.
    pub fn rule_label(&self, row: usize) -> Option<Token<'a>> {
        let Content::Inference(node) = self.rows.content(row) else { return None };
        let label = self
            .case
            .rule(node)
            .map_or(Some(Token::Symbol(self.printer().unknown)), |rule| self.printer().label(rule));
        label.filter(|_| self.choices.labels)
    }
}

impl<'a, M: Measure> Document<'a, M> {
    fn is_drawn(&self) -> bool {
        self.measure.geometry().arrangement.is_drawn()
    }

    /// The course's word for a piece that is named by its program.
    pub(super) fn piece_word(&self) -> Option<&'a str> {
        self.case
            .course
            .notation
            .piece_word
            .as_deref()
            .filter(|_| self.choices.lemmas && self.is_drawn())
    }

    /// The side conditions that belong beside the row's bar.
    fn beside(&self, row: usize) -> impl Iterator<Item = &'a Condition> {
        let node = Some(self.rows.content(row))
            .filter(|own| self.choices.conditions && matches!(own, Content::Inference(_)));
        let conditions =
            node.and_then(Content::node).into_iter().flat_map(|node| self.case.conditions(node));
        conditions.filter(|own| !(self.is_drawn() && own.position.is_above()))
    }

    pub(super) fn has_note(&self, row: usize) -> bool {
        self.beside(row).next().is_some() || self.has_fault(row)
    }

    pub fn has_fault(&self, row: usize) -> bool {
        self.rows
            .content(row)
            .node()
            .and_then(|node| self.case.annotation(node))
            .is_some_and(|own| own.fault.is_some())
    }

    pub fn conditions(&self, row: usize) -> Vec<Token<'a>> {
        let Some(node) = self.rows.content(row).node() else { return Vec::new() };
        if let Some(fault) = self.fault(node) {
            return fault;
        }
        self.printer()
            .at(self.case, node)
            .conditions(self.beside(row), self.printer().condition_words())
    }

    /// `T₃`, or `Lemma f := 1`.
    fn reference(&self, row: usize, number: Option<usize>) -> Vec<Token<'a>> {
        let (Some(word), Some(node)) = (self.piece_word(), self.rows.content(row).node()) else {
            return vec![Token::Name(Name::new(
                self.piece_letter.clone(),
                number.map_or(Subscript::None, Subscript::Index),
            ))];
        };
        let mut program = self.printer().term(self.case.subject(node));
        let fits =
            |length: usize| self.measure.width(&program[..length]) <= TITLE_SHARE * self.width;
        let longest = (1..=program.len()).take_while(|&length| fits(length)).last().unwrap_or(0);
        let closed = self
            .case
            .terms
            .form(self.case.subject(node))
            .filter(|&form| self.case.course.signature.form(form).is_between_words());
        if longest < program.len()
            && closed.is_some()
            && !self.names.all.contains_key(&self.case.subject(node))
        {
            program.splice(1..program.len() - 1, [Token::Symbol(Symbol::Ellipsis)]);
        } else if longest < program.len() {
            let ends_statement = |token: &Token| matches!(token, Token::Symbol(Symbol::Semicolon));
            program.truncate(
                program[..longest].iter().rposition(ends_statement).map_or(longest, |own| own + 1),
            );
            let count = |symbol| {
                program
                    .iter()
                    .filter(|own| matches!(own, Token::Symbol(found) if *found == symbol))
                    .count()
            };
            let open = count(Symbol::OpenRound).saturating_sub(count(Symbol::CloseRound));
            program.push(Token::Symbol(Symbol::Ellipsis));
            program.extend(std::iter::repeat_n(Token::Symbol(Symbol::CloseRound), open));
        }
        let number = number.map(|own| [vec![Token::Space], in_brackets(own)].concat());
        [vec![Token::Text(word.into()), Token::Space], program, number.unwrap_or_default()].concat()
    }

    /// Names the pieces, once they are known.
    pub(super) fn with_titles(mut self) -> Self {
        let key =
            |row| self.piece_word().map(|_| Spelling::Unicode.spell(&self.reference(row, None)));
        let mut roots = self.rows.roots().enumerate().peekable();
        let mut counts: FxHashMap<Option<String>, usize> = FxHashMap::default();
        let mut title = |&row: &usize| match roots.next_if(|&(_, root)| root == row) {
            Some((index, _)) => Title::Root(index),
            None => Title::Part(Some(
                *counts.entry(key(row)).and_modify(|count| *count += 1).or_insert(1),
            )),
        };
        let mut titles: Vec<_> = self.pieces.iter().map(&mut title).collect();
        for (title, &row) in titles.iter_mut().zip(&self.pieces) {
            if matches!(title, Title::Part(_))
                && key(row).is_some_and(|own| counts[&Some(own)] == 1)
            {
                *title = Title::Part(None);
            }
        }
        drop(roots);
        self.titles = titles;
        self
    }

    fn title(&self, piece: usize) -> Vec<Token<'a>> {
        match (self.titles[piece], self.choices.trees) {
            (Title::Part(number), _) => self.reference(self.pieces[piece], number),
            (Title::Root(_), _) if self.case.kind != Kind::Sequence => Vec::new(),
            (_, Trees::Only(index)) | (Title::Root(index), _) => {
                words(&format!("Step {}", index + 1))
            }
        }
    }

    fn row_node(&self, row: usize, remark: Vec<Token<'a>>) -> FigureNode<'a> {
        let node = FigureNode::bare(self.formula(row), self.measure);
        match self.rows.content(row) {
            Content::Inference(_) => node.under_bar(self.rule_label(row), remark, self.measure),
            _ => node,
        }
    }

    /// `(1)`, and for a faulty step a word that catches the eye.
    fn note_mark(&self, row: usize, number: usize) -> Vec<Token<'a>> {
        let heading = self
            .rows
            .content(row)
            .node()
            .and_then(|node| self.fault(node))
            .into_iter()
            .flat_map(|own| own.into_iter().take(2));
        heading.chain(in_brackets(number)).collect()
    }

    /// A row at its narrowest: with the number of a note for its side conditions.
    pub(super) fn extent(&self, row: usize) -> Extent {
        self.row_node(row, if self.has_note(row) { self.note_mark(row, 1) } else { Vec::new() })
            .extent
    }

    pub(super) fn reference_extent(&self, row: usize, number: usize) -> Extent {
        FigureNode::bare(self.reference(row, Some(number)), self.measure).extent
    }

    /// Whether a piece fits that was measured with one digit for each of its `notes`.
    pub(super) fn fits(&self, shape: Shape, notes: usize) -> bool {
        let geometry = self.measure.geometry();
        let longer_numbers = match notes {
            10.. if geometry.arrangement != Arrangement::Separate => {
                let growth = self.measure.label_width(&in_brackets(notes))
                    - self.measure.label_width(&in_brackets(1));
                (notes - 9) as f32 * growth
            }
            _ => 0.0,
        };
        shape.width + longer_numbers + geometry.margin <= self.width
            && shape.height <= self.height
            && shape.depth <= geometry.max_depth
    }

    pub fn figures(&self) -> impl Iterator<Item = Figure<'a>> {
        (0..self.pieces.len()).map(|index| self.figure(index))
    }

    fn figure(&self, index: usize) -> Figure<'a> {
        let plain = Comforts { conditions_beside: false, cites_conclusions: self.choices.cites };
        let (mut has_notes, mut pending) = (false, vec![self.pieces[index]]);
        while let Some(row) = pending.pop().filter(|_| !has_notes) {
            has_notes = self.has_note(row);
            pending
                .extend(self.rows.above(row).filter(|own| self.pieces.binary_search(own).is_err()));
        }
        let next_piece = self.pieces.get(index + 1);
        let can_cite = next_piece.is_some_and(|&row| row < self.rows.end(self.pieces[index]))
            && self.is_drawn()
            && self.piece_word().is_none();
        let roomier = [(true, true), (true, false), (false, true)]
            .into_iter()
            .filter(|&(beside, cites)| {
                (!beside
                    || has_notes && self.measure.geometry().arrangement != Arrangement::Indented)
                    && if self.choices.cites { cites } else { !cites || can_cite }
            })
            .map(|(conditions_beside, cites_conclusions)| {
                self.figure_with(index, Comforts { conditions_beside, cites_conclusions })
            })
            .find(|figure| self.fits(figure.shape, 0));
        roomier.unwrap_or_else(|| self.figure_with(index, plain))
    }

    fn figure_with(&self, index: usize, comforts: Comforts) -> Figure<'a> {
        let (mut nodes, mut notes) = (Vec::new(), Vec::new());
        let mut pending = vec![(self.pieces[index], 0)];
        while let Some((row, depth)) = pending.pop() {
            if let (Ok(other), 1..) = (self.pieces.binary_search(&row), depth) {
                let cited = comforts
                    .cites_conclusions
                    .then(|| FigureNode::bare(self.formula(row), self.measure));
                let origin = self.rows.content(row).node().map_or(Origin::Other, Origin::Cited);
                nodes.extend(cited.map(|node| FigureNode { premises: 1, depth, origin, ..node }));
                let depth = depth + usize::from(comforts.cites_conclusions);
                nodes.push(FigureNode {
                    depth,
                    origin: Origin::Reference(other),
                    ..FigureNode::bare(self.title(other), self.measure)
                });
                continue;
            }
            let mut remark = self.conditions(row);
            let has_note = !remark.is_empty() && !comforts.conditions_beside;
            if has_note {
                let number = notes.len() + 1;
                notes.push(
                    [
                        in_brackets(number),
                        vec![Token::Space],
                        std::mem::replace(&mut remark, self.note_mark(row, number)),
                    ]
                    .concat(),
                );
            }
            let first = pending.len();
            pending.extend(self.rows.above(row).map(|premise| (premise, depth + 1)));
            pending[first..].reverse();
            nodes.push(FigureNode {
                premises: pending.len() - first,
                depth,
                origin: self.rows.content(row).node().map_or(Origin::Other, Origin::Step),
                has_note,
                ..self.row_node(row, remark)
            });
        }
        Figure::new(
            self.title(index),
            nodes,
            pack(notes.into_iter(), self.measure, self.width),
            self.measure,
        )
    }
}

/// `(1)`
pub(super) fn in_brackets<'a>(number: usize) -> Vec<Token<'a>> {
    vec![
        Token::Symbol(Symbol::OpenRound),
        Token::Number(number.to_string().into()),
        Token::Symbol(Symbol::CloseRound),
    ]
}
