//! Finds the glyph that shows a character, in whichever of our fonts has one.

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::math_alphabets;
use super::typeface::Typeface;
use crate::notation::tex::Face;

/// Brings DejaVu Sans Mono to the width of TeX's typewriter font.
const MONO_SCALE: f32 = 0.872;

/// The fonts to try, in order, for a character that its face lacks.
const FALLBACKS: [Typeface; 3] = [Typeface::Math, Typeface::Serif, Typeface::Mono];

#[derive(Clone, Copy, Debug)]
pub(in crate::render) struct Glyph {
    pub typeface: Typeface,
    /// Its number in that font.
    pub id: u16,
    /// Its width, in ems of that font.
    pub advance: f32,
    /// The size to set it at, as a multiple of the size of the text round it.
    pub scale: f32,
}

/// The shape of a glyph, in its font's units, with y pointing up.
pub(in crate::render) struct Outline {
    pub segments: Vec<Segment>,
    pub units_per_em: f32,
}

pub(in crate::render) type Point = (f32, f32);

/// One stroke of an outline. It ends at its last point; the others are a Bézier curve's controls.
pub(in crate::render) enum Segment {
    Move([Point; 1]),
    Line([Point; 1]),
    Quadratic([Point; 2]),
    Cubic([Point; 3]),
    Close,
}

impl Glyph {
    /// The glyph in the given face, or else in the first other font that has the character.
    pub fn find(face: Face, character: char) -> Option<Self> {
        let fallbacks = FALLBACKS.map(|typeface| (typeface, character));
        let mut candidates = first_choice(face, character).into_iter().chain(fallbacks);
        candidates.find_map(|(typeface, character)| Self::in_typeface(typeface, character))
    }

    fn in_typeface(typeface: Typeface, character: char) -> Option<Self> {
        let font = typeface.font()?;
        let id = font.charmap().map(character)?;
        let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
        Some(Self {
            typeface,
            id: u16::try_from(id.to_u32()).ok()?,
            advance: metrics.advance_width(id)? / units_per_em(font),
            scale: if typeface == Typeface::Mono { MONO_SCALE } else { 1.0 },
        })
    }

    pub fn outline(self) -> Option<Outline> {
        let font = self.typeface.font()?;
        let mut outline = Outline { segments: Vec::new(), units_per_em: units_per_em(font) };
        let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        font.outline_glyphs().get(GlyphId::from(self.id))?.draw(settings, &mut outline).ok()?;
        Some(outline)
    }
}

/// The font for one of TeX's faces, and the character under which that font keeps the glyph.
fn first_choice(face: Face, character: char) -> Option<(Typeface, char)> {
    let in_math_font = |styled| (Typeface::Math, styled);
    match face {
        Face::Roman => None,
        Face::Italic | Face::Cyrillic => Some((Typeface::Italic, character)),
        Face::Bold => Some((Typeface::Bold, character)),
        Face::Typewriter => math_alphabets::typewriter(character)
            .map(in_math_font)
            .or(Some((Typeface::Mono, character))),
        Face::MathItalic => math_alphabets::italic(character)
            .map(in_math_font)
            .or(character.is_alphabetic().then_some((Typeface::Italic, character))),
        Face::MathSymbols => math_alphabets::calligraphic(character).map(in_math_font),
    }
}

fn units_per_em(font: &FontRef<'_>) -> f32 {
    font.head().map_or(1000, |head| head.units_per_em()).into()
}

/// The width of a letter in ems, or `None` if we cannot set it. We only put glyphs side by side from
/// left to right, which is not enough for scripts such as Hebrew and Arabic.
pub(in crate::render) fn letter_width(face: Face, letter: char) -> Option<f32> {
    let needs_shaping = matches!(letter, '\u{590}'..='\u{109F}' | '\u{FB1D}'..='\u{FEFF}');
    let is_invisible = letter.is_control()
        || matches!(letter, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}');
    let glyph = Glyph::find(face, letter).filter(|_| !needs_shaping && !is_invisible)?;
    Some(glyph.advance * glyph.scale)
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
    use super::*;
    use crate::notation::tex::{Letter, Math};
    use crate::term::Symbol;

    #[test]
    fn computer_modern_has_every_symbol_and_plain_letter() {
        let symbols = Symbol::ALL.iter().flat_map(|&symbol| {
            let math = Math::of(symbol);
            math.characters().chars().map(move |character| (math.glyphs[0].0, character))
        });
        let faces = [Face::Roman, Face::Italic, Face::Bold, Face::Typewriter, Face::MathItalic];
        let letters = faces
            .into_iter()
            .flat_map(|face| ('A'..='Z').chain('a'..='z').map(move |letter| (face, letter)));
        let calligraphic = ('A'..='Z').map(|capital| (Face::MathSymbols, capital));
        for (face, character) in symbols.chain(letters).chain(calligraphic) {
            let glyph = Glyph::find(face, character).unwrap();
            assert!(glyph.typeface <= Typeface::Bold, "{character} in {face:?}");
        }
    }

    #[test]
    fn whatever_pdflatex_can_set_has_a_glyph() {
        let is_letter_of_pdflatex = |&character: &char| {
            !matches!(Letter::of(character), Letter::Missing(_) | Letter::Symbol(_))
        };
        for character in (' '..='\u{2fff}').filter(is_letter_of_pdflatex) {
            assert!(
                Face::ALL.iter().all(|&face| Glyph::find(face, character).is_some()),
                "{character}"
            );
        }
    }
}
