//! Deep and large inputs. Work is counted in steps and bytes, and never in seconds.

use serde::Deserialize;
use whiletree::{Course, Derivation, Format, Options, Outcome, Semantics, Settings, Source};

use crate::support::{applied_rules, tree};

const FORMATS: [Format; 6] =
    [Format::Text, Format::Outline, Format::Latex, Format::Dot, Format::Json, Format::Trace];

/// Derives and writes on a test thread's stack, which is smaller than the main one.
fn write_big_step(program: &str, format: Format) -> Vec<u8> {
    write_derivation(Semantics::BigStep, program, format)
}

fn write_derivation(semantics: Semantics, program: &str, format: Format) -> Vec<u8> {
    let mut settings = Settings::default();
    settings.semantics = semantics;
    let (course, program) = (Course::built_in("nielson").unwrap(), Source::new("large", program));
    let derivation = Derivation::new(&course, &program, &settings).unwrap();
    assert_eq!(derivation.outcome(), Outcome::Terminates);
    let mut bytes = Vec::new();
    derivation.write(&Options::new(format), &mut bytes).unwrap();
    bytes
}

/// A loop that goes round this many times.
fn countdown(times: usize) -> String {
    format!("x := {times}; while not (x = 0) do x := x - 1")
}

/// A program of this many assignments, each to another variable.
fn assignments(statements: usize) -> String {
    (0..statements).map(|index| format!("v{index} := {index}")).collect::<Vec<_>>().join("; ")
}

#[test]
fn a_loop_of_300_000_iterations_writes_its_json() {
    #[derive(Deserialize)]
    struct Tree {
        nodes: Vec<Node>,
    }
    #[derive(Deserialize)]
    struct Node {
        premises: Vec<usize>,
    }
    let Tree { nodes } =
        serde_json::from_slice(&write_big_step(&countdown(300_000), Format::Json)).unwrap();
    assert_eq!(nodes.len(), 600_003);
    assert_eq!(
        std::iter::successors(Some(0), |&node| nodes[node].premises.last().copied()).count(),
        300_002
    );
}

#[test]
fn output_grows_in_proportion_in_every_format() {
    for program in [countdown, assignments] {
        for (format, semantics) in FORMATS
            .into_iter()
            .flat_map(|format| [(format, Semantics::BigStep), (format, Semantics::SmallStep)])
        {
            let [small, large] =
                [300, 3000].map(|size| write_derivation(semantics, &program(size), format).len());
            assert!(large < 14 * small, "{format:?}: {small} to {large} bytes");
        }
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let depth = 20_000;
    for program in [
        format!("x := {}1{}", "(1 - ".repeat(depth), ")".repeat(depth)),
        format!("x := 1{}", " + 1".repeat(depth)),
        format!("1{}", " + 1".repeat(depth)),
        format!("{}skip{}", "(".repeat(depth), "; skip)".repeat(depth)),
        format!("{}skip{}", "if true then ".repeat(depth), " else skip".repeat(depth)),
    ] {
        assert!(write_big_step(&program, Format::Text).len() > depth);
    }
}

#[test]
fn nested_repeat_loops_derive_each_body_once() {
    // Every level goes round twice. Deriving a body again for the second rule would double the
    // steps at each level, and the limit is exactly the tree's size.
    let program = (0..10).fold("skip".to_owned(), |body, level| {
        format!("i{level} := 0; repeat ({body}); i{level} := i{level} + 1 until i{level} = 2")
    });
    let size = (0..10).fold(1, |body, _| 2 + 2 * (body + 3));
    let json = tree(&program, &format!("--max-steps {size} -f json")).json();
    assert_eq!((json["outcome"].as_str(), applied_rules(&json).len()), (Some("terminates"), size));

    let stuck = format!("{}x := y{}", "repeat ".repeat(60), " until true".repeat(60));
    assert_eq!(tree(&stuck, "--max-steps 61 -f json").json()["outcome"], "stuck");
}
