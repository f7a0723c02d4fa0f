//! Programs, states, rule files and C with random damage give a message or a tree, and never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whiletree::commands::c_to_while;
use whiletree::{Course, Derivation, Format, Options, Semantics, Settings, Source};

use crate::support::{FACTORIAL, seeded_config};

/// Text that is put into an input to damage it.
const INSERTIONS: &[&str] = &[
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

// Programs that use what is particular to some courses.
const ARRAYS: &str = "while x > 0 do b[x][1] := if x = 1 then b[2][1] else x fi; x := x - 1 od";
const STRUCTURES: &str =
    "r := newstruct\nfor i from x do r.a := [i, #r] ++ rev [T] end; y := !hd tl r.a";

const INTERLEAVING: &str = "(x := 1 or abort) par (x := 2; y := x)";
const PROCEDURES: &str = "begin var z := x; proc p is x := z; begin var z := 1; call p end end";

/// The text with one or two short stretches replaced by an insertion, which may be repeated.
fn damaged(text: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec(
        (any::<Index>(), 0..4_usize, select(INSERTIONS), select(&[1, 1, 1, 1, 150][..])),
        1..3,
    )
    .prop_map(move |edits| {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, length, insertion, times) in edits {
            let start = place.index(characters.len());
            characters.splice(
                start..(start + length).min(characters.len()),
                insertion.repeat(times).chars(),
            );
        }
        characters.into_iter().collect()
    })
}

/// Derives and writes in both semantics, which must not panic. Says whether the input could be read
/// in the default one.
fn try_to_derive(course: &Course, program: &str, state: &str) -> bool {
    try_to_derive_in(Semantics::SmallStep, course, program, state);
    try_to_derive_in(Semantics::Any, course, program, state)
}

fn try_to_derive_in(semantics: Semantics, course: &Course, program: &str, state: &str) -> bool {
    let mut settings = Settings::default();
    settings.semantics = semantics;
    settings.state = Some(Source::new("state", state));
    settings.max_steps = 30;
    let program = Source::new("program", program);
    let derivation = Derivation::new(course, &program, &settings);
    let message = derivation
        .as_ref()
        .map_or_else(|error| Some(error.clone()), |derivation| derivation.explanations().pop());
    assert!(message.is_none_or(|message| message.to_string().len() < 3000));
    for format in
        [Format::Text, Format::Outline, Format::Latex, Format::Dot, Format::Json, Format::Trace]
    {
        derivation.iter().for_each(|derivation| {
            drop(derivation.write(&Options::new(format), &mut Vec::new()).unwrap())
        });
    }
    derivation.is_ok()
}

#[test]
fn damaged_programs_and_states() {
    let course = Course::built_in("nielson").unwrap();
    assert!(try_to_derive(&course, FACTORIAL, "[x ↦ 3, y ↦ 0]"));
    proptest!(seeded_config(300), |(program in damaged(FACTORIAL), state in damaged("[x ↦ 3, y ↦ 0]"))| {
        try_to_derive(&course, &program, "x=3");
        try_to_derive(&course, "skip", &state);
    });
    for (name, program, state) in [
        ("cs536", ARRAYS, "σ[b = [[1, 2]], c[3] = 4]"),
        ("nielson-par", INTERLEAVING, "x = 1"),
        ("nielson-static", PROCEDURES, "x = 1"),
        ("while-prime", STRUCTURES, "x = 2, y = [T, {a -> #x}]"),
    ] {
        let course = Course::built_in(name).unwrap();
        assert!(try_to_derive(&course, program, state));
        proptest!(seeded_config(100), |(damaged_program in damaged(program), damaged_state in damaged(state))| {
            try_to_derive(&course, &damaged_program, state);
            try_to_derive(&course, program, &damaged_state);
        });
    }
}

#[test]
fn damaged_rule_files() {
    let texts = prop_oneof![
        damaged(include_str!("../../../rules/nielson.rules")),
        damaged(include_str!("../../cases/rules/loop-times.rules")),
        damaged(include_str!("../../../rules/cs536.rules")),
        damaged(include_str!("../../../rules/while-prime.rules")),
        damaged(include_str!("../../../rules/nielson-par.rules")),
        damaged(include_str!("../../../rules/nielson-static.rules"))
    ];
    let programs = [FACTORIAL, "loop 2 times skip", ARRAYS, STRUCTURES, INTERLEAVING, PROCEDURES];
    proptest!(seeded_config(300), |(text in texts)| {
        match Course::from_source(Source::new("rules", &text), |_, _| None) {
            Ok(course) => {
                programs.iter().for_each(|program| _ = try_to_derive(&course, program, "x=2"));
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
    proptest!(seeded_config(500), |(text in damaged(fragment))| {
        match c_to_while(&Source::new("c", &text), Some(&course)) {
            Ok(program) => prop_assert!(try_to_derive(&course, &program, "n=1"), "{}", program),
            Err(error) => prop_assert!(error.to_string().contains("= help: "), "{}", error),
        }
    });
}
