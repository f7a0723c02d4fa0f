//! Checks an answer through the library, which is quicker than starting the binary for each of many.

use whiletree::{CheckSettings, Checker, Course, Problem, Source, Verdict};

/// The parts of the checker's report that tests look at.
#[derive(Debug)]
pub struct CheckedAnswer {
    pub verdict: Verdict,
    pub steps: usize,
    pub problems: Vec<Problem>,
}

impl CheckedAnswer {
    /// The messages of the first problems, for a failing test to show.
    pub fn first_messages(&self) -> String {
        self.problems.iter().take(3).map(|problem| format!("{}\n", problem.diagnostic)).collect()
    }
}

/// The extension of `file_name` says which format the answer is in.
pub fn check_answer(course: &Course, file_name: &str, answer: &str) -> CheckedAnswer {
    let (checker, source) =
        (Checker::new(course, CheckSettings::default()).unwrap(), Source::new(file_name, answer));
    let report = checker.check(&source, |_| None);
    CheckedAnswer { verdict: report.verdict, steps: report.steps, problems: report.problems }
}
