//! Inputs that many tests use: the samples, the main courses, and some particular programs.

use whiletree::Course;

use super::programs::long_programs_in;
use super::{ProcessOutput, files_in, run_to_end, whiletree_command};

pub const FACTORIAL: &str = "y := 1; while ¬(x = 1) do (y := y * x; x := x - 1)";

/// A program whose names each format must keep as text, and not take for markup.
pub const AWKWARD_PROGRAM: &str =
    "fac_x := 1; a_b_c := 2; x'_1' := 3; blå := 4; αβ := 5; счёт := 6; x₁₂ := -7; skip";
/// A rule file whose title and rule name each format must keep as text.
pub const AWKWARD_RULES: &str = "title <b>$1 & \\end{x} *#_\"`\nextends nielson\ndrop skip\n[a_b\\c{%$#&~^<>|--\"*`')@]\n<skip, s> -> s";

/// Each built-in course but Nielson's extensions, with the subcommands that derive in it: `tree` if
/// it has big steps, and `steps` if it has small ones.
pub const MAIN_COURSES: [(&str, &[&str]); 7] = [
    ("nielson", &["tree", "steps"]),
    ("bims", &["tree", "steps"]),
    ("bims-da", &["tree", "steps"]),
    ("cs536", &["steps"]),
    ("csc447", &["tree"]),
    ("while-prime", &["tree"]),
    ("winskel", &["tree"]),
];

/// The subcommand and the path of each program in samples/.
pub fn samples() -> Vec<(&'static str, String)> {
    let subcommand_for =
        |sample: &str| if sample.ends_with("-steps.while") { "steps" } else { "tree" };
    files_in("samples", &["while"]).into_iter().map(|path| (subcommand_for(&path), path)).collect()
}

/// A wide range of things to draw, each as a list of arguments: every sample, every course's table
/// of rules, and this many long random programs in each main course.
pub fn all_examples(programs_per_course: usize) -> Vec<Vec<String>> {
    let mut examples: Vec<Vec<String>> =
        samples().into_iter().map(|(subcommand, path)| vec![subcommand.into(), path]).collect();
    examples.extend(Course::built_in_names().map(|name| vec!["rules".into(), name.into()]));
    for (course, subcommands) in MAIN_COURSES {
        for (program, state) in long_programs_in(course, programs_per_course) {
            let arguments = |subcommand| {
                [subcommand, "-e", &program, "--state", &state, "--course", course]
                    .map(String::from)
                    .to_vec()
            };
            examples.extend(subcommands.iter().copied().map(arguments));
        }
    }
    examples
}

/// Runs one of [`all_examples`] with more options. It must be accepted, and must fit its width.
pub fn run_example(example: &[String], options: &str) -> ProcessOutput {
    let output = run_to_end(whiletree_command(&[]).args(example).args(options.split_whitespace()));
    assert!(
        output.status != 2 && !output.stderr.contains("does not fit"),
        "{example:?}: {}",
        output.stderr
    );
    output
}
