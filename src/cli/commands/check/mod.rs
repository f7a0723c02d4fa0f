//! `whiletree check`, which judges students' answers and writes a summary of the verdicts.
//!
//! An *answer* is one file that a student handed in, with any files that it includes.
//!
//! 1. `answers.rs` finds the answers among the given files and folders, and reads them.
//! 2. `parallel.rs` spreads them over threads, on which the library's [`Checker`] judges them.
//! 3. `row.rs` keeps what the summary needs of each answer's report.
//! 4. `summary.rs` writes those rows as text, JSON or CSV.

mod answers;
mod parallel;
mod row;
mod summary;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::warnings;
use whiletree::{CheckSettings, Checker, Course, Diagnostic, Format, Report, Source, Verdict};

use self::answers::{Answer, find_answers};
use self::parallel::check_in_parallel;
use self::row::Row;
use self::summary::{SUMMARY_FORMATS, SummaryFormat};
use crate::cli::courses::course_or_default;
use crate::cli::exit_status::{NEGATIVE_RESULT, UNREADABLE_INPUT};
use crate::cli::files::read_file;
use crate::cli::input::{ReadingOptions, RunOptions, read_program};
use crate::cli::messages::{Colouring, report_all};
use crate::cli::output::Output;
use crate::cli::page_options::PageOptions;
use crate::cli::value_parsers::one_of;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree check homework.tex
  whiletree check homework.tex --hints --annotate marked.tex
  whiletree check answers/ --program factorial.while --state x=3 -o marks.csv
  whiletree check --program factorial.while --final 'x=1,y=6'")]
pub struct Arguments {
    /// Files or folders of answers, or - for standard input
    #[arg(
        value_name = "ANSWER",
        required_unless_present = "final_state",
        conflicts_with = "final_state"
    )]
    answers: Vec<PathBuf>,

    /// The program that the answers must be about
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    program: Option<PathBuf>,

    /// That program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,

    #[command(flatten)]
    reading: ReadingOptions,

    #[command(flatten)]
    run: RunOptions,

    /// Check only that the program ends in this state
    #[arg(long = "final", value_name = "STATE")]
    final_state: Option<String>,

    /// LaTeX definitions that the answers may use
    #[arg(long, value_name = "FILE")]
    macros: Option<PathBuf>,

    /// Point at each mistake without giving the value away
    #[arg(long)]
    hints: bool,

    /// Draw the one answer with its mistakes marked, in the format of this file's extension
    #[arg(long, value_name = "FILE", conflicts_with = "final_state")]
    annotate: Option<PathBuf>,

    /// The summary's format [default: that of the output's extension, or text]
    #[arg(short, long, value_parser = one_of(SUMMARY_FORMATS))]
    format: Option<SummaryFormat>,

    /// Write the summary to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    page: PageOptions,
}

/// A course or its checker, for each built-in course that an answer names. The key `None` is for all
/// other answers, and stands for the course of the command line or else the default.
type ByCourse<T> = BTreeMap<Option<&'static str>, T>;

pub fn check(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let program = arguments.read_program()?;
    let named_course = arguments.run.named_course(program.as_ref())?;
    let settings = arguments.check_settings(program)?;
    let mut answers = find_answers(&arguments.answers, &arguments.files_that_are_not_answers())?;
    if arguments.annotate.is_some() && answers.len() != 1 {
        return Err(Diagnostic::error("`--annotate` draws one answer").help("name just that file"));
    }
    // The `course:` line of an answer counts only if nothing else names a course.
    if named_course.is_some() {
        for answer in &mut answers {
            answer.course = None;
        }
    }
    let courses = load_courses(named_course, &answers)?;
    let checkers = make_checkers(&courses, &answers, &settings)?;

    // The warnings about the given program are printed once, and not for each answer.
    if let (Some(program), Some(name)) = (&settings.program, checkers.keys().next())
        && let Ok(warnings) = warnings(&courses[name], program, &arguments.run.settings())
    {
        report_all(&warnings);
    }

    let rows = arguments.judge(&answers, &checkers)?;
    arguments.write_summary(&rows, &answers)?;
    Ok(match rows.iter().map(|row| row.verdict).max() {
        Some(Verdict::Unreadable) => ExitCode::from(UNREADABLE_INPUT),
        Some(Verdict::Wrong | Verdict::Incomplete) => ExitCode::from(NEGATIVE_RESULT),
        _ => ExitCode::SUCCESS,
    })
}

fn load_courses(
    named_course: Option<Course>,
    answers: &[Answer],
) -> Result<ByCourse<Course>, Diagnostic> {
    let mut courses = BTreeMap::from([(None, course_or_default(named_course)?)]);
    for name in answers.iter().filter_map(|answer| answer.course) {
        courses.entry(Some(name)).or_insert(Course::built_in(name)?);
    }
    Ok(courses)
}

/// A checker for each course that is needed. The others get none, since the given program may not
/// be readable in them. With `--final` there are no answers, and the one course is needed.
fn make_checkers<'a>(
    courses: &'a ByCourse<Course>,
    answers: &[Answer],
    settings: &CheckSettings,
) -> Result<ByCourse<Checker<'a>>, Diagnostic> {
    let mut checkers = BTreeMap::new();
    for (&name, course) in courses {
        if answers.is_empty() || answers.iter().any(|answer| answer.course == name) {
            checkers.insert(name, Checker::new(course, settings.clone())?);
        }
    }
    Ok(checkers)
}

impl Arguments {
    /// The program that the answers must be about, if one is given.
    fn read_program(&self) -> Result<Option<Source>, Diagnostic> {
        if self.program.is_none() && self.text.is_none() {
            return Ok(None);
        }
        let program = read_program(self.program.as_deref(), self.text.as_deref())?;
        Ok(Some(program.with_bodies(self.reading.bodies)))
    }

    fn check_settings(&self, program: Option<Source>) -> Result<CheckSettings, Diagnostic> {
        let run_settings = self.run.settings();
        let mut settings = CheckSettings::default();
        settings.program = program;
        settings.state = run_settings.state;
        settings.unset = run_settings.unset;
        settings.max_steps = run_settings.max_steps;
        settings.macros = self.macros.as_deref().map(read_file).transpose()?;
        settings.hints = self.hints;
        settings.annotates = self.annotate.is_some();
        Ok(settings)
    }

    /// The files that other flags name. They may lie in a folder of answers, and are passed over.
    fn files_that_are_not_answers(&self) -> Vec<&Path> {
        [&self.program, &self.macros, &self.output, &self.annotate]
            .into_iter()
            .filter_map(Option::as_deref)
            .collect()
    }

    /// Gives a row for each answer, or one for the state of `--final`.
    fn judge(
        &self,
        answers: &[Answer],
        checkers: &ByCourse<Checker<'_>>,
    ) -> Result<Vec<Row>, Diagnostic> {
        if let Some(state) = &self.final_state {
            let report = checkers[&None].check_final(&Source::new("--final", state))?;
            return Ok(vec![Row::new("--final", report)]);
        }
        if let Some(file) = &self.annotate {
            let answer = &answers[0];
            let draw = |report: &Report<'_>| self.write_annotated(report, answer, file);
            return Ok(vec![answer.check(&checkers[&answer.course], draw)?]);
        }
        let check_answer = |answer: &Answer| answer.check(&checkers[&answer.course], |_| Ok(()));
        check_in_parallel(answers, check_answer).into_iter().collect()
    }

    /// Draws the answer's derivations to `file`, with their mistakes marked.
    fn write_annotated(
        &self,
        report: &Report<'_>,
        answer: &Answer,
        file: &Path,
    ) -> Result<(), Diagnostic> {
        let output = Output::to(Some(file));
        let options = self.page.options(&output, Format::Text)?;
        let Some(derivation) = &report.annotated else { return Ok(()) };
        output.write_and_warn([answer.path.as_path()], |out| derivation.write(&options, out))
    }

    fn write_summary(&self, rows: &[Row], answers: &[Answer]) -> Result<(), Diagnostic> {
        let format = match self.format {
            Some(format) => format,
            None => SummaryFormat::of_file(self.output.as_deref())?,
        };
        let inputs =
            answers.iter().map(|answer| answer.path.as_path()).chain(self.program.as_deref());
        let output = Output::to(self.output.as_deref());
        let colouring =
            if output.is_terminal() { Colouring::for_terminal() } else { Colouring::Plain };
        output.write(inputs, |out| Ok(summary::write(rows, format, colouring, out)?))?;
        Ok(())
    }
}
