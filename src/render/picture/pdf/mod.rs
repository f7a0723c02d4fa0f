//! Breaks a column of strips into numbered pages.

mod compression;
mod file;
mod fonts;

use std::io::Write;

pub(super) use file::{Colour, File};

use super::compose::Composer;
use super::drawing::{Drawing, Showing};
use super::flow::{Strip, each_strip, stack};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::layout::Typeset;
use crate::notation::Token;
use crate::render::page::{self, Sheet};
use crate::render::{Options, Topic, Warnings, WriteError, many_pages};

const MAX_PAGES: usize = 10_000;

/// From the foot of the text to the page's number.
const FOOT: f32 = 20.0;

pub(super) fn write_pages(
    topic: Topic<'_>,
    options: &Options,
    sheet: &Sheet,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let mut pages = Pages {
        file: File::new(),
        sheet,
        composer: Composer::new(sheet.width),
        size: Typeset::new(10.0, 10.0, page::drawn(10.0, 10.0), |_, _| None),
        strips: Vec::new(),
    };
    let mut height = 0.0;
    let mut warnings = each_strip(topic, options, sheet, |strip| {
        if strip.starts_page {
            height = 0.0;
            return Ok(pages.finish(pages.strips.len())?);
        }
        height += strip.height();
        if height > sheet.height && !pages.strips.is_empty() {
            let free = pages.strips.iter().rposition(|own| !own.stays_with_next);
            let kept: f32 =
                pages.strips[free.map_or(0, |own| own + 1)..].iter().map(Strip::height).sum();
            // What cannot stay together on any page is parted, except a tree from its name.
            let is_too_tall = kept + strip.height() > sheet.height && !strip.is_centred;
            pages.finish(if is_too_tall {
                pages.strips.len()
            } else {
                free.map_or(0, |own| own + 1)
            })?;
            height = pages.strips.iter().chain([&strip]).map(Strip::height).sum();
        }
        pages.strips.push(strip);
        Ok(())
    })?;
    pages.finish(pages.strips.len())?;
    warnings.extend(many_pages(pages.file.pages() as f32));
    out.write_all(&pages.file.finish(&topic.title(options))?)?;
    Ok(warnings)
}

struct Pages<'s> {
    file: File,
    sheet: &'s Sheet,
    composer: Composer,
    size: Typeset,
    /// Those not yet on a page.
    strips: Vec<Strip>,
}

impl Pages<'_> {
    /// Makes a page of the first `count` strips. The paper grows for a piece that it cannot hold.
    fn finish(&mut self, count: usize) -> Result<(), Diagnostic> {
        if count == 0 {
            return Ok(());
        }
        if self.file.pages() == MAX_PAGES {
            let message = format!("the PDF would have over {} pages", grouped(MAX_PAGES as u64));
            return Err(Diagnostic::error(message).help("shorten it with `--elide` or `--depth`"));
        }
        let Sheet { width, height, paper_width, paper_height } = *self.sheet;
        let (left, top) = ((paper_width - width) / 2.0, (paper_height - height) / 2.0);
        let text = stack(self.strips.drain(..count), width);
        let (width, height) = (text.width, text.height.max(height));
        let number = [Token::Number((self.file.pages() + 1).to_string().into())];
        let number = self.composer.formula(&number, &self.size, Showing::ALWAYS);
        let middle = left + (width - number.width) / 2.0;
        let mut page =
            Drawing { width: width + 2.0 * left, ..Drawing::with_height(height + 2.0 * top) };
        page.place(text, left, top);
        page.place(number, middle, top + height + FOOT);
        self.file.add_page(&page, |_| Some(Colour::Black));
        Ok(())
    }
}
