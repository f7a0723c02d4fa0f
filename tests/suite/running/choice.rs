//! Programs that have several derivations, through `or`, `par` or rules that overlap.

use serde_json::{Value, json};

use crate::support::{run, steps, tree, tree_with_rules};

const CHOICE: &str = "x := 1 or (x := 2; x := x + 2)";
const INTERLEAVING: &str = "x := 1 par (x := 2; x := x + 2)";

/// Every state in which the program can end.
fn final_states(program: &str, options: &str) -> Value {
    run(program, &format!("{options} -f json")).json()["finals"].clone()
}

#[test]
fn or_gives_both_results_in_both_semantics() {
    for options in ["--course nielson-or", "--course nielson-or --steps"] {
        assert_eq!(final_states(CHOICE, options), json!([{"x": "1"}, {"x": "4"}]));
        assert_eq!(run(CHOICE, options).stdout, "[x ↦ 1]\n[x ↦ 4]\n");
    }
}

#[test]
fn par_interleaves() {
    let expected = json!([{"x": "1"}, {"x": "3"}, {"x": "4"}]);
    assert_eq!(final_states(INTERLEAVING, "--course nielson-par"), expected);
    let output = tree(INTERLEAVING, "--course nielson-par");
    assert!(
        output.status == 1 && output.stderr.contains("only for small steps"),
        "{}",
        output.stderr
    );
    let partial = tree(&format!("x := 0 or ({INTERLEAVING})"), "--course nielson-par");
    assert!(partial.status == 0 && partial.stderr.contains("only for small steps"));
}

#[test]
fn every_interleaving_is_counted() {
    // Two threads of three steps each can be merged in 6!/(3!·3!) ways.
    let program = "(a := 1; b := 1; c := 1) par (d := 1; e := 1; f := 1)";
    let json = run(program, "--course nielson-par -f json").json();
    assert_eq!((&json["derivations"], json["finals"].as_array().unwrap().len()), (&json!(20), 1));
}

#[test]
fn one_derivation_is_shown_with_a_word_about_the_others() {
    let first = tree(CHOICE, "--course nielson-or");
    assert!(first.stdout.contains("[or-1]") && !first.stdout.contains("[or-2]"));
    assert!(first.stderr.contains("2 derivations") && first.stderr.contains("--pick"));
    let second = tree(CHOICE, "--course nielson-or --pick 2");
    assert!(second.stdout.contains("[or-2]") && second.stderr.is_empty());
    let all = steps(INTERLEAVING, "--course nielson-par --all").stdout;
    assert_eq!(all.matches("Derivation").count(), 3);
    assert_eq!(tree(CHOICE, "--course nielson-or --pick 3").status, 2);
}

#[test]
fn the_graph_of_steps_has_every_interleaving() {
    let dot = steps(INTERLEAVING, "--course nielson-par -f dot").stdout;
    assert_eq!((dot.matches(" -> ").count(), dot.matches("peripheries=2").count()), (8, 3));
}

#[test]
fn a_branch_without_an_end_hides_no_other() {
    for endless in ["abort", "while true do skip", "while true do x := x + 1"] {
        for semantics in ["", "--steps"] {
            let options = format!("--course nielson-or --state x=0 --max-steps 5000 {semantics}");
            let output = run(&format!("({endless}) or x := 7"), &format!("{options} -f json"));
            assert_eq!(
                (output.status, &output.json()["final"]),
                (0, &json!({"x": "7"})),
                "{endless}"
            );
            assert_eq!(output.stderr.contains("there may be more"), endless.contains('+'));
        }
    }
}

#[test]
fn small_steps_show_the_choices_that_fail() {
    let json = run("abort or x := 1 or while true do skip", "--course nielson-or --steps -f json");
    assert_eq!(json.json()["other_outcomes"], json!(["stuck", "loops"]));
}

#[test]
fn a_failure_is_claimed_only_if_every_choice_fails() {
    let rule_file = "extends nielson\nsyntax S ::= either S else S
        [left]\n<S1, s> -> s'\n---\n<either S1 else S2, s> -> s'
        [right]\n<S2, s> -> s'\n---\n<either S1 else S2, s> -> s'";
    let outcome = |program| {
        tree_with_rules(rule_file, program, "--max-steps 999 -f json").json()["outcome"].clone()
    };
    assert_eq!(outcome("either x := 0 else x := 1; y := 1 / x"), "terminates");
    assert_eq!(outcome("either x := 0 else x := 0; y := 1 / x"), "stuck");
    assert_eq!(outcome("x := 0; either x := 1 / x else while true do x := x + 1"), "limit");
}

#[test]
fn endless_results_meet_a_limit() {
    let program = "x := 0; go := 1; while go = 1 do (x := x + 1 or go := 0)";
    let output = run(program, "--course nielson-or --max-steps 2000");
    assert!(
        output.stdout.contains("[go ↦ 0, x ↦ 5]") && output.stderr.contains("there may be more")
    );
}
