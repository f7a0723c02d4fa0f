//! The values for piece.tex, which sets one piece of a tree with its name and its notes.
//!
//! A *piece* is as much of a tree as fits the page. Its *notes* are the side conditions that stand
//! beneath it, for lack of room beside their rules.

use serde::Serialize;

use super::legend::BlockValues;
use super::markup::points;
use super::tree::{package_name, tree_markup};
use crate::layout::Figure;
use crate::notation::tex::markup;
use crate::render::options::Package;
use crate::render::shared::page_size::NOTE_LINES_KEPT_WITH_PIECE;

#[derive(Serialize)]
pub(super) struct PieceValues {
    package: &'static str,
    /// A name such as `T_1`, or nothing for the main piece.
    name: String,
    tree: String,
    /// The width that we predict for the tree, without running TeX.
    width: String,
    /// The first lines of notes, which stay on the page of the tree.
    notes: Vec<BlockValues>,
    /// The other lines of notes, among which a page may break.
    later_notes: Vec<BlockValues>,
}

impl PieceValues {
    /// `macro_names` has the name of each judgement's macro, by the judgement's index.
    pub fn new(
        figure: &Figure<'_>,
        macro_names: &[String],
        line_width: f32,
        package: Package,
    ) -> Self {
        let mut notes: Vec<_> =
            figure.notes.iter().map(|line| BlockValues::of_line(line, line_width)).collect();
        let later_notes = notes.split_off(notes.len().min(NOTE_LINES_KEPT_WITH_PIECE));
        Self {
            package: package_name(package),
            name: markup(&figure.name),
            tree: tree_markup(figure, &[], macro_names, package),
            width: points(figure.shape.width),
            notes,
            later_notes,
        }
    }
}
