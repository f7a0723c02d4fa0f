//! `whiletree syntax`, which shows a program's syntax tree, sub-statements and free variables, and
//! substitutes in it.

use serde_json::json;

use crate::support::{on_program, whiletree};

#[test]
fn the_tree_follows_precedence() {
    let text = on_program("syntax", "x + 5 * y", "").stdout;
    assert!(
        text.starts_with("+\n├─ x\n└─ *\n   ├─ 5\n   └─ y\n\nFree variables: {x, y}\n"),
        "{text}"
    );
}

#[test]
fn cs536_s_first_example_has_ten_sub_statements() {
    let program =
        "if n < 0 then y := 1 else x := 0; y := 1; while x < n do x := x + 1; y := y + y od fi";
    let json = on_program("syntax", program, "--course cs536 -f json").json();
    let listed = json["sub_statements"].as_array().unwrap();
    assert_eq!(listed.len(), 10);
    assert!(listed.contains(&json!("x := 0; y := 1")));
}

#[test]
fn a_declared_variable_is_not_free() {
    let json =
        on_program("syntax", "begin var x := y; z := x end", "--course nielson-blocks -f json");
    assert_eq!(json.json()["free_variables"], json!(["y", "z"]));
}

#[test]
fn a_substitution_brackets_what_it_puts_in() {
    let substituted = |program, course, substitution| {
        whiletree(&["syntax", "-e", program, "--course", course, "--substitute", substitution])
    };
    assert_eq!(substituted("x + 5 * y", "nielson", "y ↦ y + 1").stdout, "x + 5 * (y + 1)\n");
    assert_eq!(substituted("x - y < y", "nielson", "y := 1 - z").stdout, "x - (1 - z) < 1 - z\n");
    let block = "begin var x := x; y := x + z end";
    assert_eq!(
        substituted(block, "nielson-blocks", "x ↦ 7").stdout,
        "begin var x := 7; y := x + z end\n"
    );
    // The first would capture x, and the second would assign to a number.
    for substitution in ["z ↦ x", "y ↦ 1"] {
        assert_eq!(substituted(block, "nielson-blocks", substitution).status, 2, "{substitution}");
    }
}

#[test]
fn the_tree_can_be_a_picture() {
    for (format, mark) in
        [("png", "PNG"), ("svg", "<svg"), ("pdf", "%PDF"), ("dot", "graph syntax")]
    {
        let output = on_program("syntax", "y := x + 1", &format!("-f {format}"));
        assert!(output.status == 0 && output.stdout.contains(mark), "{format}: {}", output.stderr);
    }
}

#[test]
fn a_deep_program_is_listed_or_refused_without_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("deep.while");
    std::fs::write(&path, "x := 1; ".repeat(30_000) + "skip").unwrap();
    for format in ["text", "json", "dot", "svg"] {
        let output = whiletree(&["syntax", path.to_str().unwrap(), "-f", format]);
        assert!(
            output.status == 0 || output.status == 2 && output.stderr.starts_with("error"),
            "{format}"
        );
    }
}
