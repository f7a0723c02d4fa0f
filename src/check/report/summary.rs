//! The public report on an answer: its verdict, its count of steps, and its problems.

use super::verdict::Verdict;
use crate::base::diagnostic::Diagnostic;
use crate::derivation::Derivation;

/// A mistake, a gap, or something that cannot be read.
#[doc = example!(
    program: "x := 1",
    "let mut settings = CheckSettings::default();",
    "settings.program = Some(program.clone());",
    "let checker = Checker::new(&course, settings)?;",
    r#"let answer = Source::new("answer", "<x := 1, []> -> [x -> 2]");"#,
    "let problem = &checker.check(&answer, |_| None).problems[0];",
    r#"assert_eq!((problem.line, problem.column, problem.expected.as_deref()), (1, 17, Some("[x ↦ 1]")));"#
)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The verdict that the answer would have if this were its only problem.
    pub verdict: Verdict,
    /// The answer's name, or that of a file that it includes.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted in characters from 1.
    pub column: usize,
    /// What is amiss.
    pub message: String,
    /// What should stand there, unless only hints were asked for.
    pub expected: Option<String>,
    /// The whole message, with the source line that it points at.
    pub diagnostic: Diagnostic,
}

/// What [`Checker`](crate::Checker) found.
#[doc = example!(
    program: "x := 1",
    "let mut settings = CheckSettings::default();",
    "settings.program = Some(program.clone());",
    "let checker = Checker::new(&course, settings)?;",
    r#"let answer = Source::new("answer", "<x := 1, []> -> [x -> 1]");"#,
    "let report = checker.check(&answer, |_| None);",
    "assert_eq!((report.verdict, report.valid, report.steps), (Verdict::Correct, 1, 1));"
)]
#[derive(Debug)]
#[non_exhaustive]
pub struct Report<'a> {
    /// The verdict on the whole answer.
    pub verdict: Verdict,
    /// The number of steps in the derivations that could be read.
    pub steps: usize,
    /// The number of those steps that have no mistake.
    pub valid: usize,
    /// The problems, in the order of the file.
    pub problems: Vec<Problem>,
    /// The answer's own derivations with their mistakes marked, if that was asked for and any
    /// could be read.
    pub annotated: Option<Derivation<'a>>,
}
