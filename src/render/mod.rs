//! Writes a derivation, a course's rules or a syntax tree in each output format.
//!
//! The functions here only choose a writer by its [`Format`]. A writer tells `layout` how much room
//! there is and how wide text is in its format. It then turns the result into bytes.
//!
//! In the order in which data meets them:
//!
//! - `options/` has the user's choices, and `units.rs` the units of length.
//! - `shared/` has what several formats need: the content to show, the sizes of the page and the
//!   type, the order of slides, and common messages.
//! - `plain/` writes the plain formats, which count in characters: text, outline, trace, DOT, JSON.
//! - `latex/`, `typst/`, `markdown/`, `html/` and `picture/` (SVG, PNG and PDF) write the typeset
//!   formats, which count in points. `without_pictures.rs` stands in for the last two folders in a
//!   build without the feature `pictures`.
//! - `fonts/` has the fonts of pictures and web pages.
//! - `templates.rs` fills in the templates of LaTeX and DOT, which a user can replace.
//! - `error.rs` has the errors and warnings that a writer returns.
//!
//! All writers use these terms:
//!
//! - A *case* is one tree or sequence of a derivation. There are several if a run splits on an
//!   unknown state, if the rules allow several derivations, or if an exercise has variants.
//! - A *piece* is a part of a tree that fits the page. A tree that is too large is cut into pieces
//!   named T₁, T₂ and so on. A *figure* is a piece, or one rule, with its nodes measured.
//! - The *notes* of a piece are the side conditions that stand beneath it, for lack of room beside
//!   their rules.
//! - The *legend* defines the names that abbreviate phrases and states: `s₁ = s₀[y ↦ 1]`.
//! - A *chain* is a derivation sequence or a calculation, laid out in rows. A row has a relation
//!   such as `⇒`, a formula, and a margin that justifies the step.
//! - An *overlay*, as in beamer, is one moment in the gradual showing of a slide, counted from 1.

mod error;
#[cfg(feature = "pictures")]
mod fonts;
#[cfg(feature = "pictures")]
mod html;
mod latex;
mod markdown;
mod options;
#[cfg_attr(not(feature = "pictures"), path = "without_pictures.rs")]
mod picture;
mod plain;
mod shared;
mod templates;
mod typst;
mod units;

use std::io::Write;

use self::error::Warnings;
pub use self::error::WriteError;
pub use self::options::{Aspect, FontSize, Format, Options, Package, Paper, StepTrees, Width};
#[cfg(not(feature = "pictures"))]
use self::picture as html;
pub(crate) use self::plain::json;
use self::plain::{dot, outline, syntax_tree, text, trace};
use self::shared::content::DocumentContent;
use crate::base::diagnostic::Diagnostic;
use crate::course::Course;
use crate::derivation::Derivation;
use crate::layout::SyntaxNode;

/// Writes a tree or a sequence.
pub(crate) fn write_derivation(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    options.check_against(derivation)?;
    match options.format {
        Format::Outline => outline::write(derivation, options, out),
        Format::Dot => dot::write(derivation, options, out),
        Format::Json => json::write(derivation, options, out).map(|()| Warnings::new()),
        Format::Trace => trace::write(derivation, options, out).map(|()| Warnings::new()),
        _ => write_document(DocumentContent::Derivation(derivation), options, out),
    }
}

/// Writes slides that build a derivation up step by step.
pub(crate) fn write_slides(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    options.check_against(derivation)?;
    match options.format {
        Format::Latex => latex::write_slides(derivation, options, out),
        Format::Pdf => picture::write_slides(derivation, options, out),
        _ => {
            let help = "use `-o deck.tex` or `-o deck.pdf`; the HTML of `tree` and `steps` also goes step by step";
            Err(Diagnostic::error("slides are written as LaTeX or PDF").help(help).into())
        }
    }
}

/// Writes only how a run ends: its final states, or why it has none.
pub(crate) fn write_outcome(
    derivation: &Derivation<'_>,
    format: Format,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    match format {
        Format::Text => Ok(text::write_outcome(derivation, out)?),
        Format::Json => Ok(json::write_outcome(derivation, out)?),
        _ => Err(Diagnostic::error("an outcome alone is written as text or JSON")
            .help("`whiletree tree` and `whiletree steps` write the other formats")
            .into()),
    }
}

/// Writes a course's grammar and rules.
pub(crate) fn write_rules(
    course: &Course,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    write_document(DocumentContent::Rules(course), options, out)
}

/// Writes a program's abstract syntax tree, given as a list with each node before its children.
pub(crate) fn write_syntax_tree(
    nodes: &[SyntaxNode<'_>],
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    match options.format {
        Format::Text => syntax_tree::write_text(nodes, out)?,
        Format::Dot => syntax_tree::write_dot(nodes, out)?,
        Format::Svg | Format::Png | Format::Pdf => {
            return picture::write_syntax_tree(nodes, options, out);
        }
        _ => {
            let error = Diagnostic::error("a syntax tree cannot be written in this format");
            return Err(error.help("use text, json, dot, svg, png or pdf").into());
        }
    }
    Ok(Warnings::new())
}

/// Writes in one of the formats that can show a course's rules as well as a derivation.
fn write_document(
    content: DocumentContent<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    match options.format {
        Format::Text => text::write(content, options, out),
        Format::Latex => latex::write(content, options, out),
        Format::Svg | Format::Png | Format::Pdf => picture::write(content, options, out),
        Format::Html => html::write(content, options, out),
        Format::Typst => typst::write(content, options, out),
        Format::Markdown => markdown::write(content, options, out),
        // `write_derivation` handles these itself, so the content is a course's rules.
        Format::Outline | Format::Dot | Format::Json | Format::Trace => {
            Err(Diagnostic::error("a table of rules cannot be written in this format")
                .help("use text, latex, pdf, svg, png, html, typst or markdown")
                .into())
        }
    }
}
