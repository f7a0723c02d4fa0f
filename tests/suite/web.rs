//! The HTML and the Markdown in a browser, through the scripts in tests/web/.

use std::process::Command;

use serde_json::Value;

use crate::rule_files::under;
use crate::support::{
    AWKWARD_PROGRAM, AWKWARD_RULES, FACTORIAL, Ran, all_topics, command, finish, on_topic, root,
    steps, tree,
};

fn node(script: &str) -> Command {
    let mut node = Command::new("node");
    node.arg(format!("tests/web/{script}"))
        .current_dir(root())
        .env("WHILETREE", env!("CARGO_BIN_EXE_whiletree"));
    node
}

#[test]
fn a_page_names_no_other_file() {
    for topic in all_topics(0) {
        let page = on_topic(&topic, "-f html").stdout;
        let targets = ["href=\"", "src=\"", "url("].iter().flat_map(|own| page.split(own).skip(1));
        assert!(
            targets.clone().count() > 2
                && targets.into_iter().all(|own| own.starts_with("data:") || own.starts_with('#'))
        );
        assert!(!page.contains("http:") && !page.contains("https:"));
    }
}

#[test]
fn our_markdown_checks_as_correct() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("answer.md");
    for topic in all_topics(3).into_iter().filter(|own| own[1] == "-e") {
        for package in ["bussproofs", "mathpartir"] {
            let ran = on_topic(&topic, &format!("-f markdown --package {package}"));
            std::fs::write(&file, ran.stdout).unwrap();
            let checked = finish(command(&["check"]).arg(&file).args(&topic[1..]));
            assert_eq!(
                checked.status, ran.status,
                "{topic:?} {package}: {}{}",
                checked.stdout, checked.stderr
            );
        }
    }
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/web"]
fn the_html_works_in_chromium() {
    let ran = finish(&mut node("page.test.js"));
    assert!(
        ran.status == 0 && ran.stdout.contains("fail 0") && !ran.stdout.contains("pass 0"),
        "{}{}",
        ran.stdout,
        ran.stderr
    );
}

/// What MathJax makes of each document, without and with its extension for text.
fn rendered(documents: &[Ran]) -> Vec<Value> {
    let (folder, mut script) = (tempfile::tempdir().unwrap(), node("mathjax.js"));
    for (index, document) in documents.iter().enumerate() {
        let file = folder.path().join(format!("{index}.md"));
        std::fs::write(&file, &document.stdout).unwrap();
        script.arg(file);
    }
    let results = finish(&mut script).json().as_array().unwrap().clone();
    assert_eq!(results.len(), 2 * documents.len());
    for (result, document) in results.iter().zip(documents.iter().flat_map(|own| [own, own])) {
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
        all_topics(0).iter().map(|own| on_topic(own, "-f markdown")).collect();
    documents.extend([
        steps(FACTORIAL, "--state x=30 -f markdown"),
        tree(FACTORIAL, "--state x=9 --elide --states values --package mathpartir -f markdown"),
        tree(FACTORIAL, "--state x=12 --width 4000pt --unset symbolic -f markdown"),
    ]);
    rendered(&documents);
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/web"]
fn names_stay_text_in_markdown() {
    let file = tempfile::NamedTempFile::with_suffix(".rules").unwrap();
    std::fs::write(&file, AWKWARD_RULES).unwrap();
    let table = finish(command(&["rules", "-f", "markdown"]).arg(file.path()));
    let results = rendered(&[table, under(AWKWARD_RULES, AWKWARD_PROGRAM, "-f markdown")]);
    assert!(
        results[0]["text"].as_str().unwrap().contains("<b>$1 & \\end{x} *#_\"`"),
        "{}",
        results[0]["text"]
    );
    assert!(results.iter().all(|own| !own["tags"].to_string().contains("\"b\"")));
    assert!(
        results[2]["text"].as_str().unwrap().contains("\\c{%$#&~^<>|"),
        "{}",
        results[2]["text"]
    );
}
