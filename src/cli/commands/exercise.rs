//! `whiletree exercise`, which writes sheets with blanks or a mistake, their solutions, and a key.
//!
//! A *variant* is the exercise for one initial state. All variants go into one file, unless its name
//! has `{i}` in it: `-o 'sheet-{i}.pdf' --variants 12` writes sheet-01.pdf to sheet-12.pdf.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{Blanks, Exercise, ExerciseSettings, warnings};
use whiletree::{Diagnostic, Format, Options, Semantics};

use crate::cli::csv;
use crate::cli::files::is_standard_stream;
use crate::cli::input::{Input, InputOptions};
use crate::cli::limits::{MAX_EXERCISE_SIZE, MAX_EXERCISE_VARIANTS};
use crate::cli::messages::report_all;
use crate::cli::output::Output;
use crate::cli::page_options::{FittingOptions, PageOptions};
use crate::cli::value_parsers::{count_up_to, one_of};

/// In a file's name, this stands for a variant's number.
const NUMBER_PLACEHOLDER: &str = "{i}";

/// A value of `--blank`: what the student has to supply or find.
#[derive(Clone, Copy, PartialEq)]
enum Task {
    Rules,
    States,
    Subtrees,
    Mistake,
}

const TASKS: &[(&str, Task)] = &[
    ("rules", Task::Rules),
    ("states", Task::States),
    ("subtrees", Task::Subtrees),
    ("mistake", Task::Mistake),
];

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree exercise factorial.while --blank rules,states -o sheet.pdf --solution solution.pdf
  whiletree exercise factorial.while --blank mistake --state x=3 -o sheet.outline
  whiletree exercise gcd.while --state x=1..30,y=1..30 --variants 25 --size 7..11 \\
      -o 'sheet-{i}.pdf' --solution solutions.pdf --key key.csv")]
pub struct Arguments {
    #[command(flatten)]
    input: InputOptions,

    /// What to leave out, or `mistake` to plant one
    #[arg(long, value_name = "WHAT", value_delimiter = ',', default_value = "rules,states", value_parser = one_of(TASKS))]
    blank: Vec<Task>,

    /// Ask for the small-step sequence, not the big-step tree
    #[arg(long)]
    steps: bool,

    /// Make this many, each from another state of the ranges in --state
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = count_up_to(MAX_EXERCISE_VARIANTS))]
    variants: usize,

    /// The rule applications or steps that each must have: 9, or 7..11
    #[arg(long, value_name = "RANGE", value_parser = parse_sizes)]
    size: Option<RangeInclusive<usize>>,

    /// Another seed gives other states, gaps and mistakes
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    output: Output,

    /// Write the solutions to this file. Here and in -o, {i} makes a file for each variant
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,

    /// Write each variant's state, result and mistake to this file, as CSV
    #[arg(long, value_name = "FILE")]
    key: Option<PathBuf>,

    #[command(flatten)]
    page: PageOptions,
    #[command(flatten)]
    fitting: FittingOptions,
}

/// The sheets or the solutions, with where and how they are written.
struct Document {
    output: Output,
    options: Options,
    is_solution: bool,
}

/// Parses `9` or `7..11`.
fn parse_sizes(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    match (low.trim().parse(), high.trim().parse()) {
        (Ok(low), Ok(high)) if low <= high && high <= MAX_EXERCISE_SIZE => Ok(low..=high),
        _ => Err(format!("write a number like 9 or a range like 7..11, up to {MAX_EXERCISE_SIZE}")),
    }
}

pub fn exercise(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    arguments.check_files_differ()?;
    let documents = arguments.documents()?;
    let Input { course, program, mut settings } = arguments.input.read()?;
    settings.semantics = if arguments.steps { Semantics::SmallStep } else { Semantics::Any };
    let exercise = Exercise::new(&course, &program, &settings, &arguments.exercise_settings()?)?;
    report_all(&warnings(&course, &program, &settings)?);
    for document in &documents {
        arguments.write_document(&exercise, document)?;
    }
    if let Some(file) = &arguments.key {
        arguments.write_key(&exercise, file)?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    /// Refuses to write two things to one file. They may share standard output.
    fn check_files_differ(&self) -> Result<(), Diagnostic> {
        let files = [self.output.file(), self.solution.as_deref(), self.key.as_deref()];
        for (index, file) in files.iter().enumerate() {
            if file.is_some_and(|path| !is_standard_stream(path)) && files[..index].contains(file) {
                let message = "the sheet, the solution and the key need a file each";
                return Err(Diagnostic::error(message).help("give them different names"));
            }
        }
        Ok(())
    }

    /// The sheets, and then the solutions if they are asked for.
    fn documents(&self) -> Result<Vec<Document>, Diagnostic> {
        let output = self.output.clone();
        let mut documents =
            vec![Document { options: self.options(&output)?, output, is_solution: false }];
        if let Some(file) = &self.solution {
            let output = self.output.with_file(file);
            documents.push(Document { options: self.options(&output)?, output, is_solution: true });
        }
        Ok(documents)
    }

    /// The options for writing to `output`, unless they would spoil the exercise.
    fn options(&self, output: &Output) -> Result<Options, Diagnostic> {
        let mut options = self.page.options(output, Format::Text)?;
        self.fitting.apply_to(&mut options);
        if matches!(options.format, Format::Json | Format::Trace) {
            let error = Diagnostic::error("an exercise is not written as JSON or a trace");
            return Err(error.help("choose a format to print, or `outline` to fill in and check"));
        }
        let hides_blank_labels = !options.labels && self.blank.contains(&Task::Rules);
        if options.elide || options.depth.is_some() || hides_blank_labels {
            let help = "leave out `--elide`, `--depth` and `--no-labels`; `--blank` and `--size` say what a sheet shows";
            return Err(Diagnostic::error("this would hide a part of the exercise").help(help));
        }
        Ok(options)
    }

    fn exercise_settings(&self) -> Result<ExerciseSettings, Diagnostic> {
        let blanks = Blanks {
            rules: self.blank.contains(&Task::Rules),
            states: self.blank.contains(&Task::States),
            subtrees: self.blank.contains(&Task::Subtrees),
        };
        let plants_mistake = self.blank.contains(&Task::Mistake);
        if plants_mistake && (blanks.rules || blanks.states || blanks.subtrees) {
            return Err(Diagnostic::error("a blank could hide the mistake")
                .help("give `--blank mistake` alone"));
        }
        Ok(ExerciseSettings {
            blanks: if plants_mistake { None } else { Some(blanks) },
            variants: self.variants,
            size: self.size.clone(),
            seed: self.seed,
        })
    }

    /// Writes all variants to one file, or each to a separate one if the name has a placeholder.
    fn write_document(
        &self,
        exercise: &Exercise<'_>,
        document: &Document,
    ) -> Result<(), Diagnostic> {
        let write_variants = |output: &Output, numbers: RangeInclusive<usize>| {
            output.write_and_warn(self.input.files(), |out| {
                exercise.derivation(numbers, document.is_solution).write(&document.options, out)
            })
        };
        let file_name = document.output.file().and_then(Path::to_str);
        let Some(pattern) = file_name.filter(|name| name.contains(NUMBER_PLACEHOLDER)) else {
            return write_variants(&document.output, 1..=self.variants);
        };
        let digits = self.variants.to_string().len();
        for number in 1..=self.variants {
            let file_name = pattern.replace(NUMBER_PLACEHOLDER, &format!("{number:0digits$}"));
            write_variants(&Output::to(Some(Path::new(&file_name))), number..=number)?;
        }
        Ok(())
    }

    fn write_key(&self, exercise: &Exercise<'_>, file: &Path) -> Result<(), Diagnostic> {
        Output::to(Some(file)).write(self.input.files(), |out| {
            writeln!(out, "variant,state,size,result,mistake")?;
            for row in exercise.key() {
                writeln!(out, "{}", row.map(|text| csv::cell(&text)).join(","))?;
            }
            Ok(())
        })?;
        Ok(())
    }
}
