//! `whiletree check`

use std::collections::BTreeMap;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use whiletree::commands::warnings;
use whiletree::{CheckSettings, Checker, Course, Diagnostic, Format, Report, Source, Verdict};

use super::answers::{self, Answer};
use super::input::{self, RunOptions, read_file};
use super::look::PageOptions;
use super::output::Output;
use super::summary::{self, Row, Style};
use super::{NEGATIVE_RESULT, UNREADABLE, one_of, report};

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
    reading: input::Reading,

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
    #[arg(short, long, value_parser = one_of(summary::STYLES))]
    format: Option<Style>,

    /// Write the summary to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    page: PageOptions,
}

pub fn check(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let program = match (&arguments.program, &arguments.text) {
        (None, None) => None,
        (path, text) => Some(
            input::program(path.as_deref(), text.as_deref())?.with_bodies(arguments.reading.bodies),
        ),
    };
    let named_course = arguments.run.course(program.as_ref())?;
    let mut settings = CheckSettings::default();
    let run = arguments.run.settings();
    (settings.program, settings.state, settings.unset, settings.max_steps) =
        (program, run.state, run.unset, run.max_steps);
    settings.macros = arguments.macros.as_deref().map(read_file).transpose()?;
    (settings.hints, settings.annotates) = (arguments.hints, arguments.annotate.is_some());

    let mut answers = answers::find(&arguments.answers, &arguments.own_files())?;
    if arguments.annotate.is_some() && answers.len() != 1 {
        return Err(Diagnostic::error("`--annotate` draws one answer").help("name just that file"));
    }
    // An answer's own `course:` line counts only if nothing else names one.
    answers.iter_mut().filter(|_| named_course.is_some()).for_each(|own| own.course = None);
    let mut courses =
        BTreeMap::from([(None, named_course.map_or_else(input::default_course, Ok)?)]);
    for name in answers.iter().filter_map(|own| own.course) {
        courses.entry(Some(name)).or_insert(Course::built_in(name)?);
    }
    let is_needed =
        |name: &Option<&str>| answers.is_empty() || answers.iter().any(|own| own.course == *name);
    let checkers = courses
        .iter()
        .filter(|(name, _)| is_needed(name))
        .map(|(name, course)| Ok((*name, Checker::new(course, settings.clone())?)));
    let checkers: BTreeMap<_, _> = checkers.collect::<Result<_, Diagnostic>>()?;

    if let Some((program, name)) = settings.program.as_ref().zip(checkers.keys().next()) {
        warnings(&courses[name], program, &arguments.run.settings())
            .iter()
            .flatten()
            .for_each(report);
    }

    let rows = match (&arguments.final_state, &arguments.annotate) {
        (Some(state), _) => {
            vec![Row::new("--final", checkers[&None].check_final(&Source::new("--final", state))?)]
        }
        (_, Some(file)) => {
            vec![answers[0].check(&checkers[&answers[0].course], |own| {
                arguments.draw(own, file, &answers[0])
            })?]
        }
        _ => in_parallel(&answers, |own| own.check(&checkers[&own.course], |_| Ok(())))
            .into_iter()
            .collect::<Result<_, _>>()?,
    };
    let style =
        arguments.format.map_or_else(|| summary::style_of(arguments.output.as_deref()), Ok)?;
    let inputs = answers.iter().map(|own| own.path.as_path()).chain(arguments.program.as_deref());
    let output = Output::to(arguments.output.as_deref());
    let is_coloured = output.is_terminal() && super::allows_colour();
    output.write(inputs, |out| Ok(summary::write(&rows, style, is_coloured, out)?))?;
    Ok(match rows.iter().map(|row| row.verdict).max() {
        Some(Verdict::Unreadable) => ExitCode::from(UNREADABLE),
        Some(Verdict::Wrong | Verdict::Incomplete) => ExitCode::from(NEGATIVE_RESULT),
        _ => ExitCode::SUCCESS,
    })
}

impl Arguments {
    /// The files that the command line gives another part than that of an answer.
    fn own_files(&self) -> Vec<&Path> {
        [&self.program, &self.macros, &self.output, &self.annotate]
            .into_iter()
            .filter_map(Option::as_deref)
            .collect()
    }

    fn draw(&self, own: &Report<'_>, file: &Path, answer: &Answer) -> Result<(), Diagnostic> {
        let output = Output::to(Some(file));
        let options = self.page.options(&output, Format::Text)?;
        if let Some(derivation) = &own.annotated {
            output
                .write([answer.path.as_path()].into_iter(), |out| derivation.write(&options, out))?
                .iter()
                .flatten()
                .for_each(report);
        }
        Ok(())
    }
}

/// Keeps the order of the answers, and shows progress on a terminal.
fn in_parallel<T: Send>(answers: &[Answer], check: impl Fn(&Answer) -> T + Sync) -> Vec<T> {
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let shows_progress = answers.len() > 1 && std::io::stderr().is_terminal();
    let work = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < answers.len());
        let results = indices.map(|index| {
            let result = check(&answers[index]);
            if shows_progress {
                _ = write!(
                    std::io::stderr(),
                    "\rchecked {} of {}",
                    done.fetch_add(1, Ordering::Relaxed) + 1,
                    answers.len()
                );
            }
            (index, result)
        });
        results.collect::<Vec<_>>()
    };
    let helpers = std::thread::available_parallelism()
        .map_or(1, usize::from)
        .min(answers.len())
        .saturating_sub(1);
    let mut results = std::thread::scope(|scope| {
        let spawn =
            |_| std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).ok();
        let threads: Vec<_> = (0..helpers).filter_map(spawn).collect();
        let joined = |thread: std::thread::ScopedJoinHandle<'_, _>| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        work().into_iter().chain(threads.into_iter().flat_map(joined)).collect::<Vec<_>>()
    });
    if shows_progress {
        _ = write!(std::io::stderr(), "\r{:40}\r", "");
    }
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
