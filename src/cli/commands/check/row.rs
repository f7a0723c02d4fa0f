//! What the summary keeps of the checker's report on one answer.
//!
//! The names of the fields here are the keys of the summary's JSON.

use serde::{Serialize, Serializer};
use whiletree::{Diagnostic, Problem, Report, Verdict};

/// One answer's row in the summary.
#[derive(Serialize)]
pub struct Row {
    /// The answer's path, as it was given or found.
    pub file: String,
    #[serde(serialize_with = "serialize_verdict")]
    pub verdict: Verdict,
    /// How many steps were judged.
    pub steps: usize,
    /// How many of those are valid.
    pub valid: usize,
    pub problems: Vec<RowProblem>,
}

/// A [`Problem`] in an answer, as the summary shows it.
#[derive(Serialize)]
pub struct RowProblem {
    /// What this problem alone would make of the answer.
    #[serde(serialize_with = "serialize_verdict")]
    verdict: Verdict,
    /// The included file that it is in; `None` if it is in the answer itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    pub line: usize,
    pub column: usize,
    message: String,
    /// What should stand there, if that is known and may be given away.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    /// The whole message, with the answer's line quoted in it.
    #[serde(skip)]
    pub diagnostic: Diagnostic,
}

fn serialize_verdict<S: Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(verdict)
}

impl Row {
    pub fn new(file: &str, report: Report<'_>) -> Self {
        let Report { verdict, steps, valid, problems, .. } = report;
        let problems = problems.into_iter().map(|problem| RowProblem::new(problem, file)).collect();
        Self { file: file.to_owned(), verdict, steps, valid, problems }
    }

    /// The row of a file that could not be read, and so never reached the checker.
    pub fn unreadable(file: &str, diagnostic: Diagnostic) -> Self {
        let verdict = Verdict::Unreadable;
        let problem = RowProblem {
            verdict,
            file: None,
            line: 1,
            column: 1,
            message: diagnostic.message().to_owned(),
            expected: None,
            diagnostic,
        };
        Self { file: file.to_owned(), verdict, steps: 0, valid: 0, problems: vec![problem] }
    }

    /// The first of the problems that are bad enough to decide the verdict.
    pub fn deciding_problem(&self) -> Option<&RowProblem> {
        self.problems.iter().find(|problem| problem.verdict == self.verdict)
    }
}

impl RowProblem {
    fn new(problem: Problem, answer_file: &str) -> Self {
        let Problem { verdict, file, line, column, message, expected, diagnostic, .. } = problem;
        let is_in_answer = file == answer_file || file == "<stdin>";
        let file = if is_in_answer { None } else { Some(file) };
        Self { verdict, file, line, column, message, expected, diagnostic }
    }

    /// The message, after the name of its file if that is an included one.
    pub fn message_with_file(&self) -> String {
        match &self.file {
            Some(file) => format!("in {file}: {}", self.message),
            None => self.message.clone(),
        }
    }
}
