//! Every derivation that whiletree writes must check as correct. A mistake that is planted in one must
//! be reported once, on its line.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whiletree::{
    Course, Derivation, Format, Names, Options, Outcome, Package, Semantics, Settings, Source,
    States, StepTrees, Verdict, Width,
};

use super::checking::check_answer;
use crate::support::programs::{Statement, long_programs_in, random_statement, text_in_course};
use crate::support::{MAIN_COURSES, files_in, repository_root, seeded_config, whiletree};

/// Some of these look like the names that whiletree gives to states and loops.
const NAMES: &[&str] = &["x", "y", "s", "W", "fac_x", "x1", "x'"];
const STATE: &str = "x=1,y=2,s=3,W=4,fac_x=5,x1=6,x'=7";

/// The program's derivation as text. `None` if the program does not end soon, or if the derivation is
/// too large for `--states values` or `--no-split`.
fn write_derivation(
    course: &Course,
    subcommand: &str,
    program: &str,
    state: &str,
    options: &Options,
) -> Option<String> {
    let mut settings = Settings::default();
    (settings.state, settings.max_steps) = (Some(Source::new("state", state)), 600);
    settings.semantics =
        if subcommand == "steps" { Semantics::SmallStep } else { Semantics::BigStep };
    let (source, mut bytes) = (Source::new("program", program), Vec::new());
    let derivation = Derivation::new(course, &source, &settings).unwrap();
    let result = (derivation.outcome() == Outcome::Terminates)
        .then(|| derivation.write(options, &mut bytes))?;
    assert!(result.is_ok() || options.states == States::Values || !options.split, "{result:?}");
    result.ok()?;
    Some(String::from_utf8(bytes).unwrap())
}

fn file_name_for(options: &Options) -> &'static str {
    match options.format {
        Format::Latex => "answer.tex",
        Format::Json => "answer.json",
        _ => "answer.txt",
    }
}

/// A main course, and one of the subcommands that derive in it.
fn random_course_and_command() -> impl Strategy<Value = (&'static str, &'static str)> {
    select(
        MAIN_COURSES
            .iter()
            .flat_map(|&(course, subcommands)| {
                subcommands.iter().map(move |&subcommand| (course, subcommand))
            })
            .collect::<Vec<_>>(),
    )
}

fn random_options() -> impl Strategy<Value = Options> {
    let formats =
        select(&[Format::Latex, Format::Latex, Format::Latex, Format::Outline, Format::Json][..]);
    let packages = select(&[Package::Bussproofs, Package::Ebproof, Package::Mathpartir][..]);
    let names = select(&[Names::Auto, Names::On, Names::Off][..]);
    let states = select(&[States::Auto, States::Inline, States::Named, States::Values][..]);
    let switches = prop::array::uniform6(prop::bool::weighted(0.75));
    (formats, packages, names, states, switches).prop_map(
        |(format, package, names, states, switches)| {
            let mut options = Options::new(format);
            (options.package, options.names, options.states) = (package, names, states);
            let [fragment, split, labels, conditions, shows_every_step, hides_step_trees] =
                switches;
            (options.fragment, options.split) = (fragment, split);
            (options.labels, options.conditions) = (labels, conditions);
            options.summary = !shows_every_step && format != Format::Json;
            options.step_trees = if hides_step_trees { StepTrees::None } else { StepTrees::All };
            options
        },
    )
}

fn random_program() -> impl Strategy<Value = Statement> {
    random_statement(NAMES, &["+", "-", "*"], 1)
}

/// Writes 1000 before the value that a line's judgement ends in, if it ends in one.
fn with_wrong_value(line: &str) -> Option<String> {
    let judgement = line.split(" by ").next()?.split("&\\quad&").next()?.split("  (").next()?;
    let mut end = judgement;
    while let Some(rest) = ["]", "\\}", "}", ">", "$", " ", "\\\\", "\\rangle"]
        .iter()
        .find_map(|suffix| end.strip_suffix(suffix))
    {
        end = rest;
    }
    let start = end.trim_end_matches(|character: char| character.is_ascii_digit()).len();
    (start < end.len()).then(|| format!("{}1000{}", &line[..start], &line[start..]))
}

// Two kinds of mistake to plant. The third is an extra premise.
const WRONG_LABEL: i32 = 0;
const MISSING_PREMISE: i32 = 1;

proptest! {
    #![proptest_config(seeded_config(400))]

    #[test]
    fn what_we_write_is_correct(program in random_program(), (name, subcommand) in random_course_and_command(), options in random_options()) {
        let (course, lines) = derivation_lines(&program, name, subcommand, &options)?;
        let text = lines.join("\n");
        let report = check_answer(&course, file_name_for(&options), &text);
        prop_assert!(report.verdict == Verdict::Correct && report.steps > 0, "{}\n{}", text, report.first_messages());
    }

    #[test]
    fn a_wrong_value_is_found_at_its_step(
        program in random_program(), (name, subcommand) in random_course_and_command(), place in any::<Index>(), mut options in random_options(),
    ) {
        prop_assume!(options.format != Format::Json);
        // These options put each judgement on one line, with its values written out.
        (options.states, options.names, options.split) = (States::Inline, Names::Off, false);
        (options.step_trees, options.conditions) = (StepTrees::None, false);
        options.width = (options.format == Format::Latex).then(|| "5000pt".parse().unwrap());
        let (course, mut lines) = derivation_lines(&program, name, subcommand, &options)?;
        let is_step = |line: &str| match (subcommand, options.format) {
            ("tree", Format::Latex) => line.contains("wtjudge") && !line.contains("command"),
            (_, Format::Latex) => line.starts_with("  {\\"),
            _ => subcommand == "tree" || line.starts_with(['=', '-']),
        };
        let choices = lines.iter().enumerate().filter(|(_, line)| is_step(line));
        let choices: Vec<_> = choices.filter_map(|(index, line)| Some((index, with_wrong_value(line)?))).collect();
        prop_assume!(!choices.is_empty());
        let (index, line) = place.get(&choices).clone();
        lines[index] = line;
        assert_blamed_once(&course, file_name_for(&options), &lines, index)?;
    }

    #[test]
    fn a_wrong_label_or_premise_is_found_at_its_step(
        program in random_program(), name in select(&["nielson", "bims", "winskel"][..]), place in any::<Index>(), mistake in 0..3,
    ) {
        let mut options = Options::new(Format::Outline);
        options.split = false;
        let (course, mut lines) = derivation_lines(&program, name, "tree", &options)?;
        let depth = |line: &String| line.len() - line.trim_start().len();
        let is_leaf = |index: usize| lines.get(index + 1).is_none_or(|next| depth(next) <= depth(&lines[index]));
        let conclusion = |index: usize| (0..index).rfind(|&earlier| depth(&lines[earlier]) < depth(&lines[index]));
        let is_suitable = |&index: &usize| match mistake {
            WRONG_LABEL => lines[index].contains(" by ") && !lines[index].ends_with("skip"),
            _ => is_leaf(index) && conclusion(index).is_some_and(|below| lines[below].ends_with("comp") || lines[below].ends_with("seq")),
        };
        let choices: Vec<_> = (0..lines.len()).filter(is_suitable).collect();
        prop_assume!(!choices.is_empty());
        let (index, below) = (*place.get(&choices), conclusion(*place.get(&choices)));
        let blamed = match mistake {
            WRONG_LABEL => {
                lines[index] = format!("{} by skip", lines[index].rsplit_once(" by ").unwrap().0);
                index
            }
            MISSING_PREMISE => {
                lines.remove(index);
                below.unwrap()
            }
            _ => {
                lines.insert(index + 1, format!("{}<skip, [q -> 0]> -> [q -> 0]", " ".repeat(depth(&lines[index]))));
                index + 1
            }
        };
        assert_blamed_once(&course, "answer.txt", &lines, blamed)?;
    }
}

/// The course and the lines of the derivation. The test case is rejected if there is no derivation.
fn derivation_lines(
    program: &Statement,
    name: &str,
    subcommand: &str,
    options: &Options,
) -> Result<(Course, Vec<String>), TestCaseError> {
    let course = Course::built_in(name).unwrap();
    let text = text_in_course(program, name)
        .and_then(|text| write_derivation(&course, subcommand, &text, STATE, options));
    Ok((
        course,
        text.ok_or(TestCaseError::reject("it does not end"))?.lines().map(str::to_owned).collect(),
    ))
}

/// Asserts that the only problem is a wrong step on the line at `index`.
fn assert_blamed_once(
    course: &Course,
    name: &str,
    lines: &[String],
    index: usize,
) -> Result<(), TestCaseError> {
    let (text, line) = (lines.join("\n"), index + 1);
    let report = check_answer(course, name, &text);
    let problems: Vec<_> =
        report.problems.iter().map(|problem| (problem.verdict, problem.line)).collect();
    prop_assert!(
        problems == [(Verdict::Wrong, line)],
        "line {}\n{}\n{}",
        line,
        text,
        report.first_messages()
    );
    Ok(())
}

#[test]
fn long_names_and_broken_lines_are_read_back() {
    for (name, subcommands) in MAIN_COURSES {
        let course = Course::built_in(name).unwrap();
        for (index, (program, state)) in long_programs_in(name, 6).iter().enumerate() {
            let mut options = Options::new(Format::Latex);
            options.package =
                [Package::Bussproofs, Package::Ebproof, Package::Mathpartir][index % 3];
            options.width = Some("345pt".parse::<Width>().unwrap());
            for text in subcommands.iter().filter_map(|subcommand| {
                write_derivation(&course, subcommand, program, state, &options)
            }) {
                let report = check_answer(&course, "answer.tex", &text);
                assert_eq!(
                    report.verdict,
                    Verdict::Correct,
                    "{text}\n{name}\n{}",
                    report.first_messages()
                );
            }
        }
    }
}

#[test]
fn the_gallery_is_correct() {
    for path in files_in("out", &["outline", "tex", "json"]) {
        let stem = path.trim_start_matches("out/").split('.').next().unwrap();
        let sample =
            std::fs::read_to_string(repository_root().join(format!("samples/{stem}.while")))
                .unwrap();
        let course =
            sample.lines().find_map(|line| line.strip_prefix("// course: ")).unwrap_or("nielson");
        let output = whiletree(&["check", &path, "--course", course]);
        let verdict = if stem == "forever" { ": incomplete" } else { ": correct" };
        assert!(output.stdout.contains(verdict), "{}", output.stdout);
    }
}
