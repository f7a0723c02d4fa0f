//! Draws a document as a column of strips. A *strip* is a line, a table or a tree, which a page
//! break must not cut through.

use super::compose::{CellSpacing, Composer};
use super::drawing::{Drawing, Visibility};
use crate::base::limits::pictures::MAX_PICTURE_PIECE_POINTS;
use crate::layout::{Block, Chain, ChainRow, Figure, Measure, Part, Typeset};
use crate::notation::Token;
use crate::render::error::{Warnings, WriteError};
use crate::render::fonts::letter_width;
use crate::render::options::Options;
use crate::render::shared::content::DocumentContent;
use crate::render::shared::diagnostics::check_piece_size;
use crate::render::shared::page_size::{NOTE_LINES_KEPT_WITH_PIECE, PageSize};
use crate::render::shared::tree_spacing;
use crate::render::shared::type_sizes::allowed_sizes;

/// The space between two parts of a document, in lines.
const PARAGRAPH_SPACE: f32 = 0.6;

#[derive(Default)]
pub(super) struct Strip {
    pub drawing: Drawing,
    pub is_centred: bool,
    /// The space above it, which is left out at the top of a page.
    pub space_before: f32,
    /// Whether a page should not end after it.
    pub stays_with_next: bool,
    /// Whether it only asks for a new page.
    pub starts_page: bool,
}

impl Strip {
    pub fn flush_left(drawing: Drawing) -> Self {
        Self { drawing, ..Self::default() }
    }

    fn centred(drawing: Drawing) -> Self {
        Self { drawing, is_centred: true, ..Self::default() }
    }

    pub fn height(&self) -> f32 {
        self.space_before + self.drawing.height
    }
}

/// Puts the strips one beneath another, in a drawing that is at least `min_width` wide.
pub(super) fn stack(strips: Vec<Strip>, min_width: f32) -> Drawing {
    let width = strips.iter().map(|strip| strip.drawing.width).fold(min_width, f32::max);
    let mut column = Drawing { width, ..Drawing::default() };
    for (index, strip) in strips.into_iter().enumerate() {
        let x = if strip.is_centred { (width - strip.drawing.width) / 2.0 } else { 0.0 };
        let y = column.height + if index > 0 { strip.space_before } else { 0.0 };
        column.place(strip.drawing, x, y);
    }
    column
}

/// Lays the content out, and hands each strip to `take` as soon as it is drawn.
pub(super) fn for_each_strip(
    content: DocumentContent<'_>,
    options: &Options,
    page_size: &PageSize,
    mut take: impl FnMut(Strip) -> Result<(), WriteError>,
) -> Result<Warnings, WriteError> {
    let sizes = allowed_sizes(options, tree_spacing::compact, letter_width);
    let (page, text_size) = (page_size.room_for_piece(&sizes), &sizes[0]);
    let (mut composer, mut tree_size) = (Composer::new(page.width), text_size);
    content.for_each_part(&page, options, |part| {
        let starts_paragraph = !matches!(&part, Part::Chain(chain) if chain.is_continued);
        let mut strips = match part {
            Part::Size(size) => {
                tree_size = size;
                Vec::new()
            }
            Part::NewPage => vec![Strip { starts_page: true, ..Strip::default() }],
            Part::Prose(blocks) => prose_strips(&mut composer, &blocks, text_size),
            Part::Chain(chain) => chain_strips(&mut composer, &chain, text_size),
            Part::Figure(figure) => {
                check_piece_size(&figure, MAX_PICTURE_PIECE_POINTS, MAX_PICTURE_PIECE_POINTS)?;
                figure_strips(&mut composer, figure, tree_size)
            }
        };
        if starts_paragraph && let Some(first) = strips.first_mut() {
            first.space_before = PARAGRAPH_SPACE * text_size.line_height();
        }
        strips.into_iter().try_for_each(&mut take)
    })
}

fn prose_strips(composer: &mut Composer, blocks: &[Block<'_>], size: &Typeset) -> Vec<Strip> {
    // A lone line is a heading.
    let stays_with_next = blocks.len() == 1;
    let strip = |block: &Block<'_>| {
        let drawing = match block {
            Block::Line(line) => composer.line(line, &[], size, CellSpacing::Columns),
            Block::Table(rows) => composer.table(rows, &[], size),
        };
        Strip { stays_with_next, ..Strip::flush_left(drawing) }
    };
    blocks.iter().map(strip).collect()
}

fn chain_strips(composer: &mut Composer, chain: &Chain<'_>, size: &Typeset) -> Vec<Strip> {
    let strip = |(index, row): (usize, &ChainRow<'_>)| Strip {
        stays_with_next: chain.rows.get(index + 1).is_some_and(|next| next.is_wrapped),
        ..Strip::flush_left(composer.row(row, chain.columns, size, Visibility::ALWAYS))
    };
    chain.rows.iter().enumerate().map(strip).collect()
}

/// The figure's name, its tree and its notes. Only a long list of notes may go on to another page.
fn figure_strips(composer: &mut Composer, mut figure: Figure<'_>, size: &Typeset) -> Vec<Strip> {
    let mut strips = Vec::new();
    if !figure.name.is_empty() {
        figure.name.push(Token::Text(":".into()));
        strips.push(Strip::flush_left(composer.formula(&figure.name, size, Visibility::ALWAYS)));
    }
    strips.push(Strip::centred(composer.tree(&figure, &[], size)));
    for note in &figure.notes {
        strips.push(Strip::centred(composer.line(note, &[], size, CellSpacing::Close)));
    }
    let last_kept =
        strips.len() - 1 - figure.notes.len().saturating_sub(NOTE_LINES_KEPT_WITH_PIECE);
    strips[..last_kept].iter_mut().for_each(|strip| strip.stays_with_next = true);
    strips
}
