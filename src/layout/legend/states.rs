//! The values of named states, as tables or as updates. They become tokens one block at a time.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::layout::legend::definitions::{equation, table_height};
use crate::layout::measure::wrap::{Line, MAX_COLUMNS, pack, wrap};
use crate::layout::stencils::stencil::{Outline, Stencils};
use crate::layout::{Block, Document, Measure, TABLE_PADDING, TableCell};
use crate::notation::{Token, words};
use crate::term::{Cell, Symbol, Term};

/// With more variables, a table is mostly unchanged values.
const MAX_TABLE_VARIABLES: usize = 8;

/// A table is easier to scan than updates, so it may be this much taller.
const TABLE_ALLOWANCE: f32 = 1.5;

pub(crate) struct StateLegend<'d, 'a, M> {
    document: &'d Document<'a, M>,
    /// Each with the one before it.
    states: &'d [(Term, Term)],
    tables: Option<Rc<Tables>>,
}

struct Tables {
    variables: Vec<Term>,
    /// The index of each table's first state, and then the number of states.
    bounds: Vec<usize>,
}

impl Tables {
    fn states(&self, table: usize) -> Range<usize> {
        self.bounds[table - 1]..self.bounds[table]
    }
}

impl<M> Clone for StateLegend<'_, '_, M> {
    fn clone(&self) -> Self {
        Self { tables: self.tables.clone(), ..*self }
    }
}

impl<'a, M: Measure> Document<'a, M> {
    pub fn state_legend<'d>(
        &'d self,
        states: &'d [(Term, Term)],
        allows_tables: bool,
    ) -> StateLegend<'d, 'a, M> {
        let legend = StateLegend { document: self, states, tables: None };
        // In a table, a blank would say that a variable is unset.
        let allows_tables = allows_tables
            && states.len() > 2
            && self.case.terms.unknown_state.is_none()
            && self.names.value_order.is_none();
        let tables = allows_tables.then(|| legend.tables()).flatten();
        StateLegend { tables: tables.filter(|own| legend.prefers(own)).map(Rc::new), ..legend }
    }
}

impl<'d, 'a, M: Measure> StateLegend<'d, 'a, M> {
    pub fn blocks(self) -> Box<dyn Iterator<Item = Block<'a>> + 'd> {
        match (&self.document.names.value_order, self.tables.clone()) {
            (Some(order), _) => Box::new(self.value_key(order).into_iter().map(Block::Line)),
            (_, None) => Box::new(self.updates().map(Block::Line)),
            (_, Some(tables)) => Box::new(
                (1..tables.bounds.len()).map(move |index| self.table(&tables, index, |own| own)),
            ),
        }
    }

    pub fn has_tables(&self) -> bool {
        self.tables.is_some()
    }

    /// Hands `take` what `write` makes of each table, which must not depend on its digits' values.
    pub fn write_tables<T, E>(
        &self,
        write: impl Fn(&Block<'a>) -> Result<(String, T), E>,
        mut take: impl FnMut(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let (document, Some(tables)) = (self.document, &self.tables) else { return Ok(()) };
        let (mut stencils, mut outline) = (Stencils::new(), Outline::default());
        let look = |term| document.looks.of_term(document, term);
        for index in 1..tables.bounds.len() {
            outline.clear();
            for (term, is_changed) in
                tables.states(index).flat_map(|own| self.column(&tables.variables, own))
            {
                let own = look(term.unwrap_or(Term::UNKNOWN));
                outline.kind.push(own.0 << 1 | u64::from(is_changed));
                outline.numbers.extend(
                    term.filter(|_| own.varies()).and_then(|own| document.names.number(own)),
                );
            }
            let written = |numbers: Option<&[usize]>| {
                let mut numbers = numbers.unwrap_or_default().iter();
                write(&self.table(tables, index, |term| {
                    let number = look(term).varies().then(|| numbers.next()).flatten();
                    number.map_or(term, |&own| term.with_digits(own as u32))
                }))
            };
            // A stand-in might be a number with a name.
            stencils.write(
                (!document.looks.names_numbers).then_some(&outline),
                written,
                &mut take,
            )?;
        }
        Ok(())
    }

    fn updates(&self) -> impl Iterator<Item = Line<'a>> + use<'d, 'a, M> {
        let printer = self.document.printer();
        let update = move |&(state, before): &(Term, Term)| {
            equation((printer.term(state), printer.update(before, state)))
        };
        pack(self.states.iter().map(update), self.document.legend_measure, self.document.width)
    }

    fn value_key(&self, order: &[Term]) -> Vec<Line<'a>> {
        let document = self.document;
        let separator = [Token::Symbol(Symbol::Comma), Token::Space];
        let variables: Vec<_> = order.iter().map(|&own| document.printer().term(own)).collect();
        let key = match variables.is_empty() {
            true => document.state_definitions().flat_map(equation).collect(),
            false => [words("A state is named by its values of "), variables.join(&separator[..])]
                .concat(),
        };
        wrap(&key, document.legend_measure, document.width)
    }

    fn prefers(&self, tables: &Tables) -> bool {
        let height = (tables.bounds.len() - 1) as f32 * table_height(1 + tables.variables.len());
        let is_enough = |lines: usize| height <= TABLE_ALLOWANCE * lines as f32 + 3.0;
        is_enough(self.states.len() / MAX_COLUMNS)
            || (1..).zip(self.updates()).any(|(lines, _)| is_enough(lines))
    }

    /// One table for each run of states that fits the line; `None` if some state fits none.
    fn tables(&self) -> Option<Tables> {
        let (document, variables) = (self.document, self.variables()?);
        let mut widths = FxHashMap::default();
        let mut width = |column: &mut dyn Iterator<Item = (Option<Term>, bool)>| {
            let widths = column.map(|(term, is_changed)| {
                let look = term.map(|own| document.looks.of_term(document, own));
                *widths.entry((look, is_changed)).or_insert_with(|| {
                    document.legend_measure.width(&self.cell((term, is_changed)).marked())
                })
            });
            widths.fold(0.0, f32::max) + 2.0 * TABLE_PADDING
        };
        // One point is left for the rule beside the headings.
        let room = document.width - width(&mut headings(&variables)) - 1.0;
        let (mut bounds, mut used) = (Vec::new(), f32::INFINITY);
        for index in 0..self.states.len() {
            let own =
                Some(width(&mut self.column(&variables, index))).filter(|&own| own <= room)?;
            used += own;
            if used > room {
                bounds.push(index);
                used = own;
            }
        }
        bounds.push(self.states.len());
        Some(Tables { variables, bounds })
    }

    /// Those that the states set, in order; `None` if they are too many for a table.
    fn variables(&self) -> Option<Vec<Term>> {
        let (terms, mut cells) = (&self.document.case.terms, Vec::new());
        for cell in self.states.iter().flat_map(|&(state, before)| terms.changes(before, state)) {
            if cells.iter().all(|own: &Cell<'_>| own.variable != cell.variable) {
                cells.push(cell);
            }
            if cells.len() > MAX_TABLE_VARIABLES {
                return None;
            }
        }
        cells.sort_by_cached_key(|&own| terms.order(own));
        Some(cells.into_iter().map(|own| own.variable).collect())
    }

    /// A state and its values, each with whether it has changed.
    fn column(
        &self,
        variables: &[Term],
        index: usize,
    ) -> impl Iterator<Item = (Option<Term>, bool)> {
        let (terms, (state, before)) = (&self.document.case.terms, self.states[index]);
        let values = variables.iter().map(move |&variable| {
            let value = terms.lookup(state, variable);
            (value, index > 0 && value != terms.lookup(before, variable))
        });
        [(Some(state), false)].into_iter().chain(values)
    }

    fn cell(&self, (term, is_changed): (Option<Term>, bool)) -> TableCell<'a> {
        let tokens = term.map(|own| self.document.printer().term(own)).unwrap_or_default();
        TableCell { tokens, is_changed }
    }

    /// Counted from 1, with each term in its columns as `shown`.
    fn table(
        &self,
        tables: &Tables,
        index: usize,
        mut shown: impl FnMut(Term) -> Term,
    ) -> Block<'a> {
        let mut rows: Vec<_> =
            headings(&tables.variables).map(|own| vec![self.cell(own)]).collect();
        for state in tables.states(index) {
            for (row, (term, is_changed)) in
                rows.iter_mut().zip(self.column(&tables.variables, state))
            {
                row.push(self.cell((term.map(&mut shown), is_changed)));
            }
        }
        Block::Table(rows)
    }
}

fn headings(variables: &[Term]) -> impl Iterator<Item = (Option<Term>, bool)> {
    [None].into_iter().chain(variables.iter().copied().map(Some)).map(|own| (own, false))
}
