//! The flags `-o` and `-f`, which say where output goes and in which format, and the writing itself.
//!
//! A file is replaced only once all of the new one has been written, and never if it is an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use whiletree::{Diagnostic, Format, WriteError};

use super::files::{containing_folder, is_standard_stream};
use super::messages::report_all;
use super::value_parsers::{look_up, one_of};

/// The values of `-f`. Each is also a file extension for its format.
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
/// The file extensions that differ from the name of their format.
const OTHER_EXTENSIONS: &[(&str, Format)] = &[
    ("txt", Format::Text),
    ("tex", Format::Latex),
    ("gv", Format::Dot),
    ("htm", Format::Html),
    ("typ", Format::Typst),
    ("md", Format::Markdown),
];

const BUFFER_BYTES: usize = 1 << 18;

/// What a command writes. It is boxed so that the handling of files is compiled once for all commands.
type Writer<'w, T> = Box<dyn FnOnce(&mut dyn Write) -> Result<T, WriteError> + 'w>;

// Where a command writes its result, and in which format.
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
    /// Output to this file, or without one to standard output, as if `-f` were not given.
    pub fn to(file: Option<&Path>) -> Self {
        Self { format: None, output: file.map(Path::to_owned) }
    }

    /// Output to a second file. It has this one's `-f`, unless its extension names a format.
    pub fn with_file(&self, file: &Path) -> Self {
        let names_format =
            lowercase_extension(file).is_some_and(|extension| format_of(&extension).is_ok());
        let format = if names_format { None } else { self.format };
        Self { format, output: Some(file.to_owned()) }
    }

    pub fn is_terminal(&self) -> bool {
        self.file().is_none() && io::stdout().is_terminal()
    }

    /// The file to write; `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard_stream(path))
    }

    /// The format that `-f` or the file's extension names, or else `default`.
    pub fn format(&self, default: Format) -> Result<Format, Diagnostic> {
        let format = match (self.format, self.file().and_then(lowercase_extension)) {
            (Some(format), _) => format,
            (None, Some(extension)) => format_of(&extension)?,
            (None, None) => default,
        };
        if matches!(format, Format::Pdf | Format::Png) && self.is_terminal() {
            let help = "name a file with `-o`, or pipe it to another program";
            return Err(Diagnostic::error("this format cannot be shown in a terminal").help(help));
        }
        Ok(format)
    }

    /// The terminal's width in columns, if that is where output goes.
    pub fn terminal_columns(&self) -> Option<u16> {
        let (width, _height) = terminal_size::terminal_size_of(io::stdout())?;
        self.is_terminal().then_some(width.0)
    }

    /// Opens the output and runs `write` on it, unless that would replace one of `inputs`.
    ///
    /// Gives `None` if the reader of a pipe has gone, as `head` does. That is no error.
    pub fn write<'i, T>(
        &self,
        inputs: impl IntoIterator<Item = &'i Path>,
        write: impl FnOnce(&mut dyn Write) -> Result<T, WriteError>,
    ) -> Result<Option<T>, Diagnostic> {
        let result = match self.file() {
            Some(path) if inputs.into_iter().any(|input| is_same_file(input, path)) => {
                let message = format!("`{}` is an input, and would be lost", path.display());
                return Err(Diagnostic::error(message).help("give `-o` another file"));
            }
            Some(path) => replace_file(path, Box::new(write)),
            None => write_buffered(&mut io::stdout().lock(), Box::new(write)),
        };
        match result {
            Ok(written) => Ok(Some(written)),
            Err(WriteError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(None),
            Err(WriteError::Input(diagnostic)) => Err(diagnostic),
            Err(error) => Err(self.cannot_write(&error)),
        }
    }

    /// Does the same as [`Output::write`], and then prints the warnings that `write` returns.
    pub fn write_and_warn<'i>(
        &self,
        inputs: impl IntoIterator<Item = &'i Path>,
        write: impl FnOnce(&mut dyn Write) -> Result<Vec<Diagnostic>, WriteError>,
    ) -> Result<(), Diagnostic> {
        report_all(&self.write(inputs, write)?.unwrap_or_default());
        Ok(())
    }

    /// The message for a failure of the file system.
    fn cannot_write(&self, error: &WriteError) -> Diagnostic {
        let destination = match self.file() {
            Some(path) => format!("`{}`", path.display()),
            None => "the output".to_owned(),
        };
        // The error may end in the name of the temporary file, which would only confuse.
        let reason = error.to_string();
        let reason = reason.split(" at path ").next().unwrap_or_default();
        Diagnostic::error(format!("cannot write {destination}: {reason}"))
            .help("check that the folder exists, can be written to and has room")
    }
}

pub fn lowercase_extension(file: &Path) -> Option<String> {
    Some(file.extension()?.to_string_lossy().to_lowercase())
}

fn format_of(extension: &str) -> Result<Format, Diagnostic> {
    look_up(FORMATS, extension).or(look_up(OTHER_EXTENSIONS, extension)).ok_or_else(|| {
        Diagnostic::error(format!("no format has the extension `.{extension}`")).help(
            "use `.pdf`, `.png`, `.svg`, `.html`, `.tex`, `.typ`, `.md`, `.txt`, `.outline`, `.dot` or `.json`, or name the format with `-f`",
        )
    })
}

/// Whether both paths lead to one regular file.
fn is_same_file(first: &Path, second: &Path) -> bool {
    let Ok(first) = fs::canonicalize(first) else { return false };
    first.is_file() && fs::canonicalize(second).is_ok_and(|second| first == second)
}

fn write_buffered<T>(out: &mut dyn Write, write: Writer<'_, T>) -> Result<T, WriteError> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    let written = write(&mut out)?;
    out.flush()?;
    Ok(written)
}

/// Writes a temporary file beside `path` and then renames it, so that a failure leaves the old file
/// as it was.
fn replace_file<T>(path: &Path, write: Writer<'_, T>) -> Result<T, WriteError> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return write_buffered(&mut File::options().write(true).open(path)?, write);
    }
    // If the path is a link, it is the file behind it that is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // tempfile would make the file private, so it is created here like any other new file.
    let temporary = tempfile::Builder::new()
        .prefix(".whiletree")
        .make_in(containing_folder(&target), |temporary_path| File::create_new(temporary_path))?;
    let written = write_buffered(&mut temporary.as_file(), write)?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(&target).map_err(|failure| failure.error)?;
    Ok(written)
}
