//! The paper or slide, the sizes of type, and how each medium spaces a tree.

use super::options::{INCH, MILLIMETRE};
use super::{Aspect, FontSize, Format, Options, Package, Paper};
use crate::base::diagnostic::Diagnostic;
use crate::layout::{Arrangement, Geometry, OtherLetters, Page, Typeset};

/// The distance between baselines, as a multiple of the type's size.
pub(super) const LEADING: f32 = 1.2;

/// This many lines of side conditions stay on the page of their piece.
pub(super) const KEPT_NOTES: usize = 4;

const MARGIN: f32 = 20.0 * MILLIMETRE;

/// The text area of `article` at 10 pt: its width on any paper, its height on the shorter, letter.
const ARTICLE: (f32, f32) = (345.0, 550.0);

/// The text area that Typst gives A4.
const TYPST_PAGE: (f32, f32) = (160.0 * MILLIMETRE, 247.0 * MILLIMETRE);

/// LaTeX's standard sizes, of which the last is the smallest readable.
const SIZES: [f32; 5] = [12.0, 10.95, 10.0, 9.0, 8.0];

// In beamer's default theme.
const SLIDE_MARGIN: f32 = 10.0 * MILLIMETRE;
const TITLE_SIZE: f32 = 14.4;
pub(super) const TITLE_HEIGHT: f32 = 34.0;
const SLIDE_FOOT: f32 = 8.0;

/// What another deck's theme may take for its headline, title bar and footline.
const THEME_HEIGHT: f32 = 40.0;

/// From the corner of a slide to its title.
pub(super) const TITLE_INSET: f32 = 8.5;

/// A text area and the paper round it.
pub(super) struct Sheet {
    pub width: f32,
    pub height: f32,
    pub paper_width: f32,
    pub paper_height: f32,
}

impl Sheet {
    pub fn paper(options: &Options) -> Result<Self, Diagnostic> {
        let (short, long) = match options.paper.unwrap_or_default() {
            Paper::A3 => (297.0 * MILLIMETRE, 420.0 * MILLIMETRE),
            Paper::A4 => (210.0 * MILLIMETRE, 297.0 * MILLIMETRE),
            Paper::A5 => (148.0 * MILLIMETRE, 210.0 * MILLIMETRE),
            Paper::Letter => (8.5 * INCH, 11.0 * INCH),
            Paper::Legal => (8.5 * INCH, 14.0 * INCH),
        };
        let (paper_width, paper_height) =
            if options.landscape { (long, short) } else { (short, long) };
        let is_guest = options.fragment && options.paper.is_none() && !options.landscape;
        let (own_width, height) = match options.format {
            Format::Latex if is_guest => ARTICLE,
            Format::Typst if is_guest => TYPST_PAGE,
            _ => (paper_width - 2.0 * MARGIN, paper_height - 2.0 * MARGIN),
        };
        let width = options.points()?.unwrap_or(own_width);
        // The paper grows only for a line that was asked for and that it cannot hold.
        Ok(Self { width, height, paper_width: paper_width.max(width + MARGIN), paper_height })
    }

    /// The area beneath a slide's title.
    pub fn slide(options: &Options) -> Result<Self, Diagnostic> {
        let (paper_width, paper_height) = match options.aspect {
            Aspect::Wide => (160.0 * MILLIMETRE, 90.0 * MILLIMETRE),
            Aspect::Standard => (128.0 * MILLIMETRE, 96.0 * MILLIMETRE),
        };
        let is_guest = options.fragment && options.format == Format::Latex;
        let most = (paper_width - 2.0 * SLIDE_MARGIN, paper_height - TITLE_HEIGHT - SLIDE_FOOT);
        let width = options.points()?.unwrap_or(most.0);
        let height = match options.slide_height {
            None if is_guest => most.1 - THEME_HEIGHT,
            None => most.1,
            Some(height) if (100.0..=5000.0).contains(&height) => height,
            Some(_) => {
                return Err(Diagnostic::error("this height does not suit a slide")
                    .help("give a length from 100pt to 5000pt, like `--height 180pt`"));
            }
        };
        if !is_guest && (width > most.0 || height > most.1) {
            let help = format!(
                "it has {:.0}pt by {:.0}pt beneath its title",
                most.0.floor(),
                most.1.floor()
            );
            return Err(Diagnostic::error("the slide is smaller than that").help(help));
        }
        Ok(Self { width, height, paper_width, paper_height })
    }

    /// The line of a slide's title.
    pub fn title_width(&self) -> f32 {
        self.paper_width - 2.0 * TITLE_INSET
    }

    /// The line, less an allowance for the difference between Latin and Computer Modern.
    fn usable_width(&self) -> f32 {
        0.996 * self.width
    }

    /// What a page leaves for a tree beside its heading and notes.
    pub fn page<'a>(&self, sizes: &'a [Typeset]) -> Page<'a, Typeset> {
        let height = self.height - (KEPT_NOTES + 3) as f32 * LEADING * sizes[0].size;
        Page { width: self.usable_width(), height, sizes }
    }

    pub fn whole<'a>(&self, sizes: &'a [Typeset]) -> Page<'a, Typeset> {
        Page { width: self.usable_width(), height: self.height, sizes }
    }
}

/// The size as a document class names it.
pub(super) fn class_size(font_size: FontSize) -> usize {
    match font_size {
        FontSize::Twelve => 12,
        FontSize::Eleven => 11,
        FontSize::Ten => 10,
    }
}

/// `geometry` is given the size of judgements and that of labels.
pub(super) fn sizes(
    options: &Options,
    geometry: impl Fn(f32, f32) -> Geometry,
    others: OtherLetters,
) -> Vec<Typeset> {
    let typeset = |&size: &f32| {
        let label_size = (size - 2.0).round().max(8.0);
        Typeset::new(size, label_size, geometry(size, label_size), others)
    };
    SIZES[12 - class_size(options.font_size)..].iter().map(typeset).collect()
}

pub(super) fn title_size(others: OtherLetters) -> Typeset {
    Typeset::new(TITLE_SIZE, TITLE_SIZE, drawn(TITLE_SIZE, TITLE_SIZE), others)
}

/// Our own trees, which are as wide as those of bussproofs, with little to spare in height.
pub(super) fn drawn(size: f32, label_size: f32) -> Geometry {
    Geometry { bar_height: 4.8 - 0.16 * size, ..geometry(Package::Bussproofs, size, label_size) }
}

/// templates/macros.tex hands the separation and the overhang on to the package.
pub(super) fn geometry(package: Package, size: f32, label_size: f32) -> Geometry {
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
