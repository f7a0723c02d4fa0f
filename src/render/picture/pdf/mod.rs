//! Writes PDF.
//!
//! - `pages.rs` breaks a document's column of strips into numbered pages.
//! - `file.rs` collects pages into a file.
//! - `painter.rs` turns one page's drawing into PDF's operators.
//! - `fonts.rs` embeds the glyphs that those use.
//! - `compression.rs` compresses pages and fonts.

mod compression;
mod file;
mod fonts;
mod pages;
mod painter;

pub(super) use file::PdfFile;
pub(super) use pages::write_pages;
pub(super) use painter::Colour;
