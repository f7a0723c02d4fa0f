//! The verdict on an answer, and its problems.

use std::ops::Range;

use crate::answer::text::{Files, Origin, ReadError};
use crate::base::diagnostic::{Diagnostic, clip};
use crate::check::Judged;
use crate::check::context::World;
use crate::check::report::mistake::{Blame, Mistake, Wording};
use crate::derivation::Derivation;

/// From the best to the worst. An answer has the worst of its problems'.
///
/// ```
/// use whiletree::Verdict;
///
/// let worst = [Verdict::Wrong, Verdict::Incomplete].into_iter().max().unwrap();
/// assert_eq!(worst.to_string(), "wrong");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every step is valid, and nothing is missing.
    Correct,
    /// Nothing is false, but parts are missing.
    Incomplete,
    /// Some step does not follow from the rules.
    Wrong,
    /// Some part could not be read, and so was not judged.
    Unreadable,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(["correct", "incomplete", "wrong", "unreadable"][*self as usize])
    }
}

/// A mistake, a gap, or something that cannot be read.
#[doc = example!(
    "x := 1",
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
    /// What it makes of the answer.
    pub verdict: Verdict,
    /// The answer's name, or that of a file that it includes.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// What is amiss.
    pub message: String,
    /// What should stand there, unless only hints were asked for.
    pub expected: Option<String>,
    /// All of it, with the source line.
    pub diagnostic: Diagnostic,
}

/// What [`Checker`](crate::Checker) found.
#[doc = example!(
    "x := 1",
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
    /// The steps in the derivations that could be read.
    pub steps: usize,
    /// Those of them that have no mistake.
    pub valid: usize,
    /// In the order of the file.
    pub problems: Vec<Problem>,
    /// The answer's own derivations with their mistakes marked, if that was asked for and any
    /// could be read.
    pub annotated: Option<Derivation<'a>>,
}

fn problem(
    files: &Files,
    place: &Range<Origin>,
    verdict: Verdict,
    diagnostic: Diagnostic,
    wording: Wording,
) -> Problem {
    let (source, span) = files.locate(place);
    let (line, column) = source.position(span.start);
    let mut diagnostic = diagnostic.at(source, span);
    if let Some(why) = &wording.why {
        diagnostic = diagnostic.label(why);
    }
    if let Some(expected) = &wording.expected {
        diagnostic = diagnostic.note(format!("expected {}", clip(expected, 400)));
    }
    Problem {
        verdict,
        file: source.name().to_owned(),
        line,
        column,
        message: [Some(wording.message), wording.why]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(": "),
        expected: wording.expected,
        diagnostic,
    }
}

impl<'a> Report<'a> {
    /// An answer is graded by its first so many problems; the count of valid steps has them all.
    const MAX_PROBLEMS: usize = 1000;

    pub(in crate::check) fn new(files: &Files, troubles: Vec<ReadError>) -> Self {
        let unreadable = |ReadError { place, diagnostic, .. }| {
            let wording = Wording {
                message: Diagnostic::message(&diagnostic).to_owned(),
                ..Wording::default()
            };
            problem(files, &place, Verdict::Unreadable, diagnostic.headed("unreadable"), wording)
        };
        let verdict = if troubles.is_empty() { Verdict::Correct } else { Verdict::Unreadable };
        Self {
            verdict,
            steps: 0,
            valid: 0,
            problems: troubles.into_iter().take(Self::MAX_PROBLEMS).map(unreadable).collect(),
            annotated: None,
        }
    }

    pub(in crate::check) fn add(
        &mut self,
        files: &Files,
        world: Option<&mut World<'_>>,
        judged: &Judged,
        hints: bool,
    ) {
        let steps = || judged.drawing.steps().iter().filter(|own| own.is_step);
        let is_valid = |blames: &[Blame]| {
            blames
                .iter()
                .all(|own| matches!(own.mistake, Mistake::StopsEarly(_) | Mistake::OneCase))
        };
        let (all, valid) = (steps().count(), steps().filter(|own| is_valid(&own.blames)).count());
        (self.steps, self.valid) = (self.steps + all, self.valid + valid);
        // Only a derivation without blames has given up its world.
        let Some(world) = world else { return };
        for blame in judged.blames() {
            let verdict = blame.mistake.verdict();
            self.verdict = self.verdict.max(verdict);
            if self.problems.len() >= Self::MAX_PROBLEMS {
                continue;
            }
            let wording = if hints {
                Wording { message: blame.mistake.hint().to_owned(), ..Wording::default() }
            } else {
                world.word(&blame.mistake)
            };
            let mut diagnostic = match verdict {
                Verdict::Wrong => Diagnostic::error(&wording.message),
                Verdict::Unreadable => Diagnostic::outcome("unreadable", &wording.message),
                _ => Diagnostic::outcome("incomplete", &wording.message),
            };
            if verdict == Verdict::Wrong && valid + 1 == all && valid > 0 {
                diagnostic =
                    diagnostic.note("the other steps are valid, or follow correctly from this one");
            }
            if let (Verdict::Wrong, Some(order)) = (verdict, &world.reading.order) {
                diagnostic = diagnostic
                    .note(format!("a name like s₆₁ is read as the values of {}", order.join(", ")));
            }
            self.problems.push(problem(files, &blame.place, verdict, diagnostic, wording));
        }
    }

    pub(in crate::check) fn finish(mut self, annotated: Option<Derivation<'a>>) -> Self {
        self.problems.sort_by(|one, other| {
            (&one.file, one.line, one.column).cmp(&(&other.file, other.line, other.column))
        });
        // A definition or a step may be part of several derivations.
        self.problems.dedup_by(|one, other| {
            (&one.file, one.line, one.column, one.verdict)
                == (&other.file, other.line, other.column, other.verdict)
        });
        Self { annotated, ..self }
    }
}
