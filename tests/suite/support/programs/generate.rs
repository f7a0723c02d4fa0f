//! Proptest strategies that make random While programs. The seed is fixed, so a test meets the same
//! programs on every run.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::dialects::text_in_course;
use super::interpreter::{Interpreter, State, state_text};
use super::syntax_tree::{Number, Statement, Test};

/// Has proptest try this many cases, from the fixed seed.
pub fn seeded_config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn random_number(
    names: &'static [&'static str],
    operators: &'static [&'static str],
) -> BoxedStrategy<Number> {
    let leaf = prop_oneof![
        8 => (-3..6_i64).prop_map(Number::Literal),
        // These are at the edges of the representations of small integers.
        1 => select(&[(1 << 30) - 1, 1 << 30, -(1 << 30), i64::MAX, i64::MIN][..]).prop_map(Number::Literal),
        10 => select(names).prop_map(Number::Variable),
    ];
    let nested = leaf.prop_recursive(3, 6, 2, move |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|operand| Number::Negation(operand.into())),
            6 => (inner.clone(), select(operators), inner).prop_map(|(left, operator, right)| Number::Operation(left.into(), operator, right.into())),
        ]
    });
    nested.boxed()
}

fn random_test(number: BoxedStrategy<Number>) -> BoxedStrategy<Test> {
    let comparison = (number.clone(), select(&["=", "<=", "<", ">", ">=", "!="][..]), number);
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Test::Literal),
        8 => comparison.prop_map(|(left, operator, right)| Test::Comparison(left, operator, right)),
    ];
    let nested = leaf.prop_recursive(2, 3, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|operand| Test::Not(operand.into())),
            (inner.clone(), select(&["and", "or"][..]), inner).prop_map(
                |(left, operator, right)| Test::Connective(left.into(), operator, right.into())
            ),
        ]
    });
    nested.boxed()
}

fn sequence(first: Statement, second: Statement) -> Statement {
    Statement::Sequence(first.into(), second.into())
}

/// A loop that counts down, and so ends unless its body changes the counter.
fn counting_loop(counter: &'static str, times: i64, is_repeat: bool, body: Statement) -> Statement {
    let decremented =
        Number::Operation(Number::Variable(counter).into(), "-", Number::Literal(1).into());
    let body = Box::new(sequence(body, Statement::Assign(counter, decremented)));
    let compare =
        |operator| Test::Comparison(Number::Variable(counter), operator, Number::Literal(0));
    let repetition = if is_repeat {
        Statement::Repeat(body, compare("<="))
    } else {
        Statement::While(compare(">"), body)
    };
    sequence(Statement::Assign(counter, Number::Literal(times)), repetition)
}

/// Programs with these variables and arithmetic operators. Loops that count down have the weight 40.
/// `free_loop_weight` is that of `while`, and of `repeat`, with an arbitrary test: they may never end.
pub fn random_statement(
    names: &'static [&'static str],
    operators: &'static [&'static str],
    free_loop_weight: u32,
) -> BoxedStrategy<Statement> {
    let number = random_number(names, operators);
    let test = random_test(number.clone());
    let leaf = prop_oneof![
        1 => Just(Statement::Skip),
        8 => (select(names), number).prop_map(|(name, value)| Statement::Assign(name, value)),
    ];
    let nested = leaf.prop_recursive(4, 24, 2, move |inner| {
        let loop_parts = (select(&["i", "j", "k", "outer_counter"][..]), 1..4_i64, any::<bool>(), inner.clone());
        prop_oneof![
            40 => (inner.clone(), inner.clone()).prop_map(|(first, second)| sequence(first, second)),
            20 => (test.clone(), inner.clone(), inner.clone()).prop_map(|(test, then_branch, else_branch)| Statement::If(test, then_branch.into(), else_branch.into())),
            40 => loop_parts.prop_map(|(counter, times, is_repeat, body)| counting_loop(counter, times, is_repeat, body)),
            free_loop_weight => (test.clone(), inner.clone()).prop_map(|(test, body)| Statement::While(test, body.into())),
            free_loop_weight => (inner, test.clone()).prop_map(|(body, test)| Statement::Repeat(body.into(), test)),
        ]
    });
    nested.boxed()
}

/// Names that are hard to set, or to fit on a line.
const LONG_NAMES: &[&str] = &[
    "x",
    "y",
    "fac_x",
    "x'",
    "blå",
    "α",
    "accumulated_result_so_far",
    "WWWWWWWWWWWWWWWWWWWWWWWWWWWW",
    "a_name_that_is_far_too_long_for_any_line_of_any_page_and_so_has_to_be_broken_somewhere_or_other",
];

/// [`long_programs_in`] the default course.
pub fn long_programs(count: usize) -> Vec<(String, String)> {
    long_programs_in("nielson", count)
}

/// Programs that terminate and have long names, and often nested loops. Each comes as its text in
/// the course's syntax, and its initial state.
pub fn long_programs_in(course: &str, count: usize) -> Vec<(String, String)> {
    let state: State =
        LONG_NAMES.iter().zip(1..).map(|(&name, value)| (name, value.into())).collect();
    let (strategy, mut runner) =
        (random_statement(LONG_NAMES, &["+", "-", "*"], 1), TestRunner::new(seeded_config(1)));
    let programs = std::iter::repeat_with(|| strategy.new_tree(&mut runner).unwrap().current());
    let is_suitable = |program: &Statement| {
        let mut interpreter = Interpreter::new(state.clone(), 120);
        interpreter.execute(program).is_ok() && interpreter.rules.len() >= 6
    };
    programs
        .filter(is_suitable)
        .filter_map(|program| text_in_course(&program, course))
        .map(|text| {
            let words: Vec<_> = text.split([' ', '(', ')', ';', '-']).collect();
            let initial_state = state_text(
                &state.clone().into_iter().filter(|(name, _)| words.contains(name)).collect(),
            );
            (text, initial_state)
        })
        .filter(|(_, initial_state)| !initial_state.is_empty())
        .take(count)
        .collect()
}
