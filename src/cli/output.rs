//! Where output goes, and in which format.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use whiletree::{Diagnostic, Format, WriteError};

use super::one_of;

const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("outline", Format::Outline),
    ("latex", Format::Latex),
    ("dot", Format::Dot),
    ("json", Format::Json),
    ("trace", Format::Trace),
    ("svg", Format::Svg),
    ("pdf", Format::Pdf),
    ("png", Format::Png),
    ("html", Format::Html),
    ("typst", Format::Typst),
    ("markdown", Format::Markdown),
];
const OTHER_EXTENSIONS: &[(&str, Format)] = &[
    ("txt", Format::Text),
    ("tex", Format::Latex),
    ("gv", Format::Dot),
    ("htm", Format::Html),
    ("typ", Format::Typst),
    ("md", Format::Markdown),
];

const BUFFER_BYTES: usize = 1 << 18;

#[derive(Args, Clone)]
#[group(skip)]
pub struct Output {
    /// The format [default: that of the output's extension, or text]
    #[arg(short, long, value_parser = one_of(FORMATS))]
    format: Option<Format>,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    pub fn to(file: Option<&Path>) -> Self {
        Self { format: None, output: file.map(Path::to_owned) }
    }

    /// Another file, which has this one's format unless its own extension names one.
    pub fn beside(&self, file: &Path) -> Self {
        let is_named = file
            .extension()
            .is_some_and(|own| format_of(&own.to_string_lossy().to_lowercase()).is_ok());
        Self { format: self.format.filter(|_| !is_named), output: Some(file.to_owned()) }
    }

    pub fn is_terminal(&self) -> bool {
        self.file().is_none() && io::stdout().is_terminal()
    }

    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// The format that `-f` or the file's extension names, or else `default`.
    pub fn format(&self, default: Format) -> Result<Format, Diagnostic> {
        let format = match (self.format, self.file().and_then(Path::extension)) {
            (None, Some(extension)) => format_of(&extension.to_string_lossy().to_lowercase())?,
            (given, _) => given.unwrap_or(default),
        };
        if matches!(format, Format::Pdf | Format::Png) && self.is_terminal() {
            let help = "name a file with `-o`, or pipe it to another program";
            return Err(Diagnostic::error("this format cannot be shown in a terminal").help(help));
        }
        Ok(format)
    }

    /// The terminal's columns, if that is where output goes.
    pub fn terminal_columns(&self) -> Option<u16> {
        terminal_size::terminal_size_of(io::stdout())
            .filter(|_| self.is_terminal())
            .map(|(width, _)| width.0)
    }

    /// Runs `write` on the output; `None` if the reader of a pipe has gone.
    pub fn write<'i, T>(
        &self,
        mut inputs: impl Iterator<Item = &'i Path>,
        write: impl FnOnce(&mut dyn Write) -> Result<T, WriteError>,
    ) -> Result<Option<T>, Diagnostic> {
        let result = match self.file() {
            Some(path) if inputs.any(|file| is_same_file(file, path)) => {
                let error = Diagnostic::error(format!(
                    "`{}` is an input, and would be lost",
                    path.display()
                ));
                return Err(error.help("give `-o` another file"));
            }
            Some(path) => replace(path, write),
            None => buffered(io::stdout().lock(), write),
        };
        match result {
            Ok(value) => Ok(Some(value)),
            Err(WriteError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(None),
            Err(WriteError::Input(diagnostic)) => Err(diagnostic),
            Err(error) => {
                let place = self
                    .file()
                    .map_or("the output".to_owned(), |path| format!("`{}`", path.display()));
                // The temporary file's name would only confuse.
                let reason = error.to_string();
                let reason = reason.split(" at path ").next().unwrap_or_default();
                Err(Diagnostic::error(format!("cannot write {place}: {reason}"))
                    .help("check that the folder exists, can be written to and has room"))
            }
        }
    }
}

fn format_of(extension: &str) -> Result<Format, Diagnostic> {
    let known = FORMATS.iter().chain(OTHER_EXTENSIONS).find(|(name, _)| *name == extension);
    known.map(|&(_, format)| format).ok_or_else(|| {
        Diagnostic::error(format!("no format has the extension `.{extension}`")).help(
            "use `.pdf`, `.png`, `.svg`, `.html`, `.tex`, `.typ`, `.md`, `.txt`, `.outline`, `.dot` or `.json`, or name the format with `-f`",
        )
    })
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one)
        .is_ok_and(|one| one.is_file() && fs::canonicalize(other).is_ok_and(|other| one == other))
}

fn buffered<T>(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> Result<T, WriteError>,
) -> Result<T, WriteError> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let value = write(&mut out)?;
    out.flush()?;
    Ok(value)
}

/// Writes beside the file and then renames, so that a failure leaves the old file as it was.
fn replace<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T, WriteError>,
) -> Result<T, WriteError> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return buffered(File::options().write(true).open(path)?, write);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|own| !own.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any new file, since a temporary file's own permissions are private.
    let temporary = tempfile::Builder::new()
        .prefix(".whiletree")
        .make_in(folder, |own| File::create_new(own))?;
    let value = buffered(temporary.as_file(), write)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(&target).map_err(|error| error.error)?;
    Ok(value)
}
