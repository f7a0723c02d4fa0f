//! The verdicts on answers, as text, JSON or CSV.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;
use whiletree::{Diagnostic, Report, Verdict};

#[derive(Clone, Copy)]
pub enum Style {
    Text,
    Json,
    Csv,
}

pub const STYLES: &[(&str, Style)] =
    &[("text", Style::Text), ("json", Style::Json), ("csv", Style::Csv)];

#[derive(Serialize)]
pub struct Row {
    file: String,
    #[serde(serialize_with = "as_word")]
    pub verdict: Verdict,
    steps: usize,
    valid: usize,
    problems: Vec<Problem>,
}

#[derive(Serialize)]
struct Problem {
    #[serde(serialize_with = "as_word")]
    verdict: Verdict,
    /// Only if it is in an included file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    line: usize,
    column: usize,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<String>,
    #[serde(skip)]
    diagnostic: Diagnostic,
}

impl Problem {
    fn placed_message(&self) -> String {
        self.file
            .as_ref()
            .map_or_else(|| self.message.clone(), |file| format!("in {file}: {}", self.message))
    }
}

fn as_word<S: serde::Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(verdict)
}

impl Row {
    pub fn new(file: &str, report: Report<'_>) -> Self {
        let problem = |own: whiletree::Problem| {
            let whiletree::Problem { verdict, line, column, message, expected, diagnostic, .. } =
                own;
            Problem {
                verdict,
                file: Some(own.file).filter(|own| own != file && own != "<stdin>"),
                line,
                column,
                message,
                expected,
                diagnostic,
            }
        };
        let Report { verdict, steps, valid, problems, .. } = report;
        Self {
            file: file.to_owned(),
            verdict,
            steps,
            valid,
            problems: problems.into_iter().map(problem).collect(),
        }
    }

    pub fn unreadable(file: &str, diagnostic: Diagnostic) -> Self {
        let (verdict, message) = (Verdict::Unreadable, diagnostic.message().to_owned());
        let problem = Problem {
            verdict,
            file: None,
            line: 1,
            column: 1,
            message,
            expected: None,
            diagnostic,
        };
        Self { file: file.to_owned(), verdict, steps: 0, valid: 0, problems: vec![problem] }
    }

    /// The first of the problems that decide the verdict.
    fn worst(&self) -> Option<&Problem> {
        self.problems.iter().find(|own| own.verdict == self.verdict)
    }
}

pub fn style_of(file: Option<&Path>) -> Result<Style, Diagnostic> {
    match file.and_then(Path::extension).map(|own| own.to_string_lossy().to_lowercase()).as_deref()
    {
        None | Some("txt") => Ok(Style::Text),
        Some(extension) => {
            STYLES.iter().find(|(name, _)| *name == extension).map(|&(_, style)| style).ok_or_else(
                || {
                    Diagnostic::error(format!("no summary has the extension `.{extension}`"))
                        .help("use `.txt`, `.json` or `.csv`; `--annotate` draws an answer")
                },
            )
        }
    }
}

pub fn write(rows: &[Row], style: Style, is_coloured: bool, out: &mut dyn Write) -> io::Result<()> {
    match (style, rows) {
        (Style::Json, _) => {
            write!(out, "{{\"format\": 1, \"answers\": [")?;
            for (index, row) in rows.iter().enumerate() {
                write!(
                    out,
                    "{}\n  {}",
                    if index == 0 { "" } else { "," },
                    serde_json::to_string(row)?
                )?;
            }
            writeln!(out, "]}}")
        }
        (Style::Csv, _) => csv(rows, out),
        (Style::Text, [row]) => {
            for Problem { diagnostic, .. } in &row.problems {
                writeln!(
                    out,
                    "{}\n",
                    if is_coloured { diagnostic.coloured() } else { diagnostic.to_string() }
                )?;
            }
            writeln!(
                out,
                "{}: {}, {} of {} steps valid",
                printable(&row.file),
                row.verdict,
                row.valid,
                row.steps
            )
        }
        (Style::Text, _) => table(rows, out),
    }
}

/// A file's name comes from a student, and must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

fn table(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let cells = rows.iter().map(|row| {
        let problem = row
            .worst()
            .map(|own| printable(&format!("line {}: {}", own.line, own.placed_message())))
            .unwrap_or_default();
        [
            printable(&row.file),
            row.verdict.to_string(),
            format!("{}/{}", row.valid, row.steps),
            problem,
        ]
    });
    let lines: Vec<_> = [["answer", "verdict", "valid", "first problem"].map(str::to_owned)]
        .into_iter()
        .chain(cells)
        .collect();
    let widths =
        [0, 1, 2].map(|column| lines.iter().map(|line| line[column].width()).max().unwrap_or(0));
    for line in &lines {
        let padded: String = line
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell}{:1$}", "", width + 2 - cell.width()))
            .collect();
        writeln!(out, "{}", (padded + &line[3]).trim_end())?;
    }
    let count =
        |verdict| format!("{} {verdict}", rows.iter().filter(|row| row.verdict == verdict).count());
    writeln!(
        out,
        "\n{}",
        [Verdict::Correct, Verdict::Incomplete, Verdict::Wrong, Verdict::Unreadable]
            .map(count)
            .join(", ")
    )
}

/// A spreadsheet runs a cell that begins with `=`, `+`, `-` or `@`, so such a cell gets an apostrophe.
pub fn cell(text: &str) -> String {
    let guard =
        if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
            "'"
        } else {
            ""
        };
    let text = format!("{guard}{text}");
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

fn csv(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "file,verdict,valid,steps,problems,line,column,message,expected")?;
    for row in rows {
        let worst = row.worst().map_or(",,,".to_owned(), |own| {
            format!(
                "{},{},{},{}",
                own.line,
                own.column,
                cell(&own.placed_message()),
                cell(own.expected.as_deref().unwrap_or_default())
            )
        });
        writeln!(
            out,
            "{},{},{},{},{},{worst}",
            cell(&row.file),
            row.verdict,
            row.valid,
            row.steps,
            row.problems.len()
        )?;
    }
    Ok(())
}
