//! The `whiletree` command. All of it is in `cli/`, which uses only the library's public items.

// clippy.toml forbids I/O for the sake of the library. The binary is where it belongs.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
