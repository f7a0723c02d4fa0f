//! `whiletree exercise`

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{Blanks, Exercise, ExerciseSettings};
use whiletree::{Diagnostic, Format, Options, Semantics};

use super::input::Input;
use super::look::{FittingOptions, PageOptions};
use super::output::Output;
use super::{count, one_of, report, summary};

/// In a file's name, this stands for a variant's number.
const NUMBER: &str = "{i}";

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
    input: Input,

    /// What to leave out, or `mistake` to plant one
    #[arg(long, value_name = "WHAT", value_delimiter = ',', default_value = "rules,states", value_parser = one_of(TASKS))]
    blank: Vec<Task>,

    /// Ask for the small-step sequence, not the big-step tree
    #[arg(long)]
    steps: bool,

    /// Make this many, each from another state of the ranges in --state
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = count(1000))]
    variants: usize,

    /// The rule applications or steps that each must have: 9, or 7..11
    #[arg(long, value_name = "RANGE", value_parser = sizes)]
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

fn sizes(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let bounds = low.trim().parse().ok().zip(high.trim().parse().ok());
    let range =
        bounds.map(|(low, high)| low..=high).filter(|own| !own.is_empty() && *own.end() <= 10_000);
    range.ok_or("write a number like 9 or a range like 7..11, up to 10000")
}

pub fn exercise(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let files = [arguments.output.file(), arguments.solution.as_deref(), arguments.key.as_deref()];
    if (0..files.len()).any(|own| {
        files[own].is_some_and(|path| path != Path::new("-")) && files[..own].contains(&files[own])
    }) {
        return Err(Diagnostic::error("the sheet, the solution and the key need a file each")
            .help("give them different names"));
    }
    let mut outputs = vec![(arguments.output.clone(), false)];
    outputs.extend(arguments.solution.iter().map(|own| (arguments.output.beside(own), true)));
    let options: Vec<_> =
        outputs.iter().map(|(own, _)| arguments.options(own)).collect::<Result<_, _>>()?;

    let (course, program, mut settings) = arguments.input.read()?;
    settings.semantics = if arguments.steps { Semantics::SmallStep } else { Semantics::Any };
    let exercise = Exercise::new(&course, &program, &settings, &arguments.wanted()?)?;
    whiletree::commands::warnings(&course, &program, &settings)?.iter().for_each(report);
    for ((output, is_solved), options) in outputs.into_iter().zip(options) {
        let pattern = output.file().and_then(Path::to_str).filter(|own| own.contains(NUMBER));
        let (all, digits) = (1..=arguments.variants, arguments.variants.to_string().len());
        let file = |pattern: &str, number| {
            (
                Output::to(Some(Path::new(
                    &pattern.replace(NUMBER, &format!("{number:0digits$}")),
                ))),
                number..=number,
            )
        };
        let files = pattern.map_or_else(
            || vec![(output.clone(), all.clone())],
            |own| all.clone().map(|number| file(own, number)).collect(),
        );
        for (output, numbers) in files {
            let warnings = output.write(arguments.input.files(), |out| {
                exercise.derivation(numbers, is_solved).write(&options, out)
            })?;
            warnings.iter().flatten().for_each(report);
        }
    }
    if let Some(key) = &arguments.key {
        Output::to(Some(key)).write(arguments.input.files(), |out| {
            writeln!(out, "variant,state,size,result,mistake")?;
            Ok(exercise.key().iter().try_for_each(|row| {
                writeln!(out, "{}", row.each_ref().map(|own| summary::cell(own)).join(","))
            })?)
        })?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    fn options(&self, output: &Output) -> Result<Options, Diagnostic> {
        let mut options = self.page.options(output, Format::Text)?;
        self.fitting.apply(&mut options);
        if matches!(options.format, Format::Json | Format::Trace) {
            let error = Diagnostic::error("an exercise is not written as JSON or a trace");
            return Err(error.help("choose a format to print, or `outline` to fill in and check"));
        }
        if options.elide
            || options.depth.is_some()
            || !options.labels && self.blank.contains(&Task::Rules)
        {
            let help = "leave out `--elide`, `--depth` and `--no-labels`; `--blank` and `--size` say what a sheet shows";
            return Err(Diagnostic::error("this would hide a part of the exercise").help(help));
        }
        Ok(options)
    }

    fn wanted(&self) -> Result<ExerciseSettings, Diagnostic> {
        let [rules, states, subtrees, mistake] =
            [Task::Rules, Task::States, Task::Subtrees, Task::Mistake]
                .map(|own| self.blank.contains(&own));
        if mistake && (rules || states || subtrees) {
            return Err(Diagnostic::error("a blank could hide the mistake")
                .help("give `--blank mistake` alone"));
        }
        let blanks = (!mistake).then_some(Blanks { rules, states, subtrees });
        Ok(ExerciseSettings {
            blanks,
            variants: self.variants,
            size: self.size.clone(),
            seed: self.seed,
        })
    }
}
