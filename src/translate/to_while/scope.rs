//! Checks that each name in a fragment of C means one thing.
//!
//! While has no local variables, so `int x; { int x; }` is refused. It has no arrays as values
//! either, so a name must have the same number of indices wherever it is used.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};
use crate::translate::c::{Expression, ExpressionKind, Statement};

/// All the names in a fragment, or an error at the first that has two meanings.
pub(super) fn checked_names<'s>(
    source: &'s Source,
    statements: &[Statement<'s>],
) -> Result<FxHashSet<&'s str>, Diagnostic> {
    let mut scopes = Scopes {
        source,
        in_scope: FxHashSet::default(),
        out_of_scope: FxHashSet::default(),
        index_counts: FxHashMap::default(),
    };
    scopes.check_block(statements)?;
    Ok(scopes.in_scope.into_iter().chain(scopes.out_of_scope).collect())
}

/// What is known about the names, up to some point in the fragment.
struct Scopes<'s> {
    source: &'s Source,
    /// The names that an open block has declared, and those that were used without a declaration.
    in_scope: FxHashSet<&'s str>,
    /// The names that were declared by a block that has ended.
    out_of_scope: FxHashSet<&'s str>,
    /// How many indices each name had at its first use: 0 for `x`, and 2 for `b[i][j]`.
    index_counts: FxHashMap<&'s str, usize>,
}

impl<'s> Scopes<'s> {
    fn check_block(&mut self, statements: &[Statement<'s>]) -> Result<(), Diagnostic> {
        for statement in statements {
            self.check_statement(statement)?;
        }
        for statement in statements {
            if let Statement::Declare(span) = *statement {
                let name = self.source.slice(span);
                if self.in_scope.remove(name) {
                    self.out_of_scope.insert(name);
                }
            }
        }
        Ok(())
    }

    fn check_statement(&mut self, statement: &Statement<'s>) -> Result<(), Diagnostic> {
        match statement {
            Statement::Declare(span) => {
                let is_new = self.in_scope.insert(self.source.slice(*span));
                if is_new { Ok(()) } else { Err(self.names_two_variables(*span)) }
            }
            Statement::Expression(expression) => self.check_expression(expression, 0),
            Statement::Block(statements) => self.check_block(statements),
            Statement::If(test, branches) => {
                self.check_expression(test, 0)?;
                self.check_block(&branches[..])
            }
            Statement::While(test, body) => {
                if let Some(test) = test {
                    self.check_expression(test, 0)?;
                }
                self.check_statement(body)
            }
            Statement::Do(body, test) => {
                self.check_statement(body)?;
                self.check_expression(test, 0)
            }
        }
    }

    /// `index_count` is the number of indices that follow the expression.
    fn check_expression(
        &mut self,
        expression: &Expression<'s>,
        index_count: usize,
    ) -> Result<(), Diagnostic> {
        match (&expression.kind, &expression.operands[..]) {
            (ExpressionKind::Name(name), _) => self.check_use(name, expression.span, index_count),
            (ExpressionKind::Element, [array, index]) => {
                self.check_expression(array, index_count + 1)?;
                self.check_expression(index, 0)
            }
            (_, operands) => {
                operands.iter().try_for_each(|operand| self.check_expression(operand, 0))
            }
        }
    }

    fn check_use(
        &mut self,
        name: &'s str,
        span: Span,
        index_count: usize,
    ) -> Result<(), Diagnostic> {
        let is_undeclared = self.in_scope.insert(name);
        if is_undeclared && self.out_of_scope.contains(name) {
            return Err(self.names_two_variables(span));
        }
        if *self.index_counts.entry(name).or_insert(index_count) != index_count {
            let message = format!(
                "this cannot be translated: {} has another number of indices before",
                quote(name)
            );
            return Err(Diagnostic::error(message)
                .at(self.source, span)
                .help("While cannot take an array or a row of it as a value"));
        }
        Ok(())
    }

    fn names_two_variables(&self, span: Span) -> Diagnostic {
        let name = quote(self.source.slice(span));
        Diagnostic::error(format!("this cannot be translated: {name} names two variables"))
            .at(self.source, span)
            .help("While has no local variables, so rename one of them")
    }
}
