//! Derivations as JSON, which is the format that tests look into most easily.

use serde_json::Value;
use whiletree::{Course, Derivation, Format, Options, Semantics, Settings, Source};

/// Derives through the library, which is quicker than starting the binary for each of many programs.
pub fn derive_json(
    course: &Course,
    program: &str,
    state: &str,
    semantics: Semantics,
    max_steps: u64,
) -> Value {
    let mut settings = Settings::default();
    (settings.state, settings.semantics, settings.max_steps) =
        (Some(Source::new("state", state)), semantics, max_steps);
    let (source, mut bytes) = (Source::new("program", program), Vec::new());
    let derivation =
        Derivation::new(course, &source, &settings).unwrap_or_else(|error| panic!("{error}"));
    derivation.write(&Options::new(Format::Json), &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

/// The rule at each node of a JSON tree, a conclusion's before those of its premises. A node
/// without a rule gives `?`.
pub fn applied_rules(json: &Value) -> Vec<&str> {
    let (mut names, mut pending) = (Vec::new(), vec![&json["root"]]);
    while let Some(index) = pending.pop() {
        let node = &json["nodes"][index.as_u64().unwrap() as usize];
        names.push(node["rule"].as_str().unwrap_or("?"));
        pending.extend(node["premises"].as_array().unwrap().iter().rev());
    }
    names
}
