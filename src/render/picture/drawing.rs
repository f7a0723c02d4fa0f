//! Glyphs and rules at their places, in points from the top left corner.

use rustc_hash::FxHashMap;

use super::typeface::Glyph;
use crate::layout::{Overlay, Placed, Style};
use crate::notation::Token;
use crate::notation::tex::Face;

/// The thickness of a bar.
pub(super) const RULE: f32 = 0.4;

#[derive(Default)]
pub(super) struct Drawing {
    pub width: f32,
    pub height: f32,
    pub marks: Vec<Mark>,
}

pub(super) struct Mark {
    pub x: f32,
    /// A glyph's baseline, or a rule's top.
    pub y: f32,
    pub shape: Shape,
    pub showing: Showing,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Glyph(SetGlyph),
    Rule {
        width: f32,
        height: f32,
    },
    /// From the mark's place to one this far away.
    Line {
        dx: f32,
        dy: f32,
    },
}

#[derive(Clone, Copy)]
pub(super) struct SetGlyph {
    pub glyph: Glyph,
    /// What a reader who selects it gets.
    pub character: char,
    pub size: f32,
    pub stretch: f32,
}

/// On which overlays of a slide a mark shows, and on which it is highlighted.
#[derive(Clone, Copy)]
pub(super) struct Showing {
    pub from: Overlay,
    pub before: Overlay,
    /// 0 is no overlay.
    pub current: [Overlay; 3],
}

impl Showing {
    pub const ALWAYS: Self = Self { from: 0, before: Overlay::MAX, current: [0; 3] };

    pub fn new(from: Overlay, current: &[Overlay]) -> Self {
        let current = std::array::from_fn(|index| current.get(index).copied().unwrap_or(0));
        Self { from, current, ..Self::ALWAYS }
    }
}

/// Remembers glyphs, as finding one takes several tables.
#[derive(Default)]
pub(super) struct Glyphs(FxHashMap<(Face, char), Option<Glyph>>);

impl Drawing {
    pub fn with_height(height: f32) -> Self {
        Self { height, ..Self::default() }
    }

    /// Sets a formula from `x` on a baseline. `showing` is given each token's index.
    pub fn text(
        &mut self,
        (glyphs, style): (&mut Glyphs, &Style),
        tokens: &[Token<'_>],
        (x, baseline): (f32, f32),
        showing: impl Fn(usize) -> Showing,
    ) -> f32 {
        let width = style.set(tokens, |placed: Placed| {
            let Placed { face, character, stretch, .. } = placed;
            let found =
                glyphs.0.entry((face, character)).or_insert_with(|| Glyph::find(face, character));
            let Some(glyph) = *found else { return };
            let size = placed.size * glyph.scale;
            // TeX's underscore is much longer than ours, and a gap would part the name.
            let stretch =
                if character == '_' { placed.width / (glyph.advance * size) } else { stretch };
            self.marks.push(Mark {
                // TeX's box for a character is not always as wide as our glyph.
                x: x + placed.x + (placed.width - glyph.advance * size * stretch) / 2.0,
                y: baseline - placed.rise,
                shape: Shape::Glyph(SetGlyph { glyph, character, size, stretch }),
                showing: showing(placed.token),
            });
        });
        self.width = self.width.max(if tokens.is_empty() { 0.0 } else { x + width });
        width
    }

    pub fn rule(&mut self, (x, y): (f32, f32), (width, height): (f32, f32), showing: Showing) {
        self.marks.push(Mark { x, y, shape: Shape::Rule { width, height }, showing });
        self.width = self.width.max(x + width);
    }

    pub fn place(&mut self, other: Self, x: f32, y: f32) {
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(y + other.height);
        let moved = |mark: Mark| Mark { x: mark.x + x, y: mark.y + y, ..mark };
        self.marks.extend(other.marks.into_iter().map(moved));
    }
}
