//! Programs that never end, and oversized input, get a short message that names the limit. On Linux
//! they must do so within 1 GiB of address space.

use std::process::Command;

use crate::support::{FACTORIAL, ProcessOutput, run_to_end, whiletree_command};

/// Runs a subcommand on a file with this text, with its memory limited. Its message must be short.
fn run_in_one_gib(subcommand: &str, file_text: &str, options: &str) -> ProcessOutput {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.while"), file_text).unwrap();
    let mut process = whiletree_command(&[]);
    if cfg!(target_os = "linux") {
        process = Command::new("sh");
        process.args([
            "-c",
            "ulimit -v 1048576 && exec \"$0\" \"$@\"",
            env!("CARGO_BIN_EXE_whiletree"),
        ]);
    }
    let output = run_to_end(
        process.args([subcommand, "p.while"]).args(options.split_whitespace()).current_dir(&folder),
    );
    assert!(output.stderr.len() < 1500, "{}", &output.stderr[..1500]);
    output
}

#[test]
fn each_runaway_names_its_limit() {
    let doubling = |doubled| format!("l := [1]; for i from 100 do l := {doubled} end");
    for (program, options, limit) in [
        (FACTORIAL, "--state x=-1", "256 MiB"),
        ("x := 2; while true do x := x * x", "", "1,000,000 digits"),
        ("x := 0; while true do x := x + 1", "", "`--max-steps`"),
        ("while true do x := x * x + y", "--state σ", "too many parts"),
        (&doubling("l ++ l"), "--course while-prime", "too many parts"),
        (&doubling("[l, l]"), "--course while-prime", "too many parts"),
        (
            "begin proc p is (x := x + 1; call p); call p end",
            "--course nielson-dynamic --state x=0",
            "`--max-steps`",
        ),
    ] {
        let output = run_in_one_gib("tree", program, options);
        assert!(
            output.status == 3 && output.stderr.contains(limit),
            "{program}: {}",
            output.stderr
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_step_limit_beyond_the_memory_gets_a_message() {
    for (subcommand, course) in [("tree", "nielson"), ("tree", "winskel"), ("steps", "nielson")] {
        let options = format!("--course {course} --max-steps 100000000");
        let output = run_in_one_gib(subcommand, "x := 0; while true do x := x + 1", &options);
        assert!(
            output.status == 3 && output.stderr.contains("no memory for more"),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn a_long_cycle_is_found_whatever_the_step_limit() {
    let program = "x := 0; while true do x := (x + 1) mod 5000";
    assert_eq!(
        run_in_one_gib("run", program, "--course winskel --max-steps 100000000").stdout,
        "loops\n"
    );
}

#[test]
fn a_runaway_beside_a_choice_stays_within_memory() {
    let output = run_in_one_gib(
        "run",
        "x := 0; (while true do x := x + 1) or x := 1",
        "--course nielson-or",
    );
    assert_eq!((output.status, output.stdout.as_str()), (0, "[x ↦ 1]\nlimit\n"));
}

#[test]
fn fifty_thousand_statements_are_within_the_limits() {
    for statement in ["x := x + 1;\n", "x = x + 1\n"] {
        let output = run_in_one_gib("run", &statement.repeat(50_000), "--state x=0");
        assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("[x ↦ 50000]\n", ""));
    }
}

#[test]
fn long_unclosed_nests_get_their_message() {
    for opening in
        ["(", "while (x < 1) {\n", "if x < 1 then ", "begin ", "repeat ", "/*", "x := -("]
    {
        let output = run_in_one_gib("run", &opening.repeat(50_000).replace("/*/*", "/* /* "), "");
        assert!(
            output.status == 2 && output.stderr.starts_with("error: "),
            "{opening}: {}",
            output.stderr
        );
    }
}

#[test]
fn contrived_answers_get_a_verdict_or_name_their_limit() {
    let (right, wrong) = ("<x := 1, []> -> [x -> 1]", "<x := 1, []> -> [x -> 2]");
    let mistakes = format!("${wrong}${}", " word".repeat(200)).repeat(1_000);
    let many_premises = format!("{right}\n{}", format!("  {right}\n").repeat(1_001));
    for (answer, status, message) in [
        (mistakes, 1, "p.while:1:1024992\n"),
        (format!("{right}\n").repeat(30_000), 0, "correct, 30000 of 30000"),
        (format!("{wrong}\n").repeat(30_000), 2, "too many derivations"),
        (format!("{right}\n{}", "f(x) = 1\n".repeat(20_000)), 0, "correct"),
        (format!("{right} by{}", " (skip, s)".repeat(20_000)), 2, "takes too long to read"),
        (format!("<x := {}1, []> -> []", "1+".repeat(600_000)), 2, "over 1,000,000 words"),
        (many_premises, 2, "over 1,000 premises"),
    ] {
        let output = run_in_one_gib("check", &answer, "");
        assert!(
            output.status == status && output.stdout.contains(message),
            "{message}: {}",
            output.stderr
        );
    }
}

/// Each state is defined by the one before it, and each step is a derivation of its own.
#[test]
fn the_trees_of_a_long_sequence_can_be_checked() {
    let program = "x := 2000; while 0 < x do x := x - 1";
    let answer = run_in_one_gib("steps", program, "-f json").stdout;
    assert_eq!(run_in_one_gib("check", &answer, "").status, 0);
    let wrong = answer.replacen("↦ 1000]", "↦ 999]", 1);
    assert_eq!(run_in_one_gib("check", &wrong, "").status, 1);
}

#[test]
fn a_line_that_is_cut_in_a_message_says_so() {
    let output = run_in_one_gib("run", &format!("y := 1 / ({}0)", "0 + ".repeat(800)), "");
    assert!(output.status == 1 && output.stderr.contains("…\n"), "{}", output.stderr);
}

#[test]
fn an_oversized_program_names_its_limit() {
    assert!(
        run_in_one_gib("run", &"x=1;".repeat(200_000), "")
            .stderr
            .contains("600,000 words and symbols")
    );
    assert!(run_in_one_gib("run", &" ".repeat(5 << 20), "").stderr.contains("4 MiB"));
}
