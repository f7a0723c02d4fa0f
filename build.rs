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

#[cfg(feature = "pictures")]
mod fonts {
    use std::error::Error;
    use std::path::PathBuf;

    /// Each font's PostScript name. docs/reference/pictures.md has their licences.
    const NAMES: [&str; 5] = [
        "NewCMMath-Regular",
        "NewCM10-Italic",
        "NewCM10-Bold",
        "LibertinusSerif-Regular",
        "DejaVuSansMono",
    ];

    /// The number that OpenType gives to the PostScript name, among a font's names.
    const POSTSCRIPT_NAME_ID: usize = 6;

    /// Writes each font to Cargo's `OUT_DIR`, under its name.
    pub fn copy() -> Result<(), Box<dyn Error>> {
        let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
        for name in NAMES {
            let font =
                typst_assets::fonts().find(|font| postscript_name(font).as_deref() == Some(name));
            std::fs::write(folder.join(name), font.ok_or(format!("typst-assets lacks {name}"))?)?;
        }
        Ok(())
    }

    /// Reads OpenType's `name` table. The crate skrifa could do that, but Cargo would then compile
    /// it twice, once for this script and once for the library.
    fn postscript_name(font: &[u8]) -> Option<String> {
        // A header of 12 bytes is followed by 16 for each table: its tag, checksum, offset and length.
        let mut tables = font.get(12..)?.chunks_exact(16).take(big_endian(font.get(4..6)?));
        let names =
            font.get(big_endian(&tables.find(|table| table.starts_with(b"name"))?[8..12])..)?;
        let (count, texts) = (big_endian(names.get(2..4)?), big_endian(names.get(4..6)?));
        // Each record ends with the number of its name, and the length and offset of its text.
        let mut records = names.get(6..)?.chunks_exact(12).take(count);
        let record = records.find(|record| big_endian(&record[6..8]) == POSTSCRIPT_NAME_ID)?;
        let (length, offset) = (big_endian(&record[8..10]), big_endian(&record[10..12]));
        let text = names.get(texts + offset..)?.get(..length)?;
        // Such a name has only ASCII characters, so UTF-16 differs from it only by zero bytes.
        Some(text.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect())
    }

    fn big_endian(bytes: &[u8]) -> usize {
        bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
    }
}
