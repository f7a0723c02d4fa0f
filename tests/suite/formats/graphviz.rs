//! The DOT format, as Graphviz lays it out.

use std::process::Command;

use serde_json::Value;

use crate::support::{
    FACTORIAL, files_in, repository_root, run_to_end, steps, tree, tree_with_rules,
};

/// Graphviz's layout as JSON, with the nodes under `objects`. It must give no warning.
fn laid_out(dot: &str) -> Value {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, dot).unwrap();
    let output = run_to_end(Command::new("dot").arg("-Tjson").arg(file.path()));
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    output.json()
}

/// The lines of text in the label of a node or a graph.
fn drawn_text(object: &Value) -> Vec<&str> {
    object["_ldraw_"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|operation| operation["text"].as_str())
        .collect()
}

#[test]
#[ignore = "needs dot"]
fn the_samples_render_with_the_root_at_the_bottom_and_premises_in_order() {
    for path in files_in("out", &["dot"]).into_iter().filter(|path| !path.ends_with("-steps.dot")) {
        let graph = laid_out(&std::fs::read_to_string(repository_root().join(&path)).unwrap());
        let position = |index: &Value| -> (f64, f64) {
            let (x, y) = graph["objects"][index.as_u64().unwrap() as usize]["pos"]
                .as_str()
                .unwrap()
                .split_once(',')
                .unwrap();
            (x.parse().unwrap(), y.parse().unwrap())
        };
        let edges = graph["edges"].as_array().cloned().unwrap_or_default();
        assert_eq!(edges.len() + 1, graph["objects"].as_array().unwrap().len(), "{path}");
        assert!(
            edges.iter().all(|edge| position(&edge["tail"]).1 < position(&edge["head"]).1),
            "{path}"
        );
        for pair in edges.windows(2).filter(|pair| pair[0]["tail"] == pair[1]["tail"]) {
            assert!(position(&pair[0]["head"]).0 < position(&pair[1]["head"]).0, "{path}");
        }
    }
}

#[test]
#[ignore = "needs dot"]
fn users_text_stays_text() {
    let rule_file = "extends nielson\n[a\"b\\N&lt;]\n<x := 1, s> -> s\ndrop ass";
    let graph = laid_out(&tree_with_rules(rule_file, "blå_x' := 1", "-f dot").stdout);
    assert_eq!(drawn_text(&graph["objects"][0]), ["[a\"b\\N&lt;]", "⟨blå_x' := 1, []⟩ → []"]);
}

#[test]
#[ignore = "needs dot"]
fn long_labels_and_legends_wrap() {
    let long = format!("x := 1{}", " + 1234567".repeat(3000));
    for dot in [
        tree(&long, "-f dot --names off"),
        tree(&long, "-f dot"),
        tree(FACTORIAL, "--state x=150 -f dot"),
    ] {
        let graph = laid_out(&dot.stdout);
        let lines = [drawn_text(&graph), drawn_text(&graph["objects"][0])].concat();
        assert!(lines.len() > 200 && lines.iter().all(|line| line.chars().count() <= 56));
    }
}

#[test]
#[ignore = "needs dot"]
fn transition_systems_render_and_show_a_cycle() {
    for path in files_in("out", &["dot"]).into_iter().filter(|path| path.ends_with("-steps.dot")) {
        assert!(
            laid_out(&std::fs::read_to_string(repository_root().join(&path)).unwrap())["edges"]
                .is_array(),
            "{path}"
        );
    }
    let graph = laid_out(&steps("while 0 = 0 do skip", "--course bims -f dot").stdout);
    let edges: Vec<_> = graph["edges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edge| [&edge["tail"], &edge["head"]])
        .collect();
    assert_eq!(edges, [[0, 1], [1, 2], [2, 0]].each_ref().map(|edge| edge.each_ref()));
}
