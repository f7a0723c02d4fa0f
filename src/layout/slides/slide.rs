//! What one slide holds, how tall that is, and on which overlay each thing appears.

use super::reveal::{Cue, Overlay, Route};
use crate::layout::legend::{TableCell, table_height};
use crate::layout::measure::{Line, Measure};
use crate::layout::sequence::ChainRow;
use crate::layout::tree::Figure;
use crate::notation::Token;

/// The height of a line of a sequence, as a multiple of that of a line of text.
pub(crate) const ROW_HEIGHT: f32 = 1.25;

/// The space after a line of text, in points.
const SPACE_AFTER_LINE: f32 = 1.0;

/// One slide, with all its overlays.
pub(crate) struct Slide<'a, M> {
    pub title: Vec<Token<'a>>,
    /// The title of the piece that it belongs to, if any. The renderer adds this to the slide's title.
    pub piece_title: Vec<Token<'a>>,
    /// What it holds, from top to bottom.
    pub items: Vec<Item<'a, M>>,
    /// The size of type of its lines and tables.
    pub measure: &'a M,
    pub route: Route,
}

/// One thing on a slide, with the overlays on which its parts appear.
pub(crate) enum Item<'a, M> {
    /// A line of a heading or a legend, with an overlay for each cell.
    Line(Line<'a>, Vec<Overlay>),
    /// A line of notes or of a caption, with an overlay for each cell. It is centred beneath a figure.
    Note(Line<'a>, Vec<Overlay>),
    /// A table of states, with an overlay for each column.
    Table(Vec<Vec<TableCell<'a>>>, Vec<Overlay>),
    /// Lines of a sequence, and where their formulas and their margins start.
    Rows(Vec<TimedRow<'a>>, [f32; 2]),
    /// The tree of a figure, its size of type, and a cue for each node. Without cues, all of it is
    /// visible from the start. Its title and notes are not part of this item.
    Figure(Figure<'a>, &'a M, Vec<Cue>),
}

/// A line of a sequence, with the overlay on which it appears.
pub(crate) struct TimedRow<'a> {
    pub row: ChainRow<'a>,
    pub from: Overlay,
    /// Whether it is highlighted on that overlay. A line repeated from the slide before is not.
    pub is_step: bool,
}

impl<M: Measure> Item<'_, M> {
    /// Its height, with the space that follows it.
    pub fn height(&self, measure: &M) -> f32 {
        let line_height = measure.line_height();
        match self {
            Self::Line(..) | Self::Note(..) => line_height + SPACE_AFTER_LINE,
            Self::Table(rows, _) => line_height * table_height(rows.len()),
            Self::Rows(lines, _) => {
                let heights = lines.iter().map(|timed| row_height(&timed.row, measure));
                line_height * 0.5 + heights.sum::<f32>()
            }
            Self::Figure(figure, ..) => figure.shape.height + line_height,
        }
    }
}

/// The height of one line of a sequence on a slide.
pub(crate) fn row_height(line: &ChainRow<'_>, measure: &impl Measure) -> f32 {
    ROW_HEIGHT * measure.height(&line.formula)
}

pub(super) fn total_height<M: Measure>(items: &[Item<'_, M>], measure: &M) -> f32 {
    items.iter().map(|item| item.height(measure)).sum()
}

/// Pairs each line with an overlay for each of its cells. Every formula takes the next of `overlays`,
/// or 1 if they have run out. A line that continues a formula has that formula's overlay.
pub(crate) fn with_overlays<'a>(
    lines: Vec<Line<'a>>,
    overlays: &mut impl Iterator<Item = Overlay>,
) -> Vec<(Line<'a>, Vec<Overlay>)> {
    let mut overlay = 1;
    let mut timed_lines = Vec::with_capacity(lines.len());
    for line in lines {
        let mut cell_overlays = Vec::with_capacity(line.cells.len());
        for _ in &line.cells {
            if line.indent == 0.0 {
                overlay = overlays.next().unwrap_or(1);
            }
            cell_overlays.push(overlay);
        }
        timed_lines.push((line, cell_overlays));
    }
    timed_lines
}

/// Makes items of lines, whose formulas appear on the given overlays as in [`with_overlays`].
pub(super) fn line_items<'a, M>(
    lines: Vec<Line<'a>>,
    mut overlays: impl Iterator<Item = Overlay>,
) -> Vec<Item<'a, M>> {
    let lines = with_overlays(lines, &mut overlays);
    lines.into_iter().map(|(line, overlays)| Item::Line(line, overlays)).collect()
}

/// Makes items of lines that are visible from the first overlay.
pub(super) fn static_lines<M>(lines: Vec<Line<'_>>) -> Vec<Item<'_, M>> {
    line_items(lines, std::iter::empty())
}
