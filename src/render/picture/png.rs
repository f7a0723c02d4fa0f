//! Black on white, in shades of grey, with the resolution noted so that it prints at its size.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use skrifa::outline::OutlinePen;
use tiny_skia::{FillRule, Mask, PathBuilder, Stroke, Transform};

use super::drawing::{Drawing, RULE, Shape};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::render::WriteError;
use crate::render::options::INCH;

/// Browsers and office programs stop at about 32,000.
const MAX_SIDE: f32 = 30_000.0;
const MAX_PIXELS: f32 = 150e6;

const INCHES_IN_A_METRE: f32 = 39.37;

pub(super) fn write(drawing: &Drawing, dpi: u16, out: &mut dyn Write) -> Result<(), WriteError> {
    let scale = f32::from(dpi) / INCH;
    let [width, height] = [drawing.width, drawing.height].map(|own| (own * scale).ceil());
    let fits = width.max(height) <= MAX_SIDE && width * height <= MAX_PIXELS;
    let mut ink =
        fits.then(|| Mask::new(width as u32, height as u32)).flatten().ok_or_else(|| {
            let [width, height] = [width, height].map(|own| grouped(own as u64));
            Diagnostic::error(format!("the picture would be {width} by {height} pixels"))
                .note(format!(
                    "the limit is {} on a side, and {} million in all",
                    grouped(MAX_SIDE as u64),
                    MAX_PIXELS / 1e6
                ))
                .help("lower `--dpi`, shorten it with `--elide` or `--depth`, or write a PDF")
        })?;
    paint(drawing, scale, &mut ink);
    ink.invert();

    let mut encoder = png::Encoder::new(out, ink.width(), ink.height());
    let density = (f32::from(dpi) * INCHES_IN_A_METRE).round() as u32;
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: density,
        yppu: density,
        unit: png::Unit::Meter,
    }));
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(ink.data())?;
        writer.finish()
    });
    Ok(written.map_err(|error| match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    })?)
}

fn paint(drawing: &Drawing, scale: f32, ink: &mut Mask) {
    let mut outlines = FxHashMap::default();
    for mark in &drawing.marks {
        let (x, y) = (mark.x * scale, (mark.y * scale).round());
        match mark.shape {
            Shape::Glyph(set) => {
                let outline =
                    outlines.entry((set.glyph.typeface, set.glyph.id)).or_insert_with(|| {
                        let Outline(path, units) =
                            set.glyph.outline(|units| Outline(PathBuilder::new(), units))?;
                        Some((path.finish()?, units))
                    });
                if let Some((path, units)) = outline {
                    let size = set.size * scale / *units;
                    let transform = Transform::from_row(size * set.stretch, 0.0, 0.0, -size, x, y);
                    ink.fill_path(path, FillRule::Winding, true, transform);
                }
            }
            Shape::Line { dx, dy } => {
                let mut line = PathBuilder::new();
                line.move_to(x, y);
                line.line_to(x + dx * scale, y + dy * scale);
                let stroke = Stroke { width: (RULE * scale).max(1.0), ..Stroke::default() };
                if let Some(path) = line.finish().and_then(|own| own.stroke(&stroke, 1.0)) {
                    ink.fill_path(&path, FillRule::Winding, true, Transform::identity());
                }
            }
            // Whole pixels give every bar the same weight.
            Shape::Rule { width, height } => {
                let [width, height] = [width, height].map(|own| (own * scale).round().max(1.0));
                if let Some(rectangle) = tiny_skia::Rect::from_xywh(x.round(), y, width, height) {
                    let path = PathBuilder::from_rect(rectangle);
                    ink.fill_path(&path, FillRule::Winding, false, Transform::identity());
                }
            }
        }
    }
}

/// A path, and its units to an em.
struct Outline(PathBuilder, f32);

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        self.0.quad_to(x0, y0, x, y);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.cubic_to(x0, y0, x1, y1, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
