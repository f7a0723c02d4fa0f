//! `whiletree translate`, which turns a fragment of C into While, or a While program into C.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{c_to_while, is_like_while, while_to_c};
use whiletree::{Diagnostic, Source};

use crate::cli::courses::{course_or_default, named_course};
use crate::cli::input::ProgramOptions;
use crate::cli::messages::report_all;
use crate::cli::output::Output;
use crate::cli::value_parsers::one_of;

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
    program: ProgramOptions,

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
    let source = arguments.program.read()?;
    let file = arguments.program.file();
    let course = named_course(arguments.course.as_deref(), Some(&source))?;
    let translation = match arguments.to.unwrap_or_else(|| default_target(file, &source)) {
        Language::While => c_to_while(&source, course.as_ref())?,
        Language::C => {
            let (translation, warnings) = while_to_c(&source, &course_or_default(course)?)?;
            report_all(&warnings);
            translation
        }
    };
    let inputs = file.into_iter().chain(arguments.course.as_deref());
    Output::to(arguments.output.as_deref())
        .write(inputs, |out| Ok(out.write_all(translation.as_bytes())?))?;
    Ok(ExitCode::SUCCESS)
}

/// The language to translate to without `--to`: the one that the source does not seem to be in.
fn default_target(file: Option<&Path>, source: &Source) -> Language {
    let is_while_file =
        file.and_then(Path::extension).is_some_and(|extension| extension == "while");
    if is_while_file || is_like_while(source) { Language::C } else { Language::While }
}
