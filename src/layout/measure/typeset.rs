//! The measure of the typeset formats: the size in points that TeX will give a formula in the
//! Latin Modern fonts.

use super::geometry::Geometry;
use super::math_setter::{FallbackWidth, FormulaFonts, PlacedCharacter};
use super::medium::Measure;
use crate::notation::Token;
use crate::term::Symbol;

/// The height in points of `\vdots` at any size, with room for a descender.
const DOTS_HEIGHT: f32 = 18.0;

/// The height of a line, as a multiple of the size of its type.
const LINE_SPACING: f32 = 1.2;

/// Measures judgements at one size of type, and their labels at another.
pub(crate) struct Typeset {
    /// The size of judgements, in points.
    pub size: f32,
    pub label_size: f32,
    /// The fonts for each of the two sizes.
    pub judgements: FormulaFonts,
    pub labels: FormulaFonts,
    geometry: Geometry,
}

impl Typeset {
    pub fn new(size: f32, label_size: f32, geometry: Geometry, fallback: FallbackWidth) -> Self {
        Self {
            size,
            label_size,
            judgements: FormulaFonts::new(size, fallback),
            labels: FormulaFonts::new(label_size, fallback),
            geometry,
        }
    }
}

impl Measure for Typeset {
    fn width(&self, tokens: &[Token<'_>]) -> f32 {
        self.judgements.place_characters(tokens, |_: PlacedCharacter| {})
    }

    fn label_width(&self, tokens: &[Token<'_>]) -> f32 {
        self.labels.place_characters(tokens, |_: PlacedCharacter| {})
    }

    fn height(&self, tokens: &[Token<'_>]) -> f32 {
        let has_dots = matches!(tokens.first(), Some(Token::Symbol(Symbol::Dots)));
        if has_dots { DOTS_HEIGHT } else { LINE_SPACING * self.size }
    }

    fn geometry(&self) -> &Geometry {
        &self.geometry
    }
}
