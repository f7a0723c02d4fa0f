//! The font files that build.rs embeds.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use miniz_oxide::inflate::decompress_to_vec;
use read_fonts::FontRef;
use read_fonts::types::Tag;
use subsetter::GlyphRemapper;

use crate::base::diagnostic::Diagnostic;

/// One of the font files. The first three are New Computer Modern, which looks like TeX's fonts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::render) enum Typeface {
    /// Upright text, mathematics and typewriter letters.
    Math,
    Italic,
    Bold,
    /// Libertinus Serif, for the letters that New Computer Modern lacks.
    Serif,
    /// DejaVu Sans Mono, for the typewriter letters that it lacks.
    Mono,
}

/// The tables of an OpenType file, by their tags of four letters.
pub(in crate::render) type FontTables = BTreeMap<[u8; 4], Vec<u8>>;

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!(env!("OUT_DIR"), "/", $name)).as_slice())),*]
    };
}

/// The PostScript name and the bytes of each [`Typeface`], in order. All but `Math` and `Bold` are
/// compressed.
static FILES: [(&str, &[u8]); 5] = embedded![
    "NewCMMath-Regular",
    "NewCM10-Italic",
    "NewCM10-Bold",
    "LibertinusSerif-Regular",
    "DejaVuSansMono"
];

/// The fonts that have been unpacked so far. Most pictures need none of them.
static UNPACKED: [OnceLock<Vec<u8>>; 5] = [const { OnceLock::new() }; 5];

impl Typeface {
    pub fn postscript_name(self) -> &'static str {
        FILES[self as usize].0
    }

    fn bytes(self) -> &'static [u8] {
        let (_, embedded) = FILES[self as usize];
        match self {
            Self::Math | Self::Bold => embedded,
            _ => UNPACKED[self as usize]
                .get_or_init(|| decompress_to_vec(embedded).unwrap_or_default()),
        }
    }

    pub(super) fn font(self) -> Option<FontRef<'static>> {
        FontRef::new(self.bytes()).ok()
    }

    /// One table of the whole font.
    pub fn table(self, tag: [u8; 4]) -> Option<&'static [u8]> {
        Some(self.font()?.table_data(Tag::new(&tag))?.as_bytes())
    }

    /// A font file with only the glyphs in `numbering`, under their new numbers, and its tables.
    pub fn subset(self, numbering: &GlyphRemapper) -> Result<(Vec<u8>, FontTables), Diagnostic> {
        let failure = |error: &dyn std::fmt::Display| {
            let name = self.postscript_name();
            Diagnostic::error(format!("the font {name} cannot be embedded: {error}"))
        };
        let file =
            subsetter::subset(self.bytes(), 0, numbering).map_err(|error| failure(&error))?;
        let font = FontRef::new(&file).map_err(|error| failure(&error))?;
        let tags = font.table_directory().table_records().iter().map(|record| record.tag());
        let table = |tag: Tag| Some((tag.to_be_bytes(), font.table_data(tag)?.as_bytes().to_vec()));
        let tables = tags.filter_map(table).collect();
        Ok((file, tables))
    }
}
