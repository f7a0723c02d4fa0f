//! Sets states as tables, with a column for each state and a row for each variable. When a table is
//! as wide as the line, another begins.
//!
//! ```text
//!   │ s₀  s₁  s₂
//! x │  3   3   2
//! y │      1   1
//! ```

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::block::{Block, TABLE_PADDING, TableCell};
use crate::base::sort::sort_by_key;
use crate::layout::content::NamedState;
use crate::layout::document::Document;
use crate::layout::measure::Measure;
use crate::layout::stencils::TermClass;
use crate::term::{Binding, Term, Terms};

/// With more variables than this, a table would be mostly unchanged values. The legend then
/// writes updates instead, as in `s₁ = s₀[y ↦ 1]`.
const MAX_TABLE_VARIABLES: usize = 8;

/// The room in points for the vertical line beside the variables.
const DIVIDER_WIDTH: f32 = 1.0;

/// Some states, divided into tables that each fit the line.
pub(in crate::layout) struct StateTables<'d, 'a, M> {
    pub document: &'d Document<'a, M>,
    states: &'d [NamedState],
    /// The variables, in the order of their rows.
    variables: Vec<Term>,
    /// The index of each table's first state, and then the number of states.
    bounds: Vec<usize>,
}

/// A cell of a table before it is printed.
#[derive(Clone, Copy)]
pub(in crate::layout) struct StateCell {
    /// A state, a variable or a value. It is `None` in the corner, and for a variable that is unset.
    pub term: Option<Term>,
    /// Whether it is a value that differs from the one in the state before.
    pub is_changed: bool,
}

impl StateCell {
    fn heading(term: Option<Term>) -> Self {
        Self { term, is_changed: false }
    }
}

/// The widths of cells so far, by the term's class and by whether it is in bold. Terms that differ only
/// in their digits share a class, and so a width.
type WidthCache = FxHashMap<(Option<TermClass>, bool), f32>;

impl<'d, 'a, M: Measure> StateTables<'d, 'a, M> {
    /// Divides the states into tables. `None` if they have too many variables, or if some state is too
    /// wide even for a table of its own.
    pub(super) fn new(document: &'d Document<'a, M>, states: &'d [NamedState]) -> Option<Self> {
        let variables = assigned_variables(&document.case.terms, states)?;
        let mut tables = Self { document, states, variables, bounds: Vec::new() };
        let mut widths = WidthCache::default();
        let headings_width = tables.column_width(tables.headings(), &mut widths);
        let room = document.width - headings_width - DIVIDER_WIDTH;
        // Starting as if a table were full makes the first state begin one.
        let mut used = f32::INFINITY;
        for state in 0..states.len() {
            let width = tables.column_width(tables.column(state), &mut widths);
            if width > room {
                return None;
            }
            used += width;
            if used > room {
                tables.bounds.push(state);
                used = width;
            }
        }
        tables.bounds.push(states.len());
        Some(tables)
    }

    /// How many tables there are.
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// How many rows each table has: one for the states' names, and one for each variable.
    pub(super) fn row_count(&self) -> usize {
        1 + self.variables.len()
    }

    /// The indices of the states in one table.
    pub fn states_in(&self, table: usize) -> Range<usize> {
        self.bounds[table]..self.bounds[table + 1]
    }

    /// The column of the state with this index: the state itself, and then its values.
    pub fn column(&self, index: usize) -> impl Iterator<Item = StateCell> {
        let terms = &self.document.case.terms;
        let NamedState { state, previous } = self.states[index];
        let values = self.variables.iter().map(move |&variable| {
            let value = terms.lookup(state, variable);
            let is_changed = index > 0 && value != terms.lookup(previous, variable);
            StateCell { term: value, is_changed }
        });
        [StateCell::heading(Some(state))].into_iter().chain(values)
    }

    /// The first column: an empty corner, and then the variables.
    fn headings(&self) -> impl Iterator<Item = StateCell> {
        [None].into_iter().chain(self.variables.iter().copied().map(Some)).map(StateCell::heading)
    }

    fn column_width(&self, cells: impl Iterator<Item = StateCell>, cache: &mut WidthCache) -> f32 {
        let document = self.document;
        let widths = cells.map(|cell| {
            let class = cell.term.map(|term| document.term_class(term));
            *cache.entry((class, cell.is_changed)).or_insert_with(|| {
                document.legend_measure.width(&self.print_cell(cell).tokens_bold_if_changed())
            })
        });
        widths.fold(0.0, f32::max) + 2.0 * TABLE_PADDING
    }

    /// Prints one table. Each state and value goes through `replace` first, column by column, which
    /// lets `layout/stencils/` put in other numbers, to find out where the digits go.
    pub fn print(&self, table: usize, mut replace: impl FnMut(Term) -> Term) -> Block<'a> {
        let mut rows: Vec<_> = self.headings().map(|cell| vec![self.print_cell(cell)]).collect();
        for state in self.states_in(table) {
            for (row, cell) in rows.iter_mut().zip(self.column(state)) {
                row.push(self.print_cell(StateCell { term: cell.term.map(&mut replace), ..cell }));
            }
        }
        Block::Table(rows)
    }

    fn print_cell(&self, StateCell { term, is_changed }: StateCell) -> TableCell<'a> {
        let tokens = term.map(|term| self.document.printer().term(term)).unwrap_or_default();
        TableCell { tokens, is_changed }
    }
}

/// The variables that the states set, in the order in which a state lists them. `None` if they are too
/// many for a table.
fn assigned_variables(terms: &Terms, states: &[NamedState]) -> Option<Vec<Term>> {
    let mut first_changes: Vec<Binding<'_>> = Vec::new();
    for change in states.iter().flat_map(|named| terms.changes(named.previous, named.state)) {
        if first_changes.iter().all(|earlier| earlier.variable != change.variable) {
            first_changes.push(change);
        }
        if first_changes.len() > MAX_TABLE_VARIABLES {
            return None;
        }
    }
    sort_by_key(&mut first_changes, |&change| terms.sort_key(change));
    Some(first_changes.into_iter().map(|change| change.variable).collect())
}
