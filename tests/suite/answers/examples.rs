//! The whole files in tests/cases/answers/, whose verdicts are listed in expected.tsv beside them.

use crate::support::{repository_root, whiletree};

#[test]
fn the_example_answers_get_their_verdicts() {
    let table = std::fs::read_to_string(repository_root().join("tests/cases/answers/expected.tsv"))
        .unwrap();
    assert_eq!(table.lines().count(), 11);
    for row in table.lines().skip(1) {
        let [file, course, verdict, line, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let output = whiletree(&[
            "check",
            &format!("tests/cases/answers/{file}"),
            "--course",
            course,
            "-f",
            "json",
        ]);
        let answer = &output.json()["answers"][0];
        assert_eq!(answer["verdict"], verdict, "{file}");
        assert_eq!(output.status, i32::from(verdict != "correct"), "{file}");
        let problems = answer["problems"].as_array().unwrap();
        assert_eq!(problems.len(), usize::from(verdict != "correct"), "{file}");
        assert!(line.is_empty() || problems[0]["line"].as_u64() == line.parse().ok(), "{file}");
    }
}
