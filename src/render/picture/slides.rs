//! A deck as a PDF with one page for each overlay, in the look of beamer's default theme.

use std::io::Write;

use super::compose::Composer;
use super::drawing::{Drawing, Mark, Showing};
use super::flow::{Strip, stack};
use super::pdf::{Colour, File};
use super::typeface::other_letters;
use crate::derivation::Derivation;
use crate::layout::{Item, Measure, Slide, Typeset};
use crate::render::page::{self, Sheet, TITLE_HEIGHT, TITLE_INSET};
use crate::render::slides::Show;
use crate::render::{Options, Topic, Warnings, WriteError};

pub(in crate::render) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let (sheet, sizes) = (Sheet::slide(options)?, page::sizes(options, page::drawn, other_letters));
    let page = sheet.whole(&sizes);
    let Show { slides, visits, mut warnings } = Show::new(derivation, options, &sheet, &page)?;
    let mut composer = Composer::new(page.width);
    let title_size = page::title_size(other_letters);
    let draw = |slide| draw(slide, &sheet, &title_size, &mut composer);
    let drawings: Vec<Drawing> = slides.iter().map(draw).collect();

    let mut file = File::new();
    for (slide, overlays) in visits {
        for overlay in overlays {
            file.add_page(&drawings[slide], |&Mark { y, showing, .. }| {
                (showing.from..showing.before).contains(&overlay).then_some(match y {
                    ..TITLE_HEIGHT => Colour::Title,
                    _ if showing.current.contains(&overlay) => Colour::Highlight,
                    _ => Colour::Black,
                })
            });
        }
    }
    let topic = Topic::Derivation(derivation);
    out.write_all(&file.finish(&topic.title(options))?)?;
    warnings.extend(super::missing_letters(topic, options));
    Ok(warnings)
}

fn draw(
    slide: &Slide<'_, Typeset>,
    sheet: &Sheet,
    title_size: &Typeset,
    composer: &mut Composer,
) -> Drawing {
    let size = slide.measure;
    let spare = sheet.height - slide.items.iter().map(|own| own.height(size)).sum::<f32>();
    let figures = slide.items.iter().filter(|own| matches!(own, Item::Figure(..))).count();
    let mut strips = vec![Strip::flush_left(Drawing::default())];
    for item in &slide.items {
        let (drawing, space_before) = match item {
            Item::Line(line, overlays) => (composer.line(line, overlays, size, true), 0.0),
            Item::Note(line, overlays) => (composer.line(line, overlays, size, false), 0.0),
            Item::Table(rows, overlays) => (composer.table(rows, overlays, size), 0.0),
            Item::Figure(figure, size, cues) => {
                (composer.tree(figure, cues, size), spare.max(0.0) / (figures + 1) as f32)
            }
            Item::Rows(rows, columns) => {
                let rows = rows.iter().map(|own| {
                    let showing =
                        Showing::new(own.from, own.is_step.then_some(own.from).as_slice());
                    Strip::flush_left(composer.row(&own.row, *columns, size, showing))
                });
                (stack(rows, 0.0), size.height(&[]) / 2.0)
            }
        };
        let is_centred = matches!(item, Item::Note(..) | Item::Figure(..));
        strips.push(Strip { is_centred, space_before, ..Strip::flush_left(drawing) });
    }
    // A piece that is too large by choice gets larger paper, which a viewer scales down.
    let body = stack(strips, sheet.width);
    let mut paper = Drawing {
        width: sheet.paper_width + body.width - sheet.width,
        ..Drawing::with_height(sheet.paper_height + (body.height - sheet.height).max(0.0))
    };
    paper.place(
        composer.formula(&slide.title, title_size, Showing::ALWAYS),
        TITLE_INSET,
        TITLE_INSET - 2.0,
    );
    paper.place(body, (sheet.paper_width - sheet.width) / 2.0, TITLE_HEIGHT);
    paper
}
