//! Embeds in a PDF the glyphs that it uses, each with the text that it stands for.
//!
//! Only a *subset* of each font is embedded. A page names a glyph by its *code*, which is its number
//! in that subset.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use rustc_hash::FxBuildHasher;
use subsetter::GlyphRemapper;
use unicode_normalization::UnicodeNormalization;

use super::compression::deflate;
use crate::base::diagnostic::Diagnostic;
use crate::render::fonts::Typeface;
use crate::render::picture::drawing::SizedGlyph;

/// Tells a viewer that codes are the numbers of glyphs, and follow no standard character set.
const IDENTITY: SystemInfo<'static> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The glyphs of each font that the pages have used so far.
#[derive(Default)]
pub(super) struct UsedFonts(BTreeMap<Typeface, Subset>);

#[derive(Default)]
struct Subset {
    numbering: GlyphRemapper,
    /// For each code, the glyph's width in ems and the character that it shows.
    glyphs: BTreeMap<u16, (f32, char)>,
}

/// The name by which a page chooses a font.
pub(super) fn resource_name(typeface: Typeface) -> Name<'static> {
    Name(&b"ABCDE"[typeface as usize..][..1])
}

impl UsedFonts {
    /// Notes that a glyph is used, and returns its code.
    pub fn code(&mut self, sized: SizedGlyph) -> u16 {
        let subset = self.0.entry(sized.glyph.typeface).or_default();
        let code = subset.numbering.remap(sized.glyph.id);
        subset.glyphs.entry(code).or_insert((sized.glyph.advance, sized.character));
        code
    }

    /// Writes the objects of every font, numbered from `next`. Returns each font's main object.
    pub fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Vec<(Typeface, Ref)>, Diagnostic> {
        self.0
            .iter()
            .map(|(&typeface, subset)| Ok((typeface, subset.embed(typeface, pdf, next)?)))
            .collect()
    }
}

impl Subset {
    /// Six capitals that tell this subset from another of the same font, for tools that merge PDFs.
    fn tag(&self) -> String {
        let hash = FxBuildHasher.hash_one(self.numbering.remapped_gids().collect::<Vec<_>>());
        (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect()
    }

    /// Writes the five objects that PDF requires for one font.
    fn embed(&self, typeface: Typeface, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref, Diagnostic> {
        let [font, descendant, descriptor, font_file, text_map] =
            std::array::from_fn(|_| next.bump());
        let (subset, tables) = typeface.subset(&self.numbering)?;
        // A font with PostScript outlines is embedded as its table `CFF `, and a TrueType font whole.
        let cff = tables.get(b"CFF ");
        let name = format!("{}+{}", self.tag(), typeface.postscript_name());
        let name = Name(name.as_bytes());

        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(text_map);

        let mut glyphs = pdf.cid_font(descendant);
        glyphs.subtype(if cff.is_some() { CidFontType::Type0 } else { CidFontType::Type2 });
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if cff.is_none() {
            glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        // Code 0 is the glyph for a missing character, which is never used.
        glyphs.widths().consecutive(1, self.glyphs.values().map(|(advance, _)| advance * 1000.0));
        glyphs.finish();

        // Viewers highlight selected text by this box, so it is that of ordinary letters. The true
        // box of a mathematical font holds its huge brackets.
        let letter_box = Rect::new(-100.0, -250.0, 1100.0, 900.0);
        let mut description = pdf.font_descriptor(descriptor);
        description.name(name).flags(FontFlags::SYMBOLIC).bbox(letter_box);
        description.italic_angle(0.0).ascent(750.0).descent(-250.0).cap_height(683.0).stem_v(70.0);
        if cff.is_some() {
            description.font_file3(font_file);
        } else {
            description.font_file2(font_file);
        }
        description.finish();

        let compressed = deflate(cff.unwrap_or(&subset));
        let mut stream = pdf.stream(font_file, &compressed);
        stream.filter(Filter::FlateDecode);
        if cff.is_some() {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        } else {
            stream.pair(Name(b"Length1"), subset.len() as i32);
        }
        stream.finish();

        let mut texts = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&code, &(_, character)) in &self.glyphs {
            texts.pair_with_multiple(code, as_typed(character));
        }
        pdf.cmap(text_map, &deflate(&texts.finish())).filter(Filter::FlateDecode);
        Ok(font)
    }
}

/// What someone who searches the PDF for the character would type.
fn as_typed(character: char) -> Vec<char> {
    match character {
        '−' => vec!['-'],
        '∗' => vec!['*'],
        '′' => vec!['\''],
        'ﬀ'..='ﬄ' => character.nfkc().collect(),
        other => vec![other],
    }
}
