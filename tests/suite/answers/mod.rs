//! `whiletree check`.

mod options;
mod own_output;
mod written;

use whiletree::{CheckSettings, Checker, Course, Problem, Source, Verdict};

use crate::support::{root, whiletree};

#[derive(Debug)]
struct Checked {
    verdict: Verdict,
    steps: usize,
    problems: Vec<Problem>,
}

impl Checked {
    fn told(&self) -> String {
        self.problems.iter().take(3).map(|own| format!("{}\n", own.diagnostic)).collect()
    }
}

/// `name` tells LaTeX from Markdown.
fn checked(course: &Course, name: &str, answer: &str) -> Checked {
    let (checker, source) =
        (Checker::new(course, CheckSettings::default()).unwrap(), Source::new(name, answer));
    let report = checker.check(&source, |_| None);
    Checked { verdict: report.verdict, steps: report.steps, problems: report.problems }
}

#[test]
fn the_example_answers_get_their_verdicts() {
    let table = std::fs::read_to_string(root().join("tests/cases/answers/expected.tsv")).unwrap();
    assert_eq!(table.lines().count(), 11);
    for row in table.lines().skip(1) {
        let [file, course, verdict, line, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let ran = whiletree(&[
            "check",
            &format!("tests/cases/answers/{file}"),
            "--course",
            course,
            "-f",
            "json",
        ]);
        let answer = &ran.json()["answers"][0];
        assert_eq!(answer["verdict"], verdict, "{file}");
        assert_eq!(ran.status, i32::from(verdict != "correct"), "{file}");
        let problems = answer["problems"].as_array().unwrap();
        assert_eq!(problems.len(), usize::from(verdict != "correct"), "{file}");
        assert!(line.is_empty() || problems[0]["line"].as_u64() == line.parse().ok(), "{file}");
    }
}
