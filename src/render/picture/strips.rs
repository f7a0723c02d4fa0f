//! A document as a column of strips, which pages may break between.

use super::compose::Composer;
use super::drawing::{Drawing, Showing};
use super::typeface::other_letters;
use crate::layout::{Block, Measure, Part, Typeset};
use crate::render::page::{self, KEPT_NOTES, Sheet};
use crate::render::{Options, Topic, Warnings, WriteError, check_size};

/// A PDF's page ends at 14,400 pt.
pub(super) const MAX_POINTS: f32 = 14_000.0;

pub(super) struct Strip {
    pub drawing: Drawing,
    pub is_centred: bool,
    /// Left out at the top of a page.
    pub space_before: f32,
    pub stays_with_next: bool,
    pub starts_page: bool,
}

impl Strip {
    pub fn flush_left(drawing: Drawing) -> Self {
        Self {
            drawing,
            is_centred: false,
            space_before: 0.0,
            stays_with_next: false,
            starts_page: false,
        }
    }

    pub fn height(&self) -> f32 {
        self.space_before + self.drawing.height
    }
}

/// The strips one above another, on a line of at least `width`.
pub(super) fn stack(strips: impl IntoIterator<Item = Strip>, width: f32) -> Drawing {
    let strips: Vec<Strip> = strips.into_iter().collect();
    let width = strips.iter().map(|strip| strip.drawing.width).fold(width, f32::max);
    let mut whole = Drawing { width, ..Drawing::default() };
    for (index, strip) in strips.into_iter().enumerate() {
        let x = if strip.is_centred { (width - strip.drawing.width) / 2.0 } else { 0.0 };
        let y = whole.height + if index > 0 { strip.space_before } else { 0.0 };
        whole.place(strip.drawing, x, y);
    }
    whole
}

/// Hands each strip to `take` as soon as it is drawn.
pub(super) fn each_strip(
    topic: Topic<'_>,
    options: &Options,
    sheet: &Sheet,
    mut take: impl FnMut(Strip) -> Result<(), WriteError>,
) -> Result<Warnings, WriteError> {
    let sizes = page::sizes(options, page::drawn, other_letters);
    let (page, legend) = (sheet.page(&sizes), &sizes[0]);
    let (mut composer, mut size) = (Composer::new(page.width), legend);
    topic.each_part(&page, options, |part| {
        let (mut strips, mut is_paragraph) = (Vec::new(), true);
        match part {
            Part::Size(own) => size = own,
            Part::NewPage => {
                strips.push(Strip { starts_page: true, ..Strip::flush_left(Drawing::default()) })
            }
            Part::Prose(blocks) => {
                strips.extend(blocks.iter().map(|block| prose(&mut composer, block, legend)));
                // A lone line is a heading.
                if let [only] = &mut strips[..] {
                    only.stays_with_next = true;
                }
            }
            Part::Chain(chain) => {
                is_paragraph = !chain.is_continued;
                for (index, row) in chain.rows.iter().enumerate() {
                    let drawing = composer.row(row, chain.columns, legend, Showing::ALWAYS);
                    let stays_with_next =
                        chain.rows.get(index + 1).is_some_and(|own| own.is_wrapped);
                    strips.push(Strip { stays_with_next, ..Strip::flush_left(drawing) });
                }
            }
            Part::Figure(mut figure) => {
                check_size(&figure, MAX_POINTS, MAX_POINTS)?;
                if !figure.name.is_empty() {
                    figure.name.push(crate::notation::Token::Text(":".into()));
                    strips.push(Strip::flush_left(composer.formula(
                        &figure.name,
                        size,
                        Showing::ALWAYS,
                    )));
                }
                let tree = composer.tree(&figure, &[], size);
                let notes = figure.notes.iter().map(|own| composer.line(own, &[], size, false));
                let centred = |drawing| Strip { is_centred: true, ..Strip::flush_left(drawing) };
                strips.extend([tree].into_iter().chain(notes).map(centred));
                let kept = strips.len() - 1 - figure.notes.len().saturating_sub(KEPT_NOTES);
                strips[..kept].iter_mut().for_each(|own| own.stays_with_next = true);
            }
        }
        if let (Some(first), true) = (strips.first_mut(), is_paragraph) {
            first.space_before = 0.6 * legend.height(&[]);
        }
        strips.into_iter().try_for_each(&mut take)
    })
}

fn prose(composer: &mut Composer, block: &Block<'_>, size: &Typeset) -> Strip {
    Strip::flush_left(match block {
        Block::Line(line) => composer.line(line, &[], size, true),
        Block::Table(rows) => composer.table(rows, &[], size),
    })
}
