//! Words for each outcome.

use crate::diagnostic::{Diagnostic, clip, grouped, quote};
use crate::engine::{Case, Cause, Limit, Outcome};
use crate::notation::{Abbreviations, Printer, Spelling, Token};
use crate::term::{MAX_DIGITS, MAX_TERM_BYTES, Term, View};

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

/// A term with nothing abbreviated.
pub(super) fn in_full(case: &Case<'_>, term: Term, spelling: Spelling) -> String {
    spelling.spell(&Printer::new(case.course, &case.terms, &Abbreviations::default()).term(term))
}

fn listed(case: &Case<'_>, terms: impl Iterator<Item = Term>) -> String {
    terms.map(|term| in_full(case, term, Spelling::Unicode)).collect::<Vec<_>>().join(", ")
}

/// The results, or else the outcome in a word, and what the case assumes.
pub(super) fn summary(case: &Case<'_>) -> String {
    let results = listed(case, case.value().into_iter().chain(case.final_state()));
    let results = if results.is_empty() { keyword(case.outcome()).to_owned() } else { results };
    if case.assumptions.is_empty() {
        results
    } else {
        format!("{results}   if {}", listed(case, case.assumptions.iter().copied()))
    }
}

pub(super) fn explain(case: &Case<'_>) -> Option<Diagnostic> {
    let (terms, stop) = (&case.terms, case.stop.as_ref()?);
    let names = Abbreviations::default();
    let printer = Printer::new(case.course, terms, &names);
    let spell = |tokens: Vec<Token<'_>>| clip(&Spelling::Unicode.spell(&tokens), MAX_QUOTED);
    let show = |term: Term| spell(printer.term(term));
    let goal = &stop.goal;
    let configuration = || spell(printer.halves(goal.judgement, &goal.arguments).configuration);
    let subject = goal.arguments[case.course.judgement(goal.judgement).subject];
    let state = goal.arguments.iter().find(|&&term| matches!(terms.view(term), View::State));
    let in_state =
        || format!("the state there is {}", show(state.copied().unwrap_or(Term::EMPTY_STATE)));
    let at = |term: Term, message: String| {
        let mut diagnostic = Diagnostic::outcome(keyword(stop.outcome()), message);
        // A phrase that a rule has built is nowhere in the program, but its first part may be.
        let parts =
            std::iter::successors(Some(subject), |&own| terms.children(own).first().copied());
        if let Some(span) = [term].into_iter().chain(parts).find_map(|own| terms.span(own)) {
            diagnostic = diagnostic.at(case.program, span);
        }
        match clip(&listed(case, case.assumptions.iter().copied()), MAX_QUOTED) {
            assumed if assumed.is_empty() => diagnostic,
            assumed => diagnostic.note(format!("this is the case {assumed}")),
        }
    };
    Some(match stop.cause {
        Cause::Unset(variable) => {
            let name = show(variable);
            let or_unknown = if case.course.signature.has_structured_values() {
                ""
            } else {
                ", or leave it unknown with `--unset symbolic`"
            };
            let ways = format!(
                "set it with {}, or read it as 0 with `--unset zero`{or_unknown}",
                quote(&format!("--state {name}=1"))
            );
            at(variable, format!("{} is read before it has a value", quote(&name)))
                .note(in_state())
                .help(ways)
        }
        Cause::DivisionByZero => at(subject, "division by zero".into())
            .note(in_state())
            .help("test the divisor first with `if`, or change what makes it 0"),
        Cause::WrongKind(operand, wanted) => {
            at(subject, format!("{} is not {wanted}", show(operand)))
                .note(in_state())
                .help(format!("give this operation {wanted}"))
        }
        Cause::Lacks(whole, part) if matches!(terms.view(part), View::Variable(_)) => {
            at(subject, format!("{} has no field {}", show(whole), quote(&show(part))))
                .help("assign to the field before reading it")
        }
        Cause::Lacks(whole, part) => {
            at(subject, format!("{} has no element {}", show(whole), show(part)))
                .help("positions run from 1 to the list's length")
        }
        Cause::NoRule => {
            let diagnostic = at(subject, format!("no rule applies to {}", configuration()));
            match &stop.premise {
                Some(premise) => diagnostic
                    .note(format!("here {}", spell(printer.judgement(premise.judgement, &premise.arguments).tokens)))
                    .help("no rule takes such a result: `whiletree rules` with the course's name shows which they need"),
                None => diagnostic.help("the course has no rule for this construct, or none whose conditions hold"),
            }
        }
        Cause::Recurs => at(subject, format!("the configuration {} recurs", configuration())).note(
            if case.trail.is_empty() {
                "its derivation would have to contain itself, so there is none"
            } else {
                "the steps from it repeat for ever"
            },
        ),
        Cause::Limit(limit) => {
            let (reason, help) = describe(limit);
            at(subject, format!("{reason}; we do not know whether the program terminates"))
                .help(help)
        }
    })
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
        Limit::ValueSize => {
            ("stopped at a list, record or formula with too many parts".into(), GROWTH)
        }
        Limit::Memory => {
            (format!("stopped when its values filled {} MiB", MAX_TERM_BYTES >> 20), GROWTH)
        }
        Limit::Cases => (
            "stopped at a test that would need one more case".into(),
            "allow more with `--max-cases`, or give values with `--state`",
        ),
        Limit::Choice => (
            "the first derivation fails, and the rules allow another".into(),
            "only the first rule that applies is followed: give the rules side conditions that exclude each other",
        ),
    }
}
