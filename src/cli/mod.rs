//! Arguments, files and exit statuses.

mod answers;
mod check;
mod derive;
mod equiv;
mod exercise;
mod input;
mod look;
mod manual;
mod output;
mod rules;
mod run;
mod slides;
mod summary;
mod syntax;
mod translate;
mod watch;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Parser, Subcommand};
use whiletree::{Derivation, Diagnostic, Outcome};

const NEGATIVE_RESULT: u8 = 1;
const UNREADABLE: u8 = 2;
const LIMIT_REACHED: u8 = 3;

/// Derivation trees for While programs, fitted to the page.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 terminates or correct, 1 stuck, loops, wrong, incomplete or different, 2 unreadable input, 3 a limit was reached."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draw the big-step derivation tree of a program or an expression
    Tree(derive::TreeArguments),
    /// Write a program's small-step derivation sequence
    Steps(derive::StepsArguments),
    /// Print only the final state or why there is none, also for ranges of states
    Run(run::Arguments),
    /// Make slides that build the derivation up, for beamer or as a PDF
    Slides(slides::Arguments),
    /// Judge students' answers: trees and sequences in an outline, JSON, LaTeX or Markdown
    Check(check::Arguments),
    /// Make a sheet with blanks or a mistake, and its solution
    Exercise(exercise::Arguments),
    /// Look for a state on which two programs differ, or a program on which two courses do
    Equiv(equiv::Arguments),
    /// List the courses, or print or typeset one's rules
    Rules(rules::Arguments),
    /// Show a program's syntax tree, free variables and sub-statements, or substitute in it
    Syntax(syntax::Arguments),
    /// Translate a fragment of C to While, or a While program to C
    Translate(translate::Arguments),
    /// Print a script that completes whiletree's arguments in a shell
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

pub fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Tree(arguments) => derive::tree(&arguments),
        Command::Steps(arguments) => derive::steps(&arguments),
        Command::Slides(arguments) => slides::slides(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Rules(arguments) => rules::rules(&arguments),
        Command::Exercise(arguments) => exercise::exercise(&arguments),
        Command::Equiv(arguments) => equiv::equiv(&arguments),
        Command::Syntax(arguments) => syntax::syntax(&arguments),
        Command::Translate(arguments) => translate::translate(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Completions(arguments) => manual::completions(&arguments),
        Command::Man(_) => manual::man(),
    };
    result.unwrap_or_else(|error| {
        report(&error);
        ExitCode::from(UNREADABLE)
    })
}

fn allows_colour() -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn report(diagnostic: &Diagnostic) {
    let mut stderr = std::io::stderr();
    let has_colour = stderr.is_terminal() && allows_colour();
    let text = if has_colour { diagnostic.coloured() } else { diagnostic.to_string() };
    // With standard error closed, there is nowhere left to complain.
    _ = writeln!(stderr, "{text}");
}

/// Explains the outcome if it needs that, and gives its exit status.
fn conclude(derivation: &Derivation<'_>) -> ExitCode {
    derivation.explanations().iter().for_each(report);
    status(derivation.outcome())
}

fn status(outcome: Outcome) -> ExitCode {
    match outcome {
        Outcome::Terminates => ExitCode::SUCCESS,
        Outcome::Stuck | Outcome::Loops => ExitCode::from(NEGATIVE_RESULT),
        Outcome::Limit => ExitCode::from(LIMIT_REACHED),
    }
}

/// Parses one of a table's names, which keeps clap out of the library's types.
fn one_of<T: Copy + Send + Sync + 'static>(
    table: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| name)).try_map(|given| {
        table
            .iter()
            .find(|(name, _)| *name == given)
            .map(|&(_, value)| value)
            .ok_or("unknown value")
    })
}

/// Parses a number from 1 to `most`.
fn count(most: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most)
}
