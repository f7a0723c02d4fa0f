//! Small pieces of TeX that the values of several templates need.

use crate::notation::Token;
use crate::notation::tex::markup;

/// A length as TeX reads it, such as `12.5pt`. It is rounded down to hundredths, so that it never
/// claims more room than there is.
pub(super) fn points(length: f32) -> String {
    // The 0.01 keeps a length such as 10.95, which an `f32` holds as 10.9499…, from losing a unit.
    format!("{}pt", (f64::from(length) * 100.0 + 0.01).floor() / 100.0)
}

/// One line of a formula. If the line ends inside a word, `\wtsplit` marks the place, so that
/// `check` can join the word again when it reads the file.
pub(super) fn line_markup(tokens: &[Token<'_>], ends_inside_word: bool) -> String {
    markup(tokens) + if ends_inside_word { r"\wtsplit" } else { "" }
}
