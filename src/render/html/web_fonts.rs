//! A small web font for each face, in which plain letters have that face's glyphs. So the page's
//! text can be searched and copied, and looks the same on every machine.

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use skrifa::{FontRef, Tag};
use subsetter::GlyphRemapper;

use crate::base::diagnostic::Diagnostic;
use crate::notation::tex::Face;
use crate::render::picture::typeface::{Glyph, Typeface};

/// The `@font-face` rules. The browser's own fonts set what ours lack.
pub(super) fn font_faces(
    characters: &BTreeMap<Face, BTreeSet<char>>,
) -> Result<String, Diagnostic> {
    let mut rules = String::new();
    for (&face, characters) in characters {
        let typeface = match face {
            Face::Italic | Face::Cyrillic => Typeface::Italic,
            Face::Bold => Typeface::Bold,
            _ => Typeface::Math,
        };
        let mut numbering = GlyphRemapper::new();
        let code = |&character: &char| {
            let glyph = Glyph::find(face, character).filter(|own| own.typeface == typeface)?;
            Some((character, numbering.remap(glyph.id)))
        };
        let codes: Vec<_> = characters.iter().filter_map(code).collect();
        if codes.is_empty() {
            continue;
        }
        let font = base64::engine::general_purpose::STANDARD
            .encode(web_font(typeface, &numbering, &codes)?);
        rules += &format!(
            "@font-face {{ font-family: \"whiletree {face:?}\"; src: url(data:font/otf;base64,{font}); }}\n"
        );
    }
    Ok(rules)
}

/// A subset made for PDF lacks two tables that browsers need.
fn web_font(
    typeface: Typeface,
    numbering: &GlyphRemapper,
    codes: &[(char, u16)],
) -> Result<Vec<u8>, Diagnostic> {
    let subset = typeface.subset(numbering)?;
    let font = FontRef::new(&subset).map_err(|error| typeface.faulty(&error))?;
    let table =
        |font: &FontRef<'_>, tag: Tag| Some((tag, font.table_data(tag)?.as_bytes().to_vec()));
    let tags = font.table_directory().table_records().iter().map(|record| record.tag());
    let mut tables: BTreeMap<Tag, Vec<u8>> = tags.filter_map(|tag| table(&font, tag)).collect();
    tables.extend(typeface.font().and_then(|whole| table(whole, Tag::new(b"OS/2"))));
    tables.insert(Tag::new(b"cmap"), character_map(codes));

    let count = tables.len() as u16;
    let search_range = 16 << count.ilog2();
    let header = [count, search_range, count.ilog2() as u16, 16 * count - search_range];
    let mut file = [*b"OTTO"].concat();
    file.extend(header.iter().flat_map(|own| own.to_be_bytes()));
    let (start, mut contents) = (file.len() + 16 * tables.len(), Vec::new());
    for (tag, mut bytes) in tables {
        let length = bytes.len();
        bytes.resize(length.next_multiple_of(4), 0);
        let words = bytes.as_chunks().0.iter().map(|&own| u32::from_be_bytes(own));
        let record =
            [words.fold(0, u32::wrapping_add), (start + contents.len()) as u32, length as u32];
        file.extend(
            tag.to_be_bytes().into_iter().chain(record.into_iter().flat_map(u32::to_be_bytes)),
        );
        contents.append(&mut bytes);
    }
    file.append(&mut contents);
    Ok(file)
}

/// One subtable of format 12, for Windows and all of Unicode, with a group for each character.
fn character_map(codes: &[(char, u16)]) -> Vec<u8> {
    let count = codes.len() as u32;
    let header = [1, 3 << 16 | 10, 12, 12 << 16, 16 + 12 * count, 0, count];
    let groups = codes.iter().flat_map(|&(own, code)| [own.into(), own.into(), code.into()]);
    header.into_iter().chain(groups).flat_map(u32::to_be_bytes).collect()
}
