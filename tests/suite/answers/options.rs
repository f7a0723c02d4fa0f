//! The options of `whiletree check`: the exercise's program, hints, the annotated drawing, included
//! files and whole folders.

use std::fs;

use tempfile::TempDir;

use crate::support::tex::compile;
use crate::support::{ProcessOutput, run_to_end, whiletree_command};

const RIGHT: &str = "<x := 2 * y, [y -> 4]> -> [x -> 8, y -> 4]";
const WRONG: &str = "<x := 2 * y; skip, [y -> 4]> -> [x -> 6, y -> 4]
  <x := 2 * y, [y -> 4]> -> [x -> 6, y -> 4]
  <skip, [x -> 6, y -> 4]> -> [x -> 6, y -> 4]";
const WRONG_STEPS: &str =
    "<x := 2 * y; skip, [y -> 4]>\n=> <skip, [x -> 6, y -> 4]>\n=> [x -> 6, y -> 4]";
const USES_MACRO: &str = r"\[ \frac{}{\conf{skip}{s} \to s} \]";
const MACRO: &str = r"\newcommand\conf[2]{\langle #1, #2\rangle}";

/// A temporary folder with these files, each given by its path and its text.
fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// Runs `whiletree check` in the folder.
fn check(folder: &TempDir, arguments: &str) -> ProcessOutput {
    run_to_end(whiletree_command(&["check"]).args(arguments.split(' ')).current_dir(folder.path()))
}

#[test]
fn a_derivation_of_something_else_is_wrong() {
    let folder = folder_with(&[("a.txt", RIGHT), ("p.while", "// state: y = 4\nx := 2 * y")]);
    assert_eq!(check(&folder, "a.txt --program p.while").status, 0);
    for (options, message) in
        [("-e x:=y+y", "exercise's program"), ("--program p.while --state y=5", "initial state")]
    {
        let output = check(&folder, &format!("a.txt {options}"));
        assert!(output.status == 1 && output.stdout.contains(message), "{}", output.stdout);
    }
}

#[test]
fn one_step_or_one_case_is_only_a_part_of_the_exercise() {
    let folder = folder_with(&[
        ("step.txt", "<x := 1; skip, []> => <skip, [x -> 1]>\n  <x := 1, []> => [x -> 1]"),
        ("step.while", "x := 1; skip"),
        ("case.txt", "σ(x) > 0\n<if x > 0 then skip fi, σ>\n->* <E, σ>"),
        ("case.while", "// course: cs536\n// state: σ\nif x > 0 then skip fi"),
    ]);
    assert_eq!(check(&folder, "step.txt").status, 0);
    assert!(check(&folder, "step.txt --program step.while").stdout.contains("stops before"));
    assert!(check(&folder, "case.txt --program case.while").stdout.contains("only one case"));
}

#[test]
fn a_wrong_label_is_drawn_as_it_was_written() {
    let folder = folder_with(&[("a.txt", "<skip, []> -> []   by ass")]);
    check(&folder, "a.txt --hints --annotate m.txt");
    let drawing = fs::read_to_string(folder.path().join("m.txt")).unwrap();
    assert!(drawing.contains("[ass]") && !drawing.contains("[skip]"), "{drawing}");
}

#[test]
fn a_final_state_is_checked_alone() {
    let folder = folder_with(&[]);
    for course in ["nielson", "cs536", "csc447"] {
        let claim = |state: &str| {
            check(&folder, &format!("-e x:=2*y --state y=4 --course {course} --final {state}"))
        };
        assert_eq!(["x=8,y=4", "x=8"].map(|state| claim(state).status), [0, 1]);
        assert!(claim("x=6,y=4").stdout.contains("ends with x = 8, not 6"));
    }
    assert_eq!(check(&folder, "--final x=1").status, 2);
}

#[test]
fn hints_give_no_value_away() {
    let folder = folder_with(&[("a.txt", WRONG), ("b.txt", WRONG_STEPS)]);
    for arguments in
        ["a.txt", "a.txt -f json", "a.txt b.txt -f csv", "b.txt", "a.txt --annotate m.txt"]
    {
        let output = check(&folder, &format!("{arguments} --hints"));
        assert!(output.status == 1 && !output.stdout.contains('8'), "{}", output.stdout);
    }
    assert!(!fs::read_to_string(folder.path().join("m.txt")).unwrap().contains('8'));
}

#[test]
fn the_answer_is_drawn_with_its_one_mistake_marked() {
    let folder = folder_with(&[("a.txt", WRONG), ("b.txt", WRONG_STEPS)]);
    for answer in ["a.txt", "b.txt"] {
        for extension in ["txt", "outline", "tex", "dot", "json", "trace"] {
            assert_eq!(check(&folder, &format!("{answer} --annotate m.{extension}")).status, 1);
            let drawing = fs::read_to_string(folder.path().join(format!("m.{extension}"))).unwrap();
            assert_eq!(drawing.matches("expected").count(), 1, "{drawing}");
        }
    }
    assert_eq!(check(&folder, "a.txt --annotate a.txt").status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("a.txt")).unwrap(), WRONG);
}

#[test]
fn a_sequence_beside_a_tree_points_forwards() {
    let folder = folder_with(&[("a.txt", &format!("{WRONG}\n\n{WRONG_STEPS}"))]);
    check(&folder, "a.txt --annotate m.dot");
    assert_eq!(
        fs::read_to_string(folder.path().join("m.dot")).unwrap().matches("dir=forward").count(),
        2
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn a_marked_answer_compiles() {
    let folder = folder_with(&[("a.txt", &format!("{WRONG}\n\n{WRONG_STEPS}"))]);
    for package in ["bussproofs", "ebproof", "mathpartir"] {
        check(&folder, &format!("a.txt --annotate m.tex --package {package} --width 345pt"));
        let compiled = compile(&fs::read_to_string(folder.path().join("m.tex")).unwrap());
        assert!(!compiled.log.contains("Overfull"));
    }
}

#[test]
fn only_files_in_the_answers_folder_are_included() {
    let including = |name: &str| format!("\\input{{{name}}}\n{USES_MACRO}");
    let folder = folder_with(&[
        ("outside.tex", MACRO),
        ("a/parts/inside.tex", MACRO),
        ("a/inside.tex", &including("parts/inside")),
        ("a/outside.tex", &including("../outside")),
        ("a/itself.tex", &including("itself")),
        ("a/bare.tex", USES_MACRO),
    ]);
    fs::write(
        folder.path().join("a/absolute.tex"),
        including(folder.path().join("outside").to_str().unwrap()),
    )
    .unwrap();
    assert_eq!(check(&folder, "a/inside.tex").status, 0);
    assert_eq!(check(&folder, "a/bare.tex --macros outside.tex").status, 0);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(
            folder.path().join("outside.tex"),
            folder.path().join("a/link.tex"),
        )
        .unwrap();
        fs::write(folder.path().join("a/linked.tex"), including("link")).unwrap();
        assert!(check(&folder, "a/linked.tex").stdout.contains("cannot be included"));
    }
    for name in ["outside", "absolute", "itself"] {
        let output = check(&folder, &format!("a/{name}.tex"));
        assert!(
            output.status == 2 && output.stdout.contains("cannot be included"),
            "{}",
            output.stdout
        );
    }
}

#[test]
fn a_folder_is_summarised_whatever_is_in_it() {
    let folder = folder_with(&[
        ("all/=cmd.txt", RIGHT),
        ("all/b/answer.tex", &format!("\\input{{macros}}{USES_MACRO}")),
        ("all/b/macros.tex", MACRO),
        ("all/c.txt", WRONG),
        ("all/d.pdf", "%PDF"),
        ("all/e.txt", "\0\0\0"),
    ]);
    let output = run_to_end(
        whiletree_command(&["check", "=cmd.txt", "b", "c.txt", "d.pdf", "-f", "csv"])
            .current_dir(folder.path().join("all")),
    );
    let first_columns: Vec<_> = output
        .stdout
        .lines()
        .map(|line| line.split(',').take(4).collect::<Vec<_>>().join(",").replace('\\', "/"))
        .collect();
    assert_eq!(
        first_columns,
        [
            "file,verdict,valid,steps",
            "'=cmd.txt,correct,1,1",
            "b/answer.tex,correct,1,1",
            "c.txt,wrong,2,3",
            "d.pdf,unreadable,0,0"
        ]
    );
    let output = check(&folder, "all");
    assert!(
        output.status == 2
            && output.stdout.ends_with("2 correct, 0 incomplete, 1 wrong, 2 unreadable\n"),
        "{}",
        output.stdout
    );
    assert_eq!(check(&folder, "all/b all/c.txt").status, 1);
}

#[test]
fn names_that_double_and_loops_behind_dots_meet_limits() {
    let doubling: String =
        (0..60).map(|index| format!("S{} = S{index}; S{index}\n", index + 1)).collect();
    let endless = "<while true do x := x + 1, [x -> 0]> -> [x -> 1]\n  ...\n".repeat(50);
    let folder = folder_with(&[
        ("a.txt", &format!("S0 = skip\n{doubling}<S60, s> -> s")),
        ("b.txt", &endless),
    ]);
    assert!(check(&folder, "a.txt").stdout.contains("too long once its names are written out"));
    assert!(check(&folder, "b.txt").stdout.ends_with("incomplete, 0 of 50 steps valid\n"));
}

#[test]
fn a_very_deep_answer_needs_no_deep_stack() {
    let folder = folder_with(&[]);
    let program = "while 0 < x do x := x - 1";
    for (subcommand, file) in [("tree", "a.json"), ("tree", "a.outline"), ("steps", "b.outline")] {
        run_to_end(
            whiletree_command(&[subcommand, "-e", program, "--state", "x=5000", "-o", file])
                .current_dir(folder.path()),
        );
        assert_eq!(check(&folder, file).status, 0, "{file}");
    }
    for opening in
        ["{", "\\frac{", "(", "\\text{", "s_{", "\\begin{align}", "\\infer{", "[x \\mapsto "]
    {
        fs::write(
            folder.path().join("c.tex"),
            format!("$\\langle skip, s\\rangle \\to {}$", opening.repeat(20_000)),
        )
        .unwrap();
        assert_eq!(check(&folder, "c.tex").status, 2, "{opening}");
    }
}
