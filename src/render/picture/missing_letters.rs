//! The warning for a letter that none of our fonts has.

use crate::base::diagnostic::Diagnostic;
use crate::notation::tex::{Face, Letter};
use crate::render::fonts::letter_width;
use crate::render::shared::diagnostics::missing_letter_warning;

/// Warns of the first of `letters` that a picture cannot show, if there is one.
pub(super) fn warning(letters: impl IntoIterator<Item = char>) -> Option<Diagnostic> {
    let is_missing = |&letter: &char| {
        matches!(Letter::of(letter), Letter::Missing(_))
            && letter_width(Face::Italic, letter).is_none()
    };
    let first = letters.into_iter().find(is_missing)?;
    let help = "they have Latin, Greek, Cyrillic, Armenian and Georgian; `-f html` uses your browser's fonts";
    Some(missing_letter_warning("our fonts cannot set", first).help(help))
}
