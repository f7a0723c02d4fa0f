//! A drawing: glyphs, rectangles and lines with their places, in no particular file format.
//!
//! Lengths are in TeX's points, and places count from the top left corner.

use crate::layout::Overlay;
use crate::render::fonts::Glyph;
use crate::render::units::{INCH, POSTSCRIPT_POINTS_PER_INCH};

/// The thickness of an inference's bar, and of every other line.
pub(super) const LINE_THICKNESS: f32 = 0.4;

/// Turns our lengths into PostScript's points, which SVG and PDF count in.
pub(super) const TO_POSTSCRIPT_POINTS: f32 = POSTSCRIPT_POINTS_PER_INCH / INCH;

/// The white space round a picture that is cropped to its contents.
const BORDER: f32 = 6.0;

#[derive(Default)]
pub(super) struct Drawing {
    pub width: f32,
    pub height: f32,
    pub marks: Vec<Mark>,
}

/// One shape at its place.
pub(super) struct Mark {
    pub x: f32,
    /// The baseline of a glyph, or the top of a rectangle.
    pub y: f32,
    pub shape: Shape,
    pub visibility: Visibility,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Glyph(SizedGlyph),
    /// A filled rectangle, such as the bar of an inference.
    Rectangle {
        width: f32,
        height: f32,
    },
    /// A line from the mark's place to a point this far away.
    Line {
        dx: f32,
        dy: f32,
    },
}

#[derive(Clone, Copy)]
pub(super) struct SizedGlyph {
    pub glyph: Glyph,
    /// The character that a reader gets by copying the glyph.
    pub character: char,
    pub size: f32,
    /// The factor by which it is widened.
    pub stretch: f32,
}

/// The overlays of a slide on which a mark shows, and those on which it is highlighted.
#[derive(Clone, Copy)]
pub(super) struct Visibility {
    pub from: Overlay,
    /// The first overlay on which it is gone again.
    pub until: Overlay,
    /// Overlays count from 1, so 0 fills an unused place.
    pub highlighted_on: [Overlay; 3],
}

impl Visibility {
    pub const ALWAYS: Self = Self { from: 0, until: Overlay::MAX, highlighted_on: [0; 3] };

    pub fn new(from: Overlay, highlighted_on: &[Overlay]) -> Self {
        let highlighted_on =
            std::array::from_fn(|index| highlighted_on.get(index).copied().unwrap_or(0));
        Self { from, highlighted_on, ..Self::ALWAYS }
    }

    pub fn shows_on(self, overlay: Overlay) -> bool {
        (self.from..self.until).contains(&overlay)
    }
}

impl Drawing {
    pub fn with_height(height: f32) -> Self {
        Self { height, ..Self::default() }
    }

    pub fn add_rectangle(
        &mut self,
        (x, y): (f32, f32),
        (width, height): (f32, f32),
        visibility: Visibility,
    ) {
        self.marks.push(Mark { x, y, shape: Shape::Rectangle { width, height }, visibility });
        self.width = self.width.max(x + width);
    }

    /// Adds another drawing with its top left corner at the given place, and grows to hold it.
    pub fn place(&mut self, other: Self, x: f32, y: f32) {
        self.width = self.width.max(x + other.width);
        self.height = self.height.max(y + other.height);
        let moved = |mark: Mark| Mark { x: mark.x + x, y: mark.y + y, ..mark };
        self.marks.extend(other.marks.into_iter().map(moved));
    }

    pub fn with_border(self) -> Self {
        let mut bordered = Self::default();
        bordered.place(self, BORDER, BORDER);
        Self { width: bordered.width + BORDER, height: bordered.height + BORDER, ..bordered }
    }
}
