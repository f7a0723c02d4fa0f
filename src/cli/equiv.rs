//! `whiletree equiv`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{CompareSettings, Comparison, Finding};
use whiletree::{Course, Diagnostic, Format, Options, Semantics, Source};

use super::output::Output;
use super::{LIMIT_REACHED, NEGATIVE_RESULT, count, input, report};

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree equiv first.while second.while
  whiletree equiv -e 'repeat x := x + 1 until x > 0' -e 'while not (x > 0) do x := x + 1'
  whiletree equiv reference.rules student.rules")]
pub struct Arguments {
    /// Two programs' files, or two courses. After two courses, a program to try in place of generated ones
    #[arg(value_name = "A B")]
    operands: Vec<PathBuf>,

    /// A program itself, in place of a file; it comes after any files
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<String>,

    /// The course of both programs [default: each one's header, or the first listed]
    #[arg(long, value_name = "NAME")]
    course: Option<PathBuf>,

    /// Values or ranges for some variables: x=0..9,y=1
    #[arg(long)]
    state: Option<String>,

    /// Variables whose final values do not count
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    ignore: Vec<String>,

    /// Compare by small steps, which tell getting stuck from looping
    #[arg(long)]
    steps: bool,

    /// How many states to try, or for two courses how many programs [default: 1000]
    #[arg(long, value_name = "N", value_parser = count(100_000))]
    tries: Option<usize>,

    /// The most rule applications in one run [default: 5000, or 150 for a generated program]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000_000))]
    max_steps: Option<u64>,

    /// Another seed gives other random states and programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    reading: input::Reading,

    #[command(flatten)]
    output: Output,
}

fn is_course(name: &&PathBuf) -> bool {
    name.extension().is_some_and(|own| own == "rules")
        || Course::built_in_names().any(|own| Path::new(own) == *name)
}

pub fn equiv(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let options = Options::new(arguments.output.format(Format::Text)?);
    let (courses, files): (Vec<_>, Vec<_>) = arguments.operands.iter().partition(is_course);
    let mut courses: Vec<_> = courses
        .into_iter()
        .map(|own| input::course(own, Path::new("")))
        .collect::<Result<_, _>>()?;
    let mut programs: Vec<_> =
        files.into_iter().map(|own| input::program(Some(own), None)).collect::<Result<_, _>>()?;
    let names = ["A", "B"].into_iter().skip(programs.len()).cycle();
    programs.extend(arguments.texts.iter().zip(names).map(|(text, name)| Source::new(name, text)));
    let programs: Vec<_> =
        programs.into_iter().map(|own| own.with_bodies(arguments.reading.bodies)).collect();
    if courses.is_empty() && programs.len() == 2 {
        let named =
            programs.iter().map(|own| input::course_for(arguments.course.as_deref(), Some(own)));
        // One header is enough for both.
        let other = programs
            .iter()
            .rev()
            .map(|own| input::course_for(None, Some(own))?.map_or_else(input::default_course, Ok));
        courses = named
            .zip(other)
            .map(|(own, other)| own?.map_or(other, Ok))
            .collect::<Result<_, _>>()?;
    } else if arguments.course.is_some() || programs.len() > 1 {
        courses.clear();
    }
    let settings = arguments.settings();
    let comparison = match (&courses[..], &programs[..], arguments.operands.len() + arguments.texts.len()) {
        ([one, other], [first, second], 2) => Comparison::of_programs([(one, first), (other, second)], &settings),
        ([one, other], [program], 3) => Comparison::of_programs([(one, program), (other, program)], &settings),
        ([one, other], [], 2) => Comparison::of_courses([one, other], &settings),
        _ => Err(Diagnostic::error("`equiv` compares two programs, or two courses")
            .help("give two files, `-e TEXT` twice, or two built-in names or `.rules` files without `--course`")),
    }?;
    let inputs = arguments.operands.iter().chain(&arguments.course).map(PathBuf::as_path);
    arguments
        .output
        .write(inputs, |out| comparison.write(&options, out))?
        .iter()
        .flatten()
        .for_each(report);
    Ok(match comparison.finding() {
        Finding::NoDifference => ExitCode::SUCCESS,
        Finding::Difference => ExitCode::from(NEGATIVE_RESULT),
        Finding::Undecided => ExitCode::from(LIMIT_REACHED),
    })
}

impl Arguments {
    fn settings(&self) -> CompareSettings {
        CompareSettings {
            state: self.state.as_ref().map(|own| Source::new("--state", own)),
            ignored: self.ignore.iter().map(|own| own.trim().to_owned()).collect(),
            semantics: if self.steps { Semantics::SmallStep } else { Semantics::Any },
            tries: self.tries,
            max_steps: self.max_steps,
            seed: self.seed,
        }
    }
}
