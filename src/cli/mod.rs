//! The command line: arguments, files, threads and exit statuses. All I/O happens in this folder.
//!
//! `commands/` has the subcommands. They share the files here, which data meets in this order:
//!
//! 1. `value_parsers.rs` helps clap to parse the values of flags, and `limits.rs` bounds them.
//! 2. `input.rs` has the flags for a program and its run, and `page_options.rs` those for the page.
//! 3. `files.rs` reads a file, and `courses.rs` finds and loads a course.
//! 4. `output.rs` picks a format, and writes to a file or to standard output. `csv.rs` quotes cells.
//! 5. `messages.rs` prints errors and warnings, and `exit_status.rs` says how the command ended.
//! 6. `watch.rs` does all that again whenever a file changes.
//!
//! In a type that derives from clap, the `///` comments are the text of `--help` and of the manual
//! page, and a field's name is its flag's name. So comments for programmers there begin with `//`.
//! A struct that is flattened into others has `#[group(skip)]`, which keeps clap from making an
//! argument group of it.

mod commands;
mod courses;
mod csv;
mod exit_status;
mod files;
mod input;
mod limits;
mod messages;
mod output;
mod page_options;
mod value_parsers;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use self::commands::CommandLine;
use self::exit_status::UNREADABLE_INPUT;

/// Runs the subcommand that the process's arguments name.
pub fn main() -> ExitCode {
    CommandLine::parse().run().unwrap_or_else(|error| {
        messages::report(&error);
        ExitCode::from(UNREADABLE_INPUT)
    })
}
