//! Finds the answers among files and folders, and the files that each may include.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use whiletree::{Checker, Course, Diagnostic, Report, Source};

use super::input::{read_file, read_path};
use super::summary::Row;

/// In a folder, other files are passed over.
const EXTENSIONS: [&str; 6] = ["tex", "md", "markdown", "txt", "outline", "json"];

/// What people hand in that we cannot read, and that must not go unnoticed.
const UNREADABLE: [&str; 9] = ["pdf", "doc", "docx", "odt", "rtf", "png", "jpg", "jpeg", "zip"];

pub struct Answer {
    pub path: PathBuf,
    source: Result<Source, Diagnostic>,
    /// The built-in course that it names.
    pub course: Option<&'static str>,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// The file that `\input{name}` means, if it is inside the answer's folder, also after links.
fn included(answer: &Path, name: &str) -> Option<PathBuf> {
    let folder = fs::canonicalize(
        answer.parent().filter(|own| !own.as_os_str().is_empty()).unwrap_or(Path::new(".")),
    )
    .ok()?;
    let stays_inside = Path::new(name)
        .components()
        .all(|own| matches!(own, Component::Normal(_) | Component::CurDir));
    let paths = [format!("{name}.tex"), name.to_owned()].map(|own| answer.with_file_name(own));
    paths.into_iter().filter(|_| stays_inside).find(|path| {
        fs::canonicalize(path).is_ok_and(|own| own.starts_with(&folder) && own.is_file())
    })
}

impl Answer {
    fn read(path: PathBuf) -> Self {
        let source = if has_extension(&path, &UNREADABLE) {
            Err(Diagnostic::error("this kind of file cannot be read")
                .help("hand in the LaTeX, Markdown or text that it was made from"))
        } else {
            read_path(&path)
        };
        let named = source.as_ref().ok().and_then(whiletree::course_in_answer);
        Self { course: Course::built_in_names().find(|&own| Some(own) == named), path, source }
    }

    /// `look` sees the whole report, before it is cut down to a row.
    pub fn check(
        &self,
        checker: &Checker<'_>,
        look: impl FnOnce(&Report<'_>) -> Result<(), Diagnostic>,
    ) -> Result<Row, Diagnostic> {
        let name = self.path.to_string_lossy();
        let source = match &self.source {
            Ok(source) => source,
            Err(error) => return Ok(Row::unreadable(&name, error.clone())),
        };
        let report = checker.check(source, |own| read_file(&included(&self.path, own)?).ok());
        look(&report)?;
        Ok(Row::new(&name, report))
    }
}

/// The files in a folder and its subfolders, by name. Links are not followed out of it.
fn walk(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        let Ok(entries) = fs::read_dir(&path) else {
            files.push(path);
            continue;
        };
        for entry in
            entries.flatten().filter(|own| !own.file_name().to_string_lossy().starts_with('.'))
        {
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => pending.push(entry.path()),
                Ok(kind) if kind.is_file() => files.push(entry.path()),
                _ => {}
            }
        }
    }
    // A PDF or a picture beside a source is that source's, not another answer.
    let has_source = |path: &Path| EXTENSIONS.iter().any(|own| path.with_extension(own).is_file());
    let with_sources: BTreeSet<_> = files
        .iter()
        .filter(|own| has_extension(own, &EXTENSIONS))
        .filter_map(|own| own.parent().map(Path::to_owned))
        .collect();
    let is_attachment = |path: &Path| {
        has_source(path)
            || path.parent().is_some_and(|own| own != folder && with_sources.contains(own))
    };
    files.retain(|own| {
        own.is_dir()
            || has_extension(own, &EXTENSIONS)
            || has_extension(own, &UNREADABLE) && !is_attachment(own)
    });
    files.sort();
    files
}

/// In a folder, neither `own_files` nor the files that an answer includes are answers.
pub fn find(paths: &[PathBuf], own_files: &[&Path]) -> Result<Vec<Answer>, Diagnostic> {
    let mut answers = Vec::new();
    for path in paths {
        if !path.is_dir() {
            answers.push(Answer::read(path.clone()));
            continue;
        }
        let mut found: Vec<_> = walk(path).into_iter().map(Answer::read).collect();
        let inputs = found.iter().flat_map(|own| {
            let names = own.source.iter().flat_map(whiletree::inputs_in_answer);
            names.filter_map(|name| included(&own.path, name)).filter(|input| *input != own.path)
        });
        let parts: BTreeSet<_> = inputs
            .chain(own_files.iter().map(PathBuf::from))
            .filter_map(|own| fs::canonicalize(own).ok())
            .collect();
        found.retain(|own| {
            parts.is_empty()
                || fs::canonicalize(&own.path).map_or(true, |path| !parts.contains(&path))
        });
        if found.is_empty() {
            let error = Diagnostic::error(format!("there is no answer in `{}`", path.display()));
            return Err(error.help(format!(
                "in a folder, the answers are the files that end in .{}",
                EXTENSIONS.join(", .")
            )));
        }
        answers.append(&mut found);
    }
    Ok(answers)
}
