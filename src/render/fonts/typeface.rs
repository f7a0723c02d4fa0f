//! The fonts that build.rs embeds, and which of them sets each character.

use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::base::diagnostic::Diagnostic;
use crate::notation::tex::Face;

/// Brings DejaVu Sans Mono to the width of TeX's typewriter.
const MONO_SCALE: f32 = 0.872;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::render) enum Typeface {
    /// New Computer Modern: upright text, mathematics and typewriter letters.
    Math,
    Italic,
    Bold,
    /// For what those lack.
    Serif,
    Mono,
}

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!(env!("OUT_DIR"), "/", $name)).as_slice())),*]
    };
}

static FILES: [(&str, &[u8]); 5] = embedded![
    "NewCMMath-Regular",
    "NewCM10-Italic",
    "NewCM10-Bold",
    "LibertinusSerif-Regular",
    "DejaVuSansMono"
];

static FONTS: LazyLock<[Option<FontRef<'static>>; 5]> =
    LazyLock::new(|| FILES.map(|(_, bytes)| FontRef::new(bytes).ok()));

impl Typeface {
    pub fn name(self) -> &'static str {
        FILES[self as usize].0
    }

    pub fn font(self) -> Option<&'static FontRef<'static>> {
        FONTS[self as usize].as_ref()
    }

    /// A font with only these glyphs, numbered as in `glyphs`.
    pub fn subset(self, glyphs: &subsetter::GlyphRemapper) -> Result<Vec<u8>, Diagnostic> {
        subsetter::subset(FILES[self as usize].1, 0, glyphs).map_err(|error| self.faulty(&error))
    }

    pub fn faulty(self, error: &dyn std::fmt::Display) -> Diagnostic {
        Diagnostic::error(format!("the font {} cannot be embedded: {error}", self.name()))
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::render) struct Glyph {
    pub typeface: Typeface,
    pub id: u16,
    /// In ems of its own font.
    pub advance: f32,
    /// Its size as a multiple of the text's.
    pub scale: f32,
}

impl Glyph {
    /// The glyph in the face itself, or else in the nearest that has the character.
    pub fn find(face: Face, character: char) -> Option<Self> {
        let own = match face {
            Face::Roman => None,
            Face::Italic | Face::Cyrillic => Some((Typeface::Italic, character)),
            Face::Bold => Some((Typeface::Bold, character)),
            Face::Typewriter => {
                Some(typewriter(character).map_or((Typeface::Mono, character), in_math))
            }
            Face::MathItalic => math_italic(character)
                .map(in_math)
                .or(character.is_alphabetic().then_some((Typeface::Italic, character))),
            Face::MathSymbols => calligraphic(character).map(in_math),
        };
        let others = [Typeface::Math, Typeface::Serif, Typeface::Mono].map(|own| (own, character));
        own.into_iter().chain(others).find_map(|(typeface, character)| {
            let font = typeface.font()?;
            let id = font.charmap().map(character)?;
            let advance =
                font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(id)?;
            Some(Self {
                typeface,
                id: u16::try_from(id.to_u32()).ok()?,
                advance: advance / units_per_em(font),
                scale: if typeface == Typeface::Mono { MONO_SCALE } else { 1.0 },
            })
        })
    }

    /// Draws it with y upwards, in units that `pen` is told there are to an em.
    pub fn outline<P: OutlinePen>(self, pen: impl FnOnce(f32) -> P) -> Option<P> {
        let font = self.typeface.font()?;
        let mut pen = pen(units_per_em(font));
        let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        font.outline_glyphs().get(GlyphId::from(self.id))?.draw(settings, &mut pen).ok()?;
        Some(pen)
    }
}

fn units_per_em(font: &FontRef<'_>) -> f32 {
    use skrifa::raw::TableProvider;
    font.head().map_or(1000, |head| head.units_per_em()).into()
}

/// Nothing for what needs more than glyphs from left to right, as Hebrew and Arabic do.
pub(in crate::render) fn other_letters(face: Face, character: char) -> Option<f32> {
    let needs_shaping = matches!(character, '\u{590}'..='\u{109F}' | '\u{FB1D}'..='\u{FEFF}');
    let is_invisible = character.is_control()
        || matches!(character, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}');
    let glyph = Glyph::find(face, character).filter(|_| !needs_shaping && !is_invisible)?;
    Some(glyph.advance * glyph.scale)
}

fn in_math(character: char) -> (Typeface, char) {
    (Typeface::Math, character)
}

/// The character's place in one of Unicode's mathematical alphabets, given where each run starts.
fn styled(character: char, runs: &[(std::ops::RangeInclusive<char>, char)]) -> Option<char> {
    let (run, start) = runs.iter().find(|(run, _)| run.contains(&character))?;
    char::from_u32(u32::from(*start) + u32::from(character) - u32::from(*run.start()))
}

fn exception(character: char, plain: &str, styled: &str) -> Option<char> {
    plain.chars().zip(styled.chars()).find(|&(own, _)| own == character).map(|(_, own)| own)
}

fn typewriter(character: char) -> Option<char> {
    styled(character, &[('A'..='Z', '𝙰'), ('a'..='z', '𝚊'), ('0'..='9', '𝟶')])
}

fn math_italic(character: char) -> Option<char> {
    exception(character, "hµϵϑϕϱϖ", "ℎ𝜇𝜖𝜗𝜙𝜚𝜛").or_else(|| {
        styled(character, &[('A'..='Z', '𝐴'), ('a'..='z', '𝑎'), ('Α'..='Ω', '𝛢'), ('α'..='ω', '𝛼')])
    })
}

fn calligraphic(character: char) -> Option<char> {
    exception(character, "BEFHILMR", "ℬℰℱℋℐℒℳℛ").or_else(|| styled(character, &[('A'..='Z', '𝒜')]))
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
            math.characters().chars().map(move |own| (math.glyphs[0].0, own))
        });
        let faces = [Face::Roman, Face::Italic, Face::Bold, Face::Typewriter, Face::MathItalic];
        let letters = faces
            .into_iter()
            .flat_map(|face| ('A'..='Z').chain('a'..='z').map(move |own| (face, own)));
        for (face, character) in
            symbols.chain(letters).chain(('A'..='Z').map(|own| (Face::MathSymbols, own)))
        {
            let glyph = Glyph::find(face, character).unwrap();
            assert!(glyph.typeface <= Typeface::Bold, "{character} in {face:?}");
        }
    }

    #[test]
    fn whatever_pdflatex_can_set_has_a_glyph() {
        for character in (' '..='\u{2fff}')
            .filter(|&own| !matches!(Letter::of(own), Letter::Missing(_) | Letter::Symbol(_)))
        {
            assert!(
                Face::ALL.iter().all(|&face| Glyph::find(face, character).is_some()),
                "{character}"
            );
        }
    }
}
