//! All that layout knows of a medium: the sizes of things, in points or in columns.

use unicode_width::UnicodeWidthStr;

use crate::layout::{Arrangement, Geometry};
use crate::notation::{Spelling, Token};

/// One size of type.
pub(crate) trait Measure {
    fn width(&self, tokens: &[Token<'_>]) -> f32;

    /// The width of what stands beside a bar.
    fn label_width(&self, tokens: &[Token<'_>]) -> f32 {
        self.width(tokens)
    }

    /// The height of one line of these tokens.
    fn height(&self, tokens: &[Token<'_>]) -> f32;

    fn geometry(&self) -> &Geometry;
}

/// The room that a document has.
pub(crate) struct Page<'a, M> {
    pub width: f32,
    pub height: f32,
    /// The sizes that judgements may take, from the largest, which is that of the legend.
    pub sizes: &'a [M],
}

/// Monospaced text.
pub(crate) struct Columns {
    pub spelling: Spelling,
    pub geometry: Geometry,
}

impl Columns {
    /// For a format in which each node need only fit by itself.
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
