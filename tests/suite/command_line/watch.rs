//! `--watch`, which runs a command again whenever one of the files that it read is saved.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::support::{whiletree, whiletree_command};

/// A running `whiletree --watch`, and the lines of its standard error. Dropping this ends it.
struct Watcher {
    child: Child,
    messages: Receiver<String>,
}

impl Watcher {
    fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut child = whiletree_command(arguments)
            .arg("--watch")
            .current_dir(folder)
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (lines, (sender, messages)) =
            (BufReader::new(child.stderr.take().unwrap()).lines(), channel());
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, messages }
    }

    /// Its messages until it next waits for a change. The timeout only keeps a fault from hanging the tests.
    fn next_report(&self) -> String {
        let mut text = String::new();
        while !text.contains("waiting") {
            text += &self
                .messages
                .recv_timeout(Duration::from_secs(60))
                .unwrap_or_else(|_| panic!("silent after: {text}"));
        }
        text
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn each_save_rewrites_the_output_and_an_error_does_not_stop_it() {
    let folder = tempfile::tempdir().unwrap();
    // This saves as editors do: it writes beside the file, and then renames.
    let save = |name: &str, text: &str| {
        std::fs::write(folder.path().join("saving"), text).unwrap();
        std::fs::rename(folder.path().join("saving"), folder.path().join(name)).unwrap();
    };
    let output = || std::fs::read_to_string(folder.path().join("tree.outline")).unwrap();
    save("a.while", "x := 1");
    let watcher = Watcher::start(folder.path(), &["tree", "a.while", "-o", "tree.outline"]);
    assert!(
        watcher.next_report().contains("wrote `tree.outline`") && output().contains("[x -> 1]")
    );

    save("a.while", "x := 2");
    assert!(watcher.next_report().starts_with("[2] wrote") && output().contains("[x -> 2]"));
    save("a.while", "x := ");
    assert!(watcher.next_report().contains("a.while:1") && output().contains("[x -> 2]"));

    save("a.while", "// course: mine.rules\nskip");
    assert!(watcher.next_report().contains("cannot read"));
    save("mine.rules", "extends base");
    assert!(watcher.next_report().contains("nothing written"));
    save("base.rules", "extends nielson");
    assert!(watcher.next_report().contains("wrote") && output().contains("by skip"));
    save("base.rules", "extends nielson\ndrop skip\n[nothing]\n<skip, s> -> s");
    assert!(watcher.next_report().contains("wrote") && output().contains("by nothing"));
}

#[test]
fn slides_rules_and_templates_are_watched_too() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    save("mine.rules", "extends nielson");
    save("end.tex", "% one");
    let command_lines = [&["slides", "-e", "skip", "--course"][..], &["rules"]];
    let watchers = command_lines.map(|arguments| {
        let options =
            ["mine.rules", "--templates", ".", "-o", &format!("{}-out.tex", arguments[0])]
                .map(String::from);
        Watcher::start(
            folder.path(),
            &[arguments, &options.each_ref().map(String::as_str)].concat(),
        )
    });
    watchers.iter().for_each(|watcher| assert!(watcher.next_report().contains("wrote")));
    save("end.tex", "% two");
    watchers.iter().for_each(|watcher| assert!(watcher.next_report().contains("wrote")));
    for name in ["slides-out.tex", "rules-out.tex"] {
        assert!(std::fs::read_to_string(folder.path().join(name)).unwrap().ends_with("% two"));
    }
}

#[test]
fn there_must_be_a_file_to_watch() {
    for arguments in
        [&["tree", "-", "--watch"][..], &["run", "-e", "skip", "--watch"], &["rules", "--watch"]]
    {
        let output = whiletree(arguments);
        assert!(output.status == 2 && output.stderr.contains("file"), "{}", output.stderr);
    }
}
