//! While has one variable for each name, so a name must not mean two in the fragment.

use rustc_hash::{FxHashMap, FxHashSet};

use super::c_tree::{Expression, Kind, Statement};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};

/// All the names in a fragment.
pub(super) fn names<'s>(
    source: &'s Source,
    statements: &[Statement<'s>],
) -> Result<FxHashSet<&'s str>, Diagnostic> {
    let mut scopes = Scopes {
        source,
        visible: FxHashSet::default(),
        ended: FxHashSet::default(),
        indices: FxHashMap::default(),
    };
    scopes.block(statements)?;
    Ok(scopes.visible.into_iter().chain(scopes.ended).collect())
}

struct Scopes<'s> {
    source: &'s Source,
    visible: FxHashSet<&'s str>,
    /// Those that a block declared.
    ended: FxHashSet<&'s str>,
    /// How many each name is used with.
    indices: FxHashMap<&'s str, usize>,
}

impl<'s> Scopes<'s> {
    fn clash(&self, span: Span) -> Diagnostic {
        let message = format!(
            "this cannot be translated: {} names two variables",
            quote(self.source.slice(span))
        );
        Diagnostic::error(message)
            .at(self.source, span)
            .help("While has no local variables, so rename one of them")
    }

    fn block(&mut self, statements: &[Statement<'s>]) -> Result<(), Diagnostic> {
        statements.iter().try_for_each(|own| self.statement(own))?;
        for statement in statements {
            if let Statement::Declare(span) = *statement {
                self.ended.extend(self.visible.take(self.source.slice(span)));
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement<'s>) -> Result<(), Diagnostic> {
        match statement {
            Statement::Declare(span) if !self.visible.insert(self.source.slice(*span)) => {
                Err(self.clash(*span))
            }
            Statement::Declare(_) => Ok(()),
            Statement::Expression(own) => self.expression(own, 0),
            Statement::Block(all) => self.block(all),
            Statement::If(test, branches) => {
                self.expression(test, 0).and_then(|()| self.block(&branches[..]))
            }
            Statement::While(test, body) => test
                .iter()
                .try_for_each(|own| self.expression(own, 0))
                .and_then(|()| self.statement(body)),
            Statement::Do(body, test) => {
                self.statement(body).and_then(|()| self.expression(test, 0))
            }
        }
    }

    /// `indices` is the number that follow it.
    fn expression(
        &mut self,
        expression: &Expression<'s>,
        indices: usize,
    ) -> Result<(), Diagnostic> {
        match (&expression.kind, &expression.operands[..]) {
            (Kind::Name(name), _) if self.visible.insert(name) && self.ended.contains(name) => {
                Err(self.clash(expression.span))
            }
            (Kind::Name(name), _) if *self.indices.entry(name).or_insert(indices) != indices => {
                let message = format!(
                    "this cannot be translated: {} has another number of indices before",
                    quote(name)
                );
                Err(Diagnostic::error(message)
                    .at(self.source, expression.span)
                    .help("While cannot take an array or a row of it as a value"))
            }
            (Kind::Element, [array, index]) => {
                self.expression(array, indices + 1).and_then(|()| self.expression(index, 0))
            }
            (_, operands) => operands.iter().try_for_each(|own| self.expression(own, 0)),
        }
    }
}
