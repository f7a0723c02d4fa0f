//! The paper, the sizes of type, and how each package spaces a tree.

use serde::Serialize;

use super::points;
use crate::diagnostic::Diagnostic;
use crate::layout::{Arrangement, Geometry, Typeset};
use crate::render::options::{INCH, MILLIMETRE};
use crate::render::{FontSize, Options, Package, Paper};

/// The distance between baselines, as a multiple of the type's size.
pub(super) const LEADING: f32 = 1.2;

/// This many lines of side conditions stay on the page of their piece.
pub(super) const KEPT_NOTES: usize = 4;

const MARGIN: f32 = 20.0 * MILLIMETRE;

/// The text area of `article` at 10 pt: its width on any paper, its height on the shorter, letter.
const ARTICLE: (f32, f32) = (345.0, 550.0);

/// LaTeX's standard sizes, of which the last is the smallest readable.
const SIZES: [f32; 5] = [12.0, 10.95, 10.0, 9.0, 8.0];

#[derive(Serialize)]
pub(super) struct Sheet {
    #[serde(skip)]
    width: f32,
    #[serde(skip)]
    pub height: f32,
    class_size: u8,
    text_width: String,
    text_height: String,
    paper_width: String,
    paper_height: String,
}

impl Sheet {
    pub fn new(options: &Options) -> Result<Self, Diagnostic> {
        let (short, long) = match options.paper.unwrap_or_default() {
            Paper::A3 => (297.0 * MILLIMETRE, 420.0 * MILLIMETRE),
            Paper::A4 => (210.0 * MILLIMETRE, 297.0 * MILLIMETRE),
            Paper::A5 => (148.0 * MILLIMETRE, 210.0 * MILLIMETRE),
            Paper::Letter => (8.5 * INCH, 11.0 * INCH),
            Paper::Legal => (8.5 * INCH, 14.0 * INCH),
        };
        let (paper_width, paper_height) =
            if options.landscape { (long, short) } else { (short, long) };
        let is_in_article = options.fragment && options.paper.is_none() && !options.landscape;
        let (own_width, height) = if is_in_article {
            ARTICLE
        } else {
            (paper_width - 2.0 * MARGIN, paper_height - 2.0 * MARGIN)
        };
        let width = options.points()?.unwrap_or(own_width);
        Ok(Self {
            width,
            height,
            class_size: 12 - largest(options.font_size) as u8,
            text_width: points(width),
            text_height: points(height),
            // The paper grows only for a line that was asked for and that it cannot hold.
            paper_width: points(paper_width.max(width + MARGIN)),
            paper_height: points(paper_height),
        })
    }

    /// The line, less an allowance for the difference between Latin and Computer Modern.
    pub fn usable_width(&self) -> f32 {
        0.996 * self.width
    }

    /// What a page leaves for a tree beside its heading and notes.
    pub fn tree_height(&self, size: f32) -> f32 {
        self.height - (KEPT_NOTES + 3) as f32 * LEADING * size
    }
}

/// The position among `SIZES`.
fn largest(font_size: FontSize) -> usize {
    match font_size {
        FontSize::Twelve => 0,
        FontSize::Eleven => 1,
        FontSize::Ten => 2,
    }
}

pub(super) fn sizes(options: &Options) -> Vec<Typeset> {
    let typeset = |&size: &f32| {
        let label_size = (size - 2.0).round().max(8.0);
        Typeset::new(size, label_size, geometry(options.package, size, label_size))
    };
    SIZES[largest(options.font_size)..].iter().map(typeset).collect()
}

/// templates/macros.tex hands the separation and the overhang on to the package.
fn geometry(package: Package, size: f32, label_size: f32) -> Geometry {
    let ebproof = Geometry {
        arrangement: Arrangement::UnderConclusions,
        padding: 0.0,
        separation: size.round(),
        label_gap: 3.0,
        bar_height: 0.65 * size,
        margin: 0.0,
        max_depth: u32::MAX,
    };
    match package {
        Package::Ebproof => ebproof,
        // A label makes its bar's row as tall as itself, and the environment leaves two spaces.
        Package::Bussproofs => {
            Geometry { padding: 2.0, bar_height: label_size, margin: 0.71 * size, ..ebproof }
        }
        // Each rule is a fraction, with `\nulldelimiterspace` round it and a space after it, and
        // takes some ten of TeX's 255 levels of grouping.
        Package::Mathpartir => Geometry {
            arrangement: Arrangement::UnderTrees,
            padding: 1.2 + 0.18 * size,
            label_gap: 0.3 * size,
            max_depth: 14,
            ..ebproof
        },
    }
}
