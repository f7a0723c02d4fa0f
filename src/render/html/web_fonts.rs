//! Makes a small web font for each face, with only the characters that the page uses.
//!
//! In the font for italics, the plain letter `x` has the italic glyph, and likewise for the other
//! faces. So the page's text can be searched and copied, and looks the same on every machine.

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use subsetter::GlyphRemapper;

use crate::base::diagnostic::Diagnostic;
use crate::notation::tex::Face;
use crate::render::fonts::{FontTables, Glyph, Typeface};

/// The bytes that one table takes in the directory at the start of a font file.
const TABLE_RECORD_BYTES: u16 = 16;

/// The `@font-face` rules for the given characters. The browser's fonts set those that ours lack.
pub(super) fn font_face_rules(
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
        let with_code = |&character: &char| {
            let glyph = Glyph::find(face, character).filter(|glyph| glyph.typeface == typeface)?;
            Some((character, numbering.remap(glyph.id)))
        };
        let codes: Vec<_> = characters.iter().filter_map(with_code).collect();
        if codes.is_empty() {
            continue;
        }
        // The subset is meant for PDF, and lacks two tables that browsers need.
        let (_, mut tables) = typeface.subset(&numbering)?;
        tables.extend(typeface.table(*b"OS/2").map(|table| (*b"OS/2", table.to_vec())));
        tables.insert(*b"cmap", character_map(&codes));
        let font = base64::engine::general_purpose::STANDARD.encode(opentype_file(tables));
        rules += &format!(
            "@font-face {{ font-family: \"whiletree {face:?}\"; src: url(data:font/otf;base64,{font}); }}\n"
        );
    }
    Ok(rules)
}

/// Puts tables together as an OpenType file: a header, a record for each table, and the tables.
fn opentype_file(tables: FontTables) -> Vec<u8> {
    let count = tables.len() as u16;
    // The header's last three numbers are for a binary search among the records.
    let search_range = TABLE_RECORD_BYTES << count.ilog2();
    let header =
        [count, search_range, count.ilog2() as u16, TABLE_RECORD_BYTES * count - search_range];
    let mut file = b"OTTO".to_vec();
    file.extend(header.into_iter().flat_map(u16::to_be_bytes));
    let first_offset = file.len() + usize::from(TABLE_RECORD_BYTES * count);
    let mut contents = Vec::new();
    for (tag, mut table) in tables {
        let (offset, length) = (first_offset + contents.len(), table.len());
        table.resize(length.next_multiple_of(4), 0);
        let words = table.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word));
        let checksum = words.fold(0, u32::wrapping_add);
        file.extend(tag);
        file.extend(
            [checksum, offset as u32, length as u32].into_iter().flat_map(u32::to_be_bytes),
        );
        contents.append(&mut table);
    }
    file.append(&mut contents);
    file
}

/// The table `cmap`, which gives each character's glyph. It has one subtable, for Windows (platform 3)
/// and all of Unicode (encoding 10). That is in format 12, with a range for each single character.
fn character_map(codes: &[(char, u16)]) -> Vec<u8> {
    let count = codes.len() as u32;
    let (subtable_count, platform_and_encoding, subtable_offset) = (1, 3 << 16 | 10, 12);
    let (format, length, language) = (12 << 16, 16 + 12 * count, 0);
    let header =
        [subtable_count, platform_and_encoding, subtable_offset, format, length, language, count];
    let ranges = codes
        .iter()
        .flat_map(|&(character, code)| [character.into(), character.into(), code.into()]);
    header.into_iter().chain(ranges).flat_map(u32::to_be_bytes).collect()
}
