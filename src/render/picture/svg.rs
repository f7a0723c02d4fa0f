//! Writes a drawing as SVG. Glyphs become outlines, so the picture needs no font wherever it goes.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use super::drawing::{Drawing, LINE_THICKNESS, Shape, SizedGlyph, TO_POSTSCRIPT_POINTS};
use crate::render::fonts::{Point, Segment};
use crate::render::shared::xml::escape;

pub(super) fn write(drawing: &Drawing, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let Drawing { width, height, marks } = drawing;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="{:.2}pt" height="{:.2}pt" viewBox="0 0 {width:.2} {height:.2}">"#,
        width * TO_POSTSCRIPT_POINTS,
        height * TO_POSTSCRIPT_POINTS,
    )?;
    writeln!(out, "<title>{}</title>\n<defs>", escape(title))?;
    // Each outline is defined once, and each mark refers to it.
    let mut glyphs = BTreeMap::new();
    for mark in marks {
        if let Shape::Glyph(glyph) = &mark.shape {
            glyphs.insert(identifier(glyph), glyph);
        }
    }
    for (identifier, glyph) in glyphs {
        writeln!(out, r#"<path id="{identifier}" d="{}"/>"#, path_data(glyph))?;
    }
    writeln!(
        out,
        "</defs>\n<rect width=\"{width:.2}\" height=\"{height:.2}\" fill=\"#fff\"/>\n<g fill=\"#000\">"
    )?;
    for mark in marks {
        let place = format!(r#"x="{:.2}" y="{:.2}""#, mark.x, mark.y);
        match &mark.shape {
            Shape::Glyph(glyph) => {
                writeln!(out, r##"<use xlink:href="#{}" {place}/>"##, identifier(glyph))?
            }
            Shape::Line { dx, dy } => writeln!(
                out,
                r##"<path d="M{:.2} {:.2}l{dx:.2} {dy:.2}" stroke="#000" stroke-width="{LINE_THICKNESS}"/>"##,
                mark.x, mark.y
            )?,
            Shape::Rectangle { width, height } => {
                writeln!(out, r#"<rect {place} width="{width:.2}" height="{height:.2}"/>"#)?
            }
        }
    }
    writeln!(out, "</g>\n</svg>")
}

/// The `id` of a glyph's outline. Several pictures on one web page share their identifiers, so it
/// must mean the same outline in every picture.
fn identifier(sized: &SizedGlyph) -> String {
    let SizedGlyph { glyph, size, stretch, .. } = sized;
    format!("wt{}-{}-{:.0}-{:.0}", glyph.typeface as u8, glyph.id, size * 10.0, stretch * 100.0)
}

/// The `d` attribute of the path that draws a glyph at its size.
fn path_data(sized: &SizedGlyph) -> String {
    let mut data = String::new();
    let Some(outline) = sized.glyph.outline() else { return data };
    let x_scale = sized.size * sized.stretch / outline.units_per_em;
    let y_scale = -sized.size / outline.units_per_em;
    // Adding zero turns -0 into 0.
    let round = |length: f32| (length * 1000.0).round() / 1000.0 + 0.0;
    for segment in &outline.segments {
        let (command, points): (char, &[Point]) = match segment {
            Segment::Move(points) => ('M', points),
            Segment::Line(points) => ('L', points),
            Segment::Quadratic(points) => ('Q', points),
            Segment::Cubic(points) => ('C', points),
            Segment::Close => ('Z', &[]),
        };
        data.push(command);
        for (index, (x, y)) in points.iter().enumerate() {
            let space = if index == 0 { "" } else { " " };
            _ = write!(data, "{space}{} {}", round(x * x_scale), round(y * y_scale));
        }
    }
    data
}
