//! The syntax tree of a fragment of C. Names and operators borrow from the fragment's text.

use num_bigint::BigInt;

use crate::base::source::Span;

/// C's binary operators by level of precedence, from the loosest. `?:`, assignments and the comma are looser still.
pub(crate) const BINARY_LEVELS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];

pub(crate) struct Expression<'s> {
    pub kind: ExpressionKind<'s>,
    pub span: Span,
    /// In the order in which they are written.
    pub operands: Vec<Expression<'s>>,
    /// 1 without operands, and otherwise one more than the highest operand.
    pub height: usize,
}

pub(crate) enum ExpressionKind<'s> {
    /// `42`, or `true` and `false` as 1 and 0
    Number(BigInt),
    /// `x`
    Name(&'s str),
    /// `b[i]`
    Element,
    /// `-x`, `+x` or `!x`
    Unary(&'s str),
    /// `++x` or `x++`, whose operator is `+`, and `--x` or `x--`, whose operator is `-`
    Increment { operator: &'s str, is_prefix: bool },
    /// `a + b` and the like, including `a && b`, `a || b` and `a, b`
    Binary(&'s str),
    /// `x = e`, or `x += e` and the like, which holds its `+`
    Assign(Option<&'s str>),
    /// `a ? b : c`
    Conditional,
}

impl Expression<'_> {
    /// Whether this is a variable or an element of an array, and so can be changed or indexed.
    pub fn is_location(&self) -> bool {
        matches!(self.kind, ExpressionKind::Name(_) | ExpressionKind::Element)
    }
}

pub(crate) enum Statement<'s> {
    /// `e;`
    Expression(Expression<'s>),
    /// `int x`, with the span of the name. An initial value becomes an assignment after this.
    Declare(Span),
    /// `{ … }`. A lone `;` is an empty block.
    Block(Vec<Statement<'s>>),
    /// `if (test) … else …`. A missing `else` is an empty block.
    If(Expression<'s>, Box<[Statement<'s>; 2]>),
    /// `while (test) …`. A `for` loop becomes one too, and only that can lack a test.
    While(Option<Expression<'s>>, Box<Statement<'s>>),
    /// `do … while (test);`
    Do(Box<Statement<'s>>, Expression<'s>),
}
