//! `whiletree run`, which prints only how a program ends. For a state with ranges, like `x=-3..3`, it
//! prints a table with a row for each state, which the library calls a [`Survey`].

use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{Survey, warnings};
use whiletree::{Derivation, Diagnostic, Format, Semantics};

use crate::cli::exit_status::{report_outcome, status_of_outcome};
use crate::cli::input::{Input, InputOptions};
use crate::cli::messages::report_all;
use crate::cli::output::Output;
use crate::cli::watch::WatchOption;

/// The most rule applications for each state of a table, unless `--max-steps` is given. A run that
/// needs more is listed as having met a limit.
const DEFAULT_SURVEY_MAX_STEPS: u64 = 50_000;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree run factorial.while --state x=25
  whiletree run factorial.while --state x=-3..3
  whiletree run -e 'while true do skip' -f json")]
pub struct Arguments {
    #[command(flatten)]
    input: InputOptions,

    /// Run by small steps, which also show a choice that gets stuck or loops
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    watch: WatchOption,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    arguments.watch.run(arguments.input.program_file(), &arguments.output, || run_once(arguments))
}

fn run_once(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let Arguments { input, output, .. } = arguments;
    let format = output.format(Format::Text)?;
    let Input { course, program, mut settings } = input.read()?;
    settings.semantics = if arguments.steps { Semantics::SmallStep } else { Semantics::Any };

    let mut survey_settings = settings.clone();
    survey_settings.max_steps = input.max_steps().unwrap_or(DEFAULT_SURVEY_MAX_STEPS);
    if let Some(survey) = Survey::new(&course, &program, &survey_settings)? {
        report_all(&warnings(&course, &program, &survey_settings)?);
        output.write(input.files(), |out| survey.write(format, out))?;
        return Ok(status_of_outcome(survey.outcome()));
    }

    let derivation = Derivation::new(&course, &program, &settings)?;
    output.write(input.files(), |out| derivation.write_outcome(format, out))?;
    Ok(report_outcome(&derivation))
}
