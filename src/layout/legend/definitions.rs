//! What each name stands for, and the lines and tables that say so.

use crate::layout::measure::wrap::{Line, pack, wrap};
use crate::layout::{Document, Measure};
use crate::notation::Token;
use crate::term::{Symbol, Term};

/// On each side of a table's cell.
pub(crate) const TABLE_PADDING: f32 = 4.0;

pub(crate) enum Block<'a> {
    Line(Line<'a>),
    /// The states' names, then a row for each variable.
    Table(Vec<Vec<TableCell<'a>>>),
}

#[derive(Clone, Default)]
pub(crate) struct TableCell<'a> {
    pub tokens: Vec<Token<'a>>,
    pub is_changed: bool,
}

impl<'a> TableCell<'a> {
    /// The tokens, in bold if the value has changed.
    pub fn marked(&self) -> Vec<Token<'a>> {
        let marked = |token: &Token<'a>| match token {
            Token::Number(text) | Token::Variable(text) if self.is_changed => {
                Token::Constant(text.clone())
            }
            other => other.clone(),
        };
        self.tokens.iter().map(marked).collect()
    }
}

impl<'a> Block<'a> {
    pub fn as_line(&self) -> Option<&Line<'a>> {
        match self {
            Self::Line(line) => Some(line),
            Self::Table(_) => None,
        }
    }

    /// In lines of text.
    pub fn height(&self) -> f32 {
        match self {
            Self::Line(_) => 1.0,
            Self::Table(rows) => table_height(rows.len()),
        }
    }
}

/// In lines of text.
pub(in crate::layout) fn table_height(rows: usize) -> f32 {
    rows as f32 + 0.5
}

/// A name and what it stands for.
pub(crate) type Definition<'a> = (Vec<Token<'a>>, Vec<Token<'a>>);

pub(in crate::layout) fn equation<'a>((name, value): Definition<'a>) -> Vec<Token<'a>> {
    [name, vec![Token::Space, Token::Symbol(Symbol::Equal), Token::Space], value].concat()
}

impl<'a, M: Measure> Document<'a, M> {
    pub fn phrase_definitions(&self) -> impl Iterator<Item = Definition<'a>> {
        self.names
            .phrases
            .iter()
            .map(|&term| (self.printer().term(term), self.printer().definition(term)))
    }

    /// Each state as an update of the one before it.
    pub fn state_definitions(&self) -> impl Iterator<Item = Definition<'a>> {
        let printer = self.printer();
        self.names
            .states
            .iter()
            .map(move |&(state, before)| (printer.term(state), printer.update(before, state)))
    }

    pub fn phrase_legend(&self) -> impl Iterator<Item = Line<'a>> {
        self.phrase_definitions()
            .flat_map(|own| wrap(&equation(own), self.legend_measure, self.width))
    }

    /// The definition of one entry of the glossary. A state is given in full if it has few variables.
    pub fn explanation(&self, entry: usize, most_variables: usize, width: f32) -> Vec<Line<'a>> {
        let (printer, names) = (self.printer(), &self.names);
        let definition = match entry.checked_sub(names.phrases.len()).map(|own| names.states[own]) {
            Some((state, before)) if self.case.terms.bindings(state).len() > most_variables => {
                (printer.term(state), printer.update(before, state))
            }
            state => {
                let term = state.map_or_else(|| names.phrases[entry], |(own, _)| own);
                (printer.term(term), printer.definition(term))
            }
        };
        wrap(&equation(definition), self.legend_measure, width)
    }

    /// The definitions of some phrases, side by side where they are short.
    pub(in crate::layout) fn packed_phrases(&self, phrases: &[Term]) -> Vec<Line<'a>> {
        let printer = self.printer();
        let equations =
            phrases.iter().map(|&own| equation((printer.term(own), printer.definition(own))));
        pack(equations, self.legend_measure, self.width).collect()
    }
}
