//! The four ways in which a run can end (`terminates`, `stuck`, `loops` and `limit`), and what is
//! drawn for each.

use serde_json::json;

use crate::support::{FACTORIAL, applied_rules, tree, whiletree};

#[test]
fn json_has_the_documented_shape() {
    let expected = json!({
        "format": 1, "course": "nielson", "outcome": "terminates", "final": {"x": "3", "y": "1"},
        "definitions": {"s0": "[x ↦ 3]", "s1": "s0[y ↦ 1]"},
        "nodes": [{"rule": "ass", "judgement": "⟨y := 1, s0⟩ → s1", "premises": []}], "root": 0,
    });
    assert_eq!(tree("y := 1", "--state x=3 -f json").json(), expected);
    let outcome =
        json!({"format": 1, "course": "nielson", "outcome": "terminates", "final": {"y": "-1"}});
    assert_eq!(whiletree(&["run", "-e", "y := -1", "-f", "json"]).json(), outcome);
}

#[test]
fn a_loop_is_drawn_up_to_the_first_configuration_that_recurs() {
    let output = tree("while true do x := (x + 1) mod 2", "--state x=0 -f json");
    let json = output.json();
    assert_eq!(
        (output.status, json["outcome"].as_str(), json.get("final")),
        (1, Some("loops"), None)
    );
    assert_eq!(applied_rules(&json), ["while-tt", "ass", "while-tt", "ass", "?"]);
    assert_eq!(json["nodes"][4]["judgement"], json["nodes"][0]["judgement"]);
    assert!(
        output.stderr.contains("⟨while true do x := (x + 1) mod 2, [x ↦ 0]⟩ recurs"),
        "{}",
        output.stderr
    );
}

#[test]
fn a_configuration_that_merely_comes_twice_is_no_loop() {
    let inner = "(i := 1; while i > 0 do i := i - 1)";
    let json = tree(&format!("{inner}; {inner}; skip; skip"), "-f json").json();
    assert_eq!(json["outcome"], "terminates");
    assert_eq!(
        json["nodes"].as_array().unwrap().len(),
        applied_rules(&json).len(),
        "no node is shared"
    );
}

#[test]
fn an_undecided_rule_gets_no_name() {
    assert_eq!(applied_rules(&tree("repeat x := y until true", "-f json").json()), ["?", "ass"]);
    assert_eq!(applied_rules(&tree("repeat skip until y = 0", "-f json").json()), ["?", "skip"]);
    assert_eq!(applied_rules(&tree("if y = 0 then skip else skip", "-f json").json()), ["?"]);
}

#[test]
fn premises_after_a_stuck_one_claim_nothing() {
    let expected = "\
<x := 1 / 0; skip, []> -> ?   by comp
  <x := 1 / 0, []> -> ?       by ass
    ... // stuck
  <skip, ?> -> ?
// No derivation exists: the program gets stuck.
";
    assert_eq!(tree("x := 1 / 0; skip", "-f outline").stdout, expected);
}

#[test]
fn the_step_limit_counts_rule_applications() {
    assert_eq!(tree(FACTORIAL, "--state x=3 --max-steps 11").status, 0);
    let output = tree(FACTORIAL, "--state x=3 --max-steps 10 -f json");
    assert_eq!((output.status, output.json()["outcome"].as_str()), (3, Some("limit")));
    assert_eq!(applied_rules(&output.json()).iter().filter(|&&rule| rule != "?").count(), 10);
}

#[test]
fn runaways_end_at_a_named_limit_and_show_their_beginning() {
    for (program, state, limit) in [
        ("while true do x := x + 1", "x=0", "1,000,000 rule applications"),
        ("while true do x := x * x", "x=2", "1,000,000 digits"),
        (FACTORIAL, "x=-1", "256 MiB"),
    ] {
        let output = tree(program, &format!("--state {state}"));
        assert_eq!(output.status, 3);
        assert!(
            output.stderr.contains(limit) && output.stderr.contains("we do not know"),
            "{}",
            output.stderr
        );
        assert!(
            output.stdout.contains("⋮ unfinished") && output.stdout.lines().count() < 100,
            "{}",
            output.stdout
        );
    }
}

#[test]
fn every_format_marks_the_open_part() {
    for format in ["text", "outline", "latex", "dot"] {
        for (program, mark) in [
            ("while true do skip", "loops"),
            ("y := x", "stuck"),
            ("skip; skip; skip", "unfinished"),
        ] {
            let output = tree(program, &format!("--max-steps 3 -f {format}"));
            assert!(
                output.stdout.contains(mark) && output.stdout.contains('?'),
                "{}",
                output.stdout
            );
        }
    }
}

#[test]
fn arithmetic_is_exact_and_division_truncates() {
    let program = "a := -7 / 2; b := -7 mod 2; c := 7 mod -2; d := 1073741823 + 1; e := d * d * d / d - d * d; f := -d - 1";
    let expected = "[a ↦ -3, b ↦ -1, c ↦ 1, d ↦ 1073741824, e ↦ 0, f ↦ -1073741825]\n";
    assert_eq!(whiletree(&["run", "-e", program]).stdout, expected);
}

#[test]
fn unset_zero_reads_zero() {
    assert_eq!(whiletree(&["run", "-e", "y := x + 1", "--unset", "zero"]).stdout, "[y ↦ 1]\n");
}
