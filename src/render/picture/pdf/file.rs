//! A PDF file while it is being made: its pages so far, and the glyphs that they use.

use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::compression::deflate;
use super::fonts::{UsedFonts, resource_name};
use super::painter::{Colour, paint, rounded};
use crate::base::diagnostic::Diagnostic;
use crate::render::picture::drawing::{Drawing, Mark, TO_POSTSCRIPT_POINTS};

// A PDF is a list of numbered objects. Pages refer to the page tree, so it is numbered before them.
const CATALOGUE: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const FIRST_FREE_OBJECT: Ref = Ref::new(3);

pub(in crate::render::picture) struct PdfFile {
    pdf: Pdf,
    next_object: Ref,
    pages: Vec<Ref>,
    fonts: UsedFonts,
}

impl PdfFile {
    pub fn new() -> Self {
        let (pages, fonts) = (Vec::new(), UsedFonts::default());
        Self { pdf: Pdf::new(), next_object: FIRST_FREE_OBJECT, pages, fonts }
    }

    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// Adds a page as large as the drawing. A mark for which `colour` gives `None` is left out.
    pub fn add_page(&mut self, drawing: &Drawing, colour: impl Fn(&Mark) -> Option<Colour>) {
        let operators = paint(drawing, colour, &mut self.fonts);
        let (page, contents) = (self.next_object.bump(), self.next_object.bump());
        self.pdf.stream(contents, &deflate(&operators)).filter(Filter::FlateDecode);
        let [width, height] =
            [drawing.width, drawing.height].map(|length| rounded(length * TO_POSTSCRIPT_POINTS));
        let paper = Rect::new(0.0, 0.0, width, height);
        self.pdf.page(page).parent(PAGE_TREE).media_box(paper).contents(contents);
        self.pages.push(page);
    }

    /// Adds the fonts and the list of pages, and returns the file's bytes.
    pub fn finish(mut self, title: &str) -> Result<Vec<u8>, Diagnostic> {
        let fonts = self.fonts.embed(&mut self.pdf, &mut self.next_object)?;
        let named_fonts = fonts.iter().map(|&(typeface, font)| (resource_name(typeface), font));
        let mut page_tree = self.pdf.pages(PAGE_TREE);
        page_tree.count(self.pages.len() as i32).kids(self.pages);
        page_tree.resources().fonts().pairs(named_fonts);
        page_tree.finish();
        self.pdf.catalog(CATALOGUE).pages(PAGE_TREE).pair(Name(b"PageMode"), Name(b"UseNone"));
        self.pdf
            .document_info(self.next_object.bump())
            .title(TextStr(title))
            .producer(TextStr("whiletree"));
        Ok(self.pdf.finish())
    }
}
