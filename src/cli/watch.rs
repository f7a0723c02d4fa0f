//! `--watch`: runs a command again whenever a file that it read is saved.
//!
//! It compares contents on a timer. Unlike the system's notices, that works for editors that save by
//! renaming, on network drives, and for a file that does not exist yet.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use clap::Args;
use whiletree::Diagnostic;

use super::input::bytes_of;
use super::output::Output;
use super::report;

const INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// A file's contents; `None` if it cannot be read.
type Contents = Option<Vec<u8>>;

/// While a command is watched, the files that it has looked for.
static READ: Mutex<Option<Vec<(PathBuf, Contents)>>> = Mutex::new(None);

#[derive(Args)]
#[group(skip)]
pub struct Watch {
    /// Write the output again whenever the program, a rule file or a template is saved
    #[arg(long)]
    watch: bool,
}

/// Call before reading a file, so that a save in between counts as a change.
pub fn note(path: &Path) {
    let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    // A pipe can be read only once.
    if let Some(files) = read.as_mut().filter(|_| path.is_file() || !path.exists()) {
        files.push((path.to_owned(), contents(path)));
    }
}

fn contents(path: &Path) -> Contents {
    path.is_file().then(|| bytes_of(std::fs::File::open(path)).ok()).flatten()
}

fn swap_notes(new: Option<Vec<(PathBuf, Contents)>>) -> Vec<(PathBuf, Contents)> {
    std::mem::replace(&mut *READ.lock().unwrap_or_else(PoisonError::into_inner), new)
        .unwrap_or_default()
}

impl Watch {
    /// Runs the command once, or until the user stops it.
    pub fn run(
        &self,
        program: Option<&Path>,
        output: &Output,
        command: impl Fn() -> Result<ExitCode, Diagnostic>,
    ) -> Result<ExitCode, Diagnostic> {
        if !self.watch {
            return command();
        }
        if program.is_some_and(|own| own == Path::new("-") || own.exists() && !own.is_file()) {
            return Err(Diagnostic::error("`--watch` can read only a file again")
                .help("put the program in a file"));
        }
        let mut stderr = std::io::stderr();
        for round in 1.. {
            if output.is_terminal() && stderr.is_terminal() {
                _ = write!(stderr, "{CLEAR_SCREEN}");
            }
            swap_notes(Some(Vec::new()));
            let result = command();
            let files = swap_notes(None);
            if files.is_empty() {
                let error = Diagnostic::error("there is no file to watch");
                return result.and(Err(error.help("name a program's file or a rule file")));
            }
            let state = match (&result, output.file()) {
                (Ok(_), Some(file)) => format!("wrote `{}`", file.display()),
                (Ok(_), None) => "done".to_owned(),
                (Err(_), _) => "nothing written".to_owned(),
            };
            result.err().iter().for_each(report);
            _ = writeln!(stderr, "[{round}] {state}; waiting for a change (Ctrl+C stops)");
            wait_for_change(&files);
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn wait_for_change(files: &[(PathBuf, Contents)]) {
    let mut before: Option<Vec<Contents>> = None;
    loop {
        std::thread::sleep(INTERVAL);
        let now: Vec<Contents> = files.iter().map(|(path, _)| contents(path)).collect();
        let has_changed = files.iter().zip(&now).any(|((_, old), new)| old != new);
        // An editor may be half-way through writing, until two looks agree.
        if has_changed && before.as_ref() == Some(&now) {
            return;
        }
        before = Some(now);
    }
}
