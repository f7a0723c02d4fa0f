//! Reads the shape of a glyph from its font.
//!
//! The crate skrifa does this for any font, but would add 1.5 MB to the program for features that
//! ours lack. A test holds every glyph of our fonts against skrifa's reading.

use read_fonts::model::pen::OutlinePen;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::tables::glyf::{Anchor, CurvePoint, Glyph};
use read_fonts::types::{GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};

/// The shape of a glyph, in its font's units, with y pointing up.
pub(in crate::render) struct Outline {
    pub segments: Vec<Segment>,
    pub units_per_em: f32,
}

pub(in crate::render) type Point = (f32, f32);

/// One stroke of an outline. It ends at its last point; the others are a Bézier curve's controls.
#[derive(Debug, PartialEq)]
pub(in crate::render) enum Segment {
    Move([Point; 1]),
    Line([Point; 1]),
    Quadratic([Point; 2]),
    Cubic([Point; 3]),
    Close,
}

impl Outline {
    pub(super) fn read(font: &FontRef<'_>, id: GlyphId) -> Option<Self> {
        let units_per_em = font.head().ok()?.units_per_em();
        let mut outline = Self { segments: Vec::new(), units_per_em: units_per_em.into() };
        if let Some(table) = font.table_data(Tag::new(b"CFF ")) {
            // A PostScript glyph is a little program, which calls the pen below.
            let cff = CffFontRef::new(table.as_bytes(), 0, Some(units_per_em.into())).ok()?;
            let subfont = cff.subfont(cff.subfont_index(id)?, &[]).ok()?;
            cff.draw(&subfont, id, &[], None, &mut outline).ok()?;
        } else if let Some(glyph) = truetype_glyph(font, id) {
            let shift = font.hmtx().ok()?.side_bearing(id)? - glyph.x_min();
            outline.add_truetype_glyph(font, &glyph, (shift.into(), 0.0));
        }
        Some(outline)
    }

    /// Adds a glyph at an offset. It has contours, or is composed of others, as `é` is of `e` and `´`.
    fn add_truetype_glyph(&mut self, font: &FontRef<'_>, glyph: &Glyph<'_>, (dx, dy): Point) {
        match glyph {
            Glyph::Simple(simple) => {
                let moved = |CurvePoint { x, y, on_curve }| {
                    ((f32::from(x) + dx, f32::from(y) + dy), on_curve)
                };
                let (points, mut first): (Vec<_>, _) = (simple.points().map(moved).collect(), 0);
                for last in simple.end_pts_of_contours() {
                    let end = usize::from(last.get()) + 1;
                    self.add_contour(points.get(first..end).unwrap_or_default());
                    first = end;
                }
            }
            Glyph::Composite(composite) => {
                for component in composite.components() {
                    if let Anchor::Offset { x, y } = component.anchor
                        && let Some(part) = truetype_glyph(font, component.glyph.into())
                    {
                        self.add_truetype_glyph(
                            font,
                            &part,
                            (dx + f32::from(x), dy + f32::from(y)),
                        );
                    }
                }
            }
        }
    }

    /// Adds a closed contour. Each point is either on the curve, or is the control of a quadratic
    /// curve. Halfway between two controls in a row, a point on the curve is implied.
    fn add_contour(&mut self, points: &[(Point, bool)]) {
        let halfway = |(x0, y0): Point, (x1, y1): Point| ((x0 + x1) / 2.0, (y0 + y1) / 2.0);
        let (start, rest) = match points {
            [(first, true), rest @ ..] => (*first, rest),
            [rest @ .., (last, true)] => (*last, rest),
            [(first, false), .., (last, false)] => (halfway(*first, *last), points),
            _ => return,
        };
        self.segments.push(Segment::Move([start]));
        let mut control = None;
        for &(point, is_on_curve) in rest {
            self.segments.extend(match (control, is_on_curve) {
                (None, true) => Some(Segment::Line([point])),
                (None, false) => None,
                (Some(control), true) => Some(Segment::Quadratic([control, point])),
                (Some(control), false) => {
                    Some(Segment::Quadratic([control, halfway(control, point)]))
                }
            });
            control = (!is_on_curve).then_some(point);
        }
        self.segments.extend(control.map(|control| Segment::Quadratic([control, start])));
        self.segments.push(Segment::Close);
    }
}

/// Gives `None` for a glyph without a shape, such as a space.
fn truetype_glyph<'f>(font: &FontRef<'f>, id: GlyphId) -> Option<Glyph<'f>> {
    font.loca(None).ok()?.get_glyf(id, &font.glyf().ok()?).ok()?
}

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.segments.push(Segment::Move([(x, y)]));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.segments.push(Segment::Line([(x, y)]));
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        self.segments.push(Segment::Quadratic([(x0, y0), (x, y)]));
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.segments.push(Segment::Cubic([(x0, y0), (x1, y1), (x, y)]));
    }

    fn close(&mut self) {
        self.segments.push(Segment::Close);
    }
}

#[cfg(test)]
mod tests {
    use skrifa::MetadataProvider;
    use skrifa::instance::Size;

    use super::*;
    use crate::render::fonts::typeface::Typeface::{Bold, Italic, Math, Mono, Serif};

    #[test]
    fn every_character_has_the_outline_that_skrifa_reads() {
        for typeface in [Math, Italic, Bold, Serif, Mono] {
            let font = typeface.font().unwrap();
            let (characters, glyphs) = (font.charmap(), font.outline_glyphs());
            assert!(characters.mappings().count() > 1000);
            let differs = |&(_, id): &(u32, GlyphId)| {
                let mut expected = Outline { segments: Vec::new(), units_per_em: 0.0 };
                glyphs.get(id).unwrap().draw(Size::unscaled(), &mut expected).unwrap();
                Outline::read(&font, id).unwrap().segments != expected.segments
            };
            let differing: Vec<_> = characters.mappings().filter(differs).collect();
            assert!(differing.is_empty(), "{typeface:?}: {differing:?}");
        }
    }
}
