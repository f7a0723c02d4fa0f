//! The subcommands, and the choice among them.
//!
//! Each has a file of its name, with its `Arguments` and a function that runs it. The exceptions are
//! `tree` and `steps`, which are in `derive.rs`, and `completions` and `man`, which are in
//! `manual.rs`. `slides.rs` builds on `derive.rs`, and `check` has a folder.
//!
//! A command gives an exit status for its result, or an error if its input cannot be used.

mod check;
mod derive;
mod equiv;
mod exercise;
mod manual;
mod rules;
mod run;
mod slides;
mod syntax;
mod translate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use whiletree::Diagnostic;

/// Derivation trees for While programs, fitted to the page.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 terminates or correct, 1 stuck, loops, wrong, incomplete or different, 2 unreadable input, 3 a limit was reached."
)]
pub struct CommandLine {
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
    Completions(manual::CompletionsArguments),
    /// Print the manual page
    Man(manual::ManArguments),
}

impl CommandLine {
    pub fn run(self) -> Result<ExitCode, Diagnostic> {
        match self.command {
            Command::Tree(arguments) => derive::tree(&arguments),
            Command::Steps(arguments) => derive::steps(&arguments),
            Command::Run(arguments) => run::run(&arguments),
            Command::Slides(arguments) => slides::slides(&arguments),
            Command::Check(arguments) => check::check(&arguments),
            Command::Exercise(arguments) => exercise::exercise(&arguments),
            Command::Equiv(arguments) => equiv::equiv(&arguments),
            Command::Rules(arguments) => rules::rules(&arguments),
            Command::Syntax(arguments) => syntax::syntax(&arguments),
            Command::Translate(arguments) => translate::translate(&arguments),
            Command::Completions(arguments) => manual::completions(&arguments, Self::command()),
            Command::Man(_) => manual::man(Self::command()),
        }
    }
}
