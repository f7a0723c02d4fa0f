//! Reads the part of C that While can say, and names the reason for anything else.

use num_bigint::BigInt;

use super::MAX_NESTING;
use super::c_lexer::{lexemes, refusal};
use super::c_tree::{Expression, Kind, Statement};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};

/// From the loosest, after the conditional.
const LEVELS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];
const TYPES: [&str; 4] = ["int", "long", "signed", "const"];
const KEYWORDS: [&str; 5] = ["if", "else", "while", "do", "for"];

type Parsed<T> = Result<T, Diagnostic>;

pub(super) fn parse(source: &Source) -> Parsed<Vec<Statement<'_>>> {
    let mut parser = Parser { source, lexemes: lexemes(source)?, position: 0, nesting: 0 };
    let statements = parser.statements("")?;
    if statements.is_empty() {
        return Err(parser.expected("a statement"));
    }
    Ok(statements)
}

struct Parser<'s> {
    source: &'s Source,
    lexemes: Vec<Span>,
    position: usize,
    nesting: usize,
}

impl<'s> Parser<'s> {
    fn span(&self) -> Span {
        self.lexemes.get(self.position).copied().unwrap_or(Span::at(self.previous().end))
    }

    fn previous(&self) -> Span {
        self.lexemes[..self.position].last().copied().unwrap_or_default()
    }

    /// The next lexeme; empty at the end. Signs pasted from the notes count as C's.
    fn text(&self) -> &'s str {
        match self.source.slice(self.span()) {
            "≤" => "<=",
            "≥" => ">=",
            "≠" => "!=",
            "−" | "–" => "-",
            other => other,
        }
    }

    fn take(&mut self, choices: &[&str]) -> Option<&'s str> {
        let text = Some(self.text()).filter(|own| choices.contains(own))?;
        self.position += 1;
        Some(text)
    }

    fn refuse(&self, span: Span, (reason, help): (&str, &str)) -> Diagnostic {
        Diagnostic::error(format!("this cannot be translated: {reason}"))
            .at(self.source, span)
            .help(help)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = if self.text().is_empty() {
            "but nothing follows".to_owned()
        } else {
            format!("found {}", quote(self.text()))
        };
        let error =
            Diagnostic::error(format!("expected {what}, {found}")).at(self.source, self.span());
        match refusal(self.text()) {
            Some(reason) => self.refuse(self.span(), reason),
            None => error.help("a fragment is C statements, like `x = 0; while (x < n) z += x++;`"),
        }
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        self.take(&[text]).map(drop).ok_or_else(|| self.expected(&quote(text)))
    }

    fn too_deep(&self) -> Diagnostic {
        let error = Diagnostic::error("this is nested too deeply").at(self.source, self.span());
        error.help(format!("statements and operations may be {MAX_NESTING} deep"))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.too_deep());
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    fn statements(&mut self, end: &str) -> Parsed<Vec<Statement<'s>>> {
        let mut statements = Vec::new();
        while self.text() != end && !self.text().is_empty() {
            statements.extend(self.simple_or(Self::statement)?);
        }
        Ok(statements)
    }

    /// A declaration if one comes next, or else what `other` reads.
    fn simple_or(
        &mut self,
        other: fn(&mut Self) -> Parsed<Statement<'s>>,
    ) -> Parsed<Vec<Statement<'s>>> {
        if self.take(&TYPES).is_none() {
            return Ok(vec![other(self)?]);
        }
        while self.take(&TYPES).is_some() {}
        let mut statements = Vec::new();
        loop {
            let declared = self.unary()?;
            let mut name = &declared;
            while let (Kind::Element, [array, _]) = (&name.kind, &name.operands[..]) {
                name = array;
            }
            if !matches!(name.kind, Kind::Name(_))
                || !matches!(declared.kind, Kind::Name(_)) && self.text() == "="
            {
                return Err(self.refuse(
                    declared.span,
                    ("only a variable can be declared with a value", "assign to each element"),
                ));
            }
            statements.push(Statement::Declare(name.span));
            if self.take(&["="]).is_some() {
                let value = self.assignment()?;
                statements.push(Statement::Expression(self.node(
                    Kind::Assign(None),
                    declared.span,
                    vec![declared, value],
                )?));
            }
            if self.take(&[","]).is_none() {
                return self.end_of_statement().map(|()| statements);
            }
        }
    }

    /// The last `;` of a fragment may be left out.
    fn end_of_statement(&mut self) -> Parsed<()> {
        if self.text().is_empty() { Ok(()) } else { self.expect(";") }
    }

    fn expression_statement(&mut self) -> Parsed<Statement<'s>> {
        if self.take(&[";"]).is_some() {
            return Ok(Statement::Block(Vec::new()));
        }
        let expression = self.expression()?;
        self.end_of_statement().map(|()| Statement::Expression(expression))
    }

    fn test(&mut self) -> Parsed<Expression<'s>> {
        let ((), test, ()) = (self.expect("(")?, self.expression()?, self.expect(")")?);
        Ok(test)
    }

    fn statement(&mut self) -> Parsed<Statement<'s>> {
        self.nested(|own| {
            Ok(match own.take(&["{", "if", "while", "do", "for"]) {
                Some("{") => Statement::Block(
                    own.statements("}").and_then(|all| own.expect("}").map(|()| all))?,
                ),
                Some("if") => {
                    let (test, yes) = (own.test()?, own.statement()?);
                    let no = own.take(&["else"]).map(|_| own.statement()).transpose()?;
                    Statement::If(test, Box::new([yes, no.unwrap_or(Statement::Block(Vec::new()))]))
                }
                Some("while") => Statement::While(Some(own.test()?), Box::new(own.statement()?)),
                Some("do") => {
                    let (body, (), test, ()) = (
                        own.statement()?,
                        own.expect("while")?,
                        own.test()?,
                        own.end_of_statement()?,
                    );
                    Statement::Do(Box::new(body), test)
                }
                Some(_) => own.for_loop()?,
                None => own.expression_statement()?,
            })
        })
    }

    fn for_loop(&mut self) -> Parsed<Statement<'s>> {
        self.expect("(")?;
        let mut statements = self.simple_or(Self::expression_statement)?;
        let mut clause = |end: &str| {
            let expression = (self.text() != end).then(|| self.expression()).transpose()?;
            self.expect(end).map(|()| expression)
        };
        let (test, step) = (clause(";")?, clause(")")?);
        let body = [self.statement()?].into_iter().chain(step.map(Statement::Expression));
        statements.push(Statement::While(test, Box::new(Statement::Block(body.collect()))));
        Ok(Statement::Block(statements))
    }

    fn node(
        &self,
        kind: Kind<'s>,
        start: Span,
        operands: Vec<Expression<'s>>,
    ) -> Parsed<Expression<'s>> {
        let height = 1 + operands.iter().map(|own| own.height).max().unwrap_or(0);
        if height > MAX_NESTING {
            return Err(self.too_deep());
        }
        let is_place = |own: &Expression<'_>| matches!(own.kind, Kind::Name(_) | Kind::Element);
        match (&kind, operands.first()) {
            (Kind::Assign(_) | Kind::Step { .. } | Kind::Element, Some(first))
                if !is_place(first) =>
            {
                let error = Diagnostic::error("this is not a variable or an element of an array");
                Err(error.at(self.source, first.span).help("C can change or index nothing else"))
            }
            _ => Ok(Expression { kind, span: start.to(self.previous()), operands, height }),
        }
    }

    fn expression(&mut self) -> Parsed<Expression<'s>> {
        let mut left = self.assignment()?;
        while self.take(&[","]).is_some() {
            let right = self.assignment()?;
            left = self.node(Kind::Binary(","), left.span, vec![left, right])?;
        }
        Ok(left)
    }

    fn assignment(&mut self) -> Parsed<Expression<'s>> {
        let left = self.conditional()?;
        let Some(operator) = self.take(&["=", "+=", "-=", "*=", "/=", "%="]) else {
            return Ok(left);
        };
        let right = self.nested(Self::assignment)?;
        let operator = operator.strip_suffix('=').filter(|own| !own.is_empty());
        self.node(Kind::Assign(operator), left.span, vec![left, right])
    }

    fn conditional(&mut self) -> Parsed<Expression<'s>> {
        let test = self.binary(0)?;
        if self.take(&["?"]).is_none() {
            return Ok(test);
        }
        let (yes, (), no) =
            (self.nested(Self::expression)?, self.expect(":")?, self.nested(Self::conditional)?);
        self.node(Kind::Conditional, test.span, vec![test, yes, no])
    }

    /// Operations at `level` or tighter.
    fn binary(&mut self, level: usize) -> Parsed<Expression<'s>> {
        let mut left = self.unary()?;
        while let Some(own) = (level..LEVELS.len()).find(|&own| LEVELS[own].contains(&self.text()))
        {
            let operator = self.take(LEVELS[own]).unwrap_or_default();
            let right = self.nested(|parser| parser.binary(own + 1))?;
            left = self.node(Kind::Binary(operator), left.span, vec![left, right])?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expression<'s>> {
        let start = self.span();
        if let Some(operator) = self.take(&["++", "--", "-", "+", "!"]) {
            let operand = self.nested(Self::unary)?;
            let kind = if operator.len() == 2 {
                Kind::Step { operator: &operator[1..], is_prefix: true }
            } else {
                Kind::Unary(operator)
            };
            return self.node(kind, start, vec![operand]);
        }
        let mut operand = self.primary()?;
        loop {
            operand = match self.take(&["++", "--", "[", "("]) {
                None => return Ok(operand),
                Some("(") => {
                    let help = "give only statements over variables, without `main` or `printf`";
                    return Err(
                        self.refuse(start.to(self.previous()), ("While has no functions", help))
                    );
                }
                Some("[") => {
                    let (index, ()) = (self.nested(Self::expression)?, self.expect("]")?);
                    self.node(Kind::Element, start, vec![operand, index])?
                }
                Some(operator) => self.node(
                    Kind::Step { operator: &operator[1..], is_prefix: false },
                    start,
                    vec![operand],
                )?,
            };
        }
    }

    fn primary(&mut self) -> Parsed<Expression<'s>> {
        let (text, span) = (self.text(), self.span());
        let is_name = text.starts_with(|own: char| own.is_alphabetic() || own == '_');
        let kind = match text {
            "(" => {
                self.position += 1;
                let (inner, ()) = (self.nested(Self::expression)?, self.expect(")")?);
                return Ok(Expression { span: span.to(self.previous()), ..inner });
            }
            "*" => {
                return Err(
                    self.refuse(span, ("While has no pointers", "use variables or an array"))
                );
            }
            "true" | "false" => Kind::Number(u8::from(text == "true").into()),
            _ if text.starts_with(|own: char| own.is_ascii_digit()) => {
                Kind::Number(self.number(text)?)
            }
            _ if is_name
                && refusal(text).is_none()
                && !TYPES.contains(&text)
                && !KEYWORDS.contains(&text) =>
            {
                Kind::Name(text)
            }
            _ => return Err(self.expected("an expression")),
        };
        self.position += 1;
        self.node(kind, span, Vec::new())
    }

    fn number(&self, text: &str) -> Parsed<BigInt> {
        let digits = text.trim_end_matches(['l', 'L']).to_lowercase();
        let value = match (digits.strip_prefix("0x"), digits.starts_with('0')) {
            (Some(hexadecimal), _) => i64::from_str_radix(hexadecimal, 16),
            (None, is_octal) => i64::from_str_radix(&digits, if is_octal { 8 } else { 10 }),
        };
        // A hexadecimal or octal constant that only fits `unsigned` has that type.
        let is_unsigned = |own: &i64| {
            digits.starts_with('0')
                && digits.len() == text.len()
                && i32::try_from(*own).is_err()
                && u32::try_from(*own).is_ok()
        };
        let value = value.ok().filter(|own| !is_unsigned(own)).map(BigInt::from);
        value.ok_or_else(|| {
            self.refuse(
                self.span(),
                ("it is not a signed whole number of C", "write one like `42`"),
            )
        })
    }
}
