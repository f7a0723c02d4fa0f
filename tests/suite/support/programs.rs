//! Random While programs, and a direct interpreter that owes nothing to the rule engine.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::dialects::in_course;

pub type State = BTreeMap<&'static str, BigInt>;

#[derive(Clone, Debug)]
pub enum Number {
    Literal(i64),
    Variable(&'static str),
    Negation(Box<Number>),
    Operation(Box<Number>, &'static str, Box<Number>),
}

#[derive(Clone, Debug)]
pub enum Test {
    Literal(bool),
    Comparison(Number, &'static str, Number),
    Not(Box<Test>),
    Connective(Box<Test>, &'static str, Box<Test>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Skip,
    Assign(&'static str, Number),
    Sequence(Box<Statement>, Box<Statement>),
    If(Test, Box<Statement>, Box<Statement>),
    While(Test, Box<Statement>),
    Repeat(Box<Statement>, Test),
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Variable(name) => write!(f, "{name}"),
            Self::Negation(operand) => write!(f, "-({operand})"),
            Self::Operation(left, operator, right) => write!(f, "({left} {operator} {right})"),
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Comparison(left, operator, right) => write!(f, "{left} {operator} {right}"),
            Self::Not(operand) => write!(f, "not ({operand})"),
            Self::Connective(left, operator, right) => write!(f, "({left} {operator} {right})"),
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Skip => write!(f, "skip"),
            Self::Assign(name, value) => write!(f, "{name} := {value}"),
            Self::Sequence(first, second) => write!(f, "({first}; {second})"),
            Self::If(test, yes, no) => write!(f, "(if {test} then {yes} else {no})"),
            Self::While(test, body) => write!(f, "(while {test} do {body})"),
            Self::Repeat(body, test) => write!(f, "(repeat {body} until {test})"),
        }
    }
}

fn number(
    names: &'static [&'static str],
    operators: &'static [&'static str],
) -> BoxedStrategy<Number> {
    let leaf = prop_oneof![
        8 => (-3..6_i64).prop_map(Number::Literal),
        1 => select(&[(1 << 30) - 1, 1 << 30, -(1 << 30), i64::MAX, i64::MIN][..]).prop_map(Number::Literal),
        10 => select(names).prop_map(Number::Variable),
    ];
    let grown = leaf.prop_recursive(3, 6, 2, move |inner| {
        prop_oneof![
            1 => inner.clone().prop_map(|own| Number::Negation(own.into())),
            6 => (inner.clone(), select(operators), inner).prop_map(|(a, op, b)| Number::Operation(a.into(), op, b.into())),
        ]
    });
    grown.boxed()
}

fn test(number: BoxedStrategy<Number>) -> BoxedStrategy<Test> {
    let comparison = (number.clone(), select(&["=", "<=", "<", ">", ">=", "!="][..]), number);
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Test::Literal),
        8 => comparison.prop_map(|(a, op, b)| Test::Comparison(a, op, b)),
    ];
    let grown = leaf.prop_recursive(2, 3, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|own| Test::Not(own.into())),
            (inner.clone(), select(&["and", "or"][..]), inner)
                .prop_map(|(a, op, b)| Test::Connective(a.into(), op, b.into())),
        ]
    });
    grown.boxed()
}

fn sequence(first: Statement, second: Statement) -> Statement {
    Statement::Sequence(first.into(), second.into())
}

/// A loop that counts down, and so ends unless its body meddles with the counter.
fn counted(counter: &'static str, times: i64, is_repeat: bool, body: Statement) -> Statement {
    let less = Number::Operation(Number::Variable(counter).into(), "-", Number::Literal(1).into());
    let body = Box::new(sequence(body, Statement::Assign(counter, less)));
    let compare =
        |operator| Test::Comparison(Number::Variable(counter), operator, Number::Literal(0));
    let looped = if is_repeat {
        Statement::Repeat(body, compare("<="))
    } else {
        Statement::While(compare(">"), body)
    };
    sequence(Statement::Assign(counter, Number::Literal(times)), looped)
}

/// Programs over `names` whose loops mostly count down; `wild` weighs those with any test.
pub fn statement(
    names: &'static [&'static str],
    operators: &'static [&'static str],
    wild: u32,
) -> BoxedStrategy<Statement> {
    let number = number(names, operators);
    let test = test(number.clone());
    let leaf = prop_oneof![
        1 => Just(Statement::Skip),
        8 => (select(names), number).prop_map(|(name, value)| Statement::Assign(name, value)),
    ];
    let grown = leaf.prop_recursive(4, 24, 2, move |inner| {
        let counting = (select(&["i", "j", "k", "outer_counter"][..]), 1..4_i64, any::<bool>(), inner.clone());
        prop_oneof![
            40 => (inner.clone(), inner.clone()).prop_map(|(a, b)| sequence(a, b)),
            20 => (test.clone(), inner.clone(), inner.clone()).prop_map(|(b, yes, no)| Statement::If(b, yes.into(), no.into())),
            40 => counting.prop_map(|(counter, times, is_repeat, body)| counted(counter, times, is_repeat, body)),
            wild => (test.clone(), inner.clone()).prop_map(|(b, body)| Statement::While(b, body.into())),
            wild => (inner, test.clone()).prop_map(|(body, b)| Statement::Repeat(body.into(), b)),
        ]
    });
    grown.boxed()
}

pub const LONG_NAMES: &[&str] = &[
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

/// The same terminating programs with nested loops and long names each time, with their state.
pub fn long_programs(count: usize) -> Vec<(String, String)> {
    long_programs_in("nielson", count)
}

pub fn long_programs_in(course: &str, count: usize) -> Vec<(String, String)> {
    let state: State =
        LONG_NAMES.iter().zip(1..).map(|(&name, value)| (name, value.into())).collect();
    let (strategy, mut runner) =
        (statement(LONG_NAMES, &["+", "-", "*"], 1), TestRunner::new(super::seeded(1)));
    let programs = std::iter::repeat_with(|| strategy.new_tree(&mut runner).unwrap().current());
    let is_suitable = |program: &Statement| {
        let mut run = Interpreter::new(state.clone(), 120);
        run.execute(program).is_ok() && run.rules.len() >= 6
    };
    programs
        .filter(is_suitable)
        .filter_map(|program| in_course(&program, course))
        .map(|text| {
            let words: Vec<_> = text.split([' ', '(', ')', ';', '-']).collect();
            let used =
                spell(&state.clone().into_iter().filter(|(own, _)| words.contains(own)).collect());
            (text, used)
        })
        .filter(|(_, used)| !used.is_empty())
        .take(count)
        .collect()
}

pub fn spell(state: &State) -> String {
    state.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(",")
}

#[derive(Debug, PartialEq, Eq)]
pub enum Halt {
    Stuck,
    OutOfFuel,
}

pub struct Interpreter {
    pub state: State,
    /// The rules that a derivation applies, conclusion first.
    pub rules: Vec<&'static str>,
    fuel: usize,
}

impl Interpreter {
    pub fn new(state: State, fuel: usize) -> Self {
        Self { state, rules: Vec::new(), fuel }
    }

    fn number(&self, number: &Number) -> Result<BigInt, Halt> {
        let (left, operator, right) = match number {
            Number::Literal(value) => return Ok((*value).into()),
            Number::Variable(name) => return self.state.get(name).cloned().ok_or(Halt::Stuck),
            Number::Negation(operand) => return Ok(-self.number(operand)?),
            Number::Operation(left, operator, right) => {
                (self.number(left)?, *operator, self.number(right)?)
            }
        };
        match operator {
            _ if left.bits() + right.bits() > 1000 => Err(Halt::OutOfFuel),
            "+" => Ok(left + right),
            "-" => Ok(left - right),
            "*" => Ok(left * right),
            _ if right == BigInt::ZERO => Err(Halt::Stuck),
            "/" => Ok(left / right),
            _ => Ok(left % right),
        }
    }

    fn test(&self, test: &Test) -> Result<bool, Halt> {
        Ok(match test {
            Test::Literal(value) => *value,
            Test::Not(operand) => !self.test(operand)?,
            Test::Connective(left, "and", right) => self.test(left)? & self.test(right)?,
            Test::Connective(left, _, right) => self.test(left)? | self.test(right)?,
            Test::Comparison(left, operator, right) => {
                let order = self.number(left)?.cmp(&self.number(right)?);
                match *operator {
                    "=" => order.is_eq(),
                    "!=" => order.is_ne(),
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    ">" => order.is_gt(),
                    _ => order.is_ge(),
                }
            }
        })
    }

    pub fn execute(&mut self, statement: &Statement) -> Result<(), Halt> {
        let own = self.rules.len();
        if own == self.fuel {
            return Err(Halt::OutOfFuel);
        }
        self.rules.push("?");
        self.rules[own] = match statement {
            Statement::Skip => "skip",
            Statement::Assign(name, value) => {
                self.state.insert(name, self.number(value)?);
                "ass"
            }
            Statement::Sequence(first, second) => self.both(first, second).map(|()| "comp")?,
            Statement::If(test, yes, _) if self.test(test)? => {
                self.execute(yes).map(|()| "if-tt")?
            }
            Statement::If(_, _, no) => self.execute(no).map(|()| "if-ff")?,
            Statement::While(test, body) if self.test(test)? => {
                self.both(body, statement).map(|()| "while-tt")?
            }
            Statement::While(..) => "while-ff",
            Statement::Repeat(body, test) => {
                self.execute(body)?;
                if self.test(test)? {
                    "repeat-tt"
                } else {
                    self.execute(statement).map(|()| "repeat-ff")?
                }
            }
        };
        Ok(())
    }

    fn both(&mut self, first: &Statement, second: &Statement) -> Result<(), Halt> {
        self.execute(first)?;
        self.execute(second)
    }
}
