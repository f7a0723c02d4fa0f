//! `whiletree completions` and `whiletree man`, which describe the command line itself.
//!
//! Both are generated from `command_line`, which is clap's description of all commands and flags.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use whiletree::Diagnostic;

use crate::cli::output::Output;

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree completions bash > ~/.local/share/bash-completion/completions/whiletree
  whiletree completions fish > ~/.config/fish/completions/whiletree.fish")]
pub struct CompletionsArguments {
    shell: Shell,
}

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree man > ~/.local/share/man/man1/whiletree.1
  whiletree man | man -l -")]
pub struct ManArguments {}

pub fn completions(
    arguments: &CompletionsArguments,
    mut command_line: Command,
) -> Result<ExitCode, Diagnostic> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command_line, "whiletree", &mut script);
    print(&script)
}

pub fn man(command_line: Command) -> Result<ExitCode, Diagnostic> {
    let page = manual_page(command_line).map_err(|error| Diagnostic::error(error.to_string()))?;
    print(&page)
}

fn print(bytes: &[u8]) -> Result<ExitCode, Diagnostic> {
    Output::to(None).write([], |out| Ok(out.write_all(bytes)?))?;
    Ok(ExitCode::SUCCESS)
}

/// One page in roff, with a section for each subcommand. clap_mangen alone would give each a page.
fn manual_page(command_line: Command) -> io::Result<Vec<u8>> {
    let mut command_line = command_line.disable_help_subcommand(true);
    command_line.build();
    let mut page = Vec::new();
    let overview = Man::new(command_line.clone());
    overview.render_title(&mut page)?;
    overview.render_name_section(&mut page)?;
    overview.render_synopsis_section(&mut page)?;
    writeln!(page, ".PP\n{}", text_after_help(&command_line))?;
    for subcommand in command_line.get_subcommands() {
        write_section(subcommand, &mut page)?;
    }
    Ok(page)
}

fn write_section(subcommand: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let (manual, mut body) = (Man::new(subcommand.clone()), Vec::new());
    manual.render_description_section(&mut body)?;
    manual.render_synopsis_section(&mut body)?;
    manual.render_options_section(&mut body)?;
    writeln!(page, ".SH \"WHILETREE {}\"", subcommand.get_name().to_uppercase())?;
    // The section headings of the body become subheadings.
    page.extend(String::from_utf8_lossy(&body).replace(".SH ", ".SS ").bytes());
    // The examples keep their lines, and the characters that roff would change are escaped.
    let examples =
        text_after_help(subcommand).replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
    writeln!(page, ".PP\n.nf\n{examples}\n.fi")
}

/// The text that ends a command's `--help`: its examples, or the list of exit statuses.
fn text_after_help(command: &Command) -> String {
    command.get_after_help().map(ToString::to_string).unwrap_or_default()
}
