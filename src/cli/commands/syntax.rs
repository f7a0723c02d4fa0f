//! `whiletree syntax`, which shows a program's syntax tree and free variables, or substitutes in it.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::Structure;
use whiletree::{Diagnostic, Format, Options, Source};

use crate::cli::courses::{course_or_default, named_course};
use crate::cli::input::ProgramOptions;
use crate::cli::messages::report_all;
use crate::cli::output::Output;
use crate::cli::value_parsers::resolution;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree syntax factorial.while
  whiletree syntax -e 'x + 5 * y' -o tree.png
  whiletree syntax -e 'x + 5 * y' --substitute 'y ↦ x + 1'")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,

    /// A course that `whiletree rules` lists, or a rule file [default: the first listed]
    #[arg(long, value_name = "NAME")]
    course: Option<PathBuf>,

    /// Put an expression in place of a free variable: 'y ↦ x + 1' or 'y := x + 1'. Several apply in turn
    #[arg(long, value_name = "Y ↦ A")]
    substitute: Vec<String>,

    #[command(flatten)]
    output: Output,

    /// A PNG's pixels to an inch
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = resolution())]
    dpi: u16,
}

pub fn syntax(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let mut options = Options::new(arguments.output.format(Format::Text)?);
    options.dpi = arguments.dpi;
    let program = arguments.program.read()?;
    let course = course_or_default(named_course(arguments.course.as_deref(), Some(&program))?)?;
    let mut structure = Structure::new(&course, &program)?;
    for substitution in &arguments.substitute {
        structure = structure.substituted(&Source::new("--substitute", substitution))?;
    }
    report_all(&structure.warnings);
    let inputs = arguments.program.file().into_iter().chain(arguments.course.as_deref());
    arguments.output.write_and_warn(inputs, |out| structure.write(&options, out))?;
    Ok(ExitCode::SUCCESS)
}
