//! Statements of C as statements of While.

use super::c_tree::{Expression, Statement};
use super::target::{LOOPS, TRUE, Target};
use crate::base::diagnostic::Diagnostic;
use crate::term::Term;

type Translated = Result<Vec<Term>, Diagnostic>;

impl<'s> Target<'s> {
    pub fn statements(&mut self, statements: &[Statement<'s>]) -> Translated {
        Ok(statements
            .iter()
            .map(|own| self.statement(own))
            .collect::<Result<Vec<_>, _>>()?
            .concat())
    }

    fn statement(&mut self, statement: &Statement<'s>) -> Translated {
        match statement {
            Statement::Declare(_) => Ok(Vec::new()),
            Statement::Expression(expression) => self.effects(expression),
            Statement::Block(statements) => self.statements(statements),
            Statement::If(test, branches) => {
                let test = self.truth(test)?;
                let [yes, no] = [self.statement(&branches[0])?, self.statement(&branches[1])?];
                let conditional = self.conditional(
                    test.value,
                    [&test.after[..], &yes].concat(),
                    [test.after, no].concat(),
                )?;
                Ok([test.before, vec![conditional]].concat())
            }
            Statement::While(test, body) => {
                let body = self.statement(body)?;
                self.repetition(test.as_ref(), &body)
            }
            Statement::Do(body, test) => {
                let body = self.statement(body)?;
                Ok([&body[..], &self.repetition(Some(test), &body)?].concat())
            }
        }
    }

    /// What comes before a test is done before the loop and at the end of its body. What comes after
    /// it is done at the start of the body and after the loop.
    fn repetition(&mut self, test: Option<&Expression<'s>>, body: &[Term]) -> Translated {
        let (before, test, after) = match test.map(|own| self.truth(own)).transpose()? {
            Some(own) => (own.before, own.value, own.after),
            None => (Vec::new(), self.build(TRUE, &[])?, Vec::new()),
        };
        let body = self.sequence([&after[..], body, &before].concat())?;
        Ok([before, vec![self.build(LOOPS, &[test, body])?], after].concat())
    }
}
