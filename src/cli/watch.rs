//! `--watch`: runs a command again whenever a file that it read is saved.
//!
//! It compares the files' contents on a timer. Unlike the operating system's notifications, that
//! works for editors that save by renaming, on network drives, and for a file that does not exist yet.

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;
use whiletree::Diagnostic;

use super::files::{Snapshot, current_contents, is_standard_stream, record_reads};
use super::messages::report;
use super::output::Output;

const POLLING_INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

#[derive(Args)]
#[group(skip)]
pub struct WatchOption {
    /// Write the output again whenever the program, a rule file or a template is saved
    #[arg(long)]
    watch: bool,
}

impl WatchOption {
    /// Runs the command once, or with `--watch` after each change until the user stops it. An error
    /// of the command is then printed, and the watching goes on.
    pub fn run(
        &self,
        program_file: Option<&Path>,
        output: &Output,
        command: impl Fn() -> Result<ExitCode, Diagnostic>,
    ) -> Result<ExitCode, Diagnostic> {
        if !self.watch {
            return command();
        }
        if program_file.is_some_and(cannot_be_read_again) {
            return Err(Diagnostic::error("`--watch` can read only a file again")
                .help("put the program in a file"));
        }
        let mut stderr = std::io::stderr();
        for round in 1.. {
            if output.is_terminal() && stderr.is_terminal() {
                _ = write!(stderr, "{CLEAR_SCREEN}");
            }
            let (result, snapshots) = record_reads(&command);
            if snapshots.is_empty() {
                // If the command failed, its error says more than the one below.
                result?;
                let error = Diagnostic::error("there is no file to watch");
                return Err(error.help("name a program's file or a rule file"));
            }
            let progress = match (result, output.file()) {
                (Ok(_), Some(file)) => format!("wrote `{}`", file.display()),
                (Ok(_), None) => "done".to_owned(),
                (Err(error), _) => {
                    report(&error);
                    "nothing written".to_owned()
                }
            };
            _ = writeln!(stderr, "[{round}] {progress}; waiting for a change (Ctrl+C stops)");
            wait_for_change(&snapshots);
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// Whether the path is standard input, or something other than a regular file, such as a pipe.
fn cannot_be_read_again(path: &Path) -> bool {
    is_standard_stream(path) || (path.exists() && !path.is_file())
}

/// Returns when some file differs from its snapshot.
fn wait_for_change(snapshots: &[Snapshot]) {
    let mut previous_poll = None;
    loop {
        std::thread::sleep(POLLING_INTERVAL);
        let poll: Vec<_> =
            snapshots.iter().map(|snapshot| current_contents(&snapshot.path)).collect();
        let has_changed =
            snapshots.iter().zip(&poll).any(|(snapshot, contents)| snapshot.contents != *contents);
        // An editor may be half-way through writing, so two polls in a row must agree.
        if has_changed && previous_poll.as_ref() == Some(&poll) {
            return;
        }
        previous_poll = Some(poll);
    }
}
