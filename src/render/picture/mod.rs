//! SVG, PNG and PDF, drawn by us with the characters where TeX would put them.

mod compose;
mod drawing;
mod flow;
mod pdf;
mod png;
mod slides;
mod svg;
mod syntax_tree;
pub(super) mod typeface;

use std::io::Write;

pub(super) use slides::write as write_slides;
pub(super) use syntax_tree::write as write_syntax_tree;

use self::drawing::Drawing;
use super::page::Sheet;
use super::{Format, Options, Topic, Warnings, WriteError};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::notation::tex::{Face, Letter};

/// PostScript's points, which the formats count in, to one of TeX's.
const BIG_POINTS: f32 = 72.0 / 72.27;

/// Round a picture that is cut to its contents.
const BORDER: f32 = 6.0;

/// Some 40 pages, far more than anyone scrolls through in one picture.
const MAX_HEIGHT: f32 = 30_000.0;

pub(super) fn write(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let sheet = Sheet::paper(options)?;
    let mut warnings = if options.format == Format::Pdf {
        pdf::write_pages(topic, options, &sheet, out)?
    } else {
        let (drawing, warnings) = in_one(topic, options, &sheet)?;
        match options.format {
            Format::Png => png::write(&drawing, options.dpi, out)?,
            _ => svg::write(&drawing, &topic.title(options), out)?,
        }
        warnings
    };
    warnings.extend(missing_letters(topic, options));
    Ok(warnings)
}

fn in_one(
    topic: Topic<'_>,
    options: &Options,
    sheet: &Sheet,
) -> Result<(Drawing, Warnings), WriteError> {
    let (mut strips, mut height) = (Vec::new(), 0.0);
    let warnings = flow::each_strip(topic, options, sheet, |strip| {
        height += strip.height();
        strips.push(strip);
        if height > MAX_HEIGHT {
            let message =
                format!("the picture would be over {} pt tall", grouped(MAX_HEIGHT as u64));
            let help = "write a PDF, which has pages, or shorten it with `--elide` or `--depth`";
            return Err(Diagnostic::error(message).help(help).into());
        }
        Ok(())
    })?;
    Ok((bordered(flow::stack(strips, 0.0)), warnings))
}

fn bordered(contents: Drawing) -> Drawing {
    let mut drawing = Drawing::default();
    drawing.place(contents, BORDER, BORDER);
    Drawing { width: drawing.width + BORDER, height: drawing.height + BORDER, ..drawing }
}

fn missing_letters(topic: Topic<'_>, options: &Options) -> Option<Diagnostic> {
    first_missing(topic.letters(options).into_iter())
}

fn first_missing(mut letters: impl Iterator<Item = char>) -> Option<Diagnostic> {
    let is_missing = |&own: &char| {
        matches!(Letter::of(own), Letter::Missing(_))
            && typeface::other_letters(Face::Italic, own).is_none()
    };
    let first = letters.find(is_missing)?;
    let help = "they have Latin, Greek, Cyrillic, Armenian and Georgian; `-f html` uses your browser's fonts";
    Some(super::missing_letter("our fonts cannot set", first).help(help))
}
