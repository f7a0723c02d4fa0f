//! Embeds the glyphs that a PDF uses, each with the text that it stands for.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use rustc_hash::FxBuildHasher;
use skrifa::{FontRef, Tag};
use subsetter::GlyphRemapper;
use unicode_normalization::UnicodeNormalization;

use super::compression::deflate;
use crate::base::diagnostic::Diagnostic;
use crate::render::picture::drawing::SetGlyph;
use crate::render::picture::typeface::Typeface;

const IDENTITY: SystemInfo<'static> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

#[derive(Default)]
pub(super) struct Fonts(BTreeMap<Typeface, Used>);

#[derive(Default)]
struct Used {
    numbering: GlyphRemapper,
    /// By code: the advance in ems, and the character.
    glyphs: BTreeMap<u16, (f32, char)>,
}

pub(super) fn resource_name(typeface: Typeface) -> Name<'static> {
    Name(&b"ABCDE"[typeface as usize..][..1])
}

/// What someone who searches for the character would type.
fn typed(character: char) -> Vec<char> {
    match character {
        '−' => vec!['-'],
        '∗' => vec!['*'],
        '′' => vec!['\''],
        'ﬀ'..='ﬄ' => character.nfkc().collect(),
        other => vec![other],
    }
}

impl Fonts {
    /// The glyph's number in its subset.
    pub fn code(&mut self, set: SetGlyph) -> u16 {
        let used = self.0.entry(set.glyph.typeface).or_default();
        let code = used.numbering.remap(set.glyph.id);
        used.glyphs.entry(code).or_insert((set.glyph.advance, set.character));
        code
    }

    pub fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Vec<(Typeface, Ref)>, Diagnostic> {
        self.0
            .iter()
            .map(|(&typeface, used)| Ok((typeface, used.embed(typeface, pdf, next)?)))
            .collect()
    }
}

impl Used {
    /// Six capitals that tell this subset from another, for tools that merge PDFs.
    fn tag(&self) -> String {
        let hash = FxBuildHasher.hash_one(self.numbering.remapped_gids().collect::<Vec<_>>());
        (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect()
    }

    fn embed(&self, typeface: Typeface, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref, Diagnostic> {
        let [font, descendant, descriptor, program, characters] =
            std::array::from_fn(|_| next.bump());
        let subset = typeface.subset(&self.numbering)?;
        let tables = FontRef::new(&subset).map_err(|error| typeface.faulty(&error))?;
        let compact = tables.table_data(Tag::new(b"CFF "));
        let name = format!("{}+{}", self.tag(), typeface.name());
        let name = Name(name.as_bytes());

        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(characters);
        let mut glyphs = pdf.cid_font(descendant);
        glyphs.subtype(if compact.is_some() { CidFontType::Type0 } else { CidFontType::Type2 });
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if compact.is_none() {
            glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        // Code 0 is the missing glyph, which is never used.
        glyphs.widths().consecutive(1, self.glyphs.values().map(|(advance, _)| advance * 1000.0));
        glyphs.finish();

        // The box of ordinary letters, which viewers select by. A math font's own holds huge brackets.
        let mut description = pdf.font_descriptor(descriptor);
        description
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(-100.0, -250.0, 1100.0, 900.0));
        description.italic_angle(0.0).ascent(750.0).descent(-250.0).cap_height(683.0).stem_v(70.0);
        if compact.is_some() {
            description.font_file3(program);
        } else {
            description.font_file2(program);
        }
        description.finish();

        let bytes = deflate(compact.map_or(&subset, |table| table.as_bytes()));
        let mut stream = pdf.stream(program, &bytes);
        stream.filter(Filter::FlateDecode);
        if compact.is_some() {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        } else {
            stream.pair(Name(b"Length1"), subset.len() as i32);
        }
        stream.finish();

        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        self.glyphs.iter().for_each(|(&code, &(_, own))| map.pair_with_multiple(code, typed(own)));
        pdf.cmap(characters, &deflate(&map.finish())).filter(Filter::FlateDecode);
        Ok(font)
    }
}
