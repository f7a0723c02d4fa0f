//! Prints the definitions of a document's names.
//!
//! A phrase is defined by its text: `W = while 0 < x do S₁`. A state is mostly defined as an *update*
//! of the one before: `s₁ = s₀[y ↦ 1]`.

use super::glossary::NameIndex;
use crate::layout::content::NamedState;
use crate::layout::document::Document;
use crate::layout::measure::{Line, Measure, pack, wrap};
use crate::notation::Token;
use crate::term::{Symbol, Term};

/// A name, and what it stands for.
type Definition<'a> = (Vec<Token<'a>>, Vec<Token<'a>>);

/// Joins the two sides of a definition with `=`.
pub(super) fn equation<'a>((name, meaning): Definition<'a>) -> Vec<Token<'a>> {
    [name, vec![Token::Space, Token::Symbol(Symbol::Equal), Token::Space], meaning].concat()
}

impl<'a, M: Measure> Document<'a, M> {
    /// The definition of each named phrase, in reading order.
    pub fn phrase_definitions(&self) -> impl Iterator<Item = Definition<'a>> {
        self.names.phrases.iter().map(|&phrase| self.define_in_full(phrase))
    }

    /// The definition of each named state, in the order of execution.
    pub fn state_definitions(&self) -> impl Iterator<Item = Definition<'a>> {
        self.names.states.iter().map(|&named| self.define_as_update(named))
    }

    /// The definitions of all named phrases, each beginning a line.
    pub fn phrase_legend(&self) -> impl Iterator<Item = Line<'a>> {
        self.phrase_definitions()
            .flat_map(|definition| wrap(&equation(definition), self.legend_measure, self.width))
    }

    /// The definitions of some named phrases, side by side where they are short.
    pub(in crate::layout) fn packed_phrase_legend(&self, phrases: &[Term]) -> Vec<Line<'a>> {
        let equations = phrases.iter().map(|&phrase| equation(self.define_in_full(phrase)));
        pack(equations, self.legend_measure, self.width).collect()
    }

    /// The definition of one name, wrapped to `width`, for a tooltip. A state is given in full unless
    /// it has more than `max_variables`.
    pub fn explanation(&self, name: NameIndex, max_variables: usize, width: f32) -> Vec<Line<'a>> {
        let definition = match name.checked_sub(self.names.phrases.len()) {
            None => self.define_in_full(self.names.phrases[name]),
            Some(state_index) => {
                let named = self.names.states[state_index];
                if self.case.terms.bindings(named.state).len() > max_variables {
                    self.define_as_update(named)
                } else {
                    self.define_in_full(named.state)
                }
            }
        };
        wrap(&equation(definition), self.legend_measure, width)
    }

    fn define_in_full(&self, term: Term) -> Definition<'a> {
        let printer = self.printer();
        (printer.term(term), printer.definition(term))
    }

    pub(super) fn define_as_update(&self, named: NamedState) -> Definition<'a> {
        let printer = self.printer();
        (printer.term(named.state), printer.update(named.previous, named.state))
    }
}
