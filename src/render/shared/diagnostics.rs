//! The warnings and errors that several formats give in the same words.

use crate::base::diagnostic::{Diagnostic, quote, with_commas};
use crate::layout::Figure;
use crate::notation::tex::code_point;

/// The help for output that is too long.
pub(in crate::render) const HOW_TO_SHORTEN: &str = "shorten it with `--elide` or `--depth`";

/// A document of more pages than this gets a warning.
const MANY_PAGES: f32 = 50.0;

/// The warning for a letter that a format cannot show. `opening` begins the sentence, as
/// "pdflatex has no letter" does in "pdflatex has no letter `変`, so it is shown as \[U+5909\]".
pub(in crate::render) fn missing_letter_warning(opening: &str, letter: char) -> Diagnostic {
    let (quoted, substitute) = (quote(&letter.to_string()), code_point(letter));
    Diagnostic::warning(format!("{opening} {quoted}, so it is shown as {substitute}"))
}

/// A warning if a document is long. The number of pages may be an estimate.
pub(in crate::render) fn many_pages_warning(pages: f32) -> Option<Diagnostic> {
    (pages > MANY_PAGES).then(|| {
        let message =
            format!("the document takes about {} pages", with_commas(pages.ceil() as u64));
        Diagnostic::warning(message).help(HOW_TO_SHORTEN)
    })
}

/// Refuses a piece of a tree that is larger than its format can hold. That can happen when the user
/// has turned off the means of fitting a tree to the page.
pub(in crate::render) fn check_piece_size(
    figure: &Figure<'_>,
    max_width: f32,
    max_height: f32,
) -> Result<(), Diagnostic> {
    if figure.shape.width <= max_width && figure.shape.height <= max_height {
        return Ok(());
    }
    Err(Diagnostic::error("the tree is too large to be written in one piece").help(
        "leave out `--no-split`, `--names off` and `--states inline`, or cut it with `--depth`",
    ))
}
