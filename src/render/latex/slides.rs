//! A beamer deck, or frames for one. Whatever is still to come is invisible, and keeps its room.

use std::fmt::Write as _;
use std::hash::BuildHasher;
use std::io::Write;

use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::frame::{Frame, Size, missing_letters};
use super::legend::{TemplateLine, line, table};
use super::overlay::{from, now};
use super::{MAX_POINTS, SequenceRow, points, sequence_row, tree};
use crate::course::Course;
use crate::derivation::Derivation;
use crate::layout::{Item, Measure, Page, ROW_HEIGHT, Slide, TABLE_PADDING, TimedRow, Typeset};
use crate::notation::Token;
use crate::notation::tex::{escape, markup};
use crate::render::page::{self, Sheet};
use crate::render::slides::Show;
use crate::render::templates::Templates;
use crate::render::{Aspect, Options, Package, Topic, Warnings, WriteError, check_size};

#[derive(Serialize)]
struct Opening {
    #[serde(flatten)]
    frame: Frame,
    aspect: &'static str,
    table_padding: String,
    row_height: f32,
}

#[derive(Serialize)]
struct SlideValues {
    package: &'static str,
    title: String,
    /// Empty unless the frame is shown again.
    label: String,
    overlays: String,
    size: Size,
    items: Vec<ItemValues>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum ItemValues {
    Line(TemplateLine),
    Note(TemplateLine),
    Table(TemplateLine),
    Sequence { rows: Vec<SequenceRow> },
    Tree { tree: String, is_smaller: bool, size: Size, label_size: Size, separation: String },
}

pub(in crate::render) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let (topic, templates) =
        (Topic::Derivation(derivation), Templates::new(".tex", &options.templates)?);
    let geometry = |size, label_size| match options.package {
        Package::Bussproofs => page::drawn(size, label_size),
        other => page::geometry(other, size, label_size),
    };
    let (sheet, sizes) = (Sheet::slide(options)?, page::sizes(options, geometry, |_, _| None));
    let page = sheet.whole(&sizes);
    let Show { slides, visits, mut warnings } = Show::new(derivation, options, &sheet, &page)?;
    let values = |slide| values(slide, topic.course(), &page, options.package);
    let mut values = slides.iter().map(values).collect::<Result<Vec<_>, _>>()?;

    let opening = Opening {
        frame: Frame::new(topic, options, &sheet, &sizes[0], &sizes[0]),
        aspect: if options.aspect == Aspect::Wide { "169" } else { "43" },
        table_padding: points(TABLE_PADDING),
        row_height: ROW_HEIGHT,
    };
    templates.write("slides.tex", &opening, out)?;
    // Labels must differ from those of another fragment in the same deck.
    let deck = FxBuildHasher.hash_one(serde_json::to_string(&values).unwrap_or_default()) >> 40;
    for (index, overlays) in visits {
        let (slide, span) =
            (&mut values[index], format!("{}-{}", overlays.start(), overlays.end()));
        if *overlays.start() > 1 {
            writeln!(out, "\n\\againframe<{span}|handout:0>[t]{{{}}}", slide.label)?;
            continue;
        }
        if *overlays.end() < slides[index].route.overlays {
            slide.label = format!("wt{deck:06x}-{}", index + 1);
        }
        slide.overlays = format!("<{span}>");
        templates.write("slide.tex", slide, out)?;
    }
    templates.write("end.tex", &opening.frame, out)?;
    warnings.extend(missing_letters(topic, options));
    Ok(warnings)
}

fn values(
    slide: &Slide<'_, Typeset>,
    course: &Course,
    page: &Page<'_, Typeset>,
    package: Package,
) -> Result<SlideValues, WriteError> {
    let timed = |mut line: TemplateLine, overlays: &[usize]| {
        for cells in line.rows.iter_mut().chain([&mut line.cells]) {
            cells
                .iter_mut()
                .zip(overlays)
                .for_each(|(cell, &own)| *cell = from(own, 1, std::mem::take(cell)));
        }
        line
    };
    let item = |item: &Item<'_, Typeset>| {
        Ok(match item {
            Item::Line(own, overlays) => ItemValues::Line(timed(line(own, page.width), overlays)),
            Item::Note(own, overlays) => ItemValues::Note(timed(line(own, page.width), overlays)),
            Item::Table(rows, overlays) => ItemValues::Table(timed(table(rows), overlays)),
            Item::Rows(rows, _) => {
                ItemValues::Sequence { rows: rows.iter().map(timed_row).collect() }
            }
            Item::Figure(figure, size, cues) => {
                check_size(figure, MAX_POINTS, MAX_POINTS)?;
                ItemValues::Tree {
                    tree: tree::write(figure, cues, &super::frame::macro_names(course), package),
                    is_smaller: size.size < page.sizes[0].size,
                    size: Size::new(size.size),
                    label_size: Size::new(size.label_size),
                    separation: points(size.geometry().separation),
                }
            }
        })
    };
    Ok(SlideValues {
        package: tree::package_name(package),
        title: title(&slide.title),
        label: String::new(),
        overlays: String::new(),
        size: Size::new(slide.measure.size),
        items: slide.items.iter().map(item).collect::<Result<_, WriteError>>()?,
    })
}

fn timed_row(timed: &TimedRow<'_>) -> SequenceRow {
    let mut row = sequence_row(&timed.row);
    for cell in [&mut row.relation, &mut row.formula, &mut row.margin] {
        let current = timed.is_step.then_some(timed.from);
        *cell = from(timed.from, 1, now(current.as_slice(), std::mem::take(cell)));
    }
    row
}

/// Words in the theme's own font, and then any mathematics.
fn title(tokens: &[Token<'_>]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Text(word) => text += &escape(word),
            Token::Space => text.push(' '),
            _ => {
                _ = write!(text, "${}$", markup(&tokens[index..]));
                break;
            }
        }
    }
    text
}
