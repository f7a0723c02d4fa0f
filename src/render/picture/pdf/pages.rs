//! Breaks a column of strips into numbered pages.

use std::io::Write;

use super::file::PdfFile;
use super::painter::Colour;
use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::pictures::MAX_PDF_PAGES;
use crate::layout::Typeset;
use crate::notation::Token;
use crate::render::error::{Warnings, WriteError};
use crate::render::options::Options;
use crate::render::picture::compose::Composer;
use crate::render::picture::drawing::{Drawing, Visibility};
use crate::render::picture::strips::{Strip, for_each_strip, stack};
use crate::render::shared::content::DocumentContent;
use crate::render::shared::diagnostics::{HOW_TO_SHORTEN, many_pages_warning};
use crate::render::shared::page_size::PageSize;
use crate::render::shared::type_sizes::{line_size, no_fallback_width};

/// The size of a page's number, in points.
const PAGE_NUMBER_SIZE: f32 = 10.0;

/// The distance from the foot of the text to the page's number, in points.
const PAGE_NUMBER_DISTANCE: f32 = 20.0;

pub(in crate::render::picture) fn write_pages(
    content: DocumentContent<'_>,
    options: &Options,
    page_size: &PageSize,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let mut breaker = PageBreaker {
        file: PdfFile::new(),
        page_size,
        composer: Composer::new(page_size.text_width),
        number_size: line_size(PAGE_NUMBER_SIZE, no_fallback_width),
        waiting: Vec::new(),
        waiting_height: 0.0,
    };
    let mut warnings =
        for_each_strip(content, options, page_size, |strip| Ok(breaker.add(strip)?))?;
    breaker.make_page(breaker.waiting.len())?;
    warnings.extend(many_pages_warning(breaker.file.page_count() as f32));
    out.write_all(&breaker.file.finish(&content.title(options))?)?;
    Ok(warnings)
}

struct PageBreaker<'s> {
    file: PdfFile,
    page_size: &'s PageSize,
    composer: Composer,
    number_size: Typeset,
    /// The strips that are not yet on a page.
    waiting: Vec<Strip>,
    waiting_height: f32,
}

impl PageBreaker<'_> {
    /// Takes the next strip, after ending the page if the strip would not fit on it.
    fn add(&mut self, strip: Strip) -> Result<(), Diagnostic> {
        if strip.starts_page {
            self.waiting_height = 0.0;
            return self.make_page(self.waiting.len());
        }
        self.waiting_height += strip.height();
        if self.waiting_height > self.page_size.text_height && !self.waiting.is_empty() {
            self.make_page(self.best_break_before(&strip))?;
            self.waiting_height = self.waiting.iter().chain([&strip]).map(Strip::height).sum();
        }
        self.waiting.push(strip);
        Ok(())
    }

    /// How many of the waiting strips go on this page, given that `next` does not fit on it.
    fn best_break_before(&self, next: &Strip) -> usize {
        let last_free = self.waiting.iter().rposition(|strip| !strip.stays_with_next);
        let first_tied = last_free.map_or(0, |index| index + 1);
        let tied_height: f32 = self.waiting[first_tied..].iter().map(Strip::height).sum();
        // Strips that no page could hold together are parted after all. But a tree, which is
        // centred, stays with its name.
        let must_part =
            tied_height + next.height() > self.page_size.text_height && !next.is_centred;
        if must_part { self.waiting.len() } else { first_tied }
    }

    /// Makes a page of the first `count` waiting strips. The paper grows for a tree that it cannot
    /// hold.
    fn make_page(&mut self, count: usize) -> Result<(), Diagnostic> {
        if count == 0 {
            return Ok(());
        }
        if self.file.page_count() == MAX_PDF_PAGES {
            let message =
                format!("the PDF would have over {} pages", with_commas(MAX_PDF_PAGES as u64));
            return Err(Diagnostic::error(message).help(HOW_TO_SHORTEN));
        }
        let PageSize { text_width, text_height, paper_width, paper_height } = *self.page_size;
        let (left, top) = ((paper_width - text_width) / 2.0, (paper_height - text_height) / 2.0);
        let text = stack(self.waiting.drain(..count).collect(), text_width);
        let (width, height) = (text.width, text.height.max(text_height));
        let number = [Token::Number((self.file.page_count() + 1).to_string().into())];
        let number = self.composer.formula(&number, &self.number_size, Visibility::ALWAYS);
        let number_x = left + (width - number.width) / 2.0;
        let mut page =
            Drawing { width: width + 2.0 * left, ..Drawing::with_height(height + 2.0 * top) };
        page.place(text, left, top);
        page.place(number, number_x, top + height + PAGE_NUMBER_DISTANCE);
        self.file.add_page(&page, |_| Some(Colour::Black));
        Ok(())
    }
}
