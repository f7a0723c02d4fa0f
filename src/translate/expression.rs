//! An expression of C as a value without effects, and the assignments before and after its use.

use super::access::{Access, Place};
use super::c_tree::{Expression, Kind};
use super::target::{Built, CONDITIONALS, Target};
use crate::base::diagnostic::Diagnostic;
use crate::term::Term;

pub(super) struct Lowered<'s> {
    pub before: Vec<Term>,
    pub value: Term,
    pub after: Vec<Term>,
    /// Whether the value is a test and not a number.
    is_truth: bool,
    /// Whether While could get stuck on the value.
    may_fail: bool,
    access: Access<'s>,
}

type Lowering<'s> = Result<Lowered<'s>, Diagnostic>;

impl<'s> Lowered<'s> {
    fn plain(value: Term) -> Self {
        Self {
            before: Vec::new(),
            value,
            after: Vec::new(),
            is_truth: false,
            may_fail: false,
            access: Access::default(),
        }
    }

    fn is_pure(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}

impl<'s> Target<'s> {
    /// The assignments of an expression whose value is not used.
    pub fn effects(&mut self, expression: &Expression<'s>) -> Result<Vec<Term>, Diagnostic> {
        let Lowered { before, after, .. } = self.lower(expression, false)?;
        Ok([before, after].concat())
    }

    pub fn truth(&mut self, expression: &Expression<'s>) -> Lowering<'s> {
        let mut own = self.lower(expression, true)?;
        if !std::mem::replace(&mut own.is_truth, true) {
            let zero = self.terms.integer(0);
            own.value = self.operation("!=", own.value, zero)?;
        }
        Ok(own)
    }

    fn number(&mut self, expression: &Expression<'s>) -> Lowering<'s> {
        let own = self.lower(expression, true)?;
        if !own.is_truth {
            return Ok(own);
        }
        let [yes, no] = [1, 0].map(|value| Lowered::plain(self.terms.integer(value)));
        // The test's own effects may still be pending afterwards.
        let access = own.access.clone();
        Ok(Lowered { access, ..self.choice(own, yes, no)? })
    }

    fn lower(&mut self, expression: &Expression<'s>, is_used: bool) -> Lowering<'s> {
        self.place = expression.span;
        match (&expression.kind, &expression.operands[..]) {
            (Kind::Number(value), _) => Ok(Lowered::plain(self.terms.big_integer(value.clone()))),
            (Kind::Unary("!"), [operand]) => {
                let own = self.truth(operand)?;
                Ok(Lowered { value: self.build(&["not _"], &[own.value])?, ..own })
            }
            (Kind::Unary("-"), [Expression { kind: Kind::Number(value), .. }]) => {
                Ok(Lowered::plain(self.terms.big_integer(-value)))
            }
            (Kind::Unary(sign), [operand]) => {
                let own = self.number(operand)?;
                Ok(if *sign == "+" {
                    own
                } else {
                    Lowered { value: self.build(&["- _"], &[own.value])?, ..own }
                })
            }
            (Kind::Binary(","), [first, second]) => {
                let (first, second) = (self.lower(first, false)?, self.lower(second, is_used)?);
                let before = [first.before, first.after, second.before].concat();
                Ok(Lowered { before, access: first.access.settled().then(second.access), ..second })
            }
            (Kind::Binary(operator @ ("&&" | "||")), [left, right]) => {
                self.connective(operator, left, right)
            }
            (Kind::Binary(operator), [left, right]) => {
                let left = self.number(left)?;
                self.arithmetic(operator, left, right)
            }
            (Kind::Conditional, [test, yes, no]) => {
                let (test, yes, no) = (self.truth(test)?, self.number(yes)?, self.number(no)?);
                self.choice(test, yes, no)
            }
            (&Kind::Assign(operator), [place, value]) => {
                self.assign(place, operator, value, is_used)
            }
            (&Kind::Step { operator, is_prefix }, [place]) => {
                self.step(place, operator, is_prefix || !is_used, is_used)
            }
            _ => {
                let (mut own, place) = self.location(expression)?;
                own.access.reads.push(place);
                Ok(own)
            }
        }
    }

    /// A variable or an element, without reading it.
    fn location(
        &mut self,
        expression: &Expression<'s>,
    ) -> Result<(Lowered<'s>, Place<'s>), Diagnostic> {
        let [array, index] = &expression.operands[..] else {
            self.place = expression.span;
            let name = if let Kind::Name(name) = expression.kind { name } else { "" };
            return Ok((
                Lowered::plain(self.variable(name)?),
                Place { name, indices: Vec::new(), span: expression.span },
            ));
        };
        let ((row, mut place), own) = (self.location(array)?, self.number(index)?);
        (self.place, place.span) = (expression.span, expression.span);
        place.indices.push(if let Kind::Number(value) = &index.kind {
            Some(value.clone())
        } else {
            None
        });
        let value = self.build(&["_ [ _ ]"], &[row.value, own.value])?;
        Ok((Lowered { may_fail: true, ..self.joined(row, own, value)? }, place))
    }

    /// Two operands that C evaluates in either order, and so cannot depend on each other's effects.
    fn joined(&self, left: Lowered<'s>, right: Lowered<'s>, value: Term) -> Lowering<'s> {
        Ok(Lowered {
            before: [left.before, right.before].concat(),
            value,
            after: [left.after, right.after].concat(),
            is_truth: false,
            may_fail: left.may_fail || right.may_fail,
            access: left.access.beside(right.access, self.source)?,
        })
    }

    fn arithmetic(
        &mut self,
        operator: &str,
        left: Lowered<'s>,
        written: &Expression<'s>,
    ) -> Lowering<'s> {
        let (right, divides) = (self.number(written)?, ["/", "%"].contains(&operator));
        if divides && right.value == self.terms.integer(0) {
            let error = Diagnostic::error("C leaves this undefined: it divides by zero");
            return Err(error.at(self.source, written.span).help("divide by another number"));
        }
        let value = self.operation(operator, left.value, right.value)?;
        let mut own = self.joined(left, right, value)?;
        own.may_fail |= divides && !matches!(written.kind, Kind::Number(_));
        Ok(Lowered { is_truth: operator.starts_with(['<', '>', '=', '!']), ..own })
    }

    /// C evaluates the right operand only if it must, and While always does.
    fn connective(
        &mut self,
        operator: &str,
        left: &Expression<'s>,
        right: &Expression<'s>,
    ) -> Lowering<'s> {
        let (left, written, right) = (self.truth(left)?, right, self.truth(right)?);
        if left.after.is_empty() && right.is_pure() && !right.may_fail {
            let value = self.operation(operator, left.value, right.value)?;
            return Ok(Lowered { value, access: left.access.settled().then(right.access), ..left });
        }
        self.place = written.span;
        let [one, zero, decided] =
            [1, 0, i64::from(operator == "||")].map(|own| Lowered::plain(self.terms.integer(own)));
        let access = right.access.clone();
        let right = Lowered { access, ..self.choice(right, one, zero)? };
        let own = if operator == "&&" {
            self.choice(left, right, decided)?
        } else {
            self.choice(left, decided, right)?
        };
        let one = self.terms.integer(1);
        Ok(Lowered { value: self.operation("==", own.value, one)?, is_truth: true, ..own })
    }

    /// `test ? yes : no`, as a conditional expression if the course has one and nothing else happens in it.
    fn choice(&mut self, test: Lowered<'s>, yes: Lowered<'s>, no: Lowered<'s>) -> Lowering<'s> {
        let is_pure = test.after.is_empty() && yes.is_pure() && no.is_pure();
        let direct =
            self.build(CONDITIONALS, &[test.value, yes.value, no.value]).ok().filter(|_| is_pure);
        let (value, mut before) = (direct.unwrap_or_else(|| self.temporary()), test.before);
        if direct.is_none() {
            let mut branch = |own: &Lowered<'_>| {
                let assignment = self.assignment(value, own.value)?;
                Ok::<_, Diagnostic>(
                    [&test.after[..], &own.before, &[assignment], &own.after].concat(),
                )
            };
            let branches = (branch(&yes)?, branch(&no)?);
            before.push(self.conditional(test.value, branches.0, branches.1)?);
        }
        let may_fail = test.may_fail || yes.may_fail || no.may_fail;
        let access = test.access.settled().then(yes.access).then(no.access);
        Ok(Lowered { before, may_fail, access, ..Lowered::plain(value) })
    }

    fn assign(
        &mut self,
        target: &Expression<'s>,
        operator: Option<&str>,
        value: &Expression<'s>,
        is_used: bool,
    ) -> Lowering<'s> {
        let (mut left, place) = self.location(target)?;
        let (location, moves) =
            (left.value, left.access.reads.iter().any(|own| own.name == place.name));
        let mut own = match operator {
            Some(operator) => {
                left.access.reads.push(place.clone());
                self.arithmetic(operator, left, value)?
            }
            None => {
                let right = self.number(value)?;
                let value = right.value;
                self.joined(left, right, value)?
            }
        };
        // After `b[b[0]] = 1`, the same words may name another element.
        if moves && is_used {
            own.value = self.kept(own.value, &mut own.before)?;
        }
        own.before.push(self.assignment(location, own.value)?);
        let access = own.access.writing(place, self.source)?;
        Ok(Lowered { value: if moves { own.value } else { location }, access, ..own })
    }

    fn step(
        &mut self,
        target: &Expression<'s>,
        operator: &str,
        is_prefix: bool,
        is_used: bool,
    ) -> Lowering<'s> {
        let ((mut own, place), one) = (self.location(target)?, self.terms.integer(1));
        let (location, changed) = (own.value, self.operation(operator, own.value, one)?);
        let assignment = self.assignment(location, changed)?;
        // An element's index may change before the end of the expression, so it cannot wait.
        if !place.indices.is_empty() && is_used {
            own.value = self.kept(if is_prefix { changed } else { location }, &mut own.before)?;
        }
        if is_prefix || !place.indices.is_empty() { &mut own.before } else { &mut own.after }
            .push(assignment);
        own.access.reads.push(place.clone());
        Ok(Lowered { access: own.access.writing(place, self.source)?, ..own })
    }

    /// A temporary that has the value as it is now.
    fn kept(&mut self, value: Term, statements: &mut Vec<Term>) -> Built {
        let temporary = self.temporary();
        statements.push(self.assignment(temporary, value)?);
        Ok(temporary)
    }
}
