//! The sizes of type in the typeset formats, in points.
//!
//! Each is given as a [`Typeset`], with which `layout` measures formulas at that size. A `Typeset`
//! knows the metrics of TeX's fonts. For any other letter it asks an [`FallbackWidth`] function,
//! which gives the letter's width, or `None` if the format cannot show it.

use super::tree_spacing;
use crate::layout::{FallbackWidth, Geometry, Typeset};
use crate::notation::tex::Face;
use crate::render::options::{FontSize, Options};

/// The distance between baselines, as a multiple of the type's size.
pub(in crate::render) const LEADING: f32 = 1.2;

/// The width, in ems, that we assume for a letter which some font of the reader's will set.
pub(in crate::render) const UNKNOWN_LETTER_WIDTH: f32 = 1.0;

/// The smallest type that is still easy to read.
const SMALLEST_SIZE: f32 = 8.0;

/// LaTeX's standard sizes, from the largest.
const STANDARD_SIZES: [f32; 5] = [12.0, 10.95, 10.0, 9.0, SMALLEST_SIZE];

/// How much smaller a rule's label is than the judgements.
const LABEL_SIZE_REDUCTION: f32 = 2.0;

/// The size of a slide's title in beamer's default theme.
const SLIDE_TITLE_SIZE: f32 = 14.4;

/// The size as the option of a LaTeX document class names it: 11 for `11pt`.
pub(in crate::render) fn nominal_size(font_size: FontSize) -> usize {
    match font_size {
        FontSize::Twelve => 12,
        FontSize::Eleven => 11,
        FontSize::Ten => 10,
    }
}

/// The sizes that a tree may be set in, from the size of the document's text down to the smallest.
/// `spacing` gives the spacing of a tree from the size of its judgements and that of its labels.
pub(in crate::render) fn allowed_sizes(
    options: &Options,
    spacing: impl Fn(f32, f32) -> Geometry,
    fallback_width: FallbackWidth,
) -> Vec<Typeset> {
    let sizes = match options.font_size {
        FontSize::Twelve => &STANDARD_SIZES[..],
        FontSize::Eleven => &STANDARD_SIZES[1..],
        FontSize::Ten => &STANDARD_SIZES[2..],
    };
    let typeset = |&size: &f32| {
        let label_size = (size - LABEL_SIZE_REDUCTION).round().max(SMALLEST_SIZE);
        Typeset::new(size, label_size, spacing(size, label_size), fallback_width)
    };
    sizes.iter().map(typeset).collect()
}

pub(in crate::render) fn slide_title_size(fallback_width: FallbackWidth) -> Typeset {
    line_size(SLIDE_TITLE_SIZE, fallback_width)
}

/// A size for a single line that is no part of a tree, such as a title or a page number.
pub(in crate::render) fn line_size(size: f32, fallback_width: FallbackWidth) -> Typeset {
    Typeset::new(size, size, tree_spacing::compact(size, size), fallback_width)
}

/// The [`FallbackWidth`] of a format that has only TeX's fonts.
pub(in crate::render) fn no_fallback_width(_face: Face, _letter: char) -> Option<f32> {
    None
}
