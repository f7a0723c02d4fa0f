//! The grammar of C's statements and declarations. Each method reads what it is named after.

use super::parser::{Parsed, Parser, TYPE_WORDS};
use super::refusal::Refusal;
use super::tree::{Expression, ExpressionKind, Statement};
use crate::base::source::{Source, Span};

/// Reads a whole fragment, which must have at least one statement.
pub(crate) fn parse(source: &Source) -> Parsed<Vec<Statement<'_>>> {
    let mut parser = Parser::new(source)?;
    let statements = parser.statements_before("")?;
    if statements.is_empty() {
        return Err(parser.expected("a statement"));
    }
    Ok(statements)
}

impl<'s> Parser<'s> {
    /// Reads statements and declarations until the lexeme `end` is next, or the fragment ends.
    fn statements_before(&mut self, end: &str) -> Parsed<Vec<Statement<'s>>> {
        let mut statements = Vec::new();
        while self.peek() != end && !self.is_at_end() {
            statements.extend(self.declaration_or(Self::statement)?);
        }
        Ok(statements)
    }

    /// Reads a declaration if one comes next, and otherwise calls `read_statement`.
    /// `int x = 1, y;` gives three statements: one declares `x`, one assigns to it, and one declares `y`.
    fn declaration_or(
        &mut self,
        read_statement: fn(&mut Self) -> Parsed<Statement<'s>>,
    ) -> Parsed<Vec<Statement<'s>>> {
        if self.take(&TYPE_WORDS).is_none() {
            return Ok(vec![read_statement(self)?]);
        }
        while self.take(&TYPE_WORDS).is_some() {}
        let mut statements = Vec::new();
        loop {
            let declarator = self.unary()?;
            statements.push(Statement::Declare(self.declared_name(&declarator)?));
            if self.take(&["="]).is_some() {
                let (start, value) = (declarator.span, self.assignment()?);
                let assignment =
                    self.node(ExpressionKind::Assign(None), start, vec![declarator, value])?;
                statements.push(Statement::Expression(assignment));
            }
            if self.take(&[","]).is_none() {
                self.end_of_statement()?;
                return Ok(statements);
            }
        }
    }

    /// The name in a declarator that has just been read: `x`, or `b[3][4]` without an initial value.
    fn declared_name(&self, declarator: &Expression<'s>) -> Parsed<Span> {
        let mut name = declarator;
        while let (ExpressionKind::Element, [array, _]) = (&name.kind, &name.operands[..]) {
            name = array;
        }
        let is_array = matches!(declarator.kind, ExpressionKind::Element);
        if !matches!(name.kind, ExpressionKind::Name(_)) || is_array && self.peek() == "=" {
            return Err(self.refuse(declarator.span, Refusal::ARRAY_INITIALISER));
        }
        Ok(name.span)
    }

    fn statement(&mut self) -> Parsed<Statement<'s>> {
        self.nested(|parser| match parser.take(&["{", "if", "while", "do", "for"]) {
            Some("{") => parser.block(),
            Some("if") => parser.if_statement(),
            Some("while") => parser.while_loop(),
            Some("do") => parser.do_loop(),
            Some(_) => parser.for_loop(),
            None => parser.expression_statement(),
        })
    }

    // The next five methods are called after the lexeme that begins their statement.

    fn block(&mut self) -> Parsed<Statement<'s>> {
        let statements = self.statements_before("}")?;
        self.expect("}")?;
        Ok(Statement::Block(statements))
    }

    fn if_statement(&mut self) -> Parsed<Statement<'s>> {
        let test = self.bracketed_test()?;
        let then_branch = self.statement()?;
        let else_branch = match self.take(&["else"]) {
            Some(_) => self.statement()?,
            None => Statement::Block(Vec::new()),
        };
        Ok(Statement::If(test, Box::new([then_branch, else_branch])))
    }

    fn while_loop(&mut self) -> Parsed<Statement<'s>> {
        let test = self.bracketed_test()?;
        Ok(Statement::While(Some(test), Box::new(self.statement()?)))
    }

    fn do_loop(&mut self) -> Parsed<Statement<'s>> {
        let body = self.statement()?;
        self.expect("while")?;
        let test = self.bracketed_test()?;
        self.end_of_statement()?;
        Ok(Statement::Do(Box::new(body), test))
    }

    /// `for (start; test; step) body` becomes `{ start; while (test) { body step; } }`.
    fn for_loop(&mut self) -> Parsed<Statement<'s>> {
        self.expect("(")?;
        let mut statements = self.declaration_or(Self::expression_statement)?;
        let test = self.for_clause(";")?;
        let step = self.for_clause(")")?;
        let mut body = vec![self.statement()?];
        if let Some(step) = step {
            body.push(Statement::Expression(step));
        }
        statements.push(Statement::While(test, Box::new(Statement::Block(body))));
        Ok(Statement::Block(statements))
    }

    /// Reads an expression that may be missing, and the lexeme `end` after it.
    fn for_clause(&mut self, end: &str) -> Parsed<Option<Expression<'s>>> {
        let expression = if self.peek() == end { None } else { Some(self.expression()?) };
        self.expect(end)?;
        Ok(expression)
    }

    fn bracketed_test(&mut self) -> Parsed<Expression<'s>> {
        self.expect("(")?;
        let test = self.expression()?;
        self.expect(")")?;
        Ok(test)
    }

    fn expression_statement(&mut self) -> Parsed<Statement<'s>> {
        if self.take(&[";"]).is_some() {
            return Ok(Statement::Block(Vec::new()));
        }
        let expression = self.expression()?;
        self.end_of_statement()?;
        Ok(Statement::Expression(expression))
    }

    /// Reads a `;`. The last one of a fragment may be left out.
    fn end_of_statement(&mut self) -> Parsed<()> {
        if self.is_at_end() { Ok(()) } else { self.expect(";") }
    }
}
