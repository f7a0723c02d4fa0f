//! out/ and the README show what the program writes today.

use crate::support::{assert_current, files, root, whiletree};

const EXTENSIONS: [(&str, &str); 5] =
    [("text", "txt"), ("outline", "outline"), ("latex", "tex"), ("dot", "dot"), ("json", "json")];

#[test]
fn the_rendered_samples_are_current() {
    let mut expected = Vec::new();
    for sample in files("samples", &["while"]) {
        for (format, extension) in EXTENSIONS {
            let path =
                sample.replace("samples/", "out/").replace(".while", &format!(".{extension}"));
            assert_current(&path, &whiletree(&["tree", &sample, "-f", format]).stdout);
            expected.push(path);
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
