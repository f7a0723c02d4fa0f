//! The flags that give a program, its state and its course, and the reading of what they name.

use std::path::{Path, PathBuf};

use clap::Args;
use whiletree::{Bodies, Course, Diagnostic, Settings, Source, Unset};

use super::courses::{course_or_default, named_course};
use super::files::read_file_or_stdin;
use super::value_parsers::{count_up_to, one_of, step_limit};
use crate::cli::limits::MAX_CASE_LIMIT;

const UNSET: &[(&str, Unset)] =
    &[("stuck", Unset::Stuck), ("zero", Unset::Zero), ("symbolic", Unset::Symbolic)];

const BODIES: &[(&str, Bodies)] = &[("tight", Bodies::Tight), ("greedy", Bodies::Greedy)];

// One program, given as a file or as text.
#[derive(Args)]
#[group(skip)]
pub struct ProgramOptions {
    /// The program's file, or - for standard input
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    program: Option<PathBuf>,

    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    #[command(flatten)]
    reading: ReadingOptions,
}

// How a program's text is read.
#[derive(Args)]
#[group(skip)]
pub struct ReadingOptions {
    /// Read `while b do S1; S2` with S2 outside the loop (tight) or inside (greedy), whatever the indentation
    #[arg(long, value_name = "HOW", value_parser = one_of(BODIES))]
    pub bodies: Option<Bodies>,
}

// All that is needed to derive a program: the program itself, and how to run it.
#[derive(Args)]
#[group(skip)]
pub struct InputOptions {
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    run: RunOptions,

    /// The most cases to split a run from an unknown state into
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_cases, value_parser = count_up_to(MAX_CASE_LIMIT))]
    max_cases: usize,
}

// The course, the initial state and the bounds of a run.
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
    #[arg(long, value_name = "N", value_parser = step_limit())]
    max_steps: Option<u64>,
}

/// What [`InputOptions`] name, read and ready to be derived.
pub struct Input {
    pub course: Course,
    pub program: Source,
    pub settings: Settings,
}

impl ProgramOptions {
    pub fn read(&self) -> Result<Source, Diagnostic> {
        Ok(read_program(self.file(), self.text.as_deref())?.with_bodies(self.reading.bodies))
    }

    /// The program's path, unless it was given as text.
    pub fn file(&self) -> Option<&Path> {
        self.program.as_deref()
    }
}

impl InputOptions {
    pub fn read(&self) -> Result<Input, Diagnostic> {
        let program = self.program.read()?;
        let course = course_or_default(self.run.named_course(Some(&program))?)?;
        let mut settings = self.run.settings();
        settings.max_cases = self.max_cases;
        Ok(Input { course, program, settings })
    }

    /// The program's path, unless it was given as text.
    pub fn program_file(&self) -> Option<&Path> {
        self.program.file()
    }

    /// The value of `--max-steps`, if it was given.
    pub fn max_steps(&self) -> Option<u64> {
        self.run.max_steps
    }

    /// The files that the flags name, which the output must not replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.program.file().into_iter().chain(self.run.course.as_deref())
    }
}

impl RunOptions {
    /// The course that `--course` or else the program's header names, if either does.
    pub fn named_course(&self, program: Option<&Source>) -> Result<Option<Course>, Diagnostic> {
        named_course(self.course.as_deref(), program)
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.state = self.state.as_ref().map(|state| Source::new("--state", state));
        settings.max_steps = self.max_steps.unwrap_or(settings.max_steps);
        settings.unset = self.unset;
        settings
    }
}

/// Reads the program at `path`. Without a path, the program is `text`, the value of `-e`.
pub fn read_program(path: Option<&Path>, text: Option<&str>) -> Result<Source, Diagnostic> {
    let Some(path) = path else { return Ok(Source::new("<program>", text.unwrap_or_default())) };
    read_file_or_stdin(path).map_err(|error| {
        let looks_like_program = path.to_str().is_some_and(|path| path.contains(":="));
        if looks_like_program {
            error.help("to give the program itself, put `-e` before it")
        } else {
            error.help("give the path of a program, `-` for standard input, or `-e TEXT`")
        }
    })
}
