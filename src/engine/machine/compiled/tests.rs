//! Holds compiled code against the search, node by node.

use crate::analyse::generate;
use crate::base::random::Random;
use crate::base::source::Source;
use crate::course::Course;
use crate::course::Printer;
use crate::derivation::NodeId;
use crate::engine::machine::{Budget, Machine, Recording};
use crate::engine::{Semantics, Settings, read_goal};
use crate::notation::{Abbreviations, Spelling};
use crate::value::Calculator;

/// Each node's depth, rule, premises' steps and slots, with where those were written.
fn listing(machine: &Machine<'_>, root: NodeId) -> Vec<String> {
    let Machine { course, terms, tree, .. } = machine;
    let names = Abbreviations::default();
    let printer = Printer::new(course, terms, &names);
    let line = |(node, depth)| {
        let rule = course.rule(tree.rule(node).unwrap());
        let steps: Vec<_> = tree.edges(node).iter().map(|own| own.0).collect();
        let slots = tree.slots(node)[..rule.kept_slots()].iter();
        let slots: Vec<_> = slots
            .map(|&own| (Spelling::Ascii.spell(&printer.term(own)), terms.span(own)))
            .collect();
        format!("{depth} {:?} {steps:?} {slots:?}", rule.id)
    };
    tree.descend(root).map(line).collect()
}

/// Whether compiled code derives the program; `None` if the search finds no tree, or a choice.
fn is_compiled(course: &Course, program: &str, conditions: bool, steps: u64) -> Option<bool> {
    let state = Some(Source::new("state", "x = 2, y = -1"));
    let settings = Settings { state, semantics: Semantics::BigStep, ..Settings::default() };
    let (goal, terms, _) = read_goal(course, &Source::new("program", program), &settings).ok()?;
    let [mut search, mut compiled] = [(); 2].map(|()| {
        let mut calculator = Calculator::new(&course.signature, &[]);
        calculator.max_bits = 1_000;
        let recording = Recording { conditions, functions: false };
        Machine::new(course, terms.clone(), calculator, Budget::for_steps(steps), recording)
    });
    let ((root, stop), shortcut) = (search.derive(&goal), compiled.derive_compiled(&goal));
    if stop.is_some() || search.has_choice {
        assert_eq!(shortcut, None, "{}: {program}", course.name());
        return None;
    }
    if let Some(own) = shortcut {
        assert_eq!(listing(&compiled, own), listing(&search, root), "{}: {program}", course.name());
        assert_eq!(compiled.steps, search.steps);
    }
    Some(shortcut.is_some())
}

fn extension(rules: &str) -> Course {
    Course::from_source(Source::new("own.rules", rules), |_, _| None).unwrap()
}

#[test]
fn random_programs_get_the_tree_of_the_search() {
    let built_in = Course::built_in_names().map(|own| Course::built_in(own).unwrap());
    let own = [
        include_str!("../../../../tests/cases/rules/exceptions.rules"),
        include_str!("../../../../tests/cases/rules/let.rules"),
        include_str!("../../../../tests/cases/rules/loop-times.rules"),
        include_str!("../../../../tests/cases/rules/unfolding-while.rules"),
    ];
    for course in built_in.chain(own.map(extension)).filter(|own| own.entry(false).is_some()) {
        let programs = generate([&course; 2], 250, &mut Random::new(7));
        let compare =
            |(index, own): (usize, &String)| is_compiled(&course, own, index % 2 == 0, 300);
        let results: Vec<_> = programs.iter().enumerate().filter_map(compare).collect();
        let compiled = results.iter().filter(|&&own| own).count();
        assert!(
            compiled > 20 && 10 * compiled > 9 * results.len(),
            "{}: {compiled} of {}",
            course.name(),
            results.len()
        );
    }
}

#[test]
fn the_step_limit_is_exact() {
    let course = Course::built_in(Course::built_in_names().next().unwrap()).unwrap();
    let program = "while x < 12 do x := x + 1";
    assert_eq!(
        [20, 21].map(|steps| is_compiled(&course, program, false, steps)),
        [None, Some(true)]
    );
}

#[test]
fn rules_that_overlap_for_some_values_are_left_to_the_search_for_those() {
    let course = extension(&format!(
        "extends {}\nsyntax S ::= clamp x\n\
         [high]\n<clamp x, s> -> s[x -> n] where n = s(x) - 5 if n >= 0\n\
         [low]\n<clamp x, s> -> s[x -> n] where n = s(x) + 1 if n <= 6",
        Course::built_in_names().next().unwrap()
    ));
    let results =
        [4, 5, 6].map(|own| is_compiled(&course, &format!("x := {own}; clamp x"), false, 9));
    assert_eq!(results, [Some(true), None, Some(true)]);
}

#[test]
fn deep_phrases_are_compiled_in_several_blocks() {
    let course = Course::built_in(Course::built_in_names().next().unwrap()).unwrap();
    let sum = format!("{}x{}", "(1 - ".repeat(100), ")".repeat(100));
    let program = format!(
        "{}x := {sum}{}",
        "if x < 3 then (y := y + 1; ".repeat(40),
        ") else skip".repeat(40)
    );
    assert_eq!(is_compiled(&course, &program, false, 1_000), Some(true));
}
