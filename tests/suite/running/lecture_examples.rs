//! The worked examples of the courses' lecture notes, from tests/cases/lectures.json.

use serde_json::Value;

use crate::support::{applied_rules, whiletree};

#[test]
fn every_example_holds() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../cases/lectures.json")).unwrap();
    assert_eq!(cases.len(), 54);
    for case in cases {
        let text = |key: &str| case[key].as_str().unwrap_or_default();
        let output = whiletree(&[
            text("command"),
            "-e",
            text("program"),
            "--state",
            text("state"),
            "--course",
            text("course"),
            "-f",
            "json",
        ]);
        let (json, outcome) = (output.json(), case["outcome"].as_str().unwrap_or("terminates"));
        assert_eq!(json["outcome"], outcome, "{case}");
        assert_eq!(output.status, i32::from(outcome != "terminates"), "{case}");
        assert_eq!(json["course"], case["course"]);
        for key in ["final", "value"].into_iter().filter(|&key| !case[key].is_null()) {
            assert_eq!(json[key], case[key], "{case}");
        }
        if let Some(expected) = case["steps"].as_u64() {
            assert_eq!(json["steps"].as_array().unwrap().len() as u64, expected, "{case}");
        }
        if let Some(expected) = case["rules"].as_array() {
            assert_eq!(expected, &applied_rules(&json), "{case}");
        }
    }
}
