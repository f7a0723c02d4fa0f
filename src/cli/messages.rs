//! Prints errors and warnings to standard error, in colour where that is welcome.

use std::io::{IsTerminal, Write};

use whiletree::Diagnostic;

/// Whether messages are written with a terminal's colour codes.
#[derive(Clone, Copy)]
pub enum Colouring {
    Plain,
    Coloured,
}

impl Colouring {
    /// A terminal gets colour, unless the environment variable `NO_COLOR` is set and not empty.
    pub fn for_terminal() -> Self {
        let allows_colour = std::env::var_os("NO_COLOR").is_none_or(|setting| setting.is_empty());
        if allows_colour { Self::Coloured } else { Self::Plain }
    }

    pub fn text_of(self, diagnostic: &Diagnostic) -> String {
        match self {
            Self::Plain => diagnostic.to_string(),
            Self::Coloured => diagnostic.coloured(),
        }
    }
}

/// Prints an error or a warning to standard error.
pub fn report(diagnostic: &Diagnostic) {
    let mut stderr = std::io::stderr();
    let colouring = if stderr.is_terminal() { Colouring::for_terminal() } else { Colouring::Plain };
    // If standard error is closed, there is nowhere left to report that.
    _ = writeln!(stderr, "{}", colouring.text_of(diagnostic));
}

pub fn report_all(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(report);
}
