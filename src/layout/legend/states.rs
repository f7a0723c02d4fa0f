//! The part of the legend that gives the values of the named states. It takes one of three forms:
//!
//! - tables, with a column for each state;
//! - updates, such as `s₁ = s₀[y ↦ 1]`, where tables are not allowed or would be much taller;
//! - one sentence that says how to read a name, where states are named by their values.
//!
//! A long run has very many states, so they are printed one block at a time.

use std::rc::Rc;

use super::block::{Block, table_height};
use super::definitions::equation;
use super::state_tables::StateTables;
use crate::layout::content::NamedState;
use crate::layout::document::Document;
use crate::layout::measure::{Line, MAX_CELLS_PER_LINE, Measure, pack, wrap};
use crate::notation::{Token, words};
use crate::term::{Symbol, Term};

/// Fewer states than this are always given as updates.
const MIN_STATES_IN_TABLES: usize = 3;

// Tables are easier to scan than updates, so they may be taller by this factor and these few lines.
const TABLE_HEIGHT_FACTOR: f32 = 1.5;
const TABLE_EXTRA_LINES: f32 = 3.0;

/// A legend of states whose form is chosen, but which is not printed yet.
pub(crate) struct StateLegend<'d, 'a, M> {
    document: &'d Document<'a, M>,
    states: &'d [NamedState],
    /// `None` unless the legend takes the form of tables.
    pub(in crate::layout) tables: Option<Rc<StateTables<'d, 'a, M>>>,
}

// Deriving this would demand that `M` be `Clone`.
impl<M> Clone for StateLegend<'_, '_, M> {
    fn clone(&self) -> Self {
        Self { tables: self.tables.clone(), ..*self }
    }
}

impl<'a, M: Measure> Document<'a, M> {
    /// Chooses the form of the legend for some of the document's states.
    pub fn state_legend<'d>(
        &'d self,
        states: &'d [NamedState],
        allows_tables: bool,
    ) -> StateLegend<'d, 'a, M> {
        let mut legend = StateLegend { document: self, states, tables: None };
        // An empty cell says that a variable is unset, which is not so in a run from an unknown state.
        if allows_tables
            && states.len() >= MIN_STATES_IN_TABLES
            && self.case.terms.unknown_state.is_none()
            && self.names.value_order.is_none()
            && let Some(tables) = StateTables::new(self, states)
            && legend.prefers(&tables)
        {
            legend.tables = Some(Rc::new(tables));
        }
        legend
    }
}

impl<'d, 'a, M: Measure> StateLegend<'d, 'a, M> {
    /// Prints the legend, each block only when it is asked for.
    pub fn blocks(self) -> Box<dyn Iterator<Item = Block<'a>> + 'd> {
        if let Some(variables) = &self.document.names.value_order {
            return Box::new(self.key_to_values(variables).into_iter().map(Block::Line));
        }
        match self.tables {
            Some(tables) => {
                Box::new((0..tables.count()).map(move |table| tables.print(table, |term| term)))
            }
            None => Box::new(self.updates().map(Block::Line)),
        }
    }

    pub fn has_tables(&self) -> bool {
        self.tables.is_some()
    }

    fn updates(&self) -> impl Iterator<Item = Line<'a>> + use<'d, 'a, M> {
        let document = self.document;
        let equations = self.states.iter().map(|&named| equation(document.define_as_update(named)));
        pack(equations, document.legend_measure, document.width)
    }

    /// Says which variables' values a subscript lists. If there are none, it defines the one state.
    fn key_to_values(&self, variables: &[Term]) -> Vec<Line<'a>> {
        let document = self.document;
        let key = if variables.is_empty() {
            document.state_definitions().flat_map(equation).collect()
        } else {
            let variables: Vec<_> =
                variables.iter().map(|&variable| document.printer().term(variable)).collect();
            let list = variables.join(&[Token::Symbol(Symbol::Comma), Token::Space][..]);
            [words("A state is named by its values of "), list].concat()
        };
        wrap(&key, document.legend_measure, document.width)
    }

    /// Whether the tables are not much taller than the updates would be.
    fn prefers(&self, tables: &StateTables<'_, '_, M>) -> bool {
        let height = tables.count() as f32 * table_height(tables.row_count());
        let beats_updates_of = |line_count: usize| {
            height <= TABLE_HEIGHT_FACTOR * line_count as f32 + TABLE_EXTRA_LINES
        };
        // The fewest lines that updates could take often settle it. If not, print only as many of
        // them as it takes to tell.
        beats_updates_of(self.states.len() / MAX_CELLS_PER_LINE)
            || (1..).zip(self.updates()).any(|(line_count, _)| beats_updates_of(line_count))
    }
}
