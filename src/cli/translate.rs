//! `whiletree translate`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use whiletree::Diagnostic;
use whiletree::commands::{c_to_while, is_like_while, while_to_c};

use super::input::{self, Program};
use super::output::Output;
use super::{one_of, report};

#[derive(Clone, Copy, PartialEq)]
enum Language {
    C,
    While,
}

const LANGUAGES: &[(&str, Language)] = &[("c", Language::C), ("while", Language::While)];

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree translate -e 'while (x-- > 0) z *= x;'
  whiletree translate fragment.c -o program.while
  whiletree translate factorial.while")]
pub struct Arguments {
    #[command(flatten)]
    program: Program,

    /// The language to translate to [default: C for a `.while` file or text with `:=`, otherwise While]
    #[arg(long, value_name = "LANGUAGE", value_parser = one_of(LANGUAGES))]
    to: Option<Language>,

    /// The course of the While program, which a translation from C names in its first line
    #[arg(long, value_name = "NAME")]
    course: Option<PathBuf>,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn translate(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let (source, file) = (arguments.program.read()?, arguments.program.file());
    let course = input::course_for(arguments.course.as_deref(), Some(&source))?;
    let is_while = file.and_then(|own| own.extension()).is_some_and(|own| own == "while")
        || is_like_while(&source);
    let text = match arguments.to.unwrap_or(if is_while { Language::C } else { Language::While }) {
        Language::While => c_to_while(&source, course.as_ref())?,
        Language::C => {
            let (text, warnings) =
                while_to_c(&source, &course.map_or_else(input::default_course, Ok)?)?;
            warnings.iter().for_each(report);
            text
        }
    };
    let inputs = file.into_iter().chain(arguments.course.as_deref());
    Output::to(arguments.output.as_deref())
        .write(inputs, |out| Ok(out.write_all(text.as_bytes())?))?;
    Ok(ExitCode::SUCCESS)
}
