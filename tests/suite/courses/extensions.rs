//! The courses that extend Nielson's with `abort`, blocks and procedures, and constructs that a
//! lecturer adds in a rule file.

use serde_json::{Value, json};

use crate::support::{applied_rules, on_program, repository_root, run, tree, whiletree};

/// The three courses with procedures, which differ in their rules of scope.
const SCOPE_COURSES: [&str; 3] = ["nielson-dynamic", "nielson-mixed", "nielson-static"];

fn final_state(program: &str, course: &str, state: &str) -> Value {
    run(program, &format!("--course {course} --state {state} -f json")).json()["final"].clone()
}

#[test]
fn abort_is_stuck_in_both_semantics() {
    for subcommand in ["tree", "steps"] {
        let json = on_program(subcommand, "x := 1; abort", "--course nielson-abort -f json").json();
        assert_eq!(json["outcome"], "stuck");
    }
}

#[test]
fn the_extensions_keywords_are_names_in_the_plain_course() {
    assert_eq!(run("abort := 1; begin := abort; par := begin", "").status, 0);
}

#[test]
fn a_block_gives_its_variables_their_old_values_back() {
    let program = "begin var x := 5; var t := x + 1; y := t; x := 0 end";
    for course in SCOPE_COURSES.into_iter().chain(["nielson-blocks"]) {
        assert_eq!(final_state(program, course, "x=1"), json!({"x": "1", "y": "6"}), "{course}");
    }
    let json = tree(program, "--course nielson-blocks -f json").json();
    assert_eq!(applied_rules(&json), ["block", "var", "var", "none", "comp", "ass", "ass"]);
}

#[test]
fn the_three_scopes_give_three_results() {
    let program =
        std::fs::read_to_string(repository_root().join("samples/nielson-scope.while")).unwrap();
    for (course, y) in SCOPE_COURSES.into_iter().zip(["6", "10", "5"]) {
        assert_eq!(final_state(&program, course, "y=0"), json!({"y": y}), "{course}");
    }
}

#[test]
fn each_call_of_a_recursive_procedure_has_its_own_variables() {
    let factorial = "begin proc f is begin var z := x; \
        if x = 1 then skip else (x := x - 1; call f; y := z * y) end; y := 1; call f end";
    for course in SCOPE_COURSES {
        assert_eq!(final_state(factorial, course, "x=4"), json!({"x": "1", "y": "24"}), "{course}");
        let endless = run(
            "begin proc p is call p; call p end",
            &format!("--course {course} --max-steps 500"),
        );
        assert!(["loops\n", "limit\n"].contains(&endless.stdout.as_str()), "{course}");
    }
}

#[test]
fn an_undeclared_procedure_is_pointed_at() {
    for course in SCOPE_COURSES {
        let output = run("x := 1; call q", &format!("--course {course}"));
        assert!(
            output.stderr.contains("is not defined") && output.stderr.contains("<program>:1:14")
        );
    }
}

#[test]
fn a_new_construct_works_in_every_command() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let tutorial =
        std::fs::read_to_string(repository_root().join("docs/lecturer/new-construct.md")).unwrap();
    let blocks = tutorial.split("```rules\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    std::fs::write(path("exam.rules"), blocks.collect::<Vec<_>>().join("\n")).unwrap();
    let (program, course) = ("loop 3 times x := x + 2", format!("--course {}", path("exam.rules")));
    let options = format!("{course} --state x=1");

    for subcommand in ["tree", "steps"] {
        let json = on_program(subcommand, program, &format!("{options} -f json")).json();
        assert_eq!(json["final"], json!({"x": "7"}));
        for answer in [path("answer.outline"), path("answer.tex")] {
            on_program(subcommand, program, &format!("{options} -o {answer}"));
            let check = || whiletree(&["check", &answer, "--course", &path("exam.rules")]);
            assert_eq!(check().status, 0, "{subcommand} {answer}: {}", check().stdout);
            let right = std::fs::read_to_string(&answer).unwrap();
            let wrong = right.replace(" 7]", " 8]").replace("{7}", "{8}");
            std::fs::write(&answer, wrong).unwrap();
            assert!(check().stdout.contains("wrong"), "{subcommand} {answer}: {}", check().stdout);
        }
    }
    for semantics in ["", "--steps"] {
        let deck = on_program("slides", program, &format!("{options} {semantics} -f latex"));
        assert!(deck.stdout.contains(r"\wtkw{times}"), "{}", deck.stderr);
    }
    assert!(whiletree(&["rules", &path("exam.rules")]).stdout.contains("[loop-more]"));
    assert!(on_program("syntax", program, &course).stdout.starts_with("loop times\n"));
    assert_eq!(on_program("exercise", program, &options).status, 0);
}

#[test]
fn our_own_derivations_check_as_correct_in_their_course() {
    let folder = tempfile::tempdir().unwrap();
    let scopes = SCOPE_COURSES.map(|course| ("tree", "nielson-scope", course));
    let others = [
        ("tree", "nielson-or", "nielson-or"),
        ("steps", "nielson-or", "nielson-or"),
        ("steps", "nielson-par-steps", "nielson-par"),
        ("tree", "nielson-blocks", "nielson-blocks"),
    ];
    for (subcommand, sample, course) in scopes.into_iter().chain(others) {
        for extension in ["outline", "tex", "md", "json"] {
            let path = folder.path().join(format!("answer.{extension}"));
            let (sample, path) = (format!("samples/{sample}.while"), path.to_str().unwrap());
            whiletree(&[subcommand, &sample, "--course", course, "-o", path]);
            let output = whiletree(&["check", path, "--course", course]);
            assert_eq!(output.status, 0, "{course} {extension}: {}", output.stdout);
        }
    }
    // One scope's tree is no answer for another.
    let path = folder.path().join("dynamic.outline");
    let path = path.to_str().unwrap();
    whiletree(&["tree", "samples/nielson-scope.while", "--course", SCOPE_COURSES[0], "-o", path]);
    assert_ne!(whiletree(&["check", path, "--course", SCOPE_COURSES[1]]).status, 0);
}

#[test]
fn derivations_by_a_lecturer_s_rules_are_judged() {
    let folder = tempfile::tempdir().unwrap();
    for (subcommand, program, course) in [
        ("tree", "try (x := 4; throw; x := 2) catch (y := x + 1; throw)", "exceptions"),
        ("steps", "let x = 2 in y := x ^ 2 + 1", "let"),
    ] {
        let course = format!("tests/cases/rules/{course}.rules");
        for extension in ["outline", "tex", "md", "json"] {
            let path = folder.path().join(format!("answer.{extension}"));
            let path = path.to_str().unwrap();
            on_program(
                subcommand,
                program,
                &format!("--course {course} --states inline -o {path}"),
            );
            let check = || whiletree(&["check", path, "--course", &course]).stdout;
            assert!(check().contains(": correct"), "{course} {extension}: {}", check());
            std::fs::write(path, std::fs::read_to_string(path).unwrap().replace(" 5]", " 6]"))
                .unwrap();
            assert!(check().contains(": wrong"), "{course} {extension}: {}", check());
        }
    }
}

#[test]
fn a_result_that_holds_a_state_is_compared_by_its_form_and_variables() {
    let status = |second_program: &str| {
        let options =
            ["--course", "tests/cases/rules/exceptions.rules", "--ignore", "t", "--tries", "5"];
        whiletree(&[&["equiv", "-e", "t := 1; throw", "-e", second_program], &options[..]].concat())
            .status
    };
    assert_eq!(["t := 2; throw", "t := 1", "u := 1; throw"].map(status), [0, 1, 1]);
}
