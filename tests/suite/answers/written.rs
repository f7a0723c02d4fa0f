//! Answers as people write them, from tests/cases/written/.
//!
//! Each begins `=== NAME COURSE VERDICT STEPS`. A line that must be blamed ends in ` %! ` and a
//! part of the message.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whiletree::{CheckSettings, Checker, Course, Format, Options, Source};

use super::checked;
use crate::support::{files, root, seeded};

fn answers() -> Vec<(Vec<String>, String)> {
    let texts = files("tests/cases/written", &["cases"])
        .into_iter()
        .map(|own| std::fs::read_to_string(root().join(own)).unwrap());
    let all = texts.map(|own| format!("\n{own}")).collect::<String>();
    let split = |case: &str| {
        let (heading, text) = case.split_once('\n').unwrap();
        (heading.split(' ').map(str::to_owned).collect(), text.to_owned())
    };
    all.split("\n=== ").skip(1).map(split).collect()
}

#[test]
fn each_answer_has_its_verdict_and_exactly_its_problems() {
    let mut failures = String::new();
    for (heading, text) in answers() {
        let answer: Vec<_> = text.lines().map(|line| line.split(" %! ").next().unwrap()).collect();
        let report =
            checked(&Course::built_in(&heading[1]).unwrap(), &heading[0], &answer.join("\n"));
        let marked = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((number, line.split_once(" %! ")?.1)));
        let marked: Vec<_> = marked.collect();
        let has_problems = marked.len() == report.problems.len()
            && marked
                .iter()
                .zip(&report.problems)
                .all(|(&(line, part), own)| own.line == line && own.message.contains(part));
        if !has_problems || heading[2..] != [report.verdict.to_string(), report.steps.to_string()] {
            failures +=
                &format!("{heading:?}: {} {}\n{}\n", report.verdict, report.steps, report.told());
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

const SCRAPS: &[&str] = &[
    "",
    "{",
    "}",
    "$",
    "\\",
    "&",
    "\\\\",
    "[",
    "]",
    "(",
    ")",
    "<",
    "⟩",
    "->",
    "=>",
    "=",
    "?",
    "...",
    "_",
    "^",
    "#1",
    ";",
    ",",
    "\n",
    "\n\n",
    "  ",
    "s",
    "T1",
    "W",
    "0",
    "\\def\\a{\\a\\a}\\a",
    "\\frac",
    "\\infer",
    "\\end{prooftree}",
    "\\begin{align}",
    "\\BinaryInfC",
    "```",
    "¶",
    "\u{2060}",
    "é",
    "\\text",
    "\"",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_damaged_answer_still_gets_a_report_and_a_drawing(
        (heading, text) in select(answers()).no_shrink(),
        edits in prop::collection::vec((any::<Index>(), 0..12_usize, select(SCRAPS)), 1..4),
        format in select(&[Format::Text, Format::Outline, Format::Latex, Format::Dot, Format::Json, Format::Trace][..]),
    ) {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, length, scrap) in edits {
            let start = place.index(characters.len() + 1);
            characters.splice(start..(start + length).min(characters.len()), scrap.chars());
        }
        let (course, mut settings) = (Course::built_in(&heading[1]).unwrap(), CheckSettings::default());
        (settings.annotates, settings.max_steps) = (true, 2000);
        let source = Source::new(&heading[0], &String::from_iter(characters));
        let report = Checker::new(&course, settings).unwrap().check(&source, |_| None);
        prop_assert!(report.valid <= report.steps);
        prop_assert_eq!(report.verdict.to_string() == "correct", report.problems.is_empty());
        for problem in &report.problems {
            let place = format!(":{}:", problem.line);
 prop_assert!(problem.diagnostic.to_string().contains(&place));
        }
        if let Some(drawing) = report.annotated {
            let mut bytes = Vec::new();
            prop_assert!(drawing.write(&Options::new(format), &mut bytes).is_err() || !bytes.is_empty());
        }
    }
}
