//! out/ and the README show what the program writes today.

use whiletree::Course;

use crate::support::{assert_current, files, root, whiletree};

const EXTENSIONS: [(&str, &str); 6] = [
    ("text", "txt"),
    ("outline", "outline"),
    ("latex", "tex"),
    ("dot", "dot"),
    ("json", "json"),
    ("trace", "trace"),
];

#[test]
fn the_rendered_samples_are_current() {
    let mut expected = Vec::new();
    for sample in files("samples", &["while"]) {
        for (format, extension) in EXTENSIONS {
            let path =
                sample.replace("samples/", "out/").replace(".while", &format!(".{extension}"));
            let command = if sample.ends_with("-steps.while") { "steps" } else { "tree" };
            let ran = whiletree(&[command, &sample, "-f", format]);
            assert!(ran.status < 2 && !ran.stderr.contains("warning"), "{path}: {}", ran.stderr);
            assert_current(&path, &ran.stdout);
            expected.push(path);
        }
    }
    for course in Course::built_in_names() {
        for (format, extension) in [EXTENSIONS[0], EXTENSIONS[2]] {
            assert_current(
                &format!("out/rules/{course}.{extension}"),
                &whiletree(&["rules", course, "-f", format]).stdout,
            );
        }
    }
    expected.sort();
    assert_eq!(files("out", &EXTENSIONS.map(|(_, extension)| extension)), expected);
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let command =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let ran =
        whiletree(&command.split(" #").next().unwrap().split_whitespace().collect::<Vec<_>>());
    assert!(ran.stdout.contains("[while-ff]") && readme.contains(&ran.stdout), "{}", ran.stdout);
}
