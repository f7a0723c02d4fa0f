//! The syntax tree of a While program. It is displayed in the syntax of the course `nielson`, with
//! brackets round every compound phrase.

use std::fmt;

/// An arithmetic expression.
#[derive(Clone, Debug)]
pub enum Number {
    Literal(i64),
    Variable(&'static str),
    Negation(Box<Number>),
    Operation(Box<Number>, &'static str, Box<Number>),
}

/// A boolean expression.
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
            Self::If(test, then_branch, else_branch) => {
                write!(f, "(if {test} then {then_branch} else {else_branch})")
            }
            Self::While(test, body) => write!(f, "(while {test} do {body})"),
            Self::Repeat(body, test) => write!(f, "(repeat {body} until {test})"),
        }
    }
}
