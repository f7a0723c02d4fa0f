//! Glyphs as outlines, so that the picture needs no font wherever it goes.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use skrifa::outline::OutlinePen;

use super::BIG_POINTS;
use super::drawing::{Drawing, RULE, SetGlyph, Shape};
use crate::render::html::escape;

pub(super) fn write(drawing: &Drawing, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let Drawing { width, height, marks } = drawing;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" width="{:.2}pt" height="{:.2}pt" viewBox="0 0 {width:.2} {height:.2}">"#,
        width * BIG_POINTS,
        height * BIG_POINTS,
    )?;
    writeln!(out, "<title>{}</title>\n<defs>", escape(title))?;
    let glyphs = marks.iter().filter_map(|mark| match mark.shape {
        Shape::Glyph(glyph) => Some((identifier(&glyph), glyph)),
        Shape::Rule { .. } | Shape::Line { .. } => None,
    });
    for (identifier, set) in glyphs.collect::<BTreeMap<_, _>>() {
        let path = set.glyph.outline(|units| Path {
            text: String::new(),
            scale: (set.size * set.stretch / units, -set.size / units),
        });
        writeln!(
            out,
            r#"<path id="{identifier}" d="{}"/>"#,
            path.map(|own| own.text).unwrap_or_default()
        )?;
    }
    writeln!(
        out,
        "</defs>\n<rect width=\"{width:.2}\" height=\"{height:.2}\" fill=\"#fff\"/>\n<g fill=\"#000\">"
    )?;
    for mark in marks {
        let place = format_args!(r#"x="{:.2}" y="{:.2}""#, mark.x, mark.y).to_string();
        match &mark.shape {
            Shape::Glyph(glyph) => {
                writeln!(out, r##"<use xlink:href="#{}" {place}/>"##, identifier(glyph))?
            }
            Shape::Line { dx, dy } => writeln!(
                out,
                r##"<path d="M{:.2} {:.2}l{dx:.2} {dy:.2}" stroke="#000" stroke-width="{RULE}"/>"##,
                mark.x, mark.y
            )?,
            Shape::Rule { width, height } => {
                writeln!(out, r#"<rect {place} width="{width:.2}" height="{height:.2}"/>"#)?
            }
        }
    }
    writeln!(out, "</g>\n</svg>")
}

/// Equal only for equal outlines, since pictures in one notebook share their identifiers.
fn identifier(set: &SetGlyph) -> String {
    let SetGlyph { glyph, size, stretch, .. } = set;
    format!("wt{}-{}-{:.0}-{:.0}", glyph.typeface as u8, glyph.id, size * 10.0, stretch * 100.0)
}

struct Path {
    text: String,
    scale: (f32, f32),
}

impl Path {
    fn command(&mut self, letter: char, points: &[(f32, f32)]) {
        let round = |length: f32| (length * 1000.0).round() / 1000.0 + 0.0;
        for (index, (x, y)) in points.iter().enumerate() {
            let lead = if index == 0 { letter } else { ' ' };
            _ = write!(self.text, "{lead}{} {}", round(x * self.scale.0), round(y * self.scale.1));
        }
    }
}

impl OutlinePen for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        self.command('M', &[(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.command('L', &[(x, y)]);
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        self.command('Q', &[(x0, y0), (x, y)]);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        self.command('C', &[(x0, y0), (x1, y1), (x, y)]);
    }

    fn close(&mut self) {
        self.text.push('Z');
    }
}
