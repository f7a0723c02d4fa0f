//! `whiletree run` over ranges of states, such as `--state x=1..6`.

use serde_json::json;

use crate::support::{FACTORIAL, run};

#[test]
fn each_state_has_its_outcome() {
    let program = "if x = 0 then y := 1 / x else while x < 0 do skip";
    let json = run(program, "--state x=-1..1,y=5 -f json").json();
    let outcomes: Vec<_> =
        json["runs"].as_array().unwrap().iter().map(|row| &row["outcome"]).collect();
    assert_eq!(outcomes, ["loops", "stuck", "terminates"]);
    assert_eq!(json["runs"][2]["final"], json!({"x": "1", "y": "5"}));
}

#[test]
fn the_status_answers_whether_it_always_terminates() {
    let status = |state| run(FACTORIAL, &format!("--state {state} --max-steps 2000")).status;
    assert_eq!(["x=1..6", "x=-3..3"].map(status), [0, 3]);
    assert_eq!(run("while x = 2 do skip", "--state x=0..3").status, 1);
}

#[test]
fn ranges_combine_and_a_limit_is_undecided() {
    let table = run(FACTORIAL, "--state x=-1..2,y=0..1").stdout;
    assert!(table.ends_with("Of 8 states, it terminates in 4, is undecided in 4.\n"), "{table}");
    assert!(!table.contains("digits"), "{table}");
}

#[test]
fn senseless_ranges_are_refused() {
    for state in ["x=3..1", "x=1..200,y=1..200", "x=1..", "x=1..99999999999999999999"] {
        assert_eq!(run("skip", &format!("--state {state}")).status, 2, "{state}");
    }
}
