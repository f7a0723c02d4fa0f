//! Writes a legend's tables of states through stencils (see `stencil.rs`). Two tables have the same
//! pattern if their cells have the same classes, and the same cells are in bold.

use super::stencil::{Fingerprint, Stencils};
use crate::layout::legend::{Block, StateCell, StateLegend};
use crate::layout::measure::Measure;
use crate::term::Term;

impl<'a, M: Measure> StateLegend<'_, 'a, M> {
    /// Hands the text of each table to `emit`, in order. It does nothing if the legend has no tables.
    ///
    /// `render` gives a table's text, and anything else that the format wants to know of it, such as
    /// its height. It is not called for every table, so it must treat all digits alike.
    pub fn write_tables<T, E>(
        &self,
        render: impl Fn(&Block<'a>) -> Result<(String, T), E>,
        mut emit: impl FnMut(&[u8], &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(tables) = &self.tables else { return Ok(()) };
        let document = tables.document;
        let (mut stencils, mut fingerprint) = (Stencils::new(), Fingerprint::default());
        // Where some integer has a name, a stand-in might happen to be that integer.
        let may_copy = !document.row_classes.has_named_integers;
        for table in 0..tables.count() {
            fingerprint.clear();
            let cells = tables.states_in(table).flat_map(|state| tables.column(state));
            for StateCell { term, is_changed } in cells {
                let class = document.term_class(term.unwrap_or(Term::MISSING));
                fingerprint.pattern.push(class.0 << 1 | u64::from(is_changed));
                if class.varies()
                    && let Some(number) = term.and_then(|term| document.names.printed_number(term))
                {
                    fingerprint.numbers.push(number);
                }
            }
            let render_with = |stand_ins: Option<&[usize]>| {
                let mut stand_ins = stand_ins.unwrap_or_default().iter();
                render(&tables.print(table, |term| {
                    if document.term_class(term).varies()
                        && let Some(&number) = stand_ins.next()
                    {
                        return term.with_digits(number as u32);
                    }
                    term
                }))
            };
            stencils.write(may_copy.then_some(&fingerprint), render_with, &mut emit)?;
        }
        Ok(())
    }
}
