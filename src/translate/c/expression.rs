//! The grammar of C's expressions, with a method for each level of precedence from the loosest.

use num_bigint::BigInt;

use super::parser::{Parsed, Parser, TYPE_WORDS};
use super::refusal::Refusal;
use super::tree::{BINARY_LEVELS, Expression, ExpressionKind};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::MAX_TRANSLATED_NESTING;
use crate::base::source::Span;

const STATEMENT_KEYWORDS: [&str; 5] = ["if", "else", "while", "do", "for"];

impl<'s> Parser<'s> {
    /// `a, b`, or anything tighter.
    pub fn expression(&mut self) -> Parsed<Expression<'s>> {
        let mut left = self.assignment()?;
        while self.take(&[","]).is_some() {
            let right = self.assignment()?;
            left = self.node(ExpressionKind::Binary(","), left.span, vec![left, right])?;
        }
        Ok(left)
    }

    /// `x = e` or `x += e`, or anything tighter.
    pub fn assignment(&mut self) -> Parsed<Expression<'s>> {
        let left = self.conditional()?;
        let Some(lexeme) = self.take(&["=", "+=", "-=", "*=", "/=", "%="]) else {
            return Ok(left);
        };
        let right = self.nested(Self::assignment)?;
        let operator = lexeme.strip_suffix('=').filter(|operator| !operator.is_empty());
        self.node(ExpressionKind::Assign(operator), left.span, vec![left, right])
    }

    /// `a ? b : c`, or anything tighter.
    fn conditional(&mut self) -> Parsed<Expression<'s>> {
        let test = self.binary(0)?;
        if self.take(&["?"]).is_none() {
            return Ok(test);
        }
        let if_true = self.nested(Self::expression)?;
        self.expect(":")?;
        let if_false = self.nested(Self::conditional)?;
        self.node(ExpressionKind::Conditional, test.span, vec![test, if_true, if_false])
    }

    /// An operation of `BINARY_LEVELS[loosest]`, or anything tighter.
    fn binary(&mut self, loosest: usize) -> Parsed<Expression<'s>> {
        let mut left = self.unary()?;
        loop {
            let operator = self.peek();
            let has_operator = |&level: &usize| BINARY_LEVELS[level].contains(&operator);
            let Some(level) = (loosest..BINARY_LEVELS.len()).find(has_operator) else {
                return Ok(left);
            };
            self.advance();
            let right = self.nested(|parser| parser.binary(level + 1))?;
            left = self.node(ExpressionKind::Binary(operator), left.span, vec![left, right])?;
        }
    }

    /// `++x`, `-x` or `!x`, or anything tighter.
    pub fn unary(&mut self) -> Parsed<Expression<'s>> {
        let start = self.next_span();
        let Some(operator) = self.take(&["++", "--", "-", "+", "!"]) else {
            return self.postfix();
        };
        let operand = self.nested(Self::unary)?;
        let kind = match operator {
            "++" | "--" => ExpressionKind::Increment { operator: &operator[1..], is_prefix: true },
            _ => ExpressionKind::Unary(operator),
        };
        self.node(kind, start, vec![operand])
    }

    /// `x++` or `b[i]`, or anything tighter.
    fn postfix(&mut self) -> Parsed<Expression<'s>> {
        let start = self.next_span();
        let mut operand = self.primary()?;
        while let Some(lexeme) = self.take(&["++", "--", "[", "("]) {
            operand = match lexeme {
                "(" => return Err(self.refuse(start.to(self.previous_span()), Refusal::FUNCTION)),
                "[" => {
                    let index = self.nested(Self::expression)?;
                    self.expect("]")?;
                    self.node(ExpressionKind::Element, start, vec![operand, index])?
                }
                _ => {
                    let kind =
                        ExpressionKind::Increment { operator: &lexeme[1..], is_prefix: false };
                    self.node(kind, start, vec![operand])?
                }
            };
        }
        Ok(operand)
    }

    /// A number, a name, or an expression in brackets.
    fn primary(&mut self) -> Parsed<Expression<'s>> {
        let (lexeme, span) = (self.peek(), self.next_span());
        let kind = match lexeme {
            "(" => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                self.expect(")")?;
                return Ok(Expression { span: span.to(self.previous_span()), ..inner });
            }
            "*" => return Err(self.refuse(span, Refusal::POINTER)),
            "true" => ExpressionKind::Number(1.into()),
            "false" => ExpressionKind::Number(0.into()),
            _ if lexeme.starts_with(|first: char| first.is_ascii_digit()) => {
                let number = signed_number(lexeme);
                ExpressionKind::Number(number.ok_or_else(|| self.refuse(span, Refusal::NUMBER))?)
            }
            _ if is_variable_name(lexeme) => ExpressionKind::Name(lexeme),
            _ => return Err(self.expected("an expression")),
        };
        self.advance();
        self.node(kind, span, Vec::new())
    }

    /// Makes the expression that runs from `start` to the lexeme last read. It fails if the tree
    /// grows too high, or if what is changed or indexed is not a variable or an element.
    pub fn node(
        &self,
        kind: ExpressionKind<'s>,
        start: Span,
        operands: Vec<Expression<'s>>,
    ) -> Parsed<Expression<'s>> {
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        if height > MAX_TRANSLATED_NESTING {
            return Err(self.too_deep());
        }
        let needs_location = matches!(
            kind,
            ExpressionKind::Assign(_) | ExpressionKind::Increment { .. } | ExpressionKind::Element
        );
        match operands.first() {
            Some(first) if needs_location && !first.is_location() => {
                Err(Diagnostic::error("this is not a variable or an element of an array")
                    .at(self.source, first.span)
                    .help("C can change or index nothing else"))
            }
            _ => Ok(Expression { kind, span: start.to(self.previous_span()), operands, height }),
        }
    }
}

fn is_variable_name(lexeme: &str) -> bool {
    lexeme.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && Refusal::of_lexeme(lexeme).is_none()
        && !TYPE_WORDS.contains(&lexeme)
        && !STATEMENT_KEYWORDS.contains(&lexeme)
}

/// The value of a constant such as `42`, `052`, `0x2A` or `42L`, if its type in C is `int` or `long`.
fn signed_number(lexeme: &str) -> Option<BigInt> {
    let digits = lexeme.trim_end_matches(['l', 'L']).to_lowercase();
    let (is_decimal, has_suffix) = (!digits.starts_with('0'), digits.len() != lexeme.len());
    let number = match digits.strip_prefix("0x") {
        Some(hexadecimal) => i64::from_str_radix(hexadecimal, 16).ok()?,
        None => i64::from_str_radix(&digits, if is_decimal { 10 } else { 8 }).ok()?,
    };
    // A hexadecimal or octal constant that fits `unsigned` but not `int` has the type `unsigned`.
    let fits_only_unsigned = i32::try_from(number).is_err() && u32::try_from(number).is_ok();
    let is_unsigned = !is_decimal && !has_suffix && fits_only_unsigned;
    (!is_unsigned).then(|| BigInt::from(number))
}
