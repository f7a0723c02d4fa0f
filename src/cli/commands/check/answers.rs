//! Finds the answers among files and folders, and the files that each may include.
//!
//! A file that is named on the command line is always an answer. In a folder, these are not: hidden
//! files, files of an unknown kind, files that an answer includes with `\input`, and *attachments*,
//! such as the PDF that was made from the LaTeX beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use whiletree::{Checker, Course, Diagnostic, Report, Source, course_in_answer, inputs_in_answer};

use super::row::Row;
use crate::cli::files::{containing_folder, read_file, read_file_or_stdin};

/// The kinds of files that the checker reads.
const READABLE_EXTENSIONS: [&str; 6] = ["tex", "md", "markdown", "txt", "outline", "json"];

/// The kinds of files that people hand in but the checker cannot read. They count as unreadable
/// answers, so that no student goes unnoticed.
const UNREADABLE_EXTENSIONS: [&str; 9] =
    ["pdf", "doc", "docx", "odt", "rtf", "png", "jpg", "jpeg", "zip"];

/// One file that a student handed in.
pub struct Answer {
    pub path: PathBuf,
    /// Its text, or why that cannot be read.
    source: Result<Source, Diagnostic>,
    /// The built-in course that it names, if any.
    pub course: Option<&'static str>,
}

impl Answer {
    fn read(path: PathBuf) -> Self {
        let source = if has_extension(&path, &UNREADABLE_EXTENSIONS) {
            Err(Diagnostic::error("this kind of file cannot be read")
                .help("hand in the LaTeX, Markdown or text that it was made from"))
        } else {
            read_file_or_stdin(&path)
        };
        let named = source.as_ref().ok().and_then(course_in_answer);
        let course = Course::built_in_names().find(|&name| Some(name) == named);
        Self { path, source, course }
    }

    /// Judges the answer. `use_report` is called with the whole report, before that is cut down to a
    /// row, and only it can give an error.
    pub fn check(
        &self,
        checker: &Checker<'_>,
        use_report: impl FnOnce(&Report<'_>) -> Result<(), Diagnostic>,
    ) -> Result<Row, Diagnostic> {
        let file = self.path.to_string_lossy();
        let source = match &self.source {
            Ok(source) => source,
            Err(error) => return Ok(Row::unreadable(&file, error.clone())),
        };
        let report = checker.check(source, |name| read_file(&self.included_file(name)?).ok());
        use_report(&report)?;
        Ok(Row::new(&file, report))
    }

    /// The file that `\input{name}` means. A student must not reach other files, so it has to be
    /// inside the answer's folder, even after links are followed.
    fn included_file(&self, name: &str) -> Option<PathBuf> {
        let folder = fs::canonicalize(containing_folder(&self.path)).ok()?;
        let only_descends = Path::new(name)
            .components()
            .all(|component| matches!(component, Component::Normal(_) | Component::CurDir));
        if !only_descends {
            return None;
        }
        let is_file_in_folder = |path: &PathBuf| {
            fs::canonicalize(path).is_ok_and(|real| real.starts_with(&folder) && real.is_file())
        };
        let file_names = [format!("{name}.tex"), name.to_owned()];
        let paths = file_names.map(|file_name| self.path.with_file_name(file_name));
        paths.into_iter().find(is_file_in_folder)
    }

    /// The other files that the answer includes.
    fn included_files(&self) -> impl Iterator<Item = PathBuf> {
        let names = self.source.iter().flat_map(inputs_in_answer);
        names.filter_map(|name| self.included_file(name)).filter(|path| *path != self.path)
    }
}

/// Reads the answers that `paths` name or hold. In a folder, the `excluded` files are passed over.
pub fn find_answers(paths: &[PathBuf], excluded: &[&Path]) -> Result<Vec<Answer>, Diagnostic> {
    let mut answers = Vec::new();
    for path in paths {
        if path.is_dir() {
            answers.extend(answers_in_folder(path, excluded)?);
        } else {
            answers.push(Answer::read(path.clone()));
        }
    }
    Ok(answers)
}

/// It is an error if the folder has no answer.
fn answers_in_folder(folder: &Path, excluded: &[&Path]) -> Result<Vec<Answer>, Diagnostic> {
    let mut answers: Vec<_> = possible_answers(folder).into_iter().map(Answer::read).collect();
    let not_answers: BTreeSet<_> = answers
        .iter()
        .flat_map(Answer::included_files)
        .chain(excluded.iter().map(PathBuf::from))
        .filter_map(|path| fs::canonicalize(path).ok())
        .collect();
    if !not_answers.is_empty() {
        answers.retain(|answer| {
            !fs::canonicalize(&answer.path).is_ok_and(|real| not_answers.contains(&real))
        });
    }
    if answers.is_empty() {
        let error = Diagnostic::error(format!("there is no answer in `{}`", folder.display()));
        let extensions = READABLE_EXTENSIONS.join(", .");
        let help = format!("in a folder, the answers are the files that end in .{extensions}");
        return Err(error.help(help));
    }
    Ok(answers)
}

/// The paths in a folder that may be answers, to judge by their names, in sorted order.
fn possible_answers(folder: &Path) -> Vec<PathBuf> {
    let mut paths = walk(folder);
    let folders_with_readable_file: BTreeSet<_> = paths
        .iter()
        .filter(|path| has_extension(path, &READABLE_EXTENSIONS))
        .filter_map(|path| path.parent().map(Path::to_owned))
        .collect();
    // A PDF or a picture belongs to a readable file of the same name. A subfolder is taken to be one
    // student's, so there it belongs to any readable file.
    let is_attachment = |path: &Path| {
        READABLE_EXTENSIONS.iter().any(|extension| path.with_extension(extension).is_file())
            || path.parent().is_some_and(|parent| {
                parent != folder && folders_with_readable_file.contains(parent)
            })
    };
    paths.retain(|path| {
        path.is_dir()
            || has_extension(path, &READABLE_EXTENSIONS)
            || (has_extension(path, &UNREADABLE_EXTENSIONS) && !is_attachment(path))
    });
    paths.sort();
    paths
}

/// The files in a folder and its subfolders, without hidden ones and links. A folder that cannot be
/// listed is given as if it were a file, so that it shows as an unreadable answer.
fn walk(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        let Ok(entries) = fs::read_dir(&folder) else {
            files.push(folder);
            continue;
        };
        for entry in entries.flatten() {
            if entry.file_name().to_string_lossy().starts_with('.') {
                continue;
            }
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => pending.push(entry.path()),
                Ok(kind) if kind.is_file() => files.push(entry.path()),
                _ => {}
            }
        }
    }
    files
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|extension| {
        extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}
