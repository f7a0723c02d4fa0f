//! `whiletree rules`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::{Course, Diagnostic, Format};

use super::look::PageOptions;
use super::output::Output;
use super::watch::Watch;
use super::{input, report};

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree rules
  whiletree rules my.rules -o rules.tex")]
pub struct Arguments {
    /// A built-in course or a rule file; without one, the courses are listed
    course: Option<PathBuf>,

    /// The same, as the other commands take it
    #[arg(long = "course", value_name = "NAME", conflicts_with = "course")]
    named: Option<PathBuf>,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    watch: Watch,
    #[command(flatten)]
    page: PageOptions,
}

pub fn rules(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    arguments.watch.run(None, &arguments.output, || write(arguments))
}

fn write(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let options = arguments.page.options(&arguments.output, Format::Text)?;
    let Some(name) = arguments.course.as_deref().or(arguments.named.as_deref()) else {
        return list(&arguments.output, options.format);
    };
    let course = input::course(name, Path::new(""))?;
    let warnings =
        arguments.output.write([name].into_iter(), |out| course.write_rules(&options, out))?;
    warnings.iter().flatten().for_each(report);
    Ok(ExitCode::SUCCESS)
}

fn list(output: &Output, format: Format) -> Result<ExitCode, Diagnostic> {
    if format != Format::Text {
        return Err(Diagnostic::error("the list of courses is plain text")
            .help("name a course to typeset its rules"));
    }
    let courses: Vec<_> =
        Course::built_in_names().map(Course::built_in).collect::<Result<_, _>>()?;
    let width = courses.iter().map(|course| course.name().len()).max().unwrap_or(0);
    output.write(std::iter::empty(), |out| {
        Ok(courses
            .iter()
            .try_for_each(|course| writeln!(out, "{:width$}  {}", course.name(), course.title()))?)
    })?;
    Ok(ExitCode::SUCCESS)
}
