//! Turns a drawing into the operators that paint one page of a PDF.

use pdf_writer::{Content, Finish, Str};

use super::fonts::{UsedFonts, resource_name};
use crate::render::fonts::Typeface;
use crate::render::picture::drawing::{
    Drawing, LINE_THICKNESS, Mark, Shape, SizedGlyph, TO_POSTSCRIPT_POINTS,
};

/// The colours of beamer's default theme.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::render::picture) enum Colour {
    Black,
    Title,
    Highlight,
}

/// Paints the marks for which `colour` gives a colour, and notes their glyphs in `fonts`.
pub(super) fn paint(
    drawing: &Drawing,
    colour: impl Fn(&Mark) -> Option<Colour>,
    fonts: &mut UsedFonts,
) -> Vec<u8> {
    let mut painter = Painter { content: Content::new(), run: None, colour: Colour::Black };
    painter.content.transform([TO_POSTSCRIPT_POINTS, 0.0, 0.0, TO_POSTSCRIPT_POINTS, 0.0, 0.0]);
    for mark in &drawing.marks {
        let Some(colour) = colour(mark) else { continue };
        painter.use_colour(colour);
        // In a PDF, y points up.
        let (x, y) = (rounded(mark.x), rounded(drawing.height - mark.y));
        match mark.shape {
            Shape::Glyph(glyph) => painter.add_glyph(glyph, fonts.code(glyph), x, y),
            Shape::Line { dx, dy } => {
                painter.end_run();
                painter.content.set_line_width(LINE_THICKNESS).move_to(x, y);
                painter.content.line_to(rounded(x + dx), rounded(y - dy)).stroke();
            }
            Shape::Rectangle { width, height } => {
                painter.end_run();
                painter.content.rect(x, rounded(y - height), rounded(width), rounded(height));
                painter.content.fill_nonzero();
            }
        }
    }
    painter.end_run();
    painter.content.finish().into_vec()
}

/// Rounds to a hundredth of a point, which nobody sees and which keeps the file short.
pub(super) fn rounded(length: f32) -> f32 {
    (length * 100.0).round() / 100.0
}

/// Glyphs of one font on one baseline. A viewer selects and searches such a run as text.
struct GlyphRun {
    /// The typeface, its size and its stretch.
    font: (Typeface, f32, f32),
    start: (f32, f32),
    /// Where a further glyph would stand if it were not moved.
    end_x: f32,
    /// For each glyph, how far it is moved to the left in thousandths of an em, and its code.
    glyphs: Vec<(f32, u16)>,
}

struct Painter {
    content: Content,
    /// The glyphs that are not yet written to `content`.
    run: Option<GlyphRun>,
    colour: Colour,
}

impl Painter {
    fn use_colour(&mut self, colour: Colour) {
        if std::mem::replace(&mut self.colour, colour) != colour {
            self.end_run();
            match colour {
                Colour::Black => self.content.set_fill_gray(0.0),
                Colour::Title => self.content.set_fill_rgb(0.2, 0.2, 0.7),
                Colour::Highlight => self.content.set_fill_rgb(0.85, 0.0, 0.0),
            };
        }
    }

    fn add_glyph(&mut self, sized: SizedGlyph, code: u16, x: f32, y: f32) {
        let font = (sized.glyph.typeface, sized.size, sized.stretch);
        if self.run.as_ref().is_some_and(|run| run.font != font || run.start.1 != y) {
            self.end_run();
        }
        let run =
            self.run.get_or_insert(GlyphRun { font, start: (x, y), end_x: x, glyphs: Vec::new() });
        let em = sized.size * sized.stretch;
        let shift = ((run.end_x - x) / em * 1000.0).round();
        run.glyphs.push((shift, code));
        run.end_x += (sized.glyph.advance - shift / 1000.0) * em;
    }

    fn end_run(&mut self) {
        let Some(GlyphRun { font, start: (x, y), glyphs, .. }) = self.run.take() else { return };
        let (typeface, size, stretch) = font;
        self.content.begin_text().set_font(resource_name(typeface), size);
        self.content.set_text_matrix([stretch, 0.0, 0.0, 1.0, x, y]);
        let mut shown = self.content.show_positioned();
        let mut items = shown.items();
        for adjacent in glyphs.chunk_by(|_, &(shift, _)| shift == 0.0) {
            let (shift, _) = adjacent[0];
            if shift != 0.0 {
                items.adjust(shift);
            }
            let codes: Vec<u8> = adjacent.iter().flat_map(|(_, code)| code.to_be_bytes()).collect();
            items.show(Str(&codes));
        }
        items.finish();
        shown.finish();
        self.content.end_text();
    }
}
