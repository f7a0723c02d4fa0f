//! What we write checks as correct, and a mistake planted in it is found where it is.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whiletree::{
    Course, Derivation, Format, Names, Options, Outcome, Package, Semantics, Settings, Source,
    States, StepTrees, Verdict, Width,
};

use super::checked;
use crate::support::dialects::in_course;
use crate::support::programs::{Statement, long_programs_in, statement};
use crate::support::{COMMANDS, files, root, seeded, whiletree};

const NAMES: &[&str] = &["x", "y", "s", "W", "fac_x", "x1", "x'"];
const STATE: &str = "x=1,y=2,s=3,W=4,fac_x=5,x1=6,x'=7";

/// `None` unless the program ends soon, and is small enough for states named by value, or for one piece.
fn written(
    course: &Course,
    command: &str,
    program: &str,
    state: &str,
    options: &Options,
) -> Option<String> {
    let mut settings = Settings::default();
    (settings.state, settings.max_steps) = (Some(Source::new("state", state)), 600);
    settings.semantics = if command == "steps" { Semantics::SmallStep } else { Semantics::BigStep };
    let (source, mut bytes) = (Source::new("program", program), Vec::new());
    let derivation = Derivation::new(course, &source, &settings).unwrap();
    let result = (derivation.outcome() == Outcome::Terminates)
        .then(|| derivation.write(options, &mut bytes))?;
    assert!(result.is_ok() || options.states == States::Values || !options.split, "{result:?}");
    result.ok()?;
    Some(String::from_utf8(bytes).unwrap())
}

fn name_for(options: &Options) -> &'static str {
    match options.format {
        Format::Latex => "answer.tex",
        Format::Json => "answer.json",
        _ => "answer.txt",
    }
}

fn semantics() -> impl Strategy<Value = (&'static str, &'static str)> {
    select(
        COMMANDS
            .iter()
            .flat_map(|&(course, commands)| commands.iter().map(move |&own| (course, own)))
            .collect::<Vec<_>>(),
    )
}

fn options() -> impl Strategy<Value = Options> {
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
            [options.fragment, options.split, options.labels, options.conditions] =
                [switches[0], switches[1], switches[2], switches[3]];
            options.summary = !switches[4] && format != Format::Json;
            options.step_trees = if switches[5] { StepTrees::None } else { StepTrees::All };
            options
        },
    )
}

fn program() -> impl Strategy<Value = Statement> {
    statement(NAMES, &["+", "-", "*"], 1)
}

/// Writes 1000 before the value that a line's judgement ends in, if it ends in one.
fn spoiled(line: &str) -> Option<String> {
    let judgement = line.split(" by ").next()?.split("&\\quad&").next()?.split("  (").next()?;
    let mut end = judgement;
    while let Some(rest) = ["]", "\\}", "}", ">", "$", " ", "\\\\", "\\rangle"]
        .iter()
        .find_map(|own| end.strip_suffix(own))
    {
        end = rest;
    }
    let start = end.trim_end_matches(|own: char| own.is_ascii_digit()).len();
    (start < end.len()).then(|| format!("{}1000{}", &line[..start], &line[start..]))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn what_we_write_is_correct(program in program(), (name, command) in semantics(), options in options()) {
        let (course, lines) = lines_of(&program, name, command, &options)?;
        let text = lines.join("\n");
        let report = checked(&course, name_for(&options), &text);
        prop_assert!(report.verdict == Verdict::Correct && report.steps > 0, "{}\n{}", text, report.told());
    }

    #[test]
    fn a_wrong_value_is_found_at_its_step(
        program in program(), (name, command) in semantics(), place in any::<Index>(), mut options in options(),
    ) {
        prop_assume!(options.format != Format::Json);
        // One judgement a line, with its own values.
        (options.states, options.names, options.split) = (States::Inline, Names::Off, false);
        (options.step_trees, options.conditions) = (StepTrees::None, false);
        options.width = (options.format == Format::Latex).then(|| "5000pt".parse().unwrap());
        let (course, mut lines) = lines_of(&program, name, command, &options)?;
        let is_step = |line: &str| match (command, options.format) {
            ("tree", Format::Latex) => line.contains("wtjudge") && !line.contains("command"),
            (_, Format::Latex) => line.starts_with("  {\\"),
            _ => command == "tree" || line.starts_with(['=', '-']),
        };
        let choices = lines.iter().enumerate().filter(|(_, own)| is_step(own));
        let choices: Vec<_> = choices.filter_map(|(index, own)| Some((index, spoiled(own)?))).collect();
        prop_assume!(!choices.is_empty());
        let (index, line) = place.get(&choices).clone();
        lines[index] = line;
        is_blamed_once(&course, name_for(&options), &lines, index)?;
    }

    #[test]
    fn a_wrong_label_or_premise_is_found_at_its_step(
        program in program(), name in select(&["nielson", "bims", "winskel"][..]), place in any::<Index>(), kind in 0..3,
    ) {
        let mut options = Options::new(Format::Outline);
        options.split = false;
        let (course, mut lines) = lines_of(&program, name, "tree", &options)?;
        let depth = |line: &String| line.len() - line.trim_start().len();
        let is_leaf = |index: usize| lines.get(index + 1).is_none_or(|next| depth(next) <= depth(&lines[index]));
        let conclusion = |index: usize| (0..index).rfind(|&own| depth(&lines[own]) < depth(&lines[index]));
        let is_suitable = |&index: &usize| match kind {
            0 => lines[index].contains(" by ") && !lines[index].ends_with("skip"),
            _ => is_leaf(index) && conclusion(index).is_some_and(|own| lines[own].ends_with("comp") || lines[own].ends_with("seq")),
        };
        let choices: Vec<_> = (0..lines.len()).filter(is_suitable).collect();
        prop_assume!(!choices.is_empty());
        let (index, below) = (*place.get(&choices), conclusion(*place.get(&choices)));
        let blamed = match kind {
            0 => {
                lines[index] = format!("{} by skip", lines[index].rsplit_once(" by ").unwrap().0);
                index
            }
            1 => {
                lines.remove(index);
                below.unwrap()
            }
            _ => {
                lines.insert(index + 1, format!("{}<skip, [q -> 0]> -> [q -> 0]", " ".repeat(depth(&lines[index]))));
                index + 1
            }
        };
        is_blamed_once(&course, "answer.txt", &lines, blamed)?;
    }
}

fn lines_of(
    program: &Statement,
    name: &str,
    command: &str,
    options: &Options,
) -> Result<(Course, Vec<String>), TestCaseError> {
    let course = Course::built_in(name).unwrap();
    let text =
        in_course(program, name).and_then(|own| written(&course, command, &own, STATE, options));
    Ok((
        course,
        text.ok_or(TestCaseError::reject("it does not end"))?.lines().map(str::to_owned).collect(),
    ))
}

fn is_blamed_once(
    course: &Course,
    name: &str,
    lines: &[String],
    index: usize,
) -> Result<(), TestCaseError> {
    let (text, line) = (lines.join("\n"), index + 1);
    let report = checked(course, name, &text);
    let found: Vec<_> = report.problems.iter().map(|own| (own.verdict, own.line)).collect();
    prop_assert!(found == [(Verdict::Wrong, line)], "line {}\n{}\n{}", line, text, report.told());
    Ok(())
}

#[test]
fn long_names_and_broken_lines_are_read_back() {
    for (name, commands) in COMMANDS {
        let course = Course::built_in(name).unwrap();
        for (index, (program, state)) in long_programs_in(name, 6).iter().enumerate() {
            let mut options = Options::new(Format::Latex);
            options.package =
                [Package::Bussproofs, Package::Ebproof, Package::Mathpartir][index % 3];
            options.width = Some("345pt".parse::<Width>().unwrap());
            for text in
                commands.iter().filter_map(|own| written(&course, own, program, state, &options))
            {
                let report = checked(&course, "answer.tex", &text);
                assert_eq!(report.verdict, Verdict::Correct, "{text}\n{name}\n{}", report.told());
            }
        }
    }
}

#[test]
fn the_gallery_is_correct() {
    for path in files("out", &["outline", "tex", "json"]) {
        let stem = path.trim_start_matches("out/").split('.').next().unwrap();
        let sample = std::fs::read_to_string(root().join(format!("samples/{stem}.while"))).unwrap();
        let course =
            sample.lines().find_map(|own| own.strip_prefix("// course: ")).unwrap_or("nielson");
        let ran = whiletree(&["check", &path, "--course", course]);
        let verdict = if stem == "forever" { ": incomplete" } else { ": correct" };
        assert!(ran.stdout.contains(verdict), "{}", ran.stdout);
    }
}
