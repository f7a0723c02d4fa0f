//! Runs from an unknown state σ, whose results are formulas such as `σ(x) + 1`. A test that could go
//! either way splits a run into *cases*. The numbered problems are from the notes of CS 536.

use proptest::prelude::*;
use serde_json::{Value, json};
use whiletree::{Course, Semantics};

use crate::support::programs::{random_statement, text_in_course};
use crate::support::{derive_json, run, seeded_config, steps};

const SYMBOLIC: &str = "--course cs536 --unset symbolic";

/// What `whiletree run` prints, which is one line for each case.
fn results(program: &str) -> String {
    run(program, SYMBOLIC).stdout
}

#[test]
fn problem_9c() {
    assert!(steps("x := x+1", SYMBOLIC).stdout.contains("→ ⟨E, σ[x ↦ σ(x) + 1]⟩"));
}

#[test]
fn problem_10c() {
    let json =
        steps("if x > 0 then x := x+1 else y := 2*x fi", &format!("{SYMBOLIC} -f json")).json();
    let cases: Vec<_> = json["cases"]
        .as_array()
        .unwrap()
        .iter()
        .map(|case| json!([case["assumptions"], case["final"]]))
        .collect();
    assert_eq!(
        cases,
        [json!([["σ(x) > 0"], {"x": "σ(x) + 1"}]), json!([["σ(x) <= 0"], {"y": "2 * σ(x)"}])]
    );
}

#[test]
fn problem_12a() {
    let text = steps("x := x+1; y := y*x", "--course cs536 --state τ").stdout;
    assert!(text.contains("⟨E, τ[x ↦ τ(x) + 1][y ↦ τ(x) × τ(y) + τ(y)]⟩"), "{text}");
}

#[test]
fn polynomials_are_simplified() {
    assert_eq!(results("x := 2*x*x + 5*x + 6"), "σ[x ↦ 2 × σ(x)² + 5 × σ(x) + 6]\n");
    assert_eq!(
        results("a := (x+1)*(x-1) - x*x; b := 5 - x; c := -x; d := (4*x+2)/2"),
        "σ[a ↦ -1][b ↦ 5 - σ(x)][c ↦ -σ(x)][d ↦ 2 × σ(x) + 1]\n"
    );
    assert_eq!(results("y := 3 * (x / 2) * (x / 2)"), "σ[y ↦ 3 × (σ(x) / 2)²]\n");
}

#[test]
fn a_test_that_the_assumptions_decide_does_not_split() {
    assert_eq!(results("if x + 1 > x and x * x >= 0 and 2 * x != 1 then y := 1 fi"), "σ[y ↦ 1]\n");
    let program = "if x > 0 then if y > x then if y < 2 then z := 1 / 0 fi fi fi";
    assert_eq!(
        results(program),
        "σ   if σ(x) ≤ 0\nσ   if σ(x) > 0, σ(y) > σ(x)\nσ   if σ(x) > 0, σ(y) ≤ σ(x)\n"
    );
}

#[test]
fn a_divisor_or_an_index_may_split_too() {
    assert_eq!(results("y := 6 / x"), "stuck   if σ(x) = 0\nσ[y ↦ 6 / σ(x)]   if σ(x) ≠ 0\n");
    let aliased = results("b[0] := 1; b[i] := 2; x := b[0]");
    assert_eq!(
        aliased,
        "σ[b[0] ↦ 2][x ↦ 2]   if σ(i) = 0\nσ[b[σ(i)] ↦ 2][b[0] ↦ 1][x ↦ 1]   if σ(i) ≠ 0\n"
    );
}

#[test]
fn the_cases_are_bounded() {
    let output = run("while x > 0 do x := x - 1 od", &format!("{SYMBOLIC} --max-cases 3"));
    assert_eq!(
        (output.status, output.stdout.as_str()),
        (3, "σ   if σ(x) ≤ 0\nσ[x ↦ σ(x) - 1]   if σ(x) = 1\nlimit   if σ(x) > 1\n")
    );
    assert_eq!(run("while T do x := x * x + y od", SYMBOLIC).status, 3);
}

#[test]
fn a_course_of_other_values_refuses() {
    assert_eq!(run("y := x", "--course while-prime --unset symbolic").status, 2);
    assert_eq!(run("y := x", "--course while-prime --unset zero").stdout, "[y ↦ 0]\n");
}

/// Turns a formula of the JSON into an expression that the course `nielson` can evaluate in the
/// initial state: `σ(x)^2` becomes `((x) * (x))`.
fn as_expression(formula: &Value) -> String {
    let mut text = formula.as_str().unwrap().replace("σ(", "(");
    while let Some((before, after)) = text.split_once('^') {
        let digits =
            after.find(|character: char| !character.is_ascii_digit()).unwrap_or(after.len());
        let mut depth = 0;
        let start = before.rfind(|character| {
            depth += i32::from(character == ')') - i32::from(character == '(');
            depth == 0
        });
        let power = vec![&before[start.unwrap()..]; after[..digits].parse().unwrap()].join(" * ");
        text = format!("{}({power}){}", &before[..start.unwrap()], &after[digits..]);
    }
    text
}

#[test]
fn each_state_falls_in_exactly_one_case_which_gives_its_result() {
    let nielson = Course::built_in("nielson").unwrap();
    for name in ["nielson", "bims", "cs536", "csc447", "winskel"] {
        let (course, splits) = (Course::built_in(name).unwrap(), std::cell::Cell::new(0));
        proptest!(seeded_config(100), |(program in random_statement(&["x", "y"], &["+", "-", "*", "+", "/", "mod"], 4), x in -3..4, y in -3..4)| {
            let (text, state) = (text_in_course(&program, name).unwrap(), format!("x={x},y={y}"));
            let value = |formula: &Value| derive_json(&nielson, &as_expression(formula), &state, Semantics::Any, 1_000_000)["value"].clone();
            let symbolic = derive_json(&course, &text, "σ", Semantics::Any, 600);
            let cases = symbolic["cases"].as_array().cloned().unwrap_or(vec![symbolic]);
            let holds = |case: &&Value| case["assumptions"].as_array().into_iter().flatten().all(|assumption| value(assumption) == "tt");
            let matching: Vec<_> = cases.iter().filter(holds).collect();
            prop_assert_eq!(matching.len(), 1, "{} {:?}", name, cases.iter().map(|case| &case["assumptions"]).collect::<Vec<_>>());
            splits.set(splits.get() + usize::from(cases.len() > 1));

            if matching[0]["outcome"] != "limit" {
                let concrete = derive_json(&course, &text, &state, Semantics::Any, 2000);
                prop_assert_eq!(&matching[0]["outcome"], &concrete["outcome"]);
                for (variable, formula) in matching[0]["final"].as_object().into_iter().flatten() {
                    prop_assert_eq!(&value(formula), &concrete["final"][variable], "{}", formula);
                }
            }
        });
        assert!(splits.get() > 20, "{name}: {splits:?}");
    }
}
