//! The files in out/, and the README's examples, must be what the program writes. `BLESS=1` rewrites
//! those in out/.

use whiletree::Course;

use crate::support::{MAIN_COURSES, assert_current, files_in, repository_root, samples, whiletree};

/// Each format in which every sample is stored, with the extension of its files.
const FORMATS: [(&str, &str); 6] = [
    ("text", "txt"),
    ("outline", "outline"),
    ("latex", "tex"),
    ("dot", "dot"),
    ("json", "json"),
    ("trace", "trace"),
];

#[test]
fn the_rendered_samples_are_current() {
    let mut expected_paths = Vec::new();
    for (command, sample) in samples() {
        for (format, extension) in FORMATS {
            let path =
                sample.replace("samples/", "out/").replace(".while", &format!(".{extension}"));
            let output = whiletree(&[command, &sample, "-f", format]);
            assert!(
                output.status < 2 && !output.stderr.contains("warning"),
                "{path}: {}",
                output.stderr
            );
            assert_current(&path, &output.stdout);
            expected_paths.push(path);
        }
    }
    for course in Course::built_in_names() {
        for (format, extension) in [FORMATS[0], FORMATS[2]] {
            assert_current(
                &format!("out/rules/{course}.{extension}"),
                &whiletree(&["rules", course, "-f", format]).stdout,
            );
        }
    }
    expected_paths.sort();
    assert_eq!(files_in("out", &FORMATS.map(|(_, extension)| extension)), expected_paths);
}

#[test]
fn the_readme_s_pictures_are_current() {
    let readme = std::fs::read_to_string(repository_root().join("README.md")).unwrap();
    let pictures: Vec<_> = readme
        .split("](")
        .filter_map(|link| link.split_once(".png)"))
        .map(|(path, _)| path)
        .collect();
    assert!(
        pictures.len() > MAIN_COURSES.len() && pictures.iter().all(|path| path.starts_with("out/"))
    );
    for (command, sample) in samples() {
        let name = sample.replace("samples/", "out/").replace(".while", "");
        if pictures.contains(&name.as_str()) {
            assert_current(
                &format!("{name}.png"),
                whiletree(&[command, &sample, "-f", "png", "--dpi", "130"]).bytes,
            );
        }
    }
    assert!(pictures.iter().all(|path| repository_root().join(format!("{path}.png")).exists()));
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
    let readme = std::fs::read_to_string(repository_root().join("README.md")).unwrap();
    let command =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let output =
        whiletree(&command.split(" #").next().unwrap().split_whitespace().collect::<Vec<_>>());
    assert!(
        output.stdout.contains("[while-ff]") && readme.contains(&output.stdout),
        "{}",
        output.stdout
    );
}
