//! `whiletree translate`, between C and While. A translation must give the same values as the C does
//! when gcc compiles it.

use std::process::Command;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use whiletree::commands::{c_to_while, while_to_c};
use whiletree::{Course, Semantics, Source};

use crate::support::programs::{random_statement, text_in_course};
use crate::support::{derive_json, on_program, run_to_end, seeded_config};

/// Examples 2 to 6 and problems 3 to 8 of the CS 536 notes on program syntax.
const NOTES: [&str; 13] = [
    "x = a * ++z;",
    "x = a * z++;",
    "while (--x >= 0) z *= x;",
    "while (x-- > 0) z *= x;",
    "p = 1; for (x = 2; x < n; ++x) p = p * x;",
    "p = 1; x = 2; while (x < n) p = p * x++;",
    "++x; if (x < y) { x = y = y + 1; }",
    "y = z * ++x; z = z + x;",
    "y = z * x++; z = z + x;",
    "x = z = 0; while (x++ < n) z = z + x;",
    "z = 1; for (x = n; x >= 1; --x) z = z * x;",
    "x = 0; while (x++ <= n) y = (++x) * y;",
    "do z += x; while (x-- > 0);",
];

const NAMES: [&str; 7] = ["x", "y", "z", "n", "a", "p", "i"];

/// A value for each of [`NAMES`].
type Values = [i64; NAMES.len()];

/// This many initial states, with small values of both signs.
fn inputs(count: i64) -> Vec<Values> {
    (0..count)
        .map(|seed| {
            [seed % 9 - 3, seed / 2 % 5 - 2, seed % 7 - 3, seed / 9 % 8 - 2, seed % 4 - 1, 0, 0]
        })
        .collect()
}

/// For each fragment and then each input, the values that gcc's program ends with.
fn final_values_by_gcc(fragments: &[&str], inputs: &[Values]) -> Vec<String> {
    let (names, parameters) =
        (NAMES.join(", "), NAMES.map(|name| format!("long {name}")).join(", "));
    let print = format!("printf(\"{}\\n\", {names});", ["%ld"; NAMES.len()].join(" "));
    let (mut source, mut calls) =
        ("#include <stdio.h>\nlong j, k, outer_counter;\n".to_owned(), String::new());
    for (number, fragment) in fragments.iter().enumerate() {
        source += &format!("void f{number}({parameters}) {{\n{fragment}\n{print}\n}}\n");
        for values in inputs {
            calls += &format!("f{number}({});\n", values.map(|value| value.to_string()).join(", "));
        }
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.c"), format!("{source}int main(void) {{\n{calls}}}"))
        .unwrap();
    let flags = ["-Werror=sequence-point", "all.c", "-o", "all"];
    let compiled = run_to_end(Command::new("gcc").args(flags).current_dir(&folder));
    assert_eq!(compiled.status, 0, "{}", compiled.stderr);
    run_to_end(&mut Command::new(folder.path().join("all")))
        .stdout
        .lines()
        .map(str::to_owned)
        .collect()
}

/// The values that a While program ends with, written like those of gcc's. `None` unless it
/// terminates soon.
fn final_values_by_rules(course: &Course, program: &str, values: &Values) -> Option<String> {
    let state: Vec<_> =
        NAMES.iter().zip(values).map(|(name, value)| format!("{name}={value}")).collect();
    let json = derive_json(course, program, &state.join(","), Semantics::Any, 2_000);
    let values: Option<Vec<_>> = NAMES.iter().map(|&name| json["final"][name].as_str()).collect();
    Some(values?.join(" "))
}

/// Each pair is a fragment of C and a While program, which must end alike on every input.
fn assert_agree(course: &Course, pairs: &[(String, String)], inputs: &[Values]) {
    let expected = final_values_by_gcc(
        &pairs.iter().map(|(fragment, _)| fragment.as_str()).collect::<Vec<_>>(),
        inputs,
    );
    assert_eq!(expected.len(), pairs.len() * inputs.len());
    for ((fragment, program), expected) in pairs.iter().zip(expected.chunks(inputs.len())) {
        for (values, expected) in inputs.iter().zip(expected) {
            let actual = final_values_by_rules(course, program, values);
            assert_eq!(actual.as_ref(), Some(expected), "{fragment}\n{program}\nfrom {values:?}");
        }
    }
}

/// The fragment of C and its translation, or `None` if that is refused.
fn translated(fragment: &str, course: &Course) -> Option<(String, String)> {
    Some((fragment.to_owned(), c_to_while(&Source::new("c", fragment), Some(course)).ok()?))
}

/// Draws values from a strategy, with the fixed seed.
fn sample<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded_config(1));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// Expressions of C, many with side effects.
fn expression() -> impl Strategy<Value = String> + Clone {
    let name = || select(&NAMES[..6]);
    let leaf = prop_oneof![
        3 => name().prop_map(str::to_owned),
        1 => (0..4_u8).prop_map(|number| number.to_string()),
        2 => (name(), select(&["++@", "--@", "@++", "@--"][..])).prop_map(|(name, form)| form.replace('@', name)),
    ];
    let operators = &["+", "-", "*", "<", "<=", "==", "!=", "&&", "||", ","][..];
    leaf.prop_recursive(3, 8, 2, move |inner| {
        prop_oneof![
            4 => (inner.clone(), select(operators), inner.clone()).prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            2 => (name(), select(&["=", "+=", "-=", "*="][..]), inner.clone()).prop_map(|(x, operator, a)| format!("({x} {operator} {a})")),
            1 => (select(&["!(@)", "-(@)", "(@ / 2)", "(@ % -3)"][..]), inner.clone()).prop_map(|(form, a)| form.replace('@', &a)),
            1 => [inner.clone(), inner.clone(), inner].prop_map(|[test, a, b]| format!("({test} ? {a} : {b})")),
        ]
    })
}

/// Statements of C. A loop runs at most twice, so that nothing overflows.
fn fragment() -> impl Strategy<Value = String> {
    let forms = &[
        "x = A;",
        "A; y += B;",
        "if (A) z = B; else C;",
        "while (i++ < 2 && A) B;",
        "do B; while (A && ++i < 2);",
        "for (A; i < 2 && B; i++) { C; }",
    ][..];
    (select(forms), [expression(), expression(), expression()])
        .prop_map(|(form, [a, b, c])| form.replace('A', &a).replace('B', &b).replace('C', &c))
}

#[test]
fn the_notes_loops_come_out_as_the_notes_write_them() {
    for (fragment, expected) in [
        ("x = 1; // \\\nx = 2;", "x := 1"),
        (NOTES[0], "z := z + 1; x := a * z"),
        (NOTES[2], "x := x - 1; while x >= 0 do z := z * x; x := x - 1 od"),
        (NOTES[3], "while x > 0 do x := x - 1; z := z * x od; x := x - 1"),
        (NOTES[6], "x := x + 1; if x < y then y := y + 1; x := y fi"),
    ] {
        assert_eq!(
            on_program("translate", fragment, "").stdout,
            format!("// course: cs536\n{expected}\n")
        );
    }
}

#[test]
fn what_is_undefined_or_unsayable_is_refused_with_the_reason() {
    for (fragment, reason) in [
        ("x = x++;", "undefined"),
        ("y = x++ + x;", "undefined"),
        ("b[i] = i++;", "undefined"),
        ("x = 1 / 0;", "undefined"),
        ("while (x) break;", "cannot be translated"),
        ("y = f(x);", "no functions"),
        ("*p = 1;", "no pointers"),
        ("x = y << 1;", "cannot be translated"),
        ("x = 1.5;", "whole number"),
        ("int x = 1; { int x = 2; }", "no local variables"),
        (&format!("x = {}1;", "(".repeat(50_000)), "nested too deeply"),
    ] {
        let output = on_program("translate", fragment, "");
        assert!(
            output.status == 2 && output.stderr.contains(reason),
            "{fragment}: {}",
            output.stderr
        );
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_notes_fragments_agree_with_gcc() {
    for course in ["cs536", "nielson"].map(|name| Course::built_in(name).unwrap()) {
        assert_agree(
            &course,
            &NOTES.map(|fragment| translated(fragment, &course).unwrap()),
            &inputs(72),
        );
    }
}

#[test]
#[ignore = "needs gcc"]
fn random_fragments_agree_with_gcc_or_are_undefined() {
    for course in ["cs536", "nielson"].map(|name| Course::built_in(name).unwrap()) {
        let pairs: Vec<_> = sample(fragment(), 400)
            .iter()
            .filter_map(|fragment| translated(fragment, &course))
            .collect();
        assert!(pairs.len() > 150, "{}", pairs.len());
        assert_agree(&course, &pairs, &inputs(9));
    }
}

#[test]
#[ignore = "needs gcc"]
fn random_programs_agree_with_their_c() {
    let inputs = inputs(5);
    for course in ["cs536", "nielson"].map(|name| Course::built_in(name).unwrap()) {
        let programs = sample(random_statement(&NAMES[..3], &["+", "-", "*", "/", "mod"], 3), 300);
        // C's numbers overflow, so large results and the literals at the ends of `i64` are left out.
        let stays_small = |program: &String| {
            let ends_small = |values| {
                final_values_by_rules(&course, program, values)
                    .is_some_and(|printed| printed.len() < 25)
            };
            !program.contains("922337") && inputs.iter().all(ends_small)
        };
        let programs = programs
            .iter()
            .filter_map(|program| text_in_course(program, course.name()))
            .filter(stays_small);
        let pairs: Vec<_> = programs
            .map(|program| (while_to_c(&Source::new("p", &program), &course).unwrap().0, program))
            .collect();
        assert!(pairs.len() > 40, "{}", pairs.len());
        assert_agree(&course, &pairs, &inputs);
    }
}
