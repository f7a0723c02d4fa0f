//! Runs the `whiletree` binary, or another program, and collects what it writes.
//!
//! Where a function takes its `options` as one string, they are split at spaces, so no single
//! option can contain one.

use std::process::Command;

use serde_json::Value;

use super::repository_root;

/// How a program ended, and what it wrote.
pub struct ProcessOutput {
    /// The exit status, or -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    /// The standard output as bytes, for formats that are not text.
    pub bytes: Vec<u8>,
}

impl ProcessOutput {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.stdout, self.stderr))
    }
}

/// The binary with these arguments, set to run in the repository's root.
pub fn whiletree_command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whiletree"));
    command.current_dir(repository_root()).args(arguments);
    command
}

/// Runs any command and waits for it to end.
pub fn run_to_end(command: &mut Command) -> ProcessOutput {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    ProcessOutput {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
        bytes: output.stdout,
    }
}

/// Runs the binary in the repository's root.
pub fn whiletree(arguments: &[&str]) -> ProcessOutput {
    run_to_end(&mut whiletree_command(arguments))
}

/// `whiletree tree -e PROGRAM OPTIONS`
pub fn tree(program: &str, options: &str) -> ProcessOutput {
    on_program("tree", program, options)
}

/// `whiletree steps -e PROGRAM OPTIONS`
pub fn steps(program: &str, options: &str) -> ProcessOutput {
    on_program("steps", program, options)
}

/// `whiletree run -e PROGRAM OPTIONS`
pub fn run(program: &str, options: &str) -> ProcessOutput {
    on_program("run", program, options)
}

/// `whiletree SUBCOMMAND -e PROGRAM OPTIONS`
pub fn on_program(subcommand: &str, program: &str, options: &str) -> ProcessOutput {
    whiletree(
        &[subcommand, "-e", program]
            .into_iter()
            .chain(options.split_whitespace())
            .collect::<Vec<_>>(),
    )
}

/// `whiletree tree -e PROGRAM OPTIONS`, for the course whose rule file has this text.
pub fn tree_with_rules(rule_file: &str, program: &str, options: &str) -> ProcessOutput {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.rules"), rule_file).unwrap();
    run_to_end(
        whiletree_command(&["tree", "-e", program, "--course", "mine.rules"])
            .args(options.split_whitespace())
            .current_dir(&folder),
    )
}
