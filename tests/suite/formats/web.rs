//! The HTML and Markdown formats. Some tests open them in a browser, through the scripts in tests/web/.

use std::process::Command;

use serde_json::Value;

use crate::support::{
    AWKWARD_PROGRAM, AWKWARD_RULES, FACTORIAL, ProcessOutput, all_examples, repository_root,
    run_example, run_to_end, steps, tree, tree_with_rules, whiletree_command,
};

/// The command that runs one of the scripts with Node.js.
fn node(script: &str) -> Command {
    let mut node = Command::new("node");
    node.arg(format!("tests/web/{script}"))
        .current_dir(repository_root())
        .env("WHILETREE", env!("CARGO_BIN_EXE_whiletree"));
    node
}

#[test]
fn a_page_names_no_other_file() {
    for example in all_examples(0) {
        let page = run_example(&example, "-f html").stdout;
        let targets =
            ["href=\"", "src=\"", "url("].iter().flat_map(|opening| page.split(opening).skip(1));
        assert!(
            targets.clone().count() > 2
                && targets
                    .into_iter()
                    .all(|target| target.starts_with("data:") || target.starts_with('#'))
        );
        assert!(!page.contains("http:") && !page.contains("https:"));
    }
}

#[test]
fn our_markdown_checks_as_correct() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("answer.md");
    for example in all_examples(3).into_iter().filter(|example| example[1] == "-e") {
        for package in ["bussproofs", "mathpartir"] {
            let output = run_example(&example, &format!("-f markdown --package {package}"));
            std::fs::write(&file, output.stdout).unwrap();
            let checked = run_to_end(whiletree_command(&["check"]).arg(&file).args(&example[1..]));
            assert_eq!(
                checked.status, output.status,
                "{example:?} {package}: {}{}",
                checked.stdout, checked.stderr
            );
        }
    }
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/web"]
fn the_html_works_in_chromium() {
    let output = run_to_end(&mut node("page.test.js"));
    assert!(
        output.status == 0 && output.stdout.contains("fail 0") && !output.stdout.contains("pass 0"),
        "{}{}",
        output.stdout,
        output.stderr
    );
}

/// Asserts that MathJax renders every formula. Each document has two results: without MathJax's
/// extension for text, and then with it.
fn render_with_mathjax(documents: &[ProcessOutput]) -> Vec<Value> {
    let (folder, mut script) = (tempfile::tempdir().unwrap(), node("mathjax.js"));
    for (index, document) in documents.iter().enumerate() {
        let file = folder.path().join(format!("{index}.md"));
        std::fs::write(&file, &document.stdout).unwrap();
        script.arg(file);
    }
    let results = run_to_end(&mut script).json().as_array().unwrap().clone();
    assert_eq!(results.len(), 2 * documents.len());
    for (result, document) in
        results.iter().zip(documents.iter().flat_map(|document| [document, document]))
    {
        assert_eq!(result["errors"], Value::Array(Vec::new()), "{}", document.stdout);
        assert!(
            result["formulas"] != 0 && result["rendered"] == result["formulas"],
            "{}",
            document.stdout
        );
    }
    results
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/web"]
fn mathjax_renders_the_markdown_of_every_sample_and_course() {
    let mut documents: Vec<_> =
        all_examples(0).iter().map(|example| run_example(example, "-f markdown")).collect();
    documents.extend([
        steps(FACTORIAL, "--state x=30 -f markdown"),
        tree(FACTORIAL, "--state x=9 --elide --states values --package mathpartir -f markdown"),
        tree(FACTORIAL, "--state x=12 --width 4000pt --unset symbolic -f markdown"),
    ]);
    render_with_mathjax(&documents);
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/web"]
fn names_stay_text_in_markdown() {
    let file = tempfile::NamedTempFile::with_suffix(".rules").unwrap();
    std::fs::write(&file, AWKWARD_RULES).unwrap();
    let table = run_to_end(whiletree_command(&["rules", "-f", "markdown"]).arg(file.path()));
    let results = render_with_mathjax(&[
        table,
        tree_with_rules(AWKWARD_RULES, AWKWARD_PROGRAM, "-f markdown"),
    ]);
    assert!(
        results[0]["text"].as_str().unwrap().contains("<b>$1 & \\end{x} *#_\"`"),
        "{}",
        results[0]["text"]
    );
    assert!(results.iter().all(|result| !result["tags"].to_string().contains("\"b\"")));
    assert!(
        results[2]["text"].as_str().unwrap().contains("\\c{%$#&~^<>|"),
        "{}",
        results[2]["text"]
    );
}
