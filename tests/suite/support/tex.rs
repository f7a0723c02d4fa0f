//! Runs pdflatex and reads what it made.

use std::process::Command;

use super::run_to_end;

/// What pdflatex made of a document.
pub struct Compiled {
    pub log: String,
    /// What pdftotext finds on the pages.
    pub text: String,
    pub pages: usize,
    pub pdf: Vec<u8>,
}

/// Compiles a document, and fails on an error, an overfull box or a missing character.
pub fn compile(source: &str) -> Compiled {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("test.tex"), source).unwrap();
    let run = |program: &str, arguments: &[&str]| {
        run_to_end(Command::new(program).args(arguments).current_dir(&folder))
    };
    let status = run(
        "pdflatex",
        &["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "test.tex"],
    )
    .status;
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("test.log")).unwrap())
        .into_owned();
    let is_fault = |line: &&str| {
        ["!", "Overfull", "Missing character"].iter().any(|start| line.starts_with(start))
    };
    let fault: Vec<_> = log.lines().skip_while(|line| !is_fault(line)).take(12).collect();
    if status != 0 || !fault.is_empty() {
        panic!("pdflatex objects to {}/test.tex:\n{}", folder.keep().display(), fault.join("\n"));
    }
    let text = run("pdftotext", &["-raw", "test.pdf", "-"]).stdout;
    Compiled {
        pages: text.matches('\u{c}').count(),
        text,
        log,
        pdf: std::fs::read(folder.path().join("test.pdf")).unwrap(),
    }
}

/// An `article`, with its 345 pt line, that loads only what a fragment may rely on.
pub fn article(package: &str, preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass[a4paper]{{article}}\\usepackage{{amsmath,amssymb,{package}}}\n{preamble}\n\
         \\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}
