//! Finds and loads the course that a command is to use.
//!
//! `--course` counts first, then a `// course:` line in the program's header, and then the default.
//! Either may name a built-in course or a rule file.

use std::path::Path;

use whiletree::{Course, Diagnostic, Source, course_in_header};

use super::files::read_file;

/// The course that `--course` or else the program's header names, if either does. The path in a
/// header starts from the program's folder.
pub fn named_course(
    flag: Option<&Path>,
    program: Option<&Source>,
) -> Result<Option<Course>, Diagnostic> {
    let in_header = program.map(course_in_header).transpose()?.flatten();
    match (flag, in_header, program) {
        (Some(name), _, _) => load_course(name).map(Some),
        (None, Some(name), Some(program)) => {
            load_course_from(folder_of(program), Path::new(name)).map(Some)
        }
        _ => Ok(None),
    }
}

/// The given course, or else the first of the built-in ones.
pub fn course_or_default(course: Option<Course>) -> Result<Course, Diagnostic> {
    match course {
        Some(course) => Ok(course),
        None => Course::built_in(Course::built_in_names().next().unwrap_or_default()),
    }
}

/// Loads the built-in course of this name, or else the rule file at this path.
pub fn load_course(name: &Path) -> Result<Course, Diagnostic> {
    load_course_from(Path::new(""), name)
}

/// Loads the built-in course of this name, or else the rule file at this path from `folder`.
fn load_course_from(folder: &Path, name: &Path) -> Result<Course, Diagnostic> {
    let (name_text, path) = (name.to_string_lossy(), folder.join(name));
    let is_built_in = Course::built_in_names().any(|built_in| built_in == name_text);
    let looks_like_path = name.extension().is_some() || name.components().count() > 1;
    // A plain word that names no file is taken for a misspelt course, and gets the error for that.
    if is_built_in || (!looks_like_path && !path.is_file()) {
        return Course::built_in(&name_text);
    }
    let source = read_file(&path)
        .map_err(|error| error.help("a course is a built-in name or the path of a rule file"))?;
    Course::from_source(source, read_extended_file)
}

/// Reads the rule file that `extending_file` extends. It is beside that file, and `name` may leave
/// out its `.rules`.
fn read_extended_file(name: &str, extending_file: &Source) -> Option<Source> {
    let folder = folder_of(extending_file);
    let file_names = [name.to_owned(), format!("{name}.rules")];
    file_names.iter().find_map(|file_name| read_file(&folder.join(file_name)).ok())
}

/// The folder of the file that a source was read from. It is empty for the working directory.
fn folder_of(source: &Source) -> &Path {
    Path::new(source.name()).parent().unwrap_or(Path::new(""))
}
