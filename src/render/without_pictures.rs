//! Stands in for `picture/` and `html/` in a build without the feature `pictures`.
//!
//! Such a build has no fonts, so each writer here refuses, and names the feature.

use std::io::Write;

use crate::base::diagnostic::Diagnostic;
use crate::derivation::Derivation;
use crate::layout::SyntaxNode;
use crate::notation::tex::Face;
use crate::render::error::{Warnings, WriteError};
use crate::render::options::Options;
use crate::render::shared::content::DocumentContent;
use crate::render::shared::type_sizes::UNKNOWN_LETTER_WIDTH;

pub(super) fn write(
    _content: DocumentContent<'_>,
    _options: &Options,
    _out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    Err(missing_feature_error())
}

pub(super) fn write_slides(
    _derivation: &Derivation<'_>,
    _options: &Options,
    _out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    Err(missing_feature_error())
}

pub(super) fn write_syntax_tree(
    _nodes: &[SyntaxNode<'_>],
    _options: &Options,
    _out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    Err(missing_feature_error())
}

/// The width in ems of a letter beyond TeX's fonts. Typst output needs it, and with no fonts to
/// measure it can only be guessed.
pub(super) fn estimated_letter_width(_face: Face, _letter: char) -> Option<f32> {
    Some(UNKNOWN_LETTER_WIDTH)
}

fn missing_feature_error() -> WriteError {
    Diagnostic::error("SVG, PNG, PDF and HTML need the feature `pictures`, which this build lacks")
        .help("build whiletree with `--features pictures`, or choose another format")
        .into()
}
