//! Writes SVG, PNG and PDF. We draw these ourselves, with each character where TeX would put it.
//!
//! 1. `compose.rs` turns each line, table and tree into a drawing, which `drawing.rs` defines: a
//!    list of glyphs and bars with their places.
//! 2. `strips.rs` puts the drawings of a document in a column.
//! 3. `svg.rs` and `png.rs` write the column as one picture, and `pdf/` breaks it into pages.
//!
//! `slides.rs` and `syntax_tree.rs` arrange their drawings in other ways, in place of step 2.
//! `missing_letters.rs` warns of letters that our fonts lack.

mod compose;
mod drawing;
mod missing_letters;
mod pdf;
mod png;
mod slides;
mod strips;
mod svg;
mod syntax_tree;

use std::io::Write;

pub(super) use slides::write as write_slides;
pub(super) use syntax_tree::write as write_syntax_tree;

use self::drawing::Drawing;
use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::pictures::MAX_PICTURE_HEIGHT;
use crate::notation::tex::Face;
use crate::render::error::{Warnings, WriteError};
use crate::render::fonts::letter_width;
use crate::render::options::{Format, Options};
use crate::render::shared::content::DocumentContent;
use crate::render::shared::page_size::PageSize;
use crate::render::shared::type_sizes::UNKNOWN_LETTER_WIDTH;

pub(super) fn write(
    content: DocumentContent<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let page_size = PageSize::of_document(options)?;
    let mut warnings = if options.format == Format::Pdf {
        pdf::write_pages(content, options, &page_size, out)?
    } else {
        let (drawing, warnings) = draw_as_one_picture(content, options, &page_size)?;
        match options.format {
            Format::Png => png::write(&drawing, options.dpi, out)?,
            _ => svg::write(&drawing, &content.title(options), out)?,
        }
        warnings
    };
    warnings.extend(missing_letters::warning(content.non_ascii_letters(options)));
    Ok(warnings)
}

/// The width in ems of a letter beyond TeX's fonts, in a format whose reader finds a font for any
/// letter. It is that of our own glyph, if we have one.
pub(super) fn estimated_letter_width(face: Face, letter: char) -> Option<f32> {
    letter_width(face, letter).or(Some(UNKNOWN_LETTER_WIDTH))
}

fn draw_as_one_picture(
    content: DocumentContent<'_>,
    options: &Options,
    page_size: &PageSize,
) -> Result<(Drawing, Warnings), WriteError> {
    let (mut column, mut height) = (Vec::new(), 0.0);
    let warnings = strips::for_each_strip(content, options, page_size, |strip| {
        height += strip.height();
        column.push(strip);
        if height > MAX_PICTURE_HEIGHT {
            let limit = with_commas(MAX_PICTURE_HEIGHT as u64);
            let help = "write a PDF, which has pages, or shorten it with `--elide` or `--depth`";
            let error = Diagnostic::error(format!("the picture would be over {limit} pt tall"));
            return Err(error.help(help).into());
        }
        Ok(())
    })?;
    Ok((strips::stack(column, 0.0).with_border(), warnings))
}
