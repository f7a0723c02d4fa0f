//! The engine against a direct interpreter.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::Value;
use whiletree::{Course, Derivation, Format, Options, Settings, Source};

use crate::support::programs::{Halt, Interpreter, State, spell, statement};
use crate::support::{rules, seeded};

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

        let mut settings = Settings::default();
        settings.state = Some(Source::new("state", &spell(&state)));
        settings.max_steps = direct.rules.len() as u64;
        let source = Source::new("program", &program.to_string());
        let mut bytes = Vec::new();
        Derivation::new(&course, &source, &settings).unwrap().write_tree(&Options::new(Format::Json), &mut bytes).unwrap();
        let json: Value = serde_json::from_slice(&bytes).unwrap();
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
