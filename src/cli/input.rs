//! The program, its state and its course.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use whiletree::{Bodies, Course, Diagnostic, Settings, Source, Unset, course_in_header};

use super::{count, one_of, watch};

const UNSET: &[(&str, Unset)] =
    &[("stuck", Unset::Stuck), ("zero", Unset::Zero), ("symbolic", Unset::Symbolic)];

const BODIES: &[(&str, Bodies)] = &[("tight", Bodies::Tight), ("greedy", Bodies::Greedy)];

const MAX_FILE_BYTES: u64 = 4 << 20;

#[derive(Args)]
#[group(skip)]
pub struct Program {
    /// The program's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    program: Option<PathBuf>,

    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
#[group(skip)]
pub struct Reading {
    /// Read `while b do S1; S2` with S2 outside the loop (tight) or inside (greedy), whatever the indentation
    #[arg(long, value_name = "HOW", value_parser = one_of(BODIES))]
    pub bodies: Option<Bodies>,
}

#[derive(Args)]
#[group(skip)]
pub struct Input {
    #[command(flatten)]
    program: Program,
    #[command(flatten)]
    run: RunOptions,

    /// The most cases to split a run from an unknown state into
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_cases, value_parser = count(1000))]
    max_cases: usize,
}

#[derive(Args)]
#[group(skip)]
pub struct RunOptions {
    /// The initial state: x=3,y=5 or '[x ↦ 3]' or '{x = 3}', or a letter like σ for an unknown one
    #[arg(long)]
    state: Option<String>,

    /// A course that `whiletree rules` lists, or a rule file [default: the first listed]
    #[arg(long, value_name = "NAME")]
    course: Option<PathBuf>,

    /// What reading an unset variable gives
    #[arg(long, value_name = "VALUE", default_value = "stuck", value_parser = one_of(UNSET))]
    unset: Unset,

    /// The most rule applications to try [default: 1000000]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=100_000_000))]
    max_steps: Option<u64>,
}

impl Program {
    pub fn read(&self) -> Result<Source, Diagnostic> {
        Ok(program(self.file(), self.text.as_deref())?.with_bodies(self.reading.bodies))
    }

    pub fn file(&self) -> Option<&Path> {
        self.program.as_deref()
    }
}

impl Input {
    pub fn read(&self) -> Result<(Course, Source, Settings), Diagnostic> {
        let program = self.program.read()?;
        let course = self.run.course(Some(&program))?.map_or_else(default_course, Ok)?;
        let mut settings = self.run.settings();
        settings.max_cases = self.max_cases;
        Ok((course, program, settings))
    }

    pub fn program(&self) -> Option<&Path> {
        self.program.file()
    }

    pub fn max_steps(&self) -> Option<u64> {
        self.run.max_steps
    }

    /// The files that output must not replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.program.file().into_iter().chain(self.run.course.as_deref())
    }
}

impl RunOptions {
    pub fn course(&self, program: Option<&Source>) -> Result<Option<Course>, Diagnostic> {
        course_for(self.course.as_deref(), program)
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.state = self.state.as_ref().map(|state| Source::new("--state", state));
        (settings.max_steps, settings.unset) =
            (self.max_steps.unwrap_or(settings.max_steps), self.unset);
        settings
    }
}

/// The course that the option or else the program names.
pub fn course_for(
    option: Option<&Path>,
    program: Option<&Source>,
) -> Result<Option<Course>, Diagnostic> {
    let in_header = program.map(course_in_header).transpose()?.flatten();
    match (option, in_header.zip(program)) {
        (Some(name), _) => course(name, Path::new("")).map(Some),
        (None, Some((name, program))) => course(Path::new(name), folder_of(program)).map(Some),
        (None, None) => Ok(None),
    }
}

pub fn default_course() -> Result<Course, Diagnostic> {
    Course::built_in(Course::built_in_names().next().unwrap_or_default())
}

pub fn program(path: Option<&Path>, text: Option<&str>) -> Result<Source, Diagnostic> {
    let Some(path) = path else { return Ok(Source::new("<program>", text.unwrap_or_default())) };
    read_path(path).map_err(|error| match path.to_str() {
        Some(text) if text.contains(":=") => {
            error.help("to give the program itself, put `-e` before it")
        }
        _ => error.help("give the path of a program, `-` for standard input, or `-e TEXT`"),
    })
}

/// A file, or standard input for `-`.
pub fn read_path(path: &Path) -> Result<Source, Diagnostic> {
    if path == Path::new("-") { read("<stdin>", Ok(io::stdin())) } else { read_file(path) }
}

fn folder_of(source: &Source) -> &Path {
    Path::new(source.name()).parent().unwrap_or(Path::new(""))
}

/// A built-in course, or else a rule file in `folder`.
pub fn course(name: &Path, folder: &Path) -> Result<Course, Diagnostic> {
    let (text, path) = (name.to_string_lossy(), folder.join(name));
    let is_like_a_path = name.extension().is_some() || name.components().count() > 1;
    if Course::built_in_names().any(|own| own == text) || !is_like_a_path && !path.is_file() {
        return Course::built_in(&text);
    }
    let source = read_file(&path)
        .map_err(|error| error.help("a course is a built-in name or the path of a rule file"))?;
    Course::from_source(source, |parent, child| {
        let names = [parent.to_owned(), format!("{parent}.rules")];
        names.iter().find_map(|name| read_file(&folder_of(child).join(name)).ok())
    })
}

pub fn read_file(path: &Path) -> Result<Source, Diagnostic> {
    watch::note(path);
    read(&path.to_string_lossy(), File::open(path))
}

fn read(name: &str, reader: io::Result<impl Read>) -> Result<Source, Diagnostic> {
    let bytes = bytes_of(reader)
        .map_err(|problem| Diagnostic::error(format!("cannot read `{name}`: {problem}")))?;
    Ok(Source::from_bytes(name, &bytes))
}

pub fn bytes_of(reader: io::Result<impl Read>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)));
    }
    Ok(bytes)
}
