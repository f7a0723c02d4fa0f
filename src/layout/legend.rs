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
        let (measure, width) = (self.legend_measure, self.width);
        let phrases = self
            .phrase_definitions()
            .flat_map(|own| wrap(&equation(own), measure, width))
            .collect();
        let as_blocks =
            |lines: Vec<Line<'a>>| lines.into_iter().map(Block::Line).collect::<Vec<_>>();
        if let Some(order) = &self.names.value_order {
            return Legend {
                phrases,
                states: as_blocks(wrap(&self.value_key(order), measure, width)),
            };
        }
        let updates = as_blocks(pack(self.state_definitions().map(equation), measure, width));
        let height = |blocks: &[Block]| blocks.iter().map(Block::height).sum::<f32>();
        // In a table, a blank would say that a variable is unset.
        let tables = (allows_tables
            && self.names.states.len() > 2
            && self.case.terms.unknown_state.is_none())
        .then(|| self.tables())
        .flatten();
        let tables =
            tables.filter(|tables| height(tables) <= TABLE_ALLOWANCE * height(&updates) + 3.0);
        Legend { phrases, states: tables.unwrap_or(updates) }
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
    fn tables(&self) -> Option<Vec<Block<'a>>> {
        let (terms, printer) = (&self.case.terms, self.printer());
        let mut variables = Vec::new();
        for cell in
            self.names.states.iter().flat_map(|&(state, before)| terms.changes(before, state))
        {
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
            let widths = column.iter().map(|own| match own.is_changed {
                true => self.legend_measure.width(&own.tokens.iter().map(bold).collect::<Vec<_>>()),
                false => self.legend_measure.width(&own.tokens),
            });
            widths.fold(0.0, f32::max) + 2.0 * TABLE_PADDING
        };
        let headings =
            [None].into_iter().chain(variables.iter().map(|&(_, variable)| Some(variable)));
        let headings: Vec<_> = headings.map(|variable| cell(variable, false)).collect();
        // One point is left for the rule beside the headings.
        let room = self.width - column_width(&headings) - 1.0;
        let (mut tables, mut used): (Vec<Vec<Vec<TableCell>>>, f32) = (Vec::new(), f32::INFINITY);
        for (index, &(state, before)) in self.names.states.iter().enumerate() {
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

/// A token as wide as it is when marked as changed.
fn bold<'a>(token: &Token<'a>) -> Token<'a> {
    match token {
        Token::Number(text) | Token::Variable(text) => Token::Constant(text.clone()),
        other => other.clone(),
    }
}
