//! The objects of a PDF: its pages and their contents.

use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::compression::deflate;
use super::fonts::{Fonts, resource_name};
use crate::base::diagnostic::Diagnostic;
use crate::render::picture::BIG_POINTS;
use crate::render::picture::drawing::{Drawing, Mark, RULE, SetGlyph, Shape};
use crate::render::picture::typeface::Typeface;

const CATALOGUE: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);

/// Those of beamer's default theme.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::render::picture) enum Colour {
    Black,
    Title,
    Highlight,
}

pub(in crate::render::picture) struct File {
    pdf: Pdf,
    next: Ref,
    pages: Vec<Ref>,
    fonts: Fonts,
}

impl File {
    pub fn new() -> Self {
        Self { pdf: Pdf::new(), next: Ref::new(3), pages: Vec::new(), fonts: Fonts::default() }
    }

    pub fn pages(&self) -> usize {
        self.pages.len()
    }

    /// A page as large as the drawing, with the marks that `colour` gives one.
    pub fn add_page(&mut self, drawing: &Drawing, colour: impl Fn(&Mark) -> Option<Colour>) {
        let mut painter = Painter { content: Content::new(), run: None, colour: Colour::Black };
        painter.content.transform([BIG_POINTS, 0.0, 0.0, BIG_POINTS, 0.0, 0.0]);
        for (mark, colour) in drawing.marks.iter().filter_map(|own| Some((own, colour(own)?))) {
            painter.use_colour(colour);
            let (x, y) = (rounded(mark.x), rounded(drawing.height - mark.y));
            match mark.shape {
                Shape::Glyph(set) => painter.glyph(set, self.fonts.code(set), x, y),
                Shape::Line { dx, dy } => {
                    painter.end_run();
                    painter
                        .content
                        .set_line_width(RULE)
                        .move_to(x, y)
                        .line_to(rounded(x + dx), rounded(y - dy))
                        .stroke();
                }
                Shape::Rule { width, height } => {
                    painter.end_run();
                    painter
                        .content
                        .rect(x, rounded(y - height), rounded(width), rounded(height))
                        .fill_nonzero();
                }
            }
        }
        painter.end_run();
        let (page, contents) = (self.next.bump(), self.next.bump());
        self.pdf.stream(contents, &deflate(&painter.content.finish())).filter(Filter::FlateDecode);
        let paper = Rect::new(
            0.0,
            0.0,
            rounded(drawing.width * BIG_POINTS),
            rounded(drawing.height * BIG_POINTS),
        );
        self.pdf.page(page).parent(PAGE_TREE).media_box(paper).contents(contents);
        self.pages.push(page);
    }

    pub fn finish(mut self, title: &str) -> Result<Vec<u8>, Diagnostic> {
        let fonts = self.fonts.embed(&mut self.pdf, &mut self.next)?;
        let mut tree = self.pdf.pages(PAGE_TREE);
        tree.count(self.pages.len() as i32).kids(self.pages);
        tree.resources()
            .fonts()
            .pairs(fonts.iter().map(|&(typeface, id)| (resource_name(typeface), id)));
        tree.finish();
        self.pdf.catalog(CATALOGUE).pages(PAGE_TREE).pair(Name(b"PageMode"), Name(b"UseNone"));
        self.pdf
            .document_info(self.next.bump())
            .title(TextStr(title))
            .producer(TextStr("whiletree"));
        Ok(self.pdf.finish())
    }
}

fn rounded(length: f32) -> f32 {
    (length * 100.0).round() / 100.0
}

/// Glyphs of one font on one baseline.
struct Run {
    font: (Typeface, f32, f32),
    start: (f32, f32),
    end: f32,
    /// Each after a move to the left, in thousandths of an em.
    codes: Vec<(f32, u16)>,
}

struct Painter {
    content: Content,
    run: Option<Run>,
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

    fn glyph(&mut self, set: SetGlyph, code: u16, x: f32, y: f32) {
        let (font, em) = ((set.glyph.typeface, set.size, set.stretch), set.size * set.stretch);
        if self.run.as_ref().is_some_and(|run| run.font != font || run.start.1 != y) {
            self.end_run();
        }
        let run = self.run.get_or_insert(Run { font, start: (x, y), end: x, codes: Vec::new() });
        let back = ((run.end - x) / em * 1000.0).round();
        run.codes.push((back, code));
        run.end += (set.glyph.advance - back / 1000.0) * em;
    }

    fn end_run(&mut self) {
        let Some(Run { font: (typeface, size, stretch), start, codes, .. }) = self.run.take()
        else {
            return;
        };
        self.content.begin_text().set_font(resource_name(typeface), size);
        self.content.set_text_matrix([stretch, 0.0, 0.0, 1.0, start.0, start.1]);
        let mut shown = self.content.show_positioned();
        let mut items = shown.items();
        for together in codes.chunk_by(|_, &(back, _)| back == 0.0) {
            if together[0].0 != 0.0 {
                items.adjust(together[0].0);
            }
            items.show(Str(&together
                .iter()
                .flat_map(|(_, code)| code.to_be_bytes())
                .collect::<Vec<_>>()));
        }
        items.finish();
        shown.finish();
        self.content.end_text();
    }
}
