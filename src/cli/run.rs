//! `whiletree run`

use std::process::ExitCode;

use clap::Args;
use whiletree::{Derivation, Diagnostic, Format};

use super::conclude;
use super::input::Input;
use super::output::Output;
use super::watch::Watch;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree run factorial.while --state x=25
  whiletree run -e 'while true do skip' -f json")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    watch: Watch,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    arguments.watch.run(arguments.input.program(), &arguments.output, || write(arguments))
}

fn write(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let format = arguments.output.format(Format::Text)?;
    let (course, program, settings) = arguments.input.read()?;
    let derivation = Derivation::new(&course, &program, &settings)?;
    arguments.output.write(arguments.input.files(), |out| derivation.write_outcome(format, out))?;
    Ok(conclude(&derivation))
}
