//! `whiletree equiv`, which looks for a difference between two programs or two courses.
//!
//! Its operands are two programs, or two courses, or two courses and one program to run in both.
//! They are told apart by their names: a course is a built-in name or ends in `.rules`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use whiletree::commands::{CompareSettings, Comparison, Finding};
use whiletree::{Course, Diagnostic, Format, Options, Semantics, Source};

use crate::cli::courses::{course_or_default, load_course, named_course};
use crate::cli::exit_status::{LIMIT_REACHED, NEGATIVE_RESULT};
use crate::cli::input::{ReadingOptions, read_program};
use crate::cli::limits::MAX_EQUIV_TRIES;
use crate::cli::output::Output;
use crate::cli::value_parsers::{count_up_to, step_limit};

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
    #[arg(long, value_name = "N", value_parser = count_up_to(MAX_EQUIV_TRIES))]
    tries: Option<usize>,

    /// The most rule applications in one run [default: 5000, or 150 for a generated program]
    #[arg(long, value_name = "N", value_parser = step_limit())]
    max_steps: Option<u64>,

    /// Another seed gives other random states and programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    reading: ReadingOptions,

    #[command(flatten)]
    output: Output,
}

pub fn equiv(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let options = Options::new(arguments.output.format(Format::Text)?);
    let (course_names, program_files): (Vec<_>, Vec<_>) =
        arguments.operands.iter().map(PathBuf::as_path).partition(|operand| is_course(operand));
    let mut courses: Vec<_> =
        course_names.into_iter().map(load_course).collect::<Result<_, _>>()?;
    let programs = arguments.read_programs(&program_files)?;
    if let ([], [first, second]) = (&courses[..], &programs[..]) {
        courses = vec![arguments.course_of(first, second)?, arguments.course_of(second, first)?];
    } else if arguments.course.is_some() || programs.len() > 1 {
        return Err(wrong_operands());
    }

    let settings = arguments.settings();
    let operand_count = arguments.operands.len() + arguments.texts.len();
    let comparison = match (&courses[..], &programs[..], operand_count) {
        ([course_a, course_b], [program_a, program_b], 2) => {
            Comparison::of_programs([(course_a, program_a), (course_b, program_b)], &settings)?
        }
        ([course_a, course_b], [program], 3) => {
            Comparison::of_programs([(course_a, program), (course_b, program)], &settings)?
        }
        ([course_a, course_b], [], 2) => Comparison::of_courses([course_a, course_b], &settings)?,
        _ => return Err(wrong_operands()),
    };
    let inputs = arguments.operands.iter().chain(&arguments.course).map(PathBuf::as_path);
    arguments.output.write_and_warn(inputs, |out| comparison.write(&options, out))?;
    Ok(match comparison.finding() {
        Finding::NoDifference => ExitCode::SUCCESS,
        Finding::Difference => ExitCode::from(NEGATIVE_RESULT),
        Finding::Undecided => ExitCode::from(LIMIT_REACHED),
    })
}

fn is_course(operand: &Path) -> bool {
    operand.extension().is_some_and(|extension| extension == "rules")
        || Course::built_in_names().any(|name| Path::new(name) == operand)
}

fn wrong_operands() -> Diagnostic {
    Diagnostic::error("`equiv` compares two programs, or two courses").help(
        "give two files, `-e TEXT` twice, or two built-in names or `.rules` files without `--course`",
    )
}

impl Arguments {
    /// The programs in `files`, and then those of `-e`, which are called A and B by their position.
    fn read_programs(&self, files: &[&Path]) -> Result<Vec<Source>, Diagnostic> {
        let mut programs: Vec<_> =
            files.iter().map(|file| read_program(Some(file), None)).collect::<Result<_, _>>()?;
        let names = ["A", "B"].into_iter().skip(programs.len()).cycle();
        programs.extend(self.texts.iter().zip(names).map(|(text, name)| Source::new(name, text)));
        Ok(programs.into_iter().map(|program| program.with_bodies(self.reading.bodies)).collect())
    }

    /// The course of one of two programs. If neither `--course` nor its header names one, it takes
    /// the other program's, so that one header is enough for both.
    fn course_of(&self, program: &Source, other_program: &Source) -> Result<Course, Diagnostic> {
        let named = named_course(self.course.as_deref(), Some(program));
        let fallback = named_course(None, Some(other_program)).and_then(course_or_default);
        match named? {
            Some(course) => Ok(course),
            None => fallback,
        }
    }

    fn settings(&self) -> CompareSettings {
        CompareSettings {
            state: self.state.as_ref().map(|state| Source::new("--state", state)),
            ignored: self.ignore.iter().map(|name| name.trim().to_owned()).collect(),
            semantics: if self.steps { Semantics::SmallStep } else { Semantics::Any },
            tries: self.tries,
            max_steps: self.max_steps,
            seed: self.seed,
        }
    }
}
