//! Damaged input gives a message or a tree, never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whiletree::commands::c_to_while;
use whiletree::{Course, Derivation, Format, Options, Semantics, Settings, Source};

use crate::support::{FACTORIAL, seeded};

const DEBRIS: &[&str] = &[
    "",
    " ",
    "\n",
    "\t",
    "(",
    ")",
    "[",
    "]",
    "⟨",
    "⟧",
    ";",
    ",",
    ":=",
    "=",
    "-",
    "---",
    "<",
    "→",
    "¬",
    "0",
    "x",
    "s'",
    "S",
    "n",
    "a1",
    "if ",
    " where ",
    "while ",
    "é",
    "\u{301}",
    "変",
    "\0",
    "\u{202E}",
    "🙂",
    "\\",
    "\"",
    "//",
    "|",
    " gives ",
    "\nsyntax S ::= ",
];

const ARRAYS: &str = "while x > 0 do b[x][1] := if x = 1 then b[2][1] else x fi; x := x - 1 od";
const STRUCTURES: &str =
    "r := newstruct\nfor i from x do r.a := [i, #r] ++ rev [T] end; y := !hd tl r.a";

const INTERLEAVING: &str = "(x := 1 or abort) par (x := 2; y := x)";
const PROCEDURES: &str = "begin var z := x; proc p is x := z; begin var z := 1; call p end end";

/// The text with a few stretches replaced.
fn damaged(text: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec(
        (any::<Index>(), 0..4_usize, select(DEBRIS), select(&[1, 1, 1, 1, 150][..])),
        1..3,
    )
    .prop_map(move |edits| {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, length, debris, times) in edits {
            let start = place.index(characters.len());
            characters.splice(
                start..(start + length).min(characters.len()),
                debris.repeat(times).chars(),
            );
        }
        characters.into_iter().collect()
    })
}

/// Whether the input could be read.
fn survives(course: &Course, program: &str, state: &str) -> bool {
    [Semantics::SmallStep, Semantics::Any]
        .map(|semantics| survives_by(semantics, course, program, state))[1]
}

fn survives_by(semantics: Semantics, course: &Course, program: &str, state: &str) -> bool {
    let mut settings = Settings::default();
    settings.semantics = semantics;
    settings.state = Some(Source::new("state", state));
    settings.max_steps = 30;
    let program = Source::new("program", program);
    let derivation = Derivation::new(course, &program, &settings);
    let message = derivation
        .as_ref()
        .map_or_else(|error| Some(error.clone()), |own| own.explanations().pop());
    assert!(message.is_none_or(|own| own.to_string().len() < 3000));
    for format in
        [Format::Text, Format::Outline, Format::Latex, Format::Dot, Format::Json, Format::Trace]
    {
        derivation
            .iter()
            .for_each(|own| drop(own.write(&Options::new(format), &mut Vec::new()).unwrap()));
    }
    derivation.is_ok()
}

#[test]
fn damaged_programs_and_states() {
    let course = Course::built_in("nielson").unwrap();
    assert!(survives(&course, FACTORIAL, "[x ↦ 3, y ↦ 0]"));
    proptest!(seeded(300), |(program in damaged(FACTORIAL), state in damaged("[x ↦ 3, y ↦ 0]"))| {
        survives(&course, &program, "x=3");
        survives(&course, "skip", &state);
    });
    for (name, program, state) in [
        ("cs536", ARRAYS, "σ[b = [[1, 2]], c[3] = 4]"),
        ("nielson-par", INTERLEAVING, "x = 1"),
        ("nielson-static", PROCEDURES, "x = 1"),
        ("while-prime", STRUCTURES, "x = 2, y = [T, {a -> #x}]"),
    ] {
        let course = Course::built_in(name).unwrap();
        assert!(survives(&course, program, state));
        proptest!(seeded(100), |(damaged_program in damaged(program), damaged_state in damaged(state))| {
            survives(&course, &damaged_program, state);
            survives(&course, program, &damaged_state);
        });
    }
}

#[test]
fn damaged_rule_files() {
    let texts = prop_oneof![
        damaged(include_str!("../../rules/nielson.rules")),
        damaged(include_str!("../cases/rules/loop-times.rules")),
        damaged(include_str!("../../rules/cs536.rules")),
        damaged(include_str!("../../rules/while-prime.rules")),
        damaged(include_str!("../../rules/nielson-par.rules")),
        damaged(include_str!("../../rules/nielson-static.rules"))
    ];
    let programs = [FACTORIAL, "loop 2 times skip", ARRAYS, STRUCTURES, INTERLEAVING, PROCEDURES];
    proptest!(seeded(300), |(text in texts)| {
        match Course::from_source(Source::new("rules", &text), |_, _| None) {
            Ok(course) => {
                programs.iter().for_each(|program| _ = survives(&course, program, "x=2"));
                course.write_rules(&Options::new(Format::Latex), &mut Vec::new()).unwrap();
            }
            Err(error) => prop_assert!(error.to_string().contains("= help: "), "{}", error),
        }
    });
}

#[test]
fn damaged_c() {
    let fragment = "int i, b[9]; for (i = 0; i < n && b[i]; i++) do x *= y-- ? ++z : 0x1F; while (!x); /* end */";
    assert!(c_to_while(&Source::new("c", fragment), None).is_ok());
    let course = Course::built_in("cs536").unwrap();
    proptest!(seeded(500), |(text in damaged(fragment))| {
        match c_to_while(&Source::new("c", &text), Some(&course)) {
            Ok(program) => prop_assert!(survives(&course, &program, "n=1"), "{}", program),
            Err(error) => prop_assert!(error.to_string().contains("= help: "), "{}", error),
        }
    });
}
