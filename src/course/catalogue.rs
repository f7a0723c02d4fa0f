//! The built-in courses, and which of them to recommend when one lacks something.

use std::sync::LazyLock;

use super::Course;
use crate::base::diagnostic::{Diagnostic, closest, one_of, quote};
use crate::base::source::Source;
use crate::syntax::{self, LexemeKind};
use crate::term::Role;

macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../rules/", $name, ".rules")))),*] };
}

/// The first is the default.
pub(super) const BUILT_IN: &[(&str, &str)] = embedded![
    "nielson",
    "bims",
    "bims-da",
    "cs536",
    "csc447",
    "while-prime",
    "winskel",
    "nielson-abort",
    "nielson-or",
    "nielson-par",
    "nielson-blocks",
    "nielson-dynamic",
    "nielson-mixed",
    "nielson-static"
];

/// Files that are there only to be extended.
const PARTS: &[(&str, &str)] = embedded!["nielson-declarations"];

/// What C is translated to, unless another is asked for.
pub(crate) const FOR_TRANSLATIONS: &str = "cs536";

/// Every course is tried on a faulty program up to this size.
const MAX_ADVISED_BYTES: usize = 50_000;

pub(super) fn built_in_source(name: &str) -> Option<Source> {
    BUILT_IN
        .iter()
        .chain(PARTS)
        .find(|(own, _)| *own == name)
        .map(|(own, text)| Source::new(own, text))
}

pub(super) fn unknown_course(name: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("there is no course {}", quote(name)));
    error.help(match closest(name, Course::built_in_names()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "give the path of a rule file, or a name that `whiletree rules` lists".to_owned(),
    })
}

/// "`a`, `b` or `c`", for the built-in courses that pass the test.
fn courses_where(test: impl Fn(&Course) -> bool) -> Option<String> {
    static ALL: LazyLock<Vec<Course>> = LazyLock::new(|| {
        Course::built_in_names().filter_map(|name| Course::built_in(name).ok()).collect()
    });
    let names: Vec<_> =
        ALL.iter().filter(|own| test(own)).map(|course| quote(course.name())).collect();
    (!names.is_empty()).then(|| one_of(&names))
}

impl Course {
    /// The error for asking this course for a kind of semantics that it does not have.
    pub(crate) fn lacks_semantics(&self, small_step: bool) -> Diagnostic {
        let (wanted, other, command) =
            if small_step { ("small", "big", "tree") } else { ("big", "small", "steps") };
        let error = Diagnostic::error(format!(
            "the course `{}` has no {wanted}-step semantics",
            self.name()
        ));
        if self.entry(!small_step).is_none() {
            return error.help("declare a judgement like `judgement <S, s> -> s' gives s'`, or begin the file with `extends`");
        }
        let error = error.help(format!("it has {other} steps: use `whiletree {command}`"));
        let others = courses_where(|course| course.entry(small_step).is_some());
        others.into_iter().fold(error, |error, names| {
            error.note(format!("for {wanted} steps, choose {names} with `--course`"))
        })
    }

    /// Adds to a syntax error what other courses would make of the program.
    pub(crate) fn with_advice(&self, error: Diagnostic, program: &Source) -> Diagnostic {
        if program.text().len() > MAX_ADVISED_BYTES {
            return error;
        }
        let has = |course: &Course, word: &str| course.signature.keywords().any(|own| own == word);
        let sort = self.program_sort();
        // The statement that went wrong begins with the last word before the error, or the one at it.
        let lexemes = syntax::lexemes(program);
        let words = lexemes
            .iter()
            .filter(|own| own.kind == LexemeKind::Word && own.span.start <= error.offset());
        let mut words = words.rev().take(2).filter(|own| {
            !has(self, program.slice(own.span)) && program.slice(own.span) != "begin"
        });
        let foreign = words.find_map(|lexeme| {
            let word = program.slice(lexeme.span);
            let begins_statement = |course: &Course| {
                let mut forms = course
                    .signature
                    .forms()
                    .filter(|(_, form)| Some(form.sort) == course.program_sort());
                forms.any(|(_, form)| {
                    form.items.len() > 1 && form.literal(0).is_some_and(|own| own.text() == word)
                })
            };
            Some((lexeme.span, word, courses_where(begins_statement)?))
        });
        if let Some((span, word, names)) = foreign {
            let forms = self
                .signature
                .forms()
                .filter(|(_, form)| Some(form.sort) == sort && form.role == Role::Syntax);
            let forms = forms.filter(|(_, form)| {
                form.literal(0).is_some_and(|own| own.text().starts_with(char::is_alphabetic))
            });
            let forms: Vec<_> = forms
                .filter(|(_, form)| form.items.len() > 1)
                .map(|(_, form)| quote(&self.signature.show(form)))
                .collect();
            return Diagnostic::error(format!("the course `{}` has no `{word}`", self.name()))
                .at(program, span)
                .note(format!("it has {}", forms.join(", ")))
                .help(format!("for `{word}`, choose {names} with `--course`"));
        }
        let reads = |course: &Course| {
            let sorts = Vec::from_iter(course.program_sort());
            // A slip in a few assignments is no sign of another course.
            lexemes.iter().any(|own| has(course, program.slice(own.span)))
                && syntax::exact_phrase(
                    program,
                    &sorts,
                    &course.signature,
                    &mut course.terms.clone(),
                )
                .is_some()
        };
        courses_where(reads)
            .into_iter()
            .filter(|_| {
                syntax::exact_phrase(
                    program,
                    &Vec::from_iter(sort),
                    &self.signature,
                    &mut self.terms.clone(),
                )
                .is_none()
            })
            .fold(error, |error, names| {
                error.note(format!("as it stands, this is a program of {names}"))
            })
    }
}
