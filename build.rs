//! Copies the fonts that pictures need out of the crate typst-assets. Calling its `fonts()` from the
//! library would link all 17 of them, one of which is under the GPL.
#![allow(clippy::disallowed_methods, clippy::disallowed_macros)]

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "pictures")]
    fonts::copy()?;
    Ok(())
}

/// The crate read-fonts could take the fonts apart here, but Cargo would then compile it twice: once
/// for this script, and once for the library.
#[cfg(feature = "pictures")]
mod fonts {
    use std::error::Error;
    use std::path::PathBuf;

    use miniz_oxide::deflate::compress_to_vec;

    /// The PostScript names of the fonts that nearly every picture uses. docs/reference/pictures.md has
    /// the licences of all five.
    const COMMON_FONTS: [&str; 2] = ["NewCMMath-Regular", "NewCM10-Bold"];

    /// These are compressed, which keeps the program small and costs a few milliseconds when one is used.
    const RARER_FONTS: [&str; 3] = ["NewCM10-Italic", "LibertinusSerif-Regular", "DejaVuSansMono"];

    /// On zlib's scale from 1 to 9. A higher level saves little, and this script is not optimised.
    const COMPRESSION_LEVEL: u8 = 2;

    /// The tables for kerning, ligatures and mathematical spacing. We take all of those from TeX's metrics.
    const UNUSED_TABLES: [&[u8]; 3] = [b"GPOS", b"GSUB", b"MATH"];

    /// The number that OpenType gives to the PostScript name, among a font's names.
    const POSTSCRIPT_NAME_ID: usize = 6;

    // An OpenType file starts with a header, whose bytes 4 and 5 count the tables. Then each table has
    // a record of its tag, checksum, offset and length, in four bytes each.
    const HEADER_BYTES: usize = 12;
    const RECORD_BYTES: usize = 16;

    /// Writes each font to Cargo's `OUT_DIR`, under its name.
    pub fn copy() -> Result<(), Box<dyn Error>> {
        let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
        for name in COMMON_FONTS.into_iter().chain(RARER_FONTS) {
            let font = typst_assets::fonts()
                .find(|font| postscript_name(font).as_deref() == Some(name))
                .ok_or(format!("typst-assets lacks {name}"))?;
            let mut bytes = without_unused_tables(font);
            if RARER_FONTS.contains(&name) {
                bytes = compress_to_vec(&bytes, COMPRESSION_LEVEL);
            }
            std::fs::write(folder.join(name), bytes)?;
        }
        Ok(())
    }

    /// Each table's record, and its contents.
    fn tables(font: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
        let records = font[HEADER_BYTES..].chunks_exact(RECORD_BYTES).take(big_endian(&font[4..6]));
        records.map(|record| {
            (record, &font[big_endian(&record[8..12])..][..big_endian(&record[12..])])
        })
    }

    fn without_unused_tables(font: &[u8]) -> Vec<u8> {
        let is_used = |(record, _): &(&[u8], _)| !UNUSED_TABLES.contains(&&record[..4]);
        let kept: Vec<_> = tables(font).filter(is_used).collect();
        let mut file = font[..HEADER_BYTES].to_vec();
        file[4..6].copy_from_slice(&(kept.len() as u16).to_be_bytes());
        let (first_offset, mut contents) = (HEADER_BYTES + RECORD_BYTES * kept.len(), Vec::new());
        for (record, table) in kept {
            let offset = ((first_offset + contents.len()) as u32).to_be_bytes();
            file.extend([&record[..8], &offset, &record[12..]].concat());
            contents.extend_from_slice(table);
            contents.resize(contents.len().next_multiple_of(4), 0);
        }
        [file, contents].concat()
    }

    fn postscript_name(font: &[u8]) -> Option<String> {
        let (_, names) = tables(font).find(|(record, _)| record.starts_with(b"name"))?;
        let (count, texts) = (big_endian(&names[2..4]), big_endian(&names[4..6]));
        // Each name's record ends with the number of the name, and the length and offset of its text.
        let mut records = names[6..].chunks_exact(12).take(count);
        let record = records.find(|record| big_endian(&record[6..8]) == POSTSCRIPT_NAME_ID)?;
        let text = &names[texts + big_endian(&record[10..12])..][..big_endian(&record[8..10])];
        // Such a name has only ASCII characters, so UTF-16 differs from it only by zero bytes.
        Some(text.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect())
    }

    fn big_endian(bytes: &[u8]) -> usize {
        bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
    }
}
