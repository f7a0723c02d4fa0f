//! Reads LaTeX, and Markdown with LaTeX in it. TeX is never run.
//!
//! 1. `tokenise.rs` cuts the file into the tokens of `token.rs`.
//! 2. `expand/` expands the student's macros and includes the student's files.
//! 3. `stream.rs` pairs the braces and environments of the result.
//! 4. `scan.rs` goes through that stream once. Where `tree_markup.rs` recognises a tree, `trees/` builds
//!    its nodes. Everything else goes into passages, and `alignment.rs` helps with rows and tables.
//!
//! Both trees and passages get their text from `flatten.rs`, which takes the markup out of a formula.
//! `commands.rs` and `environments.rs` list what LaTeX's standard commands and environments mean.

mod alignment;
mod commands;
mod environments;
mod expand;
mod flatten;
mod scan;
mod stream;
mod token;
mod tokenise;
mod tree_markup;
mod trees;

pub(super) use self::tokenise::Markup;

use self::expand::{Expansion, expand};
use self::stream::{InferOrder, Stream};
use self::token::TokenKind;
use super::contents::{Contents, Item};
use super::text::Files;
use crate::base::source::Source;

/// Reads the answer into `contents`, and adds the files that it includes to `files`, where the answer
/// must be the first. `extra_macros` is the file that `--macros` names.
pub(super) fn read(
    answer: &Source,
    markup: Markup,
    extra_macros: Option<&Source>,
    find_file: &mut dyn FnMut(&str) -> Option<Source>,
    files: &mut Files,
    contents: &mut Contents,
) {
    let Expansion { tokens, errors, packages } =
        expand(answer, markup, extra_macros, find_file, files);
    // Packages disagree on the order of the arguments of `\infer`.
    let stream = Stream::new(tokens, InferOrder::of_packages(&packages));
    scan::scan(&stream, files, contents);
    let errors = stream.tokens.iter().filter_map(|token| match token.kind {
        TokenKind::Error(index) => errors.get(index),
        _ => None,
    });
    contents.items.extend(errors.cloned().map(Item::Unreadable));
}
