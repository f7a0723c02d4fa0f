//! Picks our fonts out of typst-assets, whose `fonts()` would link all of its own, a GPL one among them.
#![allow(clippy::disallowed_methods, clippy::disallowed_macros)]

use std::error::Error;
use std::path::PathBuf;

/// Each font's PostScript name. docs/pictures.md has their licences.
const FONTS: [&str; 5] = [
    "NewCMMath-Regular",
    "NewCM10-Italic",
    "NewCM10-Bold",
    "LibertinusSerif-Regular",
    "DejaVuSansMono",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    for name in FONTS {
        let font =
            typst_assets::fonts().find(|font| postscript_name(font).as_deref() == Some(name));
        std::fs::write(folder.join(name), font.ok_or(format!("typst-assets lacks {name}"))?)?;
    }
    Ok(())
}

fn postscript_name(font: &[u8]) -> Option<String> {
    use skrifa::MetadataProvider;
    let font = skrifa::FontRef::new(font).ok()?;
    let name = font.localized_strings(skrifa::string::StringId::POSTSCRIPT_NAME).english_or_first();
    name.map(|own| own.to_string())
}
