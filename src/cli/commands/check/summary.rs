//! Writes the verdicts on all answers as text, JSON or CSV.
//!
//! As text, a single answer gets all its messages in full. Several get a table with a line for each.

use std::io::{self, Write};
use std::path::Path;

use unicode_width::UnicodeWidthStr;
use whiletree::{Diagnostic, Verdict};

use super::row::Row;
use crate::cli::csv;
use crate::cli::messages::Colouring;
use crate::cli::output::lowercase_extension;
use crate::cli::value_parsers::look_up;

/// The spaces between two columns of the text table.
const COLUMN_GAP: usize = 2;

#[derive(Clone, Copy)]
pub enum SummaryFormat {
    Text,
    Json,
    Csv,
}

/// The values of `check -f`. Each is also a file extension for its format.
pub const SUMMARY_FORMATS: &[(&str, SummaryFormat)] =
    &[("text", SummaryFormat::Text), ("json", SummaryFormat::Json), ("csv", SummaryFormat::Csv)];

impl SummaryFormat {
    /// The format that the file's extension names. Without a file or an extension, it is text.
    pub fn of_file(file: Option<&Path>) -> Result<Self, Diagnostic> {
        match file.and_then(lowercase_extension).as_deref() {
            None | Some("txt") => Ok(Self::Text),
            Some(extension) => look_up(SUMMARY_FORMATS, extension).ok_or_else(|| {
                Diagnostic::error(format!("no summary has the extension `.{extension}`"))
                    .help("use `.txt`, `.json` or `.csv`; `--annotate` draws an answer")
            }),
        }
    }
}

pub fn write(
    rows: &[Row],
    format: SummaryFormat,
    colouring: Colouring,
    out: &mut dyn Write,
) -> io::Result<()> {
    match (format, rows) {
        (SummaryFormat::Text, [row]) => write_in_full(row, colouring, out),
        (SummaryFormat::Text, _) => {
            write_table(rows, out)?;
            write_counts(rows, out)
        }
        (SummaryFormat::Json, _) => write_json(rows, out),
        (SummaryFormat::Csv, _) => write_csv(rows, out),
    }
}

/// Writes every message about one answer, and then its verdict.
fn write_in_full(row: &Row, colouring: Colouring, out: &mut dyn Write) -> io::Result<()> {
    for problem in &row.problems {
        writeln!(out, "{}\n", colouring.text_of(&problem.diagnostic))?;
    }
    let Row { verdict, valid, steps, .. } = row;
    writeln!(out, "{}: {verdict}, {valid} of {steps} steps valid", printable(&row.file))
}

fn write_table(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let mut lines = vec![["answer", "verdict", "valid", "first problem"].map(str::to_owned)];
    lines.extend(rows.iter().map(table_cells));
    // The last column is not padded.
    let widths =
        [0, 1, 2].map(|column| lines.iter().map(|cells| cells[column].width()).max().unwrap_or(0));
    for [padded_cells @ .., last_cell] in &lines {
        let mut line = String::new();
        for (cell, width) in padded_cells.iter().zip(widths) {
            line += cell;
            line += &" ".repeat(width + COLUMN_GAP - cell.width());
        }
        line += last_cell;
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn table_cells(row: &Row) -> [String; 4] {
    let problem = match row.deciding_problem() {
        Some(problem) => format!("line {}: {}", problem.line, problem.message_with_file()),
        None => String::new(),
    };
    let valid = format!("{}/{}", row.valid, row.steps);
    [printable(&row.file), row.verdict.to_string(), valid, printable(&problem)]
}

/// Writes how many answers have each verdict.
fn write_counts(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let verdicts = [Verdict::Correct, Verdict::Incomplete, Verdict::Wrong, Verdict::Unreadable];
    let counts = verdicts.map(|verdict| {
        format!("{} {verdict}", rows.iter().filter(|row| row.verdict == verdict).count())
    });
    writeln!(out, "\n{}", counts.join(", "))
}

/// Replaces control characters. A file's name comes from a student, and must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// Writes one object, in which each answer has a line to itself.
fn write_json(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"format\": 1, \"answers\": [")?;
    for (index, row) in rows.iter().enumerate() {
        let separator = if index == 0 { "" } else { "," };
        write!(out, "{separator}\n  {}", serde_json::to_string(row)?)?;
    }
    writeln!(out, "]}}")
}

/// Writes a line for each answer. Its last four cells are about the problem that decides the verdict.
fn write_csv(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "file,verdict,valid,steps,problems,line,column,message,expected")?;
    for row in rows {
        let Row { verdict, valid, steps, .. } = row;
        write!(out, "{},{verdict},{valid},{steps},{},", csv::cell(&row.file), row.problems.len())?;
        match row.deciding_problem() {
            Some(problem) => {
                let message = csv::cell(&problem.message_with_file());
                let expected = csv::cell(problem.expected.as_deref().unwrap_or_default());
                writeln!(out, "{},{},{message},{expected}", problem.line, problem.column)?;
            }
            None => writeln!(out, ",,,")?,
        }
    }
    Ok(())
}
