//! What the tests share.

pub mod dialects;
pub mod pdf;
pub mod programs;
pub mod targets;
pub mod tex;
pub mod typist;

use std::path::{Path, PathBuf};
use std::process::Command;

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use whiletree::{Course, Derivation, Format, Options, Semantics, Settings, Source};

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).to_owned()
}

/// Compares a file of the repository with what it should hold. `BLESS=1` rewrites it.
pub fn assert_current(path: &str, expected: impl AsRef<[u8]>) {
    let (file, expected) = (root().join(path), expected.as_ref());
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&file, expected).unwrap();
    }
    let stored = std::fs::read(file).unwrap_or_default();
    let [old, new] = [&stored, expected].map(|own| std::str::from_utf8(own).unwrap_or_default());
    let difference = old.lines().zip(new.lines()).find(|(old, new)| old != new);
    assert!(
        stored == expected,
        "{path} is stale; rerun with BLESS=1. First difference: {difference:#?}"
    );
}

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    /// The standard output as it was written.
    pub bytes: Vec<u8>,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.stdout, self.stderr))
    }
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whiletree"));
    command.current_dir(root()).args(arguments);
    command
}

pub fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
        bytes: output.stdout,
    }
}

/// Runs the binary in the repository's root.
pub fn whiletree(arguments: &[&str]) -> Ran {
    finish(&mut command(arguments))
}

/// `whiletree tree -e PROGRAM`, with options that contain no spaces.
pub fn tree(program: &str, options: &str) -> Ran {
    on_program("tree", program, options)
}

pub fn steps(program: &str, options: &str) -> Ran {
    on_program("steps", program, options)
}

pub fn run(program: &str, options: &str) -> Ran {
    on_program("run", program, options)
}

pub fn on_program(command: &str, program: &str, options: &str) -> Ran {
    whiletree(
        &[command, "-e", program].into_iter().chain(options.split_whitespace()).collect::<Vec<_>>(),
    )
}

/// The rules of a JSON tree, conclusion first.
pub fn rules(json: &Value) -> Vec<&str> {
    let (mut rules, mut pending) = (Vec::new(), vec![&json["root"]]);
    while let Some(index) = pending.pop() {
        let node = &json["nodes"][index.as_u64().unwrap() as usize];
        rules.push(node["rule"].as_str().unwrap_or("?"));
        pending.extend(node["premises"].as_array().unwrap().iter().rev());
    }
    rules
}

/// The files in a folder of the repository that have one of these extensions, by name.
pub fn files(folder: &str, extensions: &[&str]) -> Vec<String> {
    let entries = std::fs::read_dir(root().join(folder)).unwrap();
    let names =
        entries.map(|entry| format!("{folder}/{}", entry.unwrap().file_name().to_string_lossy()));
    let mut names: Vec<_> =
        names.filter(|name| extensions.contains(&name.rsplit('.').next().unwrap())).collect();
    assert!(!names.is_empty(), "nothing in {folder}");
    names.sort();
    names
}

/// Derives through the library, which is quicker for many programs.
pub fn derived(
    course: &Course,
    program: &str,
    state: &str,
    semantics: Semantics,
    max_steps: u64,
) -> Value {
    let mut settings = Settings::default();
    (settings.state, settings.semantics, settings.max_steps) =
        (Some(Source::new("state", state)), semantics, max_steps);
    let (source, mut bytes) = (Source::new("program", program), Vec::new());
    let derivation =
        Derivation::new(course, &source, &settings).unwrap_or_else(|error| panic!("{error}"));
    derivation.write(&Options::new(Format::Json), &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

/// Each course but Nielson's extensions, with the commands that derive in it.
pub const COMMANDS: [(&str, &[&str]); 7] = [
    ("nielson", &["tree", "steps"]),
    ("bims", &["tree", "steps"]),
    ("bims-da", &["tree", "steps"]),
    ("cs536", &["steps"]),
    ("csc447", &["tree"]),
    ("while-prime", &["tree"]),
    ("winskel", &["tree"]),
];

/// Each sample, with the command that it is meant for.
pub fn samples() -> Vec<(&'static str, String)> {
    let command = |sample: &str| if sample.ends_with("-steps.while") { "steps" } else { "tree" };
    files("samples", &["while"]).into_iter().map(|own| (command(&own), own)).collect()
}

/// The arguments for each sample, each course's rules, and some long programs in each course.
pub fn all_topics(programs_in_a_course: usize) -> Vec<Vec<String>> {
    let mut topics: Vec<Vec<String>> =
        samples().into_iter().map(|(command, own)| vec![command.into(), own]).collect();
    topics.extend(Course::built_in_names().map(|own| vec!["rules".into(), own.into()]));
    for (course, commands) in COMMANDS {
        for (program, state) in programs::long_programs_in(course, programs_in_a_course) {
            let arguments = |command| {
                [command, "-e", &program, "--state", &state, "--course", course]
                    .map(String::from)
                    .to_vec()
            };
            topics.extend(commands.iter().copied().map(arguments));
        }
    }
    topics
}

/// Runs one of `all_topics` with options that contain no spaces, and expects no warning.
pub fn on_topic(topic: &[String], options: &str) -> Ran {
    let ran = finish(command(&[]).args(topic).args(options.split_whitespace()));
    assert!(ran.status != 2 && !ran.stderr.contains("does not fit"), "{topic:?}: {}", ran.stderr);
    ran
}

/// Names that each format must keep as text, for a program and for a rule.
pub const AWKWARD_PROGRAM: &str =
    "fac_x := 1; a_b_c := 2; x'_1' := 3; blå := 4; αβ := 5; счёт := 6; x₁₂ := -7; skip";
pub const AWKWARD_RULES: &str = "title <b>$1 & \\end{x} *#_\"`\nextends nielson\ndrop skip\n[a_b\\c{%$#&~^<>|--\"*`')@]\n<skip, s> -> s";

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub const FACTORIAL: &str = "y := 1; while ¬(x = 1) do (y := y * x; x := x - 1)";
