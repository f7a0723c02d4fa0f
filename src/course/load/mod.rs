//! Builds a [`Course`] from a rule file, or says what is wrong with the file.
//!
//! 1. `files` follows `extends`, and has `syntax` split each file into declarations.
//! 2. `operations` adds the forms of the built-in operations, such as `n + n`.
//! 3. `declare` adds each file's sorts, forms and judgements. It reads a form with `forms`, and
//!    leaves `notation` lines to `settings`.
//! 4. `rules` adds, replaces and drops rules, which can be read once all forms are known. `body`
//!    parses each rule, and `compile` turns it into steps.
//! 5. `index` lists the rules of each judgement by the form of their subject.

mod body;
mod compile;
mod declare;
mod files;
mod forms;
mod index;
mod operations;
mod rules;
mod settings;

use super::Course;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::notation::Notation;
use crate::term::{Signature, Terms};

/// `find` gets the name after an `extends` that is not built in, and the file that has that line.
pub(super) fn load(
    source: Source,
    find: impl FnMut(&str, &Source) -> Option<Source>,
) -> Result<Course, Diagnostic> {
    let mut course = Course {
        name: source.name().to_owned(),
        title: String::new(),
        signature: Signature::default(),
        terms: Terms::default(),
        judgements: Vec::new(),
        rules: Vec::new(),
        notation: Notation::default(),
        final_phrase: None,
    };
    let files = files::read_with_ancestors(source, find)?;
    operations::add_core(&mut course.signature);
    for file in &files {
        declare::add_declarations(&mut course, file)?;
    }
    for file in &files {
        rules::add_rules(&mut course, file)?;
    }
    course.signature.seal();
    index::index_rules(&mut course);
    Ok(course)
}
