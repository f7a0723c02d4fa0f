//! A fragment of C as it is written.

use num_bigint::BigInt;

use crate::base::source::Span;

pub(super) struct Expression<'s> {
    pub kind: Kind<'s>,
    pub span: Span,
    pub operands: Vec<Expression<'s>>,
    pub height: usize,
}

pub(super) enum Kind<'s> {
    Number(BigInt),
    Name(&'s str),
    /// `b[i]`
    Element,
    /// `-x`, `+x`, `!x`
    Unary(&'s str),
    /// `++x` or `x--`, with its `+` or `-`.
    Step {
        operator: &'s str,
        is_prefix: bool,
    },
    /// Also `&&`, `||` and the comma.
    Binary(&'s str),
    /// `x = e`, or with its `+` for `x += e`.
    Assign(Option<&'s str>),
    /// `a ? b : c`
    Conditional,
}

pub(super) enum Statement<'s> {
    Expression(Expression<'s>),
    /// `int x`; an initial value follows as an assignment.
    Declare(Span),
    Block(Vec<Statement<'s>>),
    /// With an empty block for a missing `else`.
    If(Expression<'s>, Box<[Statement<'s>; 2]>),
    /// `while`, or a `for` with its step at the end of the body.
    While(Option<Expression<'s>>, Box<Statement<'s>>),
    Do(Box<Statement<'s>>, Expression<'s>),
}
