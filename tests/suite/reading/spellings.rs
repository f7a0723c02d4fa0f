//! Programs as people type them, in other spellings than a course declares: `if (x < 0) x = -x;`.
//! Each is read as it was meant, or else refused.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;
use whiletree::{Course, Derivation, Format, Options, Settings, Source};

use crate::support::programs::{random_statement, text_in_course, with_spellings};
use crate::support::{MAIN_COURSES, on_program, repository_root, run, seeded_config, whiletree};

/// `x=1,y=2` as the JSON of a final state.
fn state_json(text: &str) -> Value {
    json!(text.split(',').filter_map(|binding| binding.split_once('=')).collect::<BTreeMap<_, _>>())
}

/// How the program is read, which is shown by printing it back. If it is refused, the message.
fn reading(program: &str, options: &str) -> String {
    let output = on_program("syntax", program, &format!("{options} -f json"));
    if output.status == 0 {
        output.json()["program"].as_str().unwrap().to_owned()
    } else {
        output.stderr
    }
}

#[test]
fn each_example_gives_its_result() {
    let table =
        std::fs::read_to_string(repository_root().join("tests/cases/spellings/expected.tsv"))
            .unwrap();
    assert_eq!(table.lines().count(), 16);
    for row in table.lines().skip(1) {
        let [file, initial, result] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        for course in ["nielson", "bims", "winskel", "cs536", "csc447"] {
            let path = format!("tests/cases/spellings/{file}");
            let output =
                whiletree(&["run", &path, "--state", initial, "--course", course, "-f", "json"]);
            // CSC 447 has no `skip`, and so no `if` without `else`.
            let needs_skip = ["c-style", "end-closers", "endwhile", "upper-case"]
                .iter()
                .any(|prefix| file.starts_with(prefix));
            if result == "refused" {
                assert!(
                    output.status == 2 && output.stderr.contains("indentation"),
                    "{course}: {}",
                    output.stderr
                );
            } else if course != "csc447" || !needs_skip {
                assert_eq!(
                    (&output.json()["final"], &*output.stderr),
                    (&state_json(result), ""),
                    "{course} {file}"
                );
            }
        }
    }
}

/// The text as a file. `is_decomposed` stores each accent apart from its letter. Text that
/// Windows-1252 cannot hold stays UTF-8.
fn encoded(text: &str, encoding: &str, line_end: &str, is_decomposed: bool) -> Vec<u8> {
    let text = text.replace('\n', line_end);
    let (windows, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(&text);
    let windows = (!is_lossy).then(|| windows.into_owned());
    let text = if is_decomposed { text.nfd().collect() } else { text };
    match encoding {
        "utf-8 with a mark" => format!("\u{FEFF}{text}").into_bytes(),
        "utf-16le" => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        "windows-1252" => windows.unwrap_or(text.into_bytes()),
        _ => text.into_bytes(),
    }
}

/// The program's derivation from a fixed state as JSON, or the message.
fn json_tree(course: &Course, program: &Source) -> Result<Vec<u8>, String> {
    let mut settings = Settings::default();
    (settings.state, settings.max_steps) = (Some(Source::new("", "x=2,blå=-1,z=3")), 200);
    let (derivation, mut bytes) = (
        Derivation::new(course, program, &settings).map_err(|error| error.to_string())?,
        Vec::new(),
    );
    derivation.write(&Options::new(Format::Json), &mut bytes).unwrap();
    Ok(bytes)
}

#[test]
fn windows_1252_may_be_pasted_into_utf_8() {
    let course = Course::built_in("nielson").unwrap();
    let text = "σ ← 2; if ¬(blå ≤ 0) then skip else blå := σ × blå";
    let expected = json_tree(&course, &Source::new("", text)).unwrap();
    let (utf_8, _) = text.split_once('×').unwrap();
    for pasted in [&b"\xD7 bl\xE5"[..], b"\xD7\xA0bl\xE5", b"* bl\xC3\xA5 // caf\xE9"] {
        let program = Source::from_bytes("", &[utf_8.as_bytes(), pasted].concat());
        assert_eq!(json_tree(&course, &program).unwrap(), expected, "{pasted:?}");
    }
}

#[test]
fn every_mix_of_spellings_and_encodings_gives_the_same_tree() {
    let courses = MAIN_COURSES.map(|(name, _)| Course::built_in(name).unwrap());
    let encodings =
        select(&["utf-8", "utf-8 with a mark", "utf-16le", "utf-16be", "windows-1252"][..]);
    let file_formats = (encodings, select(&["\n", "\r\n", "\r"][..]), any::<bool>());
    let programs = random_statement(&["x", "blå", "z"], &["+", "-", "*", "/", "mod"], 4);
    proptest!(seeded_config(500), |(program in programs, random_bytes in prop::collection::vec(any::<u8>(), 61), (encoding, line_end, is_decomposed) in file_formats)| {
        for course in courses.iter().filter(|course| text_in_course(&program, course.name()).is_some()) {
            let [plain, typed] = [&[][..], &random_bytes].map(|choices| with_spellings(&program, course.name(), choices));
            let expected = json_tree(course, &Source::new("", &plain)).unwrap();
            let actual = json_tree(course, &Source::from_bytes("", &encoded(&typed, encoding, line_end, is_decomposed)));
            prop_assert!(actual.as_ref() == Ok(&expected), "{}\n{}\n{}", course.name(), typed, actual.err().unwrap_or_default());
        }
    });
}

#[test]
fn short_forms_are_read_as_they_are_meant() {
    for (typed, meant) in [
        ("if (x < 0) x = -x; y = 1;", "if x < 0 then x := -x else skip; y := 1"),
        (
            "if (x = 1) y = 1; else if (x == 2) y = 2; else y = 3;",
            "if x = 1 then y := 1 else if x = 2 then y := 2 else y := 3",
        ),
        (
            "if x = 1 then if y = 1 then z := 1 else z := 2",
            "if x = 1 then if y = 1 then z := 1 else z := 2 else skip",
        ),
        ("while (x > 0) { } x <- x<-1", "error"),
        ("while (x<-1) { } y <- 2", "while x < -1 do skip; y := 2"),
        ("begin while x > 0 do x := x - 1; y := 1 end", "while x > 0 do x := x - 1; y := 1"),
        (
            "while x > 0 do if y = 0 then y := 1; x := 0 od",
            "while x > 0 do (if y = 0 then y := 1 else skip; x := 0)",
        ),
        (
            "done = 0; while done = 0 do done = 1; end = 2 done",
            "done := 0; while done = 0 do (done := 1; end := 2)",
        ),
        ("REPEAT x = x + 1; UNTIL x = 3 # done", "repeat x := x + 1 until x = 3"),
        ("while x # 0 # not yet\ndo x := x - 1 # 1", "while x ≠ 0 do x := x - 1"),
        ("Do = 1; IF Do = 1 THEN SKIP", "Do := 1; if Do = 1 then skip else skip"),
        ("x = 1; --x;", "error"),
        ("x = 1; x--;", "error"),
        ("x = 1\n--x\ny = 1", "error"),
        ("x = 1; y = --x;", "error"),
        ("{ x = 5 }\ny := x", "error"),
        ("x := 1; { x := 2 } y := x", "error"),
        ("x = 1\n--[[\ny = 2\n--]]\n--todo", "x := 1"),
        ("x = 1; x += 2", "error"),
        ("while (x > 0); x = 1", "error"),
    ] {
        let actual = reading(typed, "");
        assert!(
            actual == meant || meant == "error" && actual.starts_with(meant),
            "{typed}\n{actual}"
        );
    }
    let options = "--course tests/cases/rules/loop-times.rules";
    assert_eq!(reading("LOOP 2 TIMES x = 1; y = 2 END", options), "loop 2 times (x := 1; y := 2)");
    let blocks = reading(
        "begin var x = 1\n  while x > 0 do x = 0; y = 1 end\nend",
        "--course nielson-blocks",
    );
    assert_eq!(blocks, "begin var x := 1; while x > 0 do (x := 0; y := 1) end");
}

#[test]
fn a_layout_that_contradicts_the_reading_is_refused() {
    for program in [
        "while x > 0 do\n  x := x - 1;\n  y := 1",
        "while x > 0 do\n\tx := x - 1; y := 1",
        "while x > 0 do x := x - 1;\n               y := 1",
        "if x > 0 then skip else\n  x := 1;\n  y := 1",
        "if (x > 0)\n  x = 1\n  y = 1",
        "/* loop */ while x > 0 do\n  y := 1;\n  x := 0",
        "while x > 0 do\n  x := 0\ny := 2\nif y > 0 then\n  y := 3\nod",
        "while x > 0 do\n  if x = 3 then\n    y := 1\n  x := 0\nfi",
        "if x > 0 then\n  y := 1\nelse\n  # later\nz := 1",
        "if (x > 0) if (y > 0) x = 1;\nelse x = 2;",
        "while x > 0 do\n  while y > 0 do\n    y := 0;\n  x := 0",
        "if x > 0 then\n  if y > 0 then x := 1\nelse x := 2",
        "if x > 0 then\n  while y > 0 do\n    if y > 1 then { x := 1 }\n else x := 2",
    ] {
        assert!(reading(program, "").starts_with("error: the indentation"), "{program}");
    }
    let message = reading("while x > 0 do\n  x := x - 1;\n  y := 1", "");
    assert!(
        message.contains("`while x > 0 do (x := x - 1; y := 1)`")
            && message.contains("`(while x > 0 do x := x - 1); y := 1`")
    );
}

#[test]
fn a_closing_word_that_fits_twice_is_refused_unless_the_layout_decides() {
    assert!(
        reading("while x > 0 do if y = 0 then y := 1; x := 0 end", "")
            .contains("could close more than one")
    );
    assert!(
        reading("while x > 0 do\nif y = 0 then\ny := 1;\nx := 0\nend", "")
            .contains("could close more than one")
    );
    let laid_out = reading("while x > 0 do\n  if y = 0 then y := 1;\n  x := 0\nend", "");
    assert_eq!(laid_out, "while x > 0 do (if y = 0 then y := 1 else skip; x := 0)");
    assert!(reading("while x > 0 do x := 0; y := 1", "--course cs536").contains("has no `od`"));
}

#[test]
fn the_option_or_a_header_settles_the_bodies() {
    let program = "while x > 0 do\n  x := x - 1;\n  y := 1";
    let meanings = [
        ("tight", "while x > 0 do x := x - 1; y := 1"),
        ("greedy", "while x > 0 do (x := x - 1; y := 1)"),
    ];
    for (bodies, meant) in meanings {
        assert_eq!(reading(program, &format!("--bodies {bodies}")), meant);
        assert_eq!(reading(&format!("// bodies: {bodies}\n{program}"), ""), meant);
    }
    assert_eq!(
        reading("while x > 0 do x := 0; y := 1", "--bodies greedy --course cs536"),
        "while x > 0 do x := 0; y := 1 od"
    );
}

#[test]
fn two_dashes_are_a_subtraction_only_of_what_is_known() {
    for (program, state, y, reading) in [
        ("y := x -- z", "x=1,z=2", "3", "as a subtraction"),
        ("z = 1\ny = x -- z", "x=1", "1", "as a comment"),
        ("y := x -- copy", "x=1", "1", "as a comment"),
    ] {
        let output = run(program, &format!("--state {state} -f json"));
        assert!(
            output.json()["final"]["y"] == y && output.stderr.contains(&format!("read {reading}")),
            "{}",
            output.stderr
        );
    }
    assert_eq!(run("y := 1--2", "").stdout, "[y ↦ 3]\n");
}

#[test]
fn two_slashes_between_operands_get_a_warning() {
    let warns = |output: crate::support::ProcessOutput| output.stderr.contains("not as a division");
    for program in ["y := x // 2", "y = (x + 1) // x;\nx = 0", "y := 8 // (x - 1)\nskip"] {
        assert!(warns(run(program, "--state x=8")), "{program}");
    }
    for program in ["y := x // copy x", "y := x; // 8", "y := x // x = 8", "// 1\ny := x //"] {
        assert_eq!(run(program, "--state x=8").stderr, "", "{program}");
    }
    assert!(warns(on_program("translate", "y := x // 2", "")));
    assert!(warns(on_program("check", "y := x // 2", "--state x=8 --final x=8,y=8")));
}

#[test]
fn an_equals_sign_that_can_compare_gets_a_warning() {
    assert!(run("x = 1; x", "--course csc447 --state x=5").stderr.contains("this `=` compares"));
    assert_eq!(
        run("x = 1;\nwhile (x < 3) { x = x + 1; }", "--course csc447 -f json").json()["final"]["x"],
        "3"
    );
}

#[test]
fn a_variable_that_the_program_never_mentions_gets_a_warning() {
    for state in ["X=3", "X=1..2"] {
        let output = run("x := 1", &format!("--state {state}"));
        assert!(
            output.status == 0
                && output.stderr.contains("sets `X`")
                && output.stderr.contains("mean `x`?")
        );
    }
    assert_eq!(run("x := 1", "--state x=3").stderr, "");
}
