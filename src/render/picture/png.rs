//! Writes a drawing as a PNG in shades of grey. The file notes its resolution, so that it prints at
//! its true size.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use tiny_skia::{FillRule, Mask, Path, PathBuilder, Rect, Stroke, Transform};

use super::drawing::{Drawing, LINE_THICKNESS, Shape};
use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::pictures::{MAX_PNG_PIXELS, MAX_PNG_SIDE};
use crate::render::error::WriteError;
use crate::render::fonts::{Glyph, Segment};
use crate::render::units::INCH;

const INCHES_PER_METRE: f32 = 39.37;

pub(super) fn write(drawing: &Drawing, dpi: u16, out: &mut dyn Write) -> Result<(), WriteError> {
    let pixels_per_point = f32::from(dpi) / INCH;
    let [width, height] =
        [drawing.width, drawing.height].map(|length| (length * pixels_per_point).ceil());
    let fits = width.max(height) <= MAX_PNG_SIDE && width * height <= MAX_PNG_PIXELS;
    let mut canvas = fits
        .then(|| Mask::new(width as u32, height as u32))
        .flatten()
        .ok_or_else(|| too_large_error(width, height))?;
    paint(drawing, pixels_per_point, &mut canvas);
    // A mask is painted in white on black.
    canvas.invert();
    Ok(encode(&canvas, dpi, out).map_err(|error| match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    })?)
}

fn too_large_error(width: f32, height: f32) -> Diagnostic {
    let [width, height, side] =
        [width, height, MAX_PNG_SIDE].map(|pixels| with_commas(pixels as u64));
    Diagnostic::error(format!("the picture would be {width} by {height} pixels"))
        .note(format!("the limit is {side} on a side, and {} million in all", MAX_PNG_PIXELS / 1e6))
        .help("lower `--dpi`, shorten it with `--elide` or `--depth`, or write a PDF")
}

fn encode(canvas: &Mask, dpi: u16, out: &mut dyn Write) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(out, canvas.width(), canvas.height());
    let pixels_per_metre = (f32::from(dpi) * INCHES_PER_METRE).round() as u32;
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: pixels_per_metre,
        yppu: pixels_per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.data())?;
    writer.finish()
}

fn paint(drawing: &Drawing, pixels_per_point: f32, canvas: &mut Mask) {
    let mut glyph_paths = FxHashMap::default();
    for mark in &drawing.marks {
        let (x, y) = (mark.x * pixels_per_point, (mark.y * pixels_per_point).round());
        match mark.shape {
            Shape::Glyph(sized) => {
                let known = glyph_paths.entry((sized.glyph.typeface, sized.glyph.id));
                if let Some((path, units_per_em)) = known.or_insert_with(|| path_of(sized.glyph)) {
                    let scale = sized.size * pixels_per_point / *units_per_em;
                    let transform =
                        Transform::from_row(scale * sized.stretch, 0.0, 0.0, -scale, x, y);
                    canvas.fill_path(path, FillRule::Winding, true, transform);
                }
            }
            Shape::Line { dx, dy } => {
                let mut line = PathBuilder::new();
                line.move_to(x, y);
                line.line_to(x + dx * pixels_per_point, y + dy * pixels_per_point);
                let width = (LINE_THICKNESS * pixels_per_point).max(1.0);
                let stroke = Stroke { width, ..Stroke::default() };
                if let Some(path) = line.finish().and_then(|line| line.stroke(&stroke, 1.0)) {
                    canvas.fill_path(&path, FillRule::Winding, true, Transform::identity());
                }
            }
            // Rounding to whole pixels gives every bar the same weight.
            Shape::Rectangle { width, height } => {
                let [width, height] =
                    [width, height].map(|length| (length * pixels_per_point).round().max(1.0));
                if let Some(rectangle) = Rect::from_xywh(x.round(), y, width, height) {
                    let path = PathBuilder::from_rect(rectangle);
                    canvas.fill_path(&path, FillRule::Winding, false, Transform::identity());
                }
            }
        }
    }
}

/// The glyph's outline as a path, and how many of the path's units make an em.
fn path_of(glyph: Glyph) -> Option<(Path, f32)> {
    let (outline, mut path) = (glyph.outline()?, PathBuilder::new());
    for segment in outline.segments {
        match segment {
            Segment::Move([(x, y)]) => path.move_to(x, y),
            Segment::Line([(x, y)]) => path.line_to(x, y),
            Segment::Quadratic([(x0, y0), (x, y)]) => path.quad_to(x0, y0, x, y),
            Segment::Cubic([(x0, y0), (x1, y1), (x, y)]) => path.cubic_to(x0, y0, x1, y1, x, y),
            Segment::Close => path.close(),
        }
    }
    Some((path.finish()?, outline.units_per_em))
}
