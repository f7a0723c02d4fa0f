//! Latin Modern as a medium: the sizes that TeX will give formulas, and where it will put each character.

use crate::layout::measure::math_setter::{OtherLetters, Placed, Style};
use crate::layout::{Geometry, Measure};
use crate::notation::Token;
use crate::term::Symbol;

/// The height of `\vdots` at any size, with room for a descender.
const DOTS_HEIGHT: f32 = 18.0;

/// One size for judgements and one for labels.
pub(crate) struct Typeset {
    pub size: f32,
    pub label_size: f32,
    pub judgements: Style,
    pub labels: Style,
    geometry: Geometry,
}

impl Typeset {
    pub fn new(size: f32, label_size: f32, geometry: Geometry, others: OtherLetters) -> Self {
        Self {
            size,
            label_size,
            judgements: Style::new(size, others),
            labels: Style::new(label_size, others),
            geometry,
        }
    }
}

impl Measure for Typeset {
    fn width(&self, tokens: &[Token<'_>]) -> f32 {
        self.judgements.set(tokens, |_: Placed| {})
    }

    fn label_width(&self, tokens: &[Token<'_>]) -> f32 {
        self.labels.set(tokens, |_: Placed| {})
    }

    fn height(&self, tokens: &[Token<'_>]) -> f32 {
        let has_dots = matches!(tokens.first(), Some(Token::Symbol(Symbol::Dots)));
        if has_dots { DOTS_HEIGHT } else { 1.2 * self.size }
    }

    fn geometry(&self) -> &Geometry {
        &self.geometry
    }
}
