//! What each fuzz target does with its bytes. The crate in fuzz/ is built from this file.
//!
//! A target passes if it does not panic, so it prints each result and message only to discard it.

use std::sync::LazyLock;

use whiletree::{
    CheckSettings, Checker, Course, Derivation, Format, Options, Semantics, Settings, Source,
};

static COURSES: LazyLock<Vec<Course>> =
    LazyLock::new(|| Course::built_in_names().flat_map(Course::built_in).collect());

/// The course that the text names. Otherwise its length decides: three lengths in four get the
/// default course, and the rest get each course in turn.
fn course_for(bytes: &[u8]) -> &'static Course {
    let text = String::from_utf8_lossy(bytes);
    let named =
        COURSES.iter().find(|course| text.contains(&format!("course: {}\n", course.name())));
    named.unwrap_or(&COURSES[bytes.len() % 4 / 3 * (bytes.len() / 4 % COURSES.len())])
}

/// Derives a few steps of the program in each semantics, and writes the result.
fn derive(course: &Course, program: &Source) {
    for semantics in [Semantics::Any, Semantics::SmallStep] {
        let mut settings = Settings::default();
        (settings.semantics, settings.max_steps) = (semantics, 20);
        match Derivation::new(course, program, &settings) {
            Ok(derivation) => {
                derivation
                    .explanations()
                    .iter()
                    .for_each(|explanation| drop(explanation.to_string()));
                _ = derivation.write(&Options::new(Format::Text), &mut Vec::new());
            }
            Err(error) => return drop(error.to_string()),
        }
    }
}

/// Reads the bytes as a program.
pub fn program(bytes: &[u8]) {
    derive(course_for(bytes), &Source::from_bytes("program", bytes));
}

/// Reads the bytes as a rule file, and runs a few programs by it.
pub fn rule_file(bytes: &[u8]) {
    match Course::from_source(Source::from_bytes("rules", bytes), |_, _| None) {
        Ok(course) => {
            _ = course.write_rules(&Options::new(Format::Text), &mut Vec::new());
            let programs = [
                "x = 2\nwhile (x > 0) { if x == 1 then skip end; x = x - 1 }",
                "loop 2 times x := 1",
            ];
            programs.iter().for_each(|program| derive(&course, &Source::new("program", program)));
            // This run is long enough for the engine to specialise the rules to the program.
            let (long, mut settings) = ("x := 260; while 0 < x do x := x - 1", Settings::default());
            settings.max_steps = 3_000;
            _ = Derivation::new(&course, &Source::new("program", long), &settings);
        }
        Err(error) => drop(error.to_string()),
    }
}

/// Checks the bytes as a student's answer, in the format that they look like.
pub fn answer(bytes: &[u8]) {
    let mut settings = CheckSettings::default();
    settings.max_steps = 200;
    let Ok(checker) = Checker::new(course_for(bytes), settings) else { return };
    let name = match bytes.first() {
        Some(b'%' | b'\\') => "answer.tex",
        Some(b'{') => "answer.json",
        _ if bytes.contains(&b'$') => "answer.md",
        _ => "answer.txt",
    };
    let source = Source::from_bytes(name, bytes);
    checker
        .check(&source, |_| None)
        .problems
        .iter()
        .for_each(|problem| drop(problem.diagnostic.to_string()));
}
