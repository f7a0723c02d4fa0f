//! Translates each statement of C to a list of While statements.

use super::translator::Translator;
use crate::base::diagnostic::Diagnostic;
use crate::term::Term;
use crate::translate::c::{Expression, Statement};
use crate::translate::shapes::{LOOPS, TRUE};

impl<'s> Translator<'s> {
    pub fn translate_statements(
        &mut self,
        statements: &[Statement<'s>],
    ) -> Result<Vec<Term>, Diagnostic> {
        let mut translated = Vec::new();
        for statement in statements {
            translated.extend(self.translate_statement(statement)?);
        }
        Ok(translated)
    }

    fn translate_statement(&mut self, statement: &Statement<'s>) -> Result<Vec<Term>, Diagnostic> {
        match statement {
            Statement::Declare(_) => Ok(Vec::new()),
            Statement::Expression(expression) => self.lower_for_effects(expression),
            Statement::Block(statements) => self.translate_statements(statements),
            Statement::If(test, branches) => {
                let test = self.lower_to_boolean(test)?;
                let then_branch = self.translate_statement(&branches[0])?;
                let else_branch = self.translate_statement(&branches[1])?;
                // The effects that come after the test, as in `if (x++ < n)`, begin both branches.
                let conditional = self.if_statement(
                    test.value,
                    [&test.after[..], &then_branch].concat(),
                    [test.after, else_branch].concat(),
                )?;
                Ok([test.before, vec![conditional]].concat())
            }
            Statement::While(test, body) => {
                let body = self.translate_statement(body)?;
                self.translate_loop(test.as_ref(), &body)
            }
            Statement::Do(body, test) => {
                let body = self.translate_statement(body)?;
                Ok([&body[..], &self.translate_loop(Some(test), &body)?].concat())
            }
        }
    }

    /// Gives `before; while test do (after; body; before); after`, where `before` and `after` are the
    /// effects of C's test. They then happen each time that the test is evaluated, whatever it gives.
    fn translate_loop(
        &mut self,
        test: Option<&Expression<'s>>,
        body: &[Term],
    ) -> Result<Vec<Term>, Diagnostic> {
        let (before, test, after) = match test {
            Some(test) => {
                let lowered = self.lower_to_boolean(test)?;
                (lowered.before, lowered.value, lowered.after)
            }
            None => (Vec::new(), self.phrase(TRUE, &[])?, Vec::new()),
        };
        let body = self.sequence([&after[..], body, &before].concat())?;
        Ok([before, vec![self.phrase(LOOPS, &[test, body])?], after].concat())
    }
}
