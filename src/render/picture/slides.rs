//! Writes slides as a PDF that has one page for each overlay, and looks like beamer's default theme.

use std::io::Write;

use super::compose::{CellSpacing, Composer};
use super::drawing::{Drawing, Mark, Visibility};
use super::missing_letters;
use super::pdf::{Colour, PdfFile};
use super::strips::{Strip, stack};
use crate::derivation::Derivation;
use crate::layout::{Item, Measure, Overlay, Slide, TimedRow, Typeset};
use crate::render::error::{Warnings, WriteError};
use crate::render::fonts::letter_width;
use crate::render::options::Options;
use crate::render::shared::content::DocumentContent;
use crate::render::shared::page_size::{PageSize, SLIDE_TITLE_HEIGHT, SLIDE_TITLE_INSET};
use crate::render::shared::slide_show::SlideShow;
use crate::render::shared::tree_spacing;
use crate::render::shared::type_sizes::{allowed_sizes, slide_title_size};

pub(in crate::render) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let slide_size = PageSize::of_slide(options)?;
    let sizes = allowed_sizes(options, tree_spacing::compact, letter_width);
    let page = slide_size.room_on_slide(&sizes);
    let SlideShow { slides, visits, mut warnings } =
        SlideShow::new(derivation, options, &slide_size, &page)?;
    let (mut composer, title_size) = (Composer::new(page.width), slide_title_size(letter_width));
    let draw = |slide| draw_slide(slide, &slide_size, &title_size, &mut composer);
    let drawings: Vec<Drawing> = slides.iter().map(draw).collect();

    let mut file = PdfFile::new();
    for (slide, overlays) in visits {
        for overlay in overlays {
            file.add_page(&drawings[slide], |mark| colour_on(overlay, mark));
        }
    }
    let content = DocumentContent::Derivation(derivation);
    out.write_all(&file.finish(&content.title(options))?)?;
    warnings.extend(missing_letters::warning(content.non_ascii_letters(options)));
    Ok(warnings)
}

/// The colour of a mark on one overlay, or `None` if it is hidden there.
fn colour_on(overlay: Overlay, mark: &Mark) -> Option<Colour> {
    mark.visibility.shows_on(overlay).then(|| match mark.y {
        ..SLIDE_TITLE_HEIGHT => Colour::Title,
        _ if mark.visibility.highlighted_on.contains(&overlay) => Colour::Highlight,
        _ => Colour::Black,
    })
}

/// Draws all that a slide ever shows. Each mark knows the overlays on which it is visible.
fn draw_slide(
    slide: &Slide<'_, Typeset>,
    slide_size: &PageSize,
    title_size: &Typeset,
    composer: &mut Composer,
) -> Drawing {
    let PageSize { text_width, text_height, paper_width, paper_height } = *slide_size;
    let body = draw_body(slide, slide_size, composer);
    // If the user forbids cutting a large tree, the slide grows, and a viewer scales it down.
    let mut paper = Drawing {
        width: paper_width + body.width - text_width,
        ..Drawing::with_height(paper_height + (body.height - text_height).max(0.0))
    };
    let title = composer.formula(&slide.title, title_size, Visibility::ALWAYS);
    paper.place(title, SLIDE_TITLE_INSET, SLIDE_TITLE_INSET - 2.0);
    paper.place(body, (paper_width - text_width) / 2.0, SLIDE_TITLE_HEIGHT);
    paper
}

/// Draws what is beneath the title. The spare height is shared out above and below the trees.
fn draw_body(
    slide: &Slide<'_, Typeset>,
    slide_size: &PageSize,
    composer: &mut Composer,
) -> Drawing {
    let size = slide.measure;
    let used_height: f32 = slide.items.iter().map(|item| item.height(size)).sum();
    let tree_count = slide.items.iter().filter(|item| matches!(item, Item::Figure(..))).count();
    let space_above_tree =
        (slide_size.text_height - used_height).max(0.0) / (tree_count + 1) as f32;
    // `stack` leaves out the space above its first strip, so the first is an empty one.
    let mut strips = vec![Strip::default()];
    for item in &slide.items {
        let (drawing, space_before) = match item {
            Item::Line(line, overlays) => {
                (composer.line(line, overlays, size, CellSpacing::Columns), 0.0)
            }
            Item::Note(line, overlays) => {
                (composer.line(line, overlays, size, CellSpacing::Close), 0.0)
            }
            Item::Table(rows, overlays) => (composer.table(rows, overlays, size), 0.0),
            Item::Figure(figure, size, cues) => {
                (composer.tree(figure, cues, size), space_above_tree)
            }
            Item::Rows(rows, columns) => {
                let strip = |TimedRow { row, from, is_step }: &TimedRow<'_>| {
                    let visibility = Visibility::new(*from, is_step.then_some(*from).as_slice());
                    Strip::flush_left(composer.row(row, *columns, size, visibility))
                };
                (stack(rows.iter().map(strip).collect(), 0.0), size.line_height() / 2.0)
            }
        };
        let is_centred = matches!(item, Item::Note(..) | Item::Figure(..));
        strips.push(Strip { is_centred, space_before, ..Strip::flush_left(drawing) });
    }
    stack(strips, slide_size.text_width)
}
