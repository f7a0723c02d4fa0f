//! `whiletree syntax`

use std::process::ExitCode;

use clap::Args;
use whiletree::commands::Structure;
use whiletree::{Diagnostic, Format, Options, Source};

use super::input::Program;
use super::output::Output;
use super::report;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree syntax factorial.while
  whiletree syntax -e 'x + 5 * y' -o tree.png
  whiletree syntax -e 'x + 5 * y' --substitute 'y ↦ x + 1'")]
pub struct Arguments {
    #[command(flatten)]
    program: Program,

    /// A course that `whiletree rules` lists, or a rule file [default: the first listed]
    #[arg(long, value_name = "NAME")]
    course: Option<std::path::PathBuf>,

    /// Put an expression in place of a free variable: 'y ↦ x + 1' or 'y := x + 1'. Several apply in turn
    #[arg(long, value_name = "Y ↦ A")]
    substitute: Vec<String>,

    #[command(flatten)]
    output: Output,

    /// A PNG's pixels to an inch
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u16).range(36..=2400))]
    dpi: u16,
}

pub fn syntax(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let mut options = Options::new(arguments.output.format(Format::Text)?);
    options.dpi = arguments.dpi;
    let program = arguments.program.read()?;
    let course = super::input::course_for(arguments.course.as_deref(), Some(&program))?
        .map_or_else(super::input::default_course, Ok)?;
    let mut substitutions = arguments.substitute.iter().map(|own| Source::new("--substitute", own));
    let structure = substitutions
        .try_fold(Structure::new(&course, &program)?, |own, next| own.substituted(&next))?;
    structure.warnings.iter().for_each(report);
    let inputs = arguments.program.file().into_iter().chain(arguments.course.as_deref());
    arguments
        .output
        .write(inputs, |out| structure.write(&options, out))?
        .iter()
        .flatten()
        .for_each(report);
    Ok(ExitCode::SUCCESS)
}
