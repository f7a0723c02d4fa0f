//! Reads input files, and can record which ones a command read, so that `--watch` knows them.

use crate::cli::limits::MAX_INPUT_FILE_BYTES;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use whiletree::{Diagnostic, Source};

/// A file that a command looked for, as it was at that moment.
pub struct Snapshot {
    pub path: PathBuf,
    /// `None` if it could not be read.
    pub contents: Option<Vec<u8>>,
}

/// The files that have been looked for during [`record_reads`]. At other times it is `None`.
static SNAPSHOTS: Mutex<Option<Vec<Snapshot>>> = Mutex::new(None);

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The folder that a file is in, which is `.` if its path names none.
pub fn containing_folder(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Reads a file, or standard input for `-`.
pub fn read_file_or_stdin(path: &Path) -> Result<Source, Diagnostic> {
    if is_standard_stream(path) { read_source("<stdin>", Ok(io::stdin())) } else { read_file(path) }
}

pub fn read_file(path: &Path) -> Result<Source, Diagnostic> {
    record_read(path);
    read_source(&path.to_string_lossy(), File::open(path))
}

/// `reader` is the result of opening the input, so that failing to open and to read are one error.
fn read_source(name: &str, reader: io::Result<impl Read>) -> Result<Source, Diagnostic> {
    let bytes = reader
        .and_then(read_within_limit)
        .map_err(|error| Diagnostic::error(format!("cannot read `{name}`: {error}")))?;
    Ok(Source::from_bytes(name, &bytes))
}

fn read_within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_INPUT_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_INPUT_FILE_BYTES {
        let mebibytes = MAX_INPUT_FILE_BYTES >> 20;
        return Err(io::Error::other(format!("it is larger than {mebibytes} MiB")));
    }
    Ok(bytes)
}

/// Runs `command`, and gives its result with a snapshot of each file that it looked for.
pub fn record_reads<T>(command: impl FnOnce() -> T) -> (T, Vec<Snapshot>) {
    *lock_snapshots() = Some(Vec::new());
    let result = command();
    (result, lock_snapshots().take().unwrap_or_default())
}

/// Takes a snapshot of a file, if reads are being recorded. The file need not exist.
///
/// Call this before the file is read, so that a save in between counts as a change.
pub fn record_read(path: &Path) {
    // A pipe is left alone, since it can be read only once.
    if let Some(snapshots) = lock_snapshots().as_mut()
        && (path.is_file() || !path.exists())
    {
        snapshots.push(Snapshot { path: path.to_owned(), contents: current_contents(path) });
    }
}

/// What a regular file holds at this moment; `None` if it cannot be read.
pub fn current_contents(path: &Path) -> Option<Vec<u8>> {
    if path.is_file() { File::open(path).and_then(read_within_limit).ok() } else { None }
}

fn lock_snapshots() -> MutexGuard<'static, Option<Vec<Snapshot>>> {
    SNAPSHOTS.lock().unwrap_or_else(PoisonError::into_inner)
}
