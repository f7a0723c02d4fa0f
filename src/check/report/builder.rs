//! Collects the marked derivations of an answer, and what could not be read, into its report.

use std::ops::Range;

use super::marked::MarkedDerivation;
use super::summary::{Problem, Report};
use super::verdict::Verdict;
use super::wording::{Detail, Explainer, Wording, hint};
use crate::answer::text::{AnswerOffset, Files, ReadError};
use crate::base::diagnostic::{Diagnostic, clip};
use crate::base::sort::sort_by;
use crate::derivation::Derivation;

/// The most problems that the report on an answer lists. Further ones are left out, but still count
/// for its verdict and for its number of valid steps.
const MAX_LISTED_PROBLEMS: usize = 1000;

/// The note "expected …" is cut off at this length.
const MAX_EXPECTED_LENGTH: usize = 400;

/// A report to which derivations are still being added.
pub(in crate::check) struct ReportBuilder<'f, 'a> {
    files: &'f Files,
    detail: Detail,
    report: Report<'a>,
}

impl<'f, 'a> ReportBuilder<'f, 'a> {
    /// Begins a report with the parts of the answer that could not be read.
    pub fn new(files: &'f Files, errors: Vec<ReadError>, detail: Detail) -> Self {
        let verdict = if errors.is_empty() { Verdict::Correct } else { Verdict::Unreadable };
        let report = Report { verdict, steps: 0, valid: 0, problems: Vec::new(), annotated: None };
        let mut builder = Self { files, detail, report };
        for ReadError { place, diagnostic, .. } in errors.into_iter().take(MAX_LISTED_PROBLEMS) {
            let wording = Wording::plain(Diagnostic::message(&diagnostic));
            let diagnostic = diagnostic.with_heading("unreadable");
            builder.add_problem(&place, Verdict::Unreadable, diagnostic, wording);
        }
        builder
    }

    /// Adds a derivation's steps and mistakes. Only one without mistakes may lack its explainer.
    pub fn add(&mut self, derivation: &MarkedDerivation, explainer: Option<&mut Explainer<'_>>) {
        let counted = || derivation.steps.iter().filter(|step| step.is_counted);
        let (steps, valid) = (counted().count(), counted().filter(|step| step.is_valid()).count());
        self.report.steps += steps;
        self.report.valid += valid;
        let are_other_steps_valid = valid + 1 == steps && valid > 0;

        let Some(explainer) = explainer else { return };
        for mistake in derivation.mistakes() {
            let verdict = mistake.kind.verdict();
            self.report.verdict = self.report.verdict.max(verdict);
            if self.report.problems.len() >= MAX_LISTED_PROBLEMS {
                continue;
            }
            let wording = match self.detail {
                Detail::Hints => Wording::plain(hint(&mistake.kind)),
                Detail::Full => explainer.explain(&mistake.kind),
            };
            let mut diagnostic = match verdict {
                Verdict::Wrong => Diagnostic::error(&wording.message),
                Verdict::Unreadable => Diagnostic::outcome("unreadable", &wording.message),
                _ => Diagnostic::outcome("incomplete", &wording.message),
            };
            if verdict == Verdict::Wrong && are_other_steps_valid {
                diagnostic =
                    diagnostic.note("the other steps are valid, or follow correctly from this one");
            }
            if let (Verdict::Wrong, Some(order)) = (verdict, &explainer.value_order) {
                diagnostic = diagnostic
                    .note(format!("a name like s₆₁ is read as the values of {}", order.join(", ")));
            }
            self.add_problem(&mistake.place, verdict, diagnostic, wording);
        }
    }

    /// Points a diagnostic at its place, gives it the reason and the expected value, and lists it.
    fn add_problem(
        &mut self,
        place: &Range<AnswerOffset>,
        verdict: Verdict,
        diagnostic: Diagnostic,
        wording: Wording,
    ) {
        let Wording { mut message, reason, expected } = wording;
        let (source, span) = self.files.locate(place);
        let (line, column) = source.position(span.start);
        let mut diagnostic = diagnostic.at(source, span);
        if let Some(reason) = &reason {
            diagnostic = diagnostic.label(reason);
            message = format!("{message}: {reason}");
        }
        if let Some(expected) = &expected {
            diagnostic =
                diagnostic.note(format!("expected {}", clip(expected, MAX_EXPECTED_LENGTH)));
        }
        let file = source.name().to_owned();
        let problem = Problem { verdict, file, line, column, message, expected, diagnostic };
        self.report.problems.push(problem);
    }

    /// Puts the problems in the order of the file, and lists each once.
    pub fn finish(self, annotated: Option<Derivation<'a>>) -> Report<'a> {
        fn location(problem: &Problem) -> (&str, usize, usize) {
            (&problem.file, problem.line, problem.column)
        }
        let mut report = Report { annotated, ..self.report };
        sort_by(&mut report.problems, |left, right| location(left).cmp(&location(right)));
        // A definition or a step may be part of several derivations, and be reported by each.
        report.problems.dedup_by(|later, earlier| {
            location(later) == location(earlier) && later.verdict == earlier.verdict
        });
        report
    }
}
