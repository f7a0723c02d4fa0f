//! `whiletree completions` and `whiletree man`

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use whiletree::Diagnostic;

use super::Arguments;
use super::output::Output;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree completions bash > ~/.local/share/bash-completion/completions/whiletree
  whiletree completions fish > ~/.config/fish/completions/whiletree.fish")]
pub struct Completions {
    shell: Shell,
}

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree man > ~/.local/share/man/man1/whiletree.1
  whiletree man | man -l -")]
pub struct Man {}

fn print(bytes: &[u8]) -> Result<ExitCode, Diagnostic> {
    Output::to(None).write(std::iter::empty(), |out| Ok(out.write_all(bytes)?))?;
    Ok(ExitCode::SUCCESS)
}

pub fn completions(arguments: &Completions) -> Result<ExitCode, Diagnostic> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Arguments::command(), "whiletree", &mut script);
    print(&script)
}

pub fn man() -> Result<ExitCode, Diagnostic> {
    print(&page().map_err(|error| Diagnostic::error(error.to_string()))?)
}

/// One page, with a section for each command.
fn page() -> io::Result<Vec<u8>> {
    let (mut main, mut page) = (Arguments::command().disable_help_subcommand(true), Vec::new());
    main.build();
    let whole = clap_mangen::Man::new(main.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    writeln!(page, ".PP\n{}", main.get_after_help().map(ToString::to_string).unwrap_or_default())?;
    for command in main.get_subcommands() {
        let (own, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
        own.render_description_section(&mut text)?;
        own.render_synopsis_section(&mut text)?;
        own.render_options_section(&mut text)?;
        writeln!(page, ".SH \"WHILETREE {}\"", command.get_name().to_uppercase())?;
        page.extend(String::from_utf8_lossy(&text).replace(".SH ", ".SS ").bytes());
        let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let examples = examples.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
        writeln!(page, ".PP\n.nf\n{examples}\n.fi")?;
    }
    Ok(page)
}
