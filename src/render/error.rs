//! What a writer gives back beside its bytes: warnings if it finishes, and an error if it does not.

use std::{fmt, io};

use crate::base::diagnostic::Diagnostic;

/// What the user should know about output that was written all the same.
pub(super) type Warnings = Vec<Diagnostic>;

/// Why output stopped.
#[doc = example!(
    program: "skip",
    "let written = derivation.write_slides(&Options::new(Format::Json), &mut out);",
    "assert!(matches!(written, Err(WriteError::Input(_))));"
)]
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The bytes could not be written to their destination.
    Io(io::Error),
    /// The options or a template cannot be used.
    Input(Diagnostic),
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Diagnostic> for WriteError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic)
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Input(diagnostic) => diagnostic.fmt(f),
        }
    }
}

impl std::error::Error for WriteError {}
