//! `whiletree translate`, against gcc.

use std::process::Command;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use whiletree::commands::{c_to_while, while_to_c};
use whiletree::{Course, Semantics, Source};

use crate::support::dialects::in_course;
use crate::support::programs::statement;
use crate::support::{derived, finish, on_program, seeded};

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

type Values = [i64; NAMES.len()];

fn inputs(count: i64) -> Vec<Values> {
    (0..count)
        .map(|own| [own % 9 - 3, own / 2 % 5 - 2, own % 7 - 3, own / 9 % 8 - 2, own % 4 - 1, 0, 0])
        .collect()
}

/// For each fragment and then each input, the values that gcc's program ends with.
fn by_gcc(fragments: &[&str], inputs: &[Values]) -> Vec<String> {
    let (names, parameters) = (NAMES.join(", "), NAMES.map(|own| format!("long {own}")).join(", "));
    let print = format!("printf(\"{}\\n\", {names});", ["%ld"; NAMES.len()].join(" "));
    let (mut source, mut calls) =
        ("#include <stdio.h>\nlong j, k, outer_counter;\n".to_owned(), String::new());
    for (number, fragment) in fragments.iter().enumerate() {
        source += &format!("void f{number}({parameters}) {{\n{fragment}\n{print}\n}}\n");
        for values in inputs {
            calls += &format!("f{number}({});\n", values.map(|own| own.to_string()).join(", "));
        }
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("all.c"), format!("{source}int main(void) {{\n{calls}}}"))
        .unwrap();
    let flags = ["-Werror=sequence-point", "all.c", "-o", "all"];
    let compiled = finish(Command::new("gcc").args(flags).current_dir(&folder));
    assert_eq!(compiled.status, 0, "{}", compiled.stderr);
    finish(&mut Command::new(folder.path().join("all"))).stdout.lines().map(str::to_owned).collect()
}

/// `None` unless it terminates soon.
fn by_rules(course: &Course, program: &str, values: &Values) -> Option<String> {
    let state: Vec<_> =
        NAMES.iter().zip(values).map(|(name, own)| format!("{name}={own}")).collect();
    let json = derived(course, program, &state.join(","), Semantics::Any, 2_000);
    let values: Option<Vec<_>> = NAMES.iter().map(|&own| json["final"][own].as_str()).collect();
    Some(values?.join(" "))
}

/// Each pair is a fragment of C and a While program.
fn assert_agree(course: &Course, pairs: &[(String, String)], inputs: &[Values]) {
    let expected = by_gcc(&pairs.iter().map(|(own, _)| own.as_str()).collect::<Vec<_>>(), inputs);
    assert_eq!(expected.len(), pairs.len() * inputs.len());
    for ((fragment, program), expected) in pairs.iter().zip(expected.chunks(inputs.len())) {
        for (values, expected) in inputs.iter().zip(expected) {
            let found = by_rules(course, program, values);
            assert_eq!(found.as_ref(), Some(expected), "{fragment}\n{program}\nfrom {values:?}");
        }
    }
}

fn translated(fragment: &str, course: &Course) -> Option<(String, String)> {
    Some((fragment.to_owned(), c_to_while(&Source::new("c", fragment), Some(course)).ok()?))
}

fn some<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(1));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn expression() -> impl Strategy<Value = String> + Clone {
    let name = || select(&NAMES[..6]);
    let leaf = prop_oneof![
        3 => name().prop_map(str::to_owned),
        1 => (0..4_u8).prop_map(|own| own.to_string()),
        2 => (name(), select(&["++@", "--@", "@++", "@--"][..])).prop_map(|(own, form)| form.replace('@', own)),
    ];
    let operators = &["+", "-", "*", "<", "<=", "==", "!=", "&&", "||", ","][..];
    leaf.prop_recursive(3, 8, 2, move |inner| {
        prop_oneof![
            4 => (inner.clone(), select(operators), inner.clone()).prop_map(|(a, own, b)| format!("({a} {own} {b})")),
            2 => (name(), select(&["=", "+=", "-=", "*="][..]), inner.clone()).prop_map(|(x, own, a)| format!("({x} {own} {a})")),
            1 => (select(&["!(@)", "-(@)", "(@ / 2)", "(@ % -3)"][..]), inner.clone()).prop_map(|(form, a)| form.replace('@', &a)),
            1 => [inner.clone(), inner.clone(), inner].prop_map(|[test, a, b]| format!("({test} ? {a} : {b})")),
        ]
    })
}

/// A loop runs at most twice, so that nothing overflows.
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
        let ran = on_program("translate", fragment, "");
        assert!(ran.status == 2 && ran.stderr.contains(reason), "{fragment}: {}", ran.stderr);
    }
}

#[test]
#[ignore = "needs gcc"]
fn the_notes_fragments_agree_with_gcc() {
    for course in ["cs536", "nielson"].map(|own| Course::built_in(own).unwrap()) {
        assert_agree(&course, &NOTES.map(|own| translated(own, &course).unwrap()), &inputs(72));
    }
}

#[test]
#[ignore = "needs gcc"]
fn random_fragments_agree_with_gcc_or_are_undefined() {
    for course in ["cs536", "nielson"].map(|own| Course::built_in(own).unwrap()) {
        let pairs: Vec<_> =
            some(fragment(), 400).iter().filter_map(|own| translated(own, &course)).collect();
        assert!(pairs.len() > 150, "{}", pairs.len());
        assert_agree(&course, &pairs, &inputs(9));
    }
}

#[test]
#[ignore = "needs gcc"]
fn random_programs_agree_with_their_c() {
    let inputs = inputs(5);
    for course in ["cs536", "nielson"].map(|own| Course::built_in(own).unwrap()) {
        let programs = some(statement(&NAMES[..3], &["+", "-", "*", "/", "mod"], 3), 300);
        let is_tame = |own: &String| {
            let ends_small =
                |values| by_rules(&course, own, values).is_some_and(|all| all.len() < 25);
            !own.contains("922337") && inputs.iter().all(ends_small)
        };
        let programs =
            programs.iter().filter_map(|own| in_course(own, course.name())).filter(is_tame);
        let pairs: Vec<_> = programs
            .map(|own| (while_to_c(&Source::new("p", &own), &course).unwrap().0, own))
            .collect();
        assert!(pairs.len() > 40, "{}", pairs.len());
        assert_agree(&course, &pairs, &inputs);
    }
}
