//! Finds the repository's files, and holds generated ones against what is stored.

use std::path::{Path, PathBuf};

pub fn repository_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).to_owned()
}

/// Compares a file of the repository with what it should hold. `BLESS=1` rewrites it.
pub fn assert_current(path: &str, expected: impl AsRef<[u8]>) {
    let (file, expected) = (repository_root().join(path), expected.as_ref());
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&file, expected).unwrap();
    }
    let stored = std::fs::read(file).unwrap_or_default();
    let [old, new] =
        [&stored, expected].map(|bytes| std::str::from_utf8(bytes).unwrap_or_default());
    let difference = old.lines().zip(new.lines()).find(|(old, new)| old != new);
    assert!(
        stored == expected,
        "{path} is stale; rerun with BLESS=1. First difference: {difference:#?}"
    );
}

/// The files in a folder that have one of these extensions, as sorted paths from the repository's
/// root. There must be at least one.
pub fn files_in(folder: &str, extensions: &[&str]) -> Vec<String> {
    let entries = std::fs::read_dir(repository_root().join(folder)).unwrap();
    let names =
        entries.map(|entry| format!("{folder}/{}", entry.unwrap().file_name().to_string_lossy()));
    let mut names: Vec<_> =
        names.filter(|name| extensions.contains(&name.rsplit('.').next().unwrap())).collect();
    assert!(!names.is_empty(), "nothing in {folder}");
    names.sort();
    names
}
