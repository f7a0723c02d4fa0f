//! Words for each outcome.

use crate::diagnostic::{Diagnostic, clip, grouped, quote};
use crate::engine::{Cause, Derivation, Limit, Outcome, Stop};
use crate::layout::{Document, Line, Measure, wrap};
use crate::notation::{Abbreviations, Printer, Spelling, Token, words};
use crate::term::{MAX_DIGITS, MAX_NUMBER_BYTES, Term, View};

/// The most characters of a configuration or state in a message.
const MAX_QUOTED: usize = 160;

pub(super) fn keyword(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Terminates => "terminates",
        Outcome::Stuck => "stuck",
        Outcome::Loops => "loops",
        Outcome::Limit => "limit",
    }
}

/// The results, or else the outcome in a word.
pub(super) fn summary(derivation: &Derivation<'_>) -> String {
    let names = Abbreviations::default();
    let printer = Printer::new(derivation.course, &derivation.terms, &names);
    let results = [false, true].into_iter().filter_map(|is_state| derivation.result(is_state));
    let results: Vec<_> =
        results.map(|term| Spelling::Unicode.spell(&printer.term(term))).collect();
    if results.is_empty() { keyword(derivation.outcome()).to_owned() } else { results.join(", ") }
}

/// What a reader of an unfinished tree must be told; nothing for a complete one.
pub(super) fn caption<M: Measure>(document: &Document<'_, M>) -> Vec<Line<'static>> {
    let sentence = match document.derivation.outcome() {
        Outcome::Terminates => return Vec::new(),
        Outcome::Stuck => "No derivation exists: the program gets stuck.",
        Outcome::Loops => "No derivation exists: the program loops, as a configuration recurs.",
        Outcome::Limit => {
            "Only the beginning is shown: we do not know whether a derivation exists."
        }
    };
    wrap(&words(sentence), document.legend_measure, document.width)
}

pub(super) fn explain(derivation: &Derivation<'_>, stop: &Stop) -> Diagnostic {
    let names = Abbreviations::default();
    let printer = Printer::new(derivation.course, &derivation.terms, &names);
    let spell = |tokens: Vec<Token<'_>>| clip(&Spelling::Unicode.spell(&tokens), MAX_QUOTED);
    let show = |term: Term| spell(printer.term(term));
    let (terms, goal) = (&derivation.terms, &stop.goal);
    let configuration = || spell(printer.configuration(goal.judgement, &goal.arguments));
    let subject = goal.arguments[derivation.course.judgement(goal.judgement).subject];
    let state = goal.arguments.iter().find(|&&term| matches!(terms.view(term), View::State));
    let in_state =
        || format!("the state there is {}", show(state.copied().unwrap_or(Term::EMPTY_STATE)));
    let at = |term: Term, message: String| {
        let diagnostic = Diagnostic::outcome(keyword(stop.outcome()), message);
        match terms.span(term).or_else(|| terms.span(subject)) {
            Some(span) => diagnostic.at(derivation.program, span),
            None => diagnostic,
        }
    };
    match stop.cause {
        Cause::Unset(variable) => {
            let name = show(variable);
            let ways = format!(
                "set it with {}, or read it as 0 with `--unset zero`",
                quote(&format!("--state {name}=1"))
            );
            at(variable, format!("{} is read before it has a value", quote(&name)))
                .note(in_state())
                .help(ways)
        }
        Cause::DivisionByZero => at(subject, "division by zero".into())
            .note(in_state())
            .help("start from another state with `--state`, or test the divisor first with `if`"),
        Cause::WrongKind(operand, wanted) => {
            at(subject, format!("{} is not {wanted}", show(operand)))
                .note(in_state())
                .help("check what the rules store and calculate here")
        }
        Cause::NoRule => at(subject, format!("no rule applies to {}", configuration()))
            .help("the course has no rule for this construct, or none whose conditions hold"),
        Cause::Recurs => at(subject, format!("the configuration {} recurs", configuration()))
            .note("its derivation would have to contain itself, so there is none"),
        Cause::Limit(limit) => {
            let (reason, help) = describe(limit);
            let diagnostic =
                at(subject, format!("{reason}; we do not know whether the program terminates"));
            diagnostic.help(help)
        }
    }
}

fn describe(limit: Limit) -> (String, &'static str) {
    const RAISE: &str =
        "raise the limit with `--max-steps`, or check that the loop's test can change";
    const GROWTH: &str =
        "check whether a loop runs away from its end, or start from smaller values";
    match limit {
        Limit::Steps(steps) => {
            (format!("stopped after {} rule applications", grouped(steps)), RAISE)
        }
        Limit::Work => ("stopped after too much calculation for this step limit".into(), RAISE),
        Limit::NumberLength => {
            (format!("stopped at a number of over {} digits", grouped(MAX_DIGITS as u64)), GROWTH)
        }
        Limit::NumberMemory => {
            (format!("stopped when its numbers filled {} MiB", MAX_NUMBER_BYTES >> 20), GROWTH)
        }
        Limit::Choice => (
            "the first derivation fails, and the rules allow another here".into(),
            "only the first rule that applies is followed: give the rules side conditions that exclude each other",
        ),
    }
}
