//! All that layout knows of the medium that it writes for: how large things are, and how much room
//! there is.
//!
//! A typeset medium measures in points. Monospaced text measures in columns and lines.

use unicode_width::UnicodeWidthStr;

use super::geometry::{Arrangement, Geometry};
use crate::notation::{Spelling, Token};

/// Measures formulas in one medium, at one size of type.
pub(crate) trait Measure {
    fn width(&self, tokens: &[Token<'_>]) -> f32;

    /// The width of tokens that stand beside a bar, where the type may be smaller.
    fn label_width(&self, tokens: &[Token<'_>]) -> f32 {
        self.width(tokens)
    }

    /// The height of a line with these tokens, some of which may be taller than letters.
    fn height(&self, tokens: &[Token<'_>]) -> f32;

    /// The height of an ordinary line.
    fn line_height(&self) -> f32 {
        self.height(&[])
    }

    fn geometry(&self) -> &Geometry;
}

/// The room that a document has.
pub(crate) struct Page<'a, M> {
    pub width: f32,
    /// The most that one piece of a tree may take. It is infinite in a medium without pages.
    pub height: f32,
    /// The sizes of type that judgements may take, from the largest. The legend takes the largest.
    pub sizes: &'a [M],
}

/// The measure of monospaced text, which spells the tokens and counts their columns.
pub(crate) struct Columns {
    pub spelling: Spelling,
    pub geometry: Geometry,
}

impl Columns {
    /// The measure for a format in which each node need only fit by itself.
    pub fn separate(spelling: Spelling) -> Self {
        Self { spelling, geometry: Geometry::of_columns(Arrangement::Separate, 0.0, 0.0) }
    }
}

impl Measure for Columns {
    fn width(&self, tokens: &[Token<'_>]) -> f32 {
        self.spelling.spell(tokens).width() as f32
    }

    fn height(&self, _: &[Token<'_>]) -> f32 {
        1.0
    }

    fn geometry(&self) -> &Geometry {
        &self.geometry
    }
}
