//! The rows and cells of an *alignment*: an environment such as `align` or `tabular`.
//!
//! An alignment holds either a table of states, or rows of mathematics such as a derivation sequence.
//! Such a row may end in a *margin*: cells that remark on it, for instance with the name of its rule.

use std::ops::Range;

use super::stream::Stream;
use super::token::TokenKind;
use crate::answer::text::{PROSE_MARK, Text, WIDE_SPACE, is_blank};

/// A margin is never before this column. In `a & \Rightarrow b && [ass]`, it is in just this one.
const FIRST_MARGIN_COLUMN: usize = 3;

/// What a table has in the cell of a variable that has no value.
const NO_VALUE: [&str; 6] = ["", "-", "–", "--", "⊥", "?"];

/// The tokens of each cell, row by row. `inside` must end at the alignment's `\end`. The last row is always empty.
pub(super) fn split_into_cells(stream: &Stream, inside: Range<usize>) -> Vec<Vec<Range<usize>>> {
    let is_cell_break = |index: usize| stream.tokens[index].kind == TokenKind::CellBreak;
    let is_break = |&index: &usize| is_cell_break(index) || stream.tokens[index].command() == "\\";
    let (mut rows, mut row, mut start) = (Vec::new(), Vec::new(), inside.start);
    for end in stream.outermost(inside.clone()).filter(is_break).chain([inside.end]) {
        row.push(start..end);
        if is_cell_break(end) {
            start = end + 1;
        } else {
            rows.push(std::mem::take(&mut row));
            // A row's `\\` is read with the next cell, since it may have an argument.
            start = end;
        }
    }
    rows.push(row);
    rows
}

/// The column in which a row's margin begins, or the row's length if it has none.
/// A margin follows an empty cell. It does not begin with an arrow, unless that cell holds a wide space.
pub(super) fn margin_start(row: &[Text]) -> usize {
    let begins_margin = |&column: &usize| {
        let (previous, cell) = (&row[column - 1], &row[column]);
        let first_visible = cell.plain.find(|character| !is_blank(character));
        let is_blank_or_step = cell.arrows().next() == first_visible;
        previous.trimmed().is_empty() && (previous.plain.contains(WIDE_SPACE) || !is_blank_or_step)
    };
    (FIRST_MARGIN_COLUMN..row.len()).find(begins_margin).unwrap_or(row.len())
}

/// The definitions that a table of states amounts to, or `None` if the rows are not such a table.
/// The states may be its rows or its columns. This one gives `s1 = [x ↦ 3]` and `s2 = [x ↦ 3, y ↦ 1]`:
///
/// ```text
///     x  y
/// s1  3  -
/// s2  3  1
/// ```
pub(super) fn state_definitions(rows: &[Vec<Text>]) -> Option<Text> {
    let rows: Vec<_> =
        rows.iter().filter(|row| row.iter().any(|cell| !cell.trimmed().is_empty())).collect();
    let (corner, column_heads) = rows.first()?.split_first()?;
    let column_heads: Vec<_> = column_heads.iter().collect();
    let row_heads: Vec<_> = rows.iter().skip(1).filter_map(|row| row.first()).collect();
    let is_table = (corner.trimmed().is_empty() || is_name(corner))
        && !column_heads.is_empty()
        && column_heads.iter().chain(&row_heads).all(|head| is_name(head));
    if !is_table {
        return None;
    }
    let states_are_columns = are_state_names(&column_heads);
    let (states, variables) =
        if states_are_columns { (column_heads, row_heads) } else { (row_heads, column_heads) };
    let value_of = |state: usize, variable: usize| {
        let (row, column) = if states_are_columns { (variable, state) } else { (state, variable) };
        let cell = rows.get(row + 1)?.get(column + 1)?;
        (!NO_VALUE.contains(&cell.trimmed())).then_some(cell)
    };

    let mut definitions = Text::default();
    for (state, state_name) in states.iter().enumerate() {
        definitions.append_apart(state_name);
        definitions.append_punctuation(" = [");
        let mut separator = "";
        for (variable, variable_name) in variables.iter().enumerate() {
            if let Some(value) = value_of(state, variable) {
                definitions.append_after(separator, variable_name);
                definitions.append_after(" ↦ ", value);
                separator = ", ";
            }
        }
        definitions.append_punctuation(&format!("]{PROSE_MARK}"));
    }
    Some(definitions)
}

/// Whether a cell can be the name of a state or a variable.
fn is_name(cell: &Text) -> bool {
    cell.trimmed().starts_with(|first: char| first.is_alphabetic() || first == '_')
        && !cell.plain.contains(['=', '⟨', ':'])
        && !cell.has_arrow()
}

/// Whether the heads are numbered or primed, as states are. The first of several need not be, as in `s, s', s''`.
fn are_state_names(heads: &[&Text]) -> bool {
    let is_numbered =
        |head: &&Text| head.trimmed().ends_with(|last: char| last.is_numeric() || last == '\'');
    match heads {
        [only] => is_numbered(only),
        _ => heads.iter().skip(1).all(is_numbered),
    }
}
