//! States as shared tries: an update copies one path, and equal states are the same term.
//!
//! A node has `WIDTH` values and then `WIDTH` children, with absent cells at the end left off.
//! Recursion here follows the trie, whose depth is the logarithm of the number of variables.

use super::{Term, Terms, View};

const WIDTH: usize = 4;

/// A variable and its value, which is `Term::UNKNOWN` when the variable is unset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<'a> {
    pub name: &'a str,
    pub variable: Term,
    pub value: Term,
}

impl Terms {
    pub fn lookup(&self, state: Term, variable: Term) -> Option<Term> {
        let (mut node, mut key) = (state, self.key(variable)?);
        while key >= WIDTH {
            node = self.cell(node, WIDTH + key % WIDTH);
            key = key / WIDTH - 1;
        }
        Some(self.cell(node, key)).filter(|&value| value != Term::UNKNOWN)
    }

    /// `state[variable ↦ value]`, where `Term::UNKNOWN` unsets; `None` unless `variable` is one.
    pub fn update(&mut self, state: Term, variable: Term, value: Term) -> Option<Term> {
        Some(self.update_node(state, self.key(variable)?, value))
    }

    /// The variables that are set, by name.
    pub fn bindings(&self, state: Term) -> Vec<Cell<'_>> {
        self.changes(Term::EMPTY_STATE, state)
    }

    /// The variables that differ, by name, with their values in `after`.
    pub fn changes(&self, before: Term, after: Term) -> Vec<Cell<'_>> {
        let mut cells = Vec::new();
        self.collect_changes(before, after, (0, 1), &mut cells);
        cells.sort_by_cached_key(|cell| self.order(*cell));
        cells
    }

    /// Sorts by name, and the elements of an array by index.
    pub fn order<'a>(&self, cell: Cell<'a>) -> (&'a str, Vec<Option<i64>>) {
        let (mut indices, mut location) = (Vec::new(), cell.variable);
        while let View::Element(array, index) = self.view(location) {
            indices.insert(0, index.small_integer());
            location = array;
        }
        (cell.name, indices)
    }

    fn cell(&self, node: Term, index: usize) -> Term {
        self.state_cells(node).get(index).copied().unwrap_or(Term::UNKNOWN)
    }

    fn update_node(&mut self, node: Term, key: usize, value: Term) -> Term {
        let mut cells: [Term; 2 * WIDTH] = std::array::from_fn(|index| self.cell(node, index));
        if key < WIDTH {
            cells[key] = value;
        } else {
            let index = WIDTH + key % WIDTH;
            let child = self.update_node(cells[index], key / WIDTH - 1, value);
            cells[index] = if child == Term::EMPTY_STATE { Term::UNKNOWN } else { child };
        }
        let used = cells.iter().rposition(|&cell| cell != Term::UNKNOWN).map_or(0, |last| last + 1);
        if used == 0 { Term::EMPTY_STATE } else { self.state_node(&cells[..used]) }
    }

    /// Key `k` of these nodes is key `offset + stride * k` of the whole state.
    fn collect_changes<'a>(
        &'a self,
        before: Term,
        after: Term,
        (offset, stride): (usize, usize),
        cells: &mut Vec<Cell<'a>>,
    ) {
        for index in 0..2 * WIDTH {
            let (old, value) = (self.cell(before, index), self.cell(after, index));
            let key = offset + stride * index;
            if old == value {
                continue;
            } else if index < WIDTH {
                let (name, variable) = self.variable_at(key);
                cells.push(Cell { name, variable, value });
            } else {
                self.collect_changes(old, value, (key, stride * WIDTH), cells);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_state_is_the_same_term_in_any_order_of_updates() {
        let mut terms = Terms::default();
        let pairs: Vec<_> =
            (0..300).map(|n| (terms.variable(&format!("v{n:03}")), terms.integer(n))).collect();
        let mut set = |state, &(variable, value): &(Term, Term)| {
            terms.update(state, variable, value).unwrap()
        };
        let forwards = pairs.iter().fold(Term::EMPTY_STATE, &mut set);
        let backwards = pairs.iter().rev().fold(Term::EMPTY_STATE, &mut set);
        assert_eq!(forwards, backwards);

        let listed: Vec<_> =
            terms.bindings(forwards).iter().map(|c| (c.variable, c.value)).collect();
        assert_eq!(listed, pairs);
        assert!(pairs.iter().all(|&(x, value)| terms.lookup(forwards, x) == Some(value)));

        let changed = terms.update(forwards, pairs[217].0, pairs[0].1).unwrap();
        let names: Vec<_> = terms.changes(forwards, changed).iter().map(|c| c.name).collect();
        assert_eq!(names, ["v217"]);
    }
}
