//! `--watch`

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::support::{command, whiletree};

struct Watching {
    child: Child,
    messages: Receiver<String>,
}

impl Watching {
    fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut child = command(arguments)
            .arg("--watch")
            .current_dir(folder)
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (lines, (sender, messages)) =
            (BufReader::new(child.stderr.take().unwrap()).lines(), channel());
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|own| sender.send(own))
        });
        Self { child, messages }
    }

    /// All that it says until it waits again. The timeout only keeps a fault from hanging the tests.
    fn round(&self) -> String {
        let mut said = String::new();
        while !said.contains("waiting") {
            said += &self
                .messages
                .recv_timeout(Duration::from_secs(60))
                .unwrap_or_else(|_| panic!("silent after: {said}"));
        }
        said
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn each_save_rewrites_the_output_and_an_error_does_not_stop_it() {
    let folder = tempfile::tempdir().unwrap();
    // As editors save: beside the file, and then in its place.
    let save = |name: &str, text: &str| {
        std::fs::write(folder.path().join("saving"), text).unwrap();
        std::fs::rename(folder.path().join("saving"), folder.path().join(name)).unwrap();
    };
    let output = || std::fs::read_to_string(folder.path().join("tree.outline")).unwrap();
    save("a.while", "x := 1");
    let watching = Watching::start(folder.path(), &["tree", "a.while", "-o", "tree.outline"]);
    assert!(watching.round().contains("wrote `tree.outline`") && output().contains("[x -> 1]"));

    save("a.while", "x := 2");
    assert!(watching.round().starts_with("[2] wrote") && output().contains("[x -> 2]"));
    save("a.while", "x := ");
    assert!(watching.round().contains("a.while:1") && output().contains("[x -> 2]"));

    save("a.while", "// course: own.rules\nskip");
    assert!(watching.round().contains("cannot read"));
    save("own.rules", "extends base");
    assert!(watching.round().contains("nothing written"));
    save("base.rules", "extends nielson");
    assert!(watching.round().contains("wrote") && output().contains("by skip"));
    save("base.rules", "extends nielson\ndrop skip\n[nothing]\n<skip, s> -> s");
    assert!(watching.round().contains("wrote") && output().contains("by nothing"));
}

#[test]
fn slides_rules_and_templates_are_watched_too() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    save("own.rules", "extends nielson");
    save("end.tex", "% one");
    let commands = [&["slides", "-e", "skip", "--course"][..], &["rules"]];
    let running = commands.map(|own| {
        let options = ["own.rules", "--templates", ".", "-o", &format!("{}-out.tex", own[0])]
            .map(String::from);
        Watching::start(folder.path(), &[own, &options.each_ref().map(String::as_str)].concat())
    });
    running.iter().for_each(|own| assert!(own.round().contains("wrote")));
    save("end.tex", "% two");
    running.iter().for_each(|own| assert!(own.round().contains("wrote")));
    for name in ["slides-out.tex", "rules-out.tex"] {
        assert!(std::fs::read_to_string(folder.path().join(name)).unwrap().ends_with("% two"));
    }
}

#[test]
fn there_must_be_a_file_to_watch() {
    for arguments in
        [&["tree", "-", "--watch"][..], &["run", "-e", "skip", "--watch"], &["rules", "--watch"]]
    {
        let ran = whiletree(arguments);
        assert!(ran.status == 2 && ran.stderr.contains("file"), "{}", ran.stderr);
    }
}
