//! The size of a page or a slide, and of the area on it that text may fill. Lengths are in points.
//!
//! A *fragment* is output to include in someone else's document. Its page is not ours to choose, so
//! we assume a common one unless the options say otherwise.

use super::type_sizes::LEADING;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::{MAX_SLIDE_HEIGHT, MIN_SLIDE_HEIGHT};
use crate::layout::{Page, Typeset};
use crate::render::options::{Aspect, Format, Options, Paper};
use crate::render::units::{INCH, MILLIMETRE};

/// How many lines of side conditions beneath a piece of a tree are kept on the same page as it.
pub(in crate::render) const NOTE_LINES_KEPT_WITH_PIECE: usize = 4;

/// The lines that a page sets aside for a piece's name and for the space round the piece.
const LINES_ROUND_PIECE: usize = 3;

/// The margin on each side of a page.
const PAGE_MARGIN: f32 = 20.0 * MILLIMETRE;

/// The width and height of the text in LaTeX's `article` at 10 pt. The width is the same on any
/// paper. The height is that on letter paper, which is shorter than A4.
const ARTICLE_TEXT_AREA: (f32, f32) = (345.0, 550.0);

/// The width and height of the text that Typst sets on A4 by default.
const TYPST_TEXT_AREA: (f32, f32) = (160.0 * MILLIMETRE, 247.0 * MILLIMETRE);

/// The share of the line that is filled. We measure in Latin Modern, and the rest of the line
/// allows for a document in Computer Modern, which can be slightly wider.
const USABLE_SHARE_OF_LINE: f32 = 0.996;

/// The margin to the left and right of a slide. This and the next three are those of beamer's
/// default theme.
const SLIDE_MARGIN: f32 = 10.0 * MILLIMETRE;
/// The height of the band at the top of a slide that holds its title.
pub(in crate::render) const SLIDE_TITLE_HEIGHT: f32 = 34.0;
/// The distance from the corner of a slide to its title.
pub(in crate::render) const SLIDE_TITLE_INSET: f32 = 8.5;
const SLIDE_BOTTOM_MARGIN: f32 = 8.0;

/// The further height that the theme of someone else's deck may take for its headline, title bar
/// and footline.
const THEME_ALLOWANCE: f32 = 40.0;

/// The size of a text area, and of the paper or slide round it.
pub(in crate::render) struct PageSize {
    pub text_width: f32,
    pub text_height: f32,
    pub paper_width: f32,
    pub paper_height: f32,
}

impl PageSize {
    /// The size of a page of a document.
    pub fn of_document(options: &Options) -> Result<Self, Diagnostic> {
        let (short_side, long_side) = match options.paper.unwrap_or_default() {
            Paper::A3 => (297.0 * MILLIMETRE, 420.0 * MILLIMETRE),
            Paper::A4 => (210.0 * MILLIMETRE, 297.0 * MILLIMETRE),
            Paper::A5 => (148.0 * MILLIMETRE, 210.0 * MILLIMETRE),
            Paper::Letter => (8.5 * INCH, 11.0 * INCH),
            Paper::Legal => (8.5 * INCH, 14.0 * INCH),
        };
        let (paper_width, paper_height) =
            if options.landscape { (long_side, short_side) } else { (short_side, long_side) };
        let is_paper_unknown = options.fragment && options.paper.is_none() && !options.landscape;
        let (default_width, text_height) = match options.format {
            Format::Latex if is_paper_unknown => ARTICLE_TEXT_AREA,
            Format::Typst if is_paper_unknown => TYPST_TEXT_AREA,
            _ => (paper_width - 2.0 * PAGE_MARGIN, paper_height - 2.0 * PAGE_MARGIN),
        };
        let text_width = options.width_in_points()?.unwrap_or(default_width);
        // The paper grows only if the user asks for a line that it cannot hold.
        let paper_width = paper_width.max(text_width + PAGE_MARGIN);
        Ok(Self { text_width, text_height, paper_width, paper_height })
    }

    /// The size of a slide. Its text area is what lies beneath the title.
    pub fn of_slide(options: &Options) -> Result<Self, Diagnostic> {
        let (paper_width, paper_height) = match options.aspect {
            Aspect::Wide => (160.0 * MILLIMETRE, 90.0 * MILLIMETRE),
            Aspect::Standard => (128.0 * MILLIMETRE, 96.0 * MILLIMETRE),
        };
        let is_fragment = options.fragment && options.format == Format::Latex;
        let full_width = paper_width - 2.0 * SLIDE_MARGIN;
        let full_height = paper_height - SLIDE_TITLE_HEIGHT - SLIDE_BOTTOM_MARGIN;
        let text_width = options.width_in_points()?.unwrap_or(full_width);
        let text_height = match options.slide_height {
            None if is_fragment => full_height - THEME_ALLOWANCE,
            None => full_height,
            Some(height @ MIN_SLIDE_HEIGHT..=MAX_SLIDE_HEIGHT) => height,
            Some(_) => {
                let help = format!(
                    "give a length from {MIN_SLIDE_HEIGHT}pt to {MAX_SLIDE_HEIGHT}pt, like `--height 180pt`"
                );
                return Err(Diagnostic::error("this height does not suit a slide").help(help));
            }
        };
        if !is_fragment && (text_width > full_width || text_height > full_height) {
            let help = format!(
                "it has {:.0}pt by {:.0}pt beneath its title",
                full_width.floor(),
                full_height.floor()
            );
            return Err(Diagnostic::error("the slide is smaller than that").help(help));
        }
        Ok(Self { text_width, text_height, paper_width, paper_height })
    }

    /// The width that a slide's title may take.
    pub fn slide_title_width(&self) -> f32 {
        self.paper_width - 2.0 * SLIDE_TITLE_INSET
    }

    /// The room that `layout` may give one piece of a tree in a document: the text area, less some
    /// lines for the piece's name and side conditions.
    pub fn room_for_piece<'a>(&self, sizes: &'a [Typeset]) -> Page<'a, Typeset> {
        let reserved_lines = NOTE_LINES_KEPT_WITH_PIECE + LINES_ROUND_PIECE;
        let height = self.text_height - reserved_lines as f32 * LEADING * sizes[0].size;
        Page { width: self.usable_width(), height, sizes }
    }

    /// The room that `layout` may fill on a slide, which is the whole text area.
    pub fn room_on_slide<'a>(&self, sizes: &'a [Typeset]) -> Page<'a, Typeset> {
        Page { width: self.usable_width(), height: self.text_height, sizes }
    }

    fn usable_width(&self) -> f32 {
        USABLE_SHARE_OF_LINE * self.text_width
    }
}
