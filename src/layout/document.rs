//! A laid-out case. Its pieces become tokens one at a time, so output can be streamed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, grouped};
use crate::course::Condition;
use crate::course::{Formula, Printer};
use crate::derivation::{Case, CaseKind, NodeId, Outcome};
use crate::layout::content::links::Link;
use crate::layout::content::rows::{Content, Mark, Rows};
use crate::layout::measure::geometry::{Arrangement, Extent, Shape};
use crate::layout::names::states::NameTable;
use crate::layout::stencils::row_classes::Looks;
use crate::layout::{Choices, FigureNode, Measure, Trees};
use crate::notation::{Name, Spelling, Subscript, Token, words};
use crate::term::{Symbol, Term};

/// The share of the line that a program may take in the name of a piece.
const TITLE_SHARE: f32 = 0.2;

pub(crate) struct Document<'a, M> {
    pub case: &'a Case<'a>,
    pub choices: Choices,
    pub rows: Rows,
    pub links: Vec<Link>,
    pub names: NameTable,
    pub(super) looks: Looks,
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

    /// The values that a row shows.
    pub(super) fn slots(&self, row: usize) -> &'a [Term] {
        self.rows.content(row).instance().map_or(&[], |(node, _)| self.case.kept_slots(node))
    }

    fn printer_with<'s>(&'s self, node: NodeId, slots: &'s [Term]) -> Printer<'a, 's> {
        self.case.rule(node).map_or(self.printer(), |rule| self.printer().with(rule, slots))
    }

    pub fn formula(&self, row: usize) -> Formula<'a> {
        self.formula_with(row, self.slots(row))
    }

    pub(super) fn formula_with(&self, row: usize, slots: &[Term]) -> Formula<'a> {
        match self.rows.content(row) {
            Content::Inference(node) | Content::Claim(node) => {
                let arguments = &slots[..self.case.arguments(node).len()];
                self.printer().judgement(self.case.tree.judgement(node), arguments)
            }
            test @ Content::Test(node, _) => {
                let formula = test.test(self.case).unwrap_or(Term::UNKNOWN);
                self.printer_with(node, slots).term(formula).into()
            }
            Content::Mark(Mark::Cut) => vec![Token::Symbol(Symbol::Dots)].into(),
            Content::Mark(Mark::Iterations(count)) => {
                dots_and(&format!("{} iterations", grouped(count.into()))).into()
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
    pub(super) fn is_drawn(&self) -> bool {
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
        self.conditions_with(row, self.slots(row))
    }

    pub(super) fn conditions_with(&self, row: usize, slots: &[Term]) -> Vec<Token<'a>> {
        let Some(node) = self.rows.content(row).node() else { return Vec::new() };
        if let Some(fault) = self.fault(node) {
            return fault;
        }
        self.printer_with(node, slots)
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
            && !self.names.all.contains(self.case.subject(node))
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

    /// With `stand_in`, if given, in place of its number.
    pub(super) fn title(&self, piece: usize, stand_in: Option<usize>) -> Vec<Token<'a>> {
        match (self.titles[piece], self.choices.trees) {
            (Title::Part(number), _) => self.reference(self.pieces[piece], stand_in.or(number)),
            (Title::Root(_), _) if self.case.kind != CaseKind::Sequence => Vec::new(),
            (_, Trees::Only(index)) | (Title::Root(index), _) => {
                words(&format!("Step {}", index + 1))
            }
        }
    }

    /// Adds the row's bar and label, if it has them.
    pub(super) fn with_bar(
        &self,
        row: usize,
        node: FigureNode<'a>,
        remark: Vec<Token<'a>>,
    ) -> FigureNode<'a> {
        match self.rows.content(row) {
            Content::Inference(_) => node.under_bar(self.rule_label(row), remark, self.measure),
            _ => node,
        }
    }

    /// `(1)`, and for a faulty step a word that catches the eye.
    pub(super) fn note_mark(&self, row: usize, number: usize) -> Vec<Token<'a>> {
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
        let remark = if self.has_note(row) { self.note_mark(row, 1) } else { Vec::new() };
        self.with_bar(row, FigureNode::bare(self.formula(row), self.measure), remark).extent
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
}

/// `(1)`
pub(super) fn in_brackets<'a>(number: usize) -> Vec<Token<'a>> {
    vec![
        Token::Symbol(Symbol::OpenRound),
        Token::Number(number.to_string().into()),
        Token::Symbol(Symbol::CloseRound),
    ]
}
