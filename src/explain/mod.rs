//! Words for each outcome.

use crate::base::diagnostic::{Diagnostic, clip, counted, grouped, quote};
use crate::base::limits::{MAX_DIGITS, MAX_TERM_BYTES};
use crate::course::Printer;
use crate::derivation::{
    Case, CaseKind, Cause, Limit, MAX_DERIVATIONS, MAX_RESULTS, Outcome, Pick,
};
use crate::notation::{Abbreviations, Spelling, Token};
use crate::term::{Term, View};

/// The most characters of a configuration or state in a message.
const MAX_QUOTED: usize = 160;

pub(crate) fn keyword(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Terminates => "terminates",
        Outcome::Stuck => "stuck",
        Outcome::Loops => "loops",
        Outcome::Limit => "limit",
    }
}

/// A term with nothing abbreviated.
pub(crate) fn in_full(case: &Case<'_>, term: Term, spelling: Spelling) -> String {
    spelling.spell(&Printer::new(case.course, &case.terms, &Abbreviations::default()).term(term))
}

fn listed(case: &Case<'_>, terms: impl Iterator<Item = Term>) -> String {
    terms.map(|term| in_full(case, term, Spelling::Unicode)).collect::<Vec<_>>().join(", ")
}

/// Each result, then each other way to end in a word.
pub(crate) fn endings(case: &Case<'_>) -> Vec<String> {
    let results = case.results().into_iter().map(|own| listed(case, own.into_iter().flatten()));
    let mut endings: Vec<_> = results.filter(|own| !own.is_empty()).collect();
    let failures = case
        .alternatives
        .iter()
        .flat_map(|own| own.failures.iter().copied().chain(own.limit.map(|_| Outcome::Limit)));
    endings.extend(failures.map(|own| keyword(own).to_owned()));
    endings.extend(endings.is_empty().then(|| keyword(case.outcome()).to_owned()));
    endings
}

/// A line for each ending, with what the case assumes.
pub(crate) fn summary(case: &Case<'_>) -> String {
    let assumed = if case.assumptions.is_empty() {
        String::new()
    } else {
        format!("   if {}", listed(case, case.assumptions.iter().copied()))
    };
    endings(case).iter().map(|own| format!("{own}{assumed}\n")).collect()
}

/// Says that the derivation shown is not the only one.
pub(crate) fn others(case: &Case<'_>, pick: Pick) -> Option<Diagnostic> {
    let all = case.alternatives.as_ref()?;
    let (at_least, results) =
        (if all.is_cut { "at least " } else { "" }, counted(all.results.len(), "result"));
    let message =
        format!("the rules allow {at_least}{}, with {results}", counted(all.count, "derivation"));
    match pick {
        Pick::First if all.count > 1 => Some(
            Diagnostic::outcome("note", message)
                .help("this is the first: show another with `--pick N`, or each with `--all`"),
        ),
        Pick::All if all.is_cut => Some(Diagnostic::warning(message).note(format!(
            "at most {MAX_DERIVATIONS} are shown, and one for each result comes before a second"
        ))),
        _ => None,
    }
}

/// Says that the search for further results met a limit, unless the case itself explains that.
pub(crate) fn missing_results(case: &Case<'_>) -> Option<Diagnostic> {
    let limit = case.alternatives.as_ref()?.limit.filter(|_| case.outcome() != Outcome::Limit)?;
    let (reason, help) = describe(limit);
    Some(Diagnostic::warning(format!("there may be more results: the search {reason}")).help(help))
}

pub(crate) fn explain(case: &Case<'_>) -> Option<Diagnostic> {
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
        let mut near = [term].into_iter().chain(parts).chain(goal.arguments.iter().copied());
        if let Some(span) = near.find_map(|own| terms.span(own)) {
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
        Cause::NoRule if case.course.judgement(goal.judgement).is_function => {
            at(subject, format!("{} is not defined", configuration()))
                .help("the course has no equation for this, or none whose conditions hold")
        }
        Cause::NoRule => {
            let diagnostic = at(subject, format!("no rule applies to {}", configuration()));
            let has_rules = |small_step| {
                terms.form(subject).is_some_and(|own| case.course.has_rules(own, small_step))
            };
            match &stop.premise {
                Some(premise) => diagnostic
                    .note(format!("here {}", spell(printer.judgement(premise.judgement, &premise.arguments).tokens)))
                    .help("no rule takes such a result: `whiletree rules` with the course's name shows which they need"),
                None if has_rules(true) && !has_rules(false) && case.kind == CaseKind::Tree => diagnostic.help("this construct has rules only for small steps: use `whiletree steps`"),
                None if has_rules(false) && !has_rules(true) && case.kind == CaseKind::Sequence => diagnostic.help("this construct has rules only for big steps: use `whiletree tree`"),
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
        Limit::Room(steps) => (
            format!(
                "stopped after {} rule applications, as there is no memory for more",
                grouped(steps)
            ),
            "check that the loop's test can change, or start from smaller values",
        ),
        Limit::Cases => (
            "stopped at a test that would need one more case".into(),
            "allow more with `--max-cases`, or give values with `--state`",
        ),
        Limit::Choice | Limit::Results => (
            format!("stopped at {} results", grouped(MAX_RESULTS as u64)),
            "check whether a choice in a loop can go on for ever",
        ),
    }
}
