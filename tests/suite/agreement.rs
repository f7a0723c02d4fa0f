//! The engine against a direct interpreter, and the semantics against each other.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use serde_json::Value;
use whiletree::{Course, Semantics};

use crate::support::dialects::in_course;
use crate::support::programs::{Halt, Interpreter, State, spell, statement};
use crate::support::{COMMANDS, derived, rules, seeded};

const NAMES: &[&str] = &["x", "y", "z"];
const FUEL: usize = 300;

#[test]
fn the_engine_agrees_with_a_direct_interpreter() {
    let course = Course::built_in("nielson").unwrap();
    let outcomes = RefCell::new(BTreeSet::new());
    let values = prop::collection::vec(prop::option::weighted(0.95, -4..5_i64), NAMES.len());
    proptest!(seeded(1500), |(program in statement(NAMES, &["+", "-", "*", "+", "-", "/", "mod"], 10), values in values)| {
        let state: State = NAMES.iter().zip(values).filter_map(|(&name, value)| Some((name, value?.into()))).collect();
        let mut direct = Interpreter::new(state.clone(), FUEL);
        let expected = direct.execute(&program);

        let json = derived(&course, &program.to_string(), &spell(&state), Semantics::BigStep, direct.rules.len() as u64);
        let outcome = json["outcome"].as_str().unwrap();
        outcomes.borrow_mut().insert(outcome.to_owned());

        match expected {
            Ok(()) => {
                let state = direct.state.iter().map(|(name, value)| (name.to_string(), value.to_string().into()));
                prop_assert_eq!(&json["final"], &Value::Object(state.collect()));
                prop_assert_eq!(rules(&json), direct.rules);
            }
            Err(Halt::Stuck) => prop_assert_eq!(outcome, "stuck"),
            Err(Halt::OutOfFuel) if direct.rules.len() == FUEL => prop_assert!(["loops", "limit"].contains(&outcome)),
            // The interpreter gave up on a large number.
            Err(Halt::OutOfFuel) => {}
        }
        for node in json["nodes"].as_array().unwrap() {
            prop_assert_eq!(node["open"] == true, node["judgement"].as_str().unwrap().ends_with("→ ?"));
        }
        prop_assert_eq!(json["nodes"][0]["open"] == true, outcome != "terminates");
    });
    assert_eq!(outcomes.take().len(), 4, "the programs should reach every outcome");
}

#[test]
fn big_and_small_steps_and_all_courses_agree() {
    let courses = COMMANDS.map(|(name, commands)| (Course::built_in(name).unwrap(), commands));
    assert!(
        Course::built_in_names()
            .filter(|own| !own.starts_with("nielson-"))
            .eq(COMMANDS.map(|(name, _)| name))
    );
    let compared = RefCell::new(BTreeMap::<_, usize>::new());
    let values = prop::collection::vec(prop::option::weighted(0.97, -4..5_i64), NAMES.len());
    proptest!(seeded(400), |(program in statement(NAMES, &["+", "-", "*", "+", "-", "/", "mod"], 4), values in values)| {
        let state: State = NAMES.iter().zip(values).filter_map(|(&name, value)| Some((name, value?.into()))).collect();
        let mut direct = Interpreter::new(state.clone(), 100);
        let expected = match direct.execute(&program) {
            Ok(()) => Value::Object(direct.state.iter().map(|(name, value)| (name.to_string(), value.to_string().into())).collect()),
            Err(Halt::Stuck) => Value::Null,
            Err(Halt::OutOfFuel) => return Ok(()),
        };
        for (course, commands) in &courses {
            let Some(text) = in_course(&program, course.name()) else { continue };
            for &command in *commands {
                let semantics = if command == "steps" { Semantics::SmallStep } else { Semantics::BigStep };
                let json = derived(course, &text, &spell(&state), semantics, 100_000);
                prop_assert_eq!(&json["final"], &expected, "{} {} {}", course.name(), command, text);
                prop_assert_eq!(json["outcome"] == "stuck", expected.is_null());
                *compared.borrow_mut().entry((course.name(), command)).or_default() += 1;
            }
        }
    });
    assert!(
        compared.borrow().len() == 10 && compared.borrow().values().all(|&count| count > 40),
        "{compared:?}"
    );
}

#[test]
fn small_steps_loop_where_big_steps_do() {
    for name in ["nielson", "bims"] {
        let course = Course::built_in(name).unwrap();
        let loops = std::cell::Cell::new(0);
        proptest!(seeded(300), |(program in statement(NAMES, &["-", "mod"], 60))| {
            let text = in_course(&program, name).unwrap();
            let outcome = |semantics, steps| derived(&course, &text, "x=1,y=2,z=3", semantics, steps)["outcome"].clone();
            if outcome(Semantics::BigStep, 60) == "loops" {
                prop_assert_eq!(outcome(Semantics::SmallStep, 5000), "loops");
                loops.set(loops.get() + 1);
            }
        });
        assert!(loops.get() > 20, "{name}: {loops:?}");
    }
}
