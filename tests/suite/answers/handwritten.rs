//! Answers as people write them, from the files in tests/cases/written/.
//!
//! Each file has many answers, and each answer begins `=== NAME COURSE VERDICT STEPS`. A line on which
//! a problem must be reported ends in ` %! ` and a part of the message.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whiletree::{CheckSettings, Checker, Course, Format, Options, Source};

use super::checking::check_answer;
use crate::support::{files_in, repository_root, seeded_config};

/// One stored answer.
#[derive(Clone, Debug)]
struct Case {
    file_name: String,
    course: String,
    /// The verdict and the number of steps, as the heading has them.
    expected: Vec<String>,
    /// The answer, with its marks for problems.
    text: String,
}

fn cases() -> Vec<Case> {
    let texts = files_in("tests/cases/written", &["cases"])
        .into_iter()
        .map(|path| std::fs::read_to_string(repository_root().join(path)).unwrap());
    let joined = texts.map(|text| format!("\n{text}")).collect::<String>();
    let parse = |case: &str| {
        let (heading, text) = case.split_once('\n').unwrap();
        let mut words = heading.split(' ').map(str::to_owned);
        let (file_name, course) = (words.next().unwrap(), words.next().unwrap());
        Case { file_name, course, expected: words.collect(), text: text.to_owned() }
    };
    joined.split("\n=== ").skip(1).map(parse).collect()
}

#[test]
fn each_answer_has_its_verdict_and_exactly_its_problems() {
    let mut failures = String::new();
    for Case { file_name, course, expected, text } in cases() {
        let answer: Vec<_> = text.lines().map(|line| line.split(" %! ").next().unwrap()).collect();
        let report =
            check_answer(&Course::built_in(&course).unwrap(), &file_name, &answer.join("\n"));
        let expected_problems = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((number, line.split_once(" %! ")?.1)));
        let expected_problems: Vec<_> = expected_problems.collect();
        let has_problems = expected_problems.len() == report.problems.len()
            && expected_problems.iter().zip(&report.problems).all(|(&(line, part), problem)| {
                problem.line == line && problem.message.contains(part)
            });
        if !has_problems || expected != [report.verdict.to_string(), report.steps.to_string()] {
            failures += &format!(
                "{file_name} {course} {expected:?}: {} {}\n{}\n",
                report.verdict,
                report.steps,
                report.first_messages()
            );
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

/// Text that is put into an answer to damage it.
const INSERTIONS: &[&str] = &[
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
    #![proptest_config(seeded_config(1500))]

    #[test]
    fn a_damaged_answer_still_gets_a_report_and_a_drawing(
        Case { file_name, course, text, .. } in select(cases()).no_shrink(),
        edits in prop::collection::vec((any::<Index>(), 0..12_usize, select(INSERTIONS)), 1..4),
        format in select(&[Format::Text, Format::Outline, Format::Latex, Format::Dot, Format::Json, Format::Trace][..]),
    ) {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, length, insertion) in edits {
            let start = place.index(characters.len() + 1);
            characters.splice(start..(start + length).min(characters.len()), insertion.chars());
        }
        let (course, mut settings) = (Course::built_in(&course).unwrap(), CheckSettings::default());
        (settings.annotates, settings.max_steps) = (true, 2000);
        let source = Source::new(&file_name, &String::from_iter(characters));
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
