//! What each name stands for: phrases as equations, states as a table or as updates.

use super::wrap::{Line, pack, wrap};
use super::{Document, Measure};
use crate::notation::{Token, words};
use crate::term::{Symbol, Term};

/// On each side of a table's cell.
pub(crate) const TABLE_PADDING: f32 = 4.0;

/// With more variables, a table is mostly unchanged values.
const MAX_TABLE_VARIABLES: usize = 8;

/// A table is easier to scan than updates, so it may be this much taller.
const TABLE_ALLOWANCE: f32 = 1.5;

pub(crate) struct Legend<'a> {
    pub phrases: Vec<Line<'a>>,
    pub states: Vec<Block<'a>>,
}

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
            Self::Table(rows) => rows.len() as f32 + 0.5,
        }
    }
}

/// A name and what it stands for.
pub(crate) type Definition<'a> = (Vec<Token<'a>>, Vec<Token<'a>>);

fn equation<'a>((name, value): Definition<'a>) -> Vec<Token<'a>> {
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

    pub fn legend(&self, allows_tables: bool) -> Legend<'a> {
        let wrapped = |own| wrap(&equation(own), self.legend_measure, self.width);
        let phrases = self.phrase_definitions().flat_map(wrapped).collect();
        Legend { phrases, states: self.state_legend(&self.names.states, allows_tables) }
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
    pub(super) fn packed_phrases(&self, phrases: &[Term]) -> Vec<Line<'a>> {
        let printer = self.printer();
        let equations =
            phrases.iter().map(|&own| equation((printer.term(own), printer.definition(own))));
        pack(equations, self.legend_measure, self.width)
    }

    /// The values of some states, each given with the one before it.
    pub(super) fn state_legend(
        &self,
        states: &[(Term, Term)],
        allows_tables: bool,
    ) -> Vec<Block<'a>> {
        let (measure, width, printer) = (self.legend_measure, self.width, self.printer());
        let as_blocks =
            |lines: Vec<Line<'a>>| lines.into_iter().map(Block::Line).collect::<Vec<_>>();
        if let Some(order) = &self.names.value_order {
            return as_blocks(wrap(&self.value_key(order), measure, width));
        }
        let update = |&(state, before): &(Term, Term)| {
            equation((printer.term(state), printer.update(before, state)))
        };
        let updates = as_blocks(pack(states.iter().map(update), measure, width));
        let height = |blocks: &[Block]| blocks.iter().map(Block::height).sum::<f32>();
        // In a table, a blank would say that a variable is unset.
        let tables = (allows_tables && states.len() > 2 && self.case.terms.unknown_state.is_none())
            .then(|| self.tables(states))
            .flatten();
        tables
            .filter(|tables| height(tables) <= TABLE_ALLOWANCE * height(&updates) + 3.0)
            .unwrap_or(updates)
    }

    fn value_key(&self, order: &[Term]) -> Vec<Token<'a>> {
        let separator = [Token::Symbol(Symbol::Comma), Token::Space];
        let variables: Vec<_> =
            order.iter().map(|&variable| self.printer().term(variable)).collect();
        if variables.is_empty() {
            return self.state_definitions().flat_map(equation).collect();
        }
        [
            words("A state is named by its values of"),
            vec![Token::Space],
            variables.join(&separator[..]),
        ]
        .concat()
    }

    /// One table for each run of states that fits the line; `None` if some state fits none.
    fn tables(&self, states: &[(Term, Term)]) -> Option<Vec<Block<'a>>> {
        let (terms, printer) = (&self.case.terms, self.printer());
        let mut variables = Vec::new();
        for cell in states.iter().flat_map(|&(state, before)| terms.changes(before, state)) {
            if let Err(position) = variables
                .binary_search_by(|(order, _): &(_, Term)| Ord::cmp(order, &terms.order(cell)))
            {
                variables.insert(position, (terms.order(cell), cell.variable));
            }
            if variables.len() > MAX_TABLE_VARIABLES {
                return None;
            }
        }
        let cell = |term: Option<Term>, is_changed| TableCell {
            tokens: term.map(|own| printer.term(own)).unwrap_or_default(),
            is_changed,
        };
        let column_width = |column: &[TableCell<'a>]| {
            let widths = column.iter().map(|own| self.legend_measure.width(&own.marked()));
            widths.fold(0.0, f32::max) + 2.0 * TABLE_PADDING
        };
        let headings =
            [None].into_iter().chain(variables.iter().map(|&(_, variable)| Some(variable)));
        let headings: Vec<_> = headings.map(|variable| cell(variable, false)).collect();
        // One point is left for the rule beside the headings.
        let room = self.width - column_width(&headings) - 1.0;
        let (mut tables, mut used): (Vec<Vec<Vec<TableCell>>>, f32) = (Vec::new(), f32::INFINITY);
        for (index, &(state, before)) in states.iter().enumerate() {
            let values = variables.iter().map(|&(_, variable)| {
                let value = terms.lookup(state, variable);
                cell(value, index > 0 && value != terms.lookup(before, variable))
            });
            let column: Vec<_> = [cell(Some(state), false)].into_iter().chain(values).collect();
            let own = Some(column_width(&column)).filter(|&own| own <= room)?;
            used += own;
            if used > room {
                tables.push(headings.iter().map(|heading| vec![heading.clone()]).collect());
                used = own;
            }
            tables.last_mut()?.iter_mut().zip(column).for_each(|(row, own)| row.push(own));
        }
        Some(tables.into_iter().map(Block::Table).collect())
    }
}
