//! out/ and the README show what the program writes today.

use whiletree::Course;

use crate::support::{COMMANDS, assert_current, files, root, samples, whiletree};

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
    for (command, sample) in samples() {
        for (format, extension) in EXTENSIONS {
            let path =
                sample.replace("samples/", "out/").replace(".while", &format!(".{extension}"));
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
fn the_readme_s_pictures_are_current() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let pictures: Vec<_> =
        readme.split("](").filter_map(|own| own.split_once(".png)")).map(|(own, _)| own).collect();
    assert!(pictures.len() > COMMANDS.len() && pictures.iter().all(|own| own.starts_with("out/")));
    for (command, sample) in samples() {
        let name = sample.replace("samples/", "out/").replace(".while", "");
        if pictures.contains(&name.as_str()) {
            assert_current(
                &format!("{name}.png"),
                whiletree(&[command, &sample, "-f", "png", "--dpi", "130"]).bytes,
            );
        }
    }
    assert!(pictures.iter().all(|own| root().join(format!("{own}.png")).exists()));
}

#[test]
fn the_factorial_is_current_in_the_other_formats() {
    let factorial = "samples/factorial.while";
    for (format, extension) in
        [("svg", "svg"), ("pdf", "pdf"), ("html", "html"), ("typst", "typ"), ("markdown", "md")]
    {
        assert_current(
            &format!("out/factorial.{extension}"),
            whiletree(&["tree", factorial, "-f", format]).bytes,
        );
    }
    for (name, option) in [("factorial", "--rules"), ("factorial-steps", "--steps")] {
        for (format, extension) in [("latex", "tex"), ("pdf", "pdf")] {
            let deck = whiletree(&["slides", factorial, option, "-f", format]).bytes;
            assert_current(&format!("out/slides/{name}.{extension}"), deck);
        }
    }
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
