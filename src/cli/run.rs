//! `whiletree run`

use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{Survey, warnings};
use whiletree::{Derivation, Diagnostic, Format, Semantics};

use super::input::Input;
use super::output::Output;
use super::watch::Watch;
use super::{conclude, report, status};

/// For each state of some ranges, unless `--max-steps` is given.
const STEPS_IN_A_TABLE: u64 = 50_000;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree run factorial.while --state x=25
  whiletree run factorial.while --state x=-3..3
  whiletree run -e 'while true do skip' -f json")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    /// Run by small steps, which also show a choice that gets stuck or loops
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    watch: Watch,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    arguments.watch.run(arguments.input.program(), &arguments.output, || write(arguments))
}

fn write(Arguments { input, output, steps, .. }: &Arguments) -> Result<ExitCode, Diagnostic> {
    let format = output.format(Format::Text)?;
    let (course, program, mut settings) = input.read()?;
    settings.semantics = if *steps { Semantics::SmallStep } else { Semantics::Any };
    let mut for_each = settings.clone();
    for_each.max_steps = input.max_steps().unwrap_or(STEPS_IN_A_TABLE);
    if let Some(survey) = Survey::new(&course, &program, &for_each)? {
        warnings(&course, &program, &for_each)?.iter().for_each(report);
        output.write(input.files(), |out| survey.write(format, out))?;
        return Ok(status(survey.outcome()));
    }
    let derivation = Derivation::new(&course, &program, &settings)?;
    output.write(input.files(), |out| derivation.write_outcome(format, out))?;
    Ok(conclude(&derivation))
}
