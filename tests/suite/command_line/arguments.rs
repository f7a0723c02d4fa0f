//! What every subcommand shares: options, input and output files, pipes, templates and help.

use std::fs;
use std::io::{Read, Write};
use std::process::Stdio;

use crate::support::{FACTORIAL, run_to_end, tree, whiletree, whiletree_command};

#[test]
fn states_are_read_in_every_notation() {
    for state in [
        "x=3,y=-5",
        "[x ↦ 3, y ↦ −5]",
        "{x = 3, y = -5}",
        "[x -> 1][y |-> -5][x → 3]",
        " x = +3  y := -5 ",
    ] {
        assert_eq!(
            whiletree(&["run", "-e", "skip", "--state", state]).stdout,
            "[x ↦ 3, y ↦ -5]\n",
            "{state}"
        );
    }
}

#[test]
fn ascii_and_unicode_give_the_same_tree() {
    let unicode = tree("if ¬(x ≤ 1) ∧ x ≠ 3 ∨ x ≥ 9 then x := x ⋆ 2 − 1 else skip", "--state x=2");
    let ascii =
        tree("if not (x <= 1) and x != 3 or x >= 9 then x := x * 2 - 1 else skip", "--state x=2");
    assert_eq!((unicode.status, unicode.stdout), (0, ascii.stdout));
}

#[test]
fn options_override_the_header() {
    assert_eq!(whiletree(&["run", "samples/factorial.while"]).stdout, "[x ↦ 1, y ↦ 6]\n");
    assert_eq!(
        whiletree(&["run", "samples/factorial.while", "--state", "x=4"]).stdout,
        "[x ↦ 1, y ↦ 24]\n"
    );
    assert_eq!(whiletree(&["run", "-e", "// course: nonesuch\nskip"]).status, 2);
    assert_eq!(
        whiletree(&["run", "-e", "// course: nonesuch\nskip", "--course", "nielson"]).status,
        0
    );
}

#[test]
fn a_program_comes_from_standard_input_in_any_encoding() {
    let text = "// state: blå = 1\r\nbla\u{30A}\u{A0}:= blå + 1\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let with_byte_order_mark = format!("\u{FEFF}{text}");
    let windows_1252 = b"// state: bl\xE5 = 1\rbl\xE5 := bl\xE5 + 1".to_vec();
    for bytes in [
        with_byte_order_mark.clone().into_bytes(),
        utf16(u16::to_le_bytes, &with_byte_order_mark),
        utf16(u16::to_be_bytes, text),
        windows_1252,
    ] {
        let mut child = whiletree_command(&["run", "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, "[blå ↦ 2]\n".as_bytes());
    }
}

#[test]
fn the_extension_picks_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (file, format) in [
        ("a.tex", "latex"),
        ("a.DOT", "dot"),
        ("a.json", "json"),
        ("a.outline", "outline"),
        ("a", "text"),
    ] {
        assert_eq!(
            run_to_end(whiletree_command(&["tree", "-e", "skip", "-o", file]).current_dir(&folder))
                .stdout,
            ""
        );
        assert_eq!(
            fs::read_to_string(folder.path().join(file)).unwrap(),
            tree("skip", &format!("-f {format}")).stdout
        );
    }
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.tex"), "skip").unwrap();
    // This one fails only after most of the document is written.
    fs::write(folder.path().join("end.tex"), "<< nonesuch >>").unwrap();
    let failures: [&[&str]; 5] = [
        &["-e", "x :="],
        &["-e", "skip", "--state", "x"],
        &["-e", "skip", "--width", "1pt"],
        &["-e", "skip", "--templates", "."],
        &["old.tex"],
    ];
    for arguments in failures {
        let output = run_to_end(
            whiletree_command(&["tree", "-o", "old.tex"]).args(arguments).current_dir(&folder),
        );
        assert_eq!(output.status, 2, "{arguments:?}");
        assert_eq!(fs::read_to_string(folder.path().join("old.tex")).unwrap(), "skip");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["text", "outline", "latex", "dot", "json"] {
        let mut command =
            whiletree_command(&["tree", "-e", FACTORIAL, "--state", "x=900", "-f", format]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr.as_slice()),
            (Some(0), &b""[..]),
            "{format}"
        );
    }
}

#[test]
fn unusable_options_have_status_2() {
    for options in [
        "--width 345pt",
        "--width 80 -f latex",
        "--width NaNpt -f latex",
        "--width wide",
        "--depth 0",
        "--max-steps 0",
        "--elide -f json",
        "--course nonesuch",
        "--templates nonesuch -f latex",
        "-o tree.docx",
        "-o no/such/folder.tex",
    ] {
        let output = tree("skip", options);
        assert_eq!((output.status, output.stdout.as_str()), (2, ""), "{options}");
        assert!(output.stderr.starts_with("error: "), "{options}: {}", output.stderr);
    }
}

#[test]
fn any_template_can_be_replaced() {
    for name in whiletree::Options::template_names() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(name), "mine<% if true %> too<% endif %>").unwrap();
        let format = if name.ends_with(".dot") { "dot" } else { "latex" };
        let arguments: &[&str] = match name {
            "size.tex" => &["rules", "nielson", "--width", "300pt"],
            "slides.tex" | "slide.tex" => &["slides", "samples/factorial.while"],
            _ => &["steps", "samples/factorial.while", "--trees"],
        };
        let output = whiletree(
            &[arguments, &["-f", format, "--templates", folder.path().to_str().unwrap()]].concat(),
        );
        assert!(output.stdout.contains("mine too"), "{name}: {}", output.stderr);
    }
}

#[test]
fn every_command_has_examples_completions_and_a_part_of_the_manual() {
    let (help, manual) = (whiletree(&["--help"]).stdout, whiletree(&["man"]).stdout);
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names: Vec<_> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert_eq!(names.len(), 12);
    assert!(manual.contains(".TH whiletree 1") && manual.matches(".TH").count() == 1);
    for name in names {
        let example = format!("Examples:\n  whiletree {name}");
        assert!(whiletree(&[name, "--help"]).stdout.contains(&example), "{name}");
        assert!(manual.contains(&format!("WHILETREE {}", name.to_uppercase())), "{name}");
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(whiletree(&["completions", shell]).stdout.contains("max-steps"), "{shell}");
    }
}
