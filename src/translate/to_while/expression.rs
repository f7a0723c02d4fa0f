//! *Lowers* an expression of C: splits it into a While expression, which has no effects, and the
//! statements that must run before and after that is used.
//!
//! `++x + y--` is lowered to the value `x + y`, with `x := x + 1` before it and `y := y - 1` after it.
//! C also takes numbers for truth values and the other way round, so conversions are put in for While.

use super::access::{Accesses, Location};
use super::translator::Translator;
use crate::base::diagnostic::Diagnostic;
use crate::term::Term;
use crate::translate::c::{Expression, ExpressionKind};
use crate::translate::shapes::CONDITIONALS;

/// An expression of C, as a While expression with statements around it.
pub(super) struct Lowered<'s> {
    /// The statements to run before `value` is used.
    pub before: Vec<Term>,
    pub value: Term,
    /// The statements to run after `value` is used.
    pub after: Vec<Term>,
    /// Whether `value` is a truth value and not a number.
    is_boolean: bool,
    /// Whether While could get stuck on `value`, by dividing by zero or by an index out of range.
    may_get_stuck: bool,
    accesses: Accesses<'s>,
}

impl Lowered<'_> {
    /// A number that needs no statements around it.
    fn of_value(value: Term) -> Self {
        Self {
            before: Vec::new(),
            value,
            after: Vec::new(),
            is_boolean: false,
            may_get_stuck: false,
            accesses: Accesses::default(),
        }
    }

    fn is_pure(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}

/// Whether anything uses an expression's value. That of `x++` is used in `y = x++;` but not in `x++;`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ValueUse {
    Used,
    Discarded,
}

/// Whether `++` or `--` changes its operand before or after giving the value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Prefix,
    Postfix,
}

type LowerResult<'s> = Result<Lowered<'s>, Diagnostic>;

impl<'s> Translator<'s> {
    /// The statements that have the effects of an expression whose value is not used.
    pub fn lower_for_effects(
        &mut self,
        expression: &Expression<'s>,
    ) -> Result<Vec<Term>, Diagnostic> {
        let Lowered { before, after, .. } = self.lower(expression, ValueUse::Discarded)?;
        Ok([before, after].concat())
    }

    /// Lowers an expression where While needs a truth value. A number `n` becomes `n ≠ 0`.
    pub fn lower_to_boolean(&mut self, expression: &Expression<'s>) -> LowerResult<'s> {
        let mut lowered = self.lower(expression, ValueUse::Used)?;
        if !lowered.is_boolean {
            let zero = self.terms.integer(0);
            lowered.value = self.operation("!=", lowered.value, zero)?;
            lowered.is_boolean = true;
        }
        Ok(lowered)
    }

    /// Lowers an expression where While needs a number. A truth value becomes 1 or 0.
    fn lower_to_number(&mut self, expression: &Expression<'s>) -> LowerResult<'s> {
        let lowered = self.lower(expression, ValueUse::Used)?;
        if !lowered.is_boolean {
            return Ok(lowered);
        }
        let (one, zero) = (self.constant(1), self.constant(0));
        // A real `?:` has a sequence point after its test. This one is not in the C, so it must add none.
        let accesses = lowered.accesses.clone();
        Ok(Lowered { accesses, ..self.choose(lowered, one, zero)? })
    }

    fn lower(&mut self, expression: &Expression<'s>, value_use: ValueUse) -> LowerResult<'s> {
        self.current_span = expression.span;
        match (&expression.kind, &expression.operands[..]) {
            (ExpressionKind::Number(number), _) => {
                Ok(Lowered::of_value(self.terms.big_integer(number.clone())))
            }
            (ExpressionKind::Unary(operator), [operand]) => self.lower_unary(operator, operand),
            (ExpressionKind::Binary(","), [first, second]) => {
                let first = self.lower(first, ValueUse::Discarded)?;
                let second = self.lower(second, value_use)?;
                let before = [first.before, first.after, second.before].concat();
                let accesses = first.accesses.sequenced_before(second.accesses);
                Ok(Lowered { before, accesses, ..second })
            }
            (ExpressionKind::Binary(operator @ ("&&" | "||")), [left, right]) => {
                self.lower_connective(operator, left, right)
            }
            (ExpressionKind::Binary(operator), [left, right]) => {
                let left = self.lower_to_number(left)?;
                self.lower_arithmetic(operator, left, right)
            }
            (ExpressionKind::Conditional, [test, if_true, if_false]) => {
                let test = self.lower_to_boolean(test)?;
                let if_true = self.lower_to_number(if_true)?;
                let if_false = self.lower_to_number(if_false)?;
                self.choose(test, if_true, if_false)
            }
            (&ExpressionKind::Assign(operator), [target, assigned]) => {
                self.lower_assignment(target, operator, assigned, value_use)
            }
            (&ExpressionKind::Increment { operator, is_prefix }, [target]) => {
                // Where the value is not used, `x++` is the same as `++x`.
                let is_prefix = is_prefix || value_use == ValueUse::Discarded;
                let fixity = if is_prefix { Fixity::Prefix } else { Fixity::Postfix };
                self.lower_increment(target, operator, fixity, value_use)
            }
            // What remains is a variable or an element, which is read.
            _ => {
                let (mut lowered, location) = self.lower_location(expression)?;
                lowered.accesses.reads.push(location);
                Ok(lowered)
            }
        }
    }

    fn lower_unary(&mut self, operator: &str, operand: &Expression<'s>) -> LowerResult<'s> {
        match (operator, &operand.kind) {
            ("!", _) => {
                let operand = self.lower_to_boolean(operand)?;
                Ok(Lowered { value: self.phrase(&["not _"], &[operand.value])?, ..operand })
            }
            ("+", _) => self.lower_to_number(operand),
            (_, ExpressionKind::Number(number)) => {
                Ok(Lowered::of_value(self.terms.big_integer(-number)))
            }
            _ => {
                let operand = self.lower_to_number(operand)?;
                Ok(Lowered { value: self.phrase(&["- _"], &[operand.value])?, ..operand })
            }
        }
    }

    /// Lowers a variable or an element. The caller records whether it is read or written.
    fn lower_location(
        &mut self,
        expression: &Expression<'s>,
    ) -> Result<(Lowered<'s>, Location<'s>), Diagnostic> {
        let [array, index] = &expression.operands[..] else {
            self.current_span = expression.span;
            let name = if let ExpressionKind::Name(name) = expression.kind { name } else { "" };
            let location = Location { name, indices: Vec::new(), span: expression.span };
            return Ok((Lowered::of_value(self.variable(name)?), location));
        };
        let (array, mut location) = self.lower_location(array)?;
        location.span = expression.span;
        location.indices.push(match &index.kind {
            ExpressionKind::Number(number) => Some(number.clone()),
            _ => None,
        });
        let index = self.lower_to_number(index)?;
        self.current_span = expression.span;
        let element = self.phrase(&["_ [ _ ]"], &[array.value, index.value])?;
        let lowered = self.combine_unsequenced(array, index, element)?;
        Ok((Lowered { may_get_stuck: true, ..lowered }, location))
    }

    /// Lowers an arithmetic operation or a comparison, whose left operand is already lowered.
    fn lower_arithmetic(
        &mut self,
        operator: &str,
        left: Lowered<'s>,
        right_in_c: &Expression<'s>,
    ) -> LowerResult<'s> {
        let right = self.lower_to_number(right_in_c)?;
        let divides = ["/", "%"].contains(&operator);
        if divides && right.value == self.terms.integer(0) {
            return Err(Diagnostic::error("C leaves this undefined: it divides by zero")
                .at(self.source, right_in_c.span)
                .help("divide by another number"));
        }
        let value = self.operation(operator, left.value, right.value)?;
        let mut lowered = self.combine_unsequenced(left, right, value)?;
        lowered.may_get_stuck |= divides && !matches!(right_in_c.kind, ExpressionKind::Number(_));
        lowered.is_boolean = operator.starts_with(['<', '>', '=', '!']);
        Ok(lowered)
    }

    /// Lowers `&&` or `||`. C evaluates the right operand only if it must, whereas While always
    /// does, so While's own connective is used only where that makes no difference.
    fn lower_connective(
        &mut self,
        operator: &str,
        left_in_c: &Expression<'s>,
        right_in_c: &Expression<'s>,
    ) -> LowerResult<'s> {
        let left = self.lower_to_boolean(left_in_c)?;
        let right = self.lower_to_boolean(right_in_c)?;
        if left.after.is_empty() && right.is_pure() && !right.may_get_stuck {
            let value = self.operation(operator, left.value, right.value)?;
            let accesses = left.accesses.sequenced_before(right.accesses);
            return Ok(Lowered { value, accesses, ..left });
        }
        // `a && b` becomes `(a ? (b ? 1 : 0) : 0) == 1`, and `a || b` becomes `(a ? 1 : (b ? 1 : 0)) == 1`.
        self.current_span = right_in_c.span;
        let (one, zero) = (self.constant(1), self.constant(0));
        let short_circuit_result = self.constant(i64::from(operator == "||"));
        let accesses = right.accesses.clone();
        let right = Lowered { accesses, ..self.choose(right, one, zero)? };
        let number = if operator == "&&" {
            self.choose(left, right, short_circuit_result)?
        } else {
            self.choose(left, short_circuit_result, right)?
        };
        let one = self.terms.integer(1);
        Ok(Lowered { value: self.operation("==", number.value, one)?, is_boolean: true, ..number })
    }

    /// Lowers `target = assigned`, or with an operator `target += assigned` and the like.
    fn lower_assignment(
        &mut self,
        target: &Expression<'s>,
        operator: Option<&str>,
        assigned: &Expression<'s>,
        value_use: ValueUse,
    ) -> LowerResult<'s> {
        let (mut left, location) = self.lower_location(target)?;
        let target = left.value;
        // After `b[b[0]] = 1`, the same words may name another element, so they cannot serve as the value.
        let target_may_move = left.accesses.reads.iter().any(|read| read.name == location.name);
        let mut lowered = match operator {
            Some(operator) => {
                left.accesses.reads.push(location.clone());
                self.lower_arithmetic(operator, left, assigned)?
            }
            None => {
                let right = self.lower_to_number(assigned)?;
                let value = right.value;
                self.combine_unsequenced(left, right, value)?
            }
        };
        if target_may_move && value_use == ValueUse::Used {
            lowered.value = self.save_in_temporary(lowered.value, &mut lowered.before)?;
        }
        lowered.before.push(self.assignment(target, lowered.value)?);
        let accesses = lowered.accesses.with_write(location, self.source)?;
        let value = if target_may_move { lowered.value } else { target };
        Ok(Lowered { value, accesses, ..lowered })
    }

    /// Lowers `++`, whose `operator` is `+`, or `--`, whose `operator` is `-`.
    fn lower_increment(
        &mut self,
        target: &Expression<'s>,
        operator: &str,
        fixity: Fixity,
        value_use: ValueUse,
    ) -> LowerResult<'s> {
        let (mut lowered, location) = self.lower_location(target)?;
        let (target, one) = (lowered.value, self.terms.integer(1));
        let incremented = self.operation(operator, target, one)?;
        let assignment = self.assignment(target, incremented)?;
        // An element's index may change before the expression ends, so its assignment cannot wait until then.
        let is_element = !location.indices.is_empty();
        if is_element && value_use == ValueUse::Used {
            let value = if fixity == Fixity::Prefix { incremented } else { target };
            lowered.value = self.save_in_temporary(value, &mut lowered.before)?;
        }
        if fixity == Fixity::Prefix || is_element {
            lowered.before.push(assignment);
        } else {
            lowered.after.push(assignment);
        }
        lowered.accesses.reads.push(location.clone());
        Ok(Lowered { accesses: lowered.accesses.with_write(location, self.source)?, ..lowered })
    }

    /// `test ? if_true : if_false`. This is a conditional expression if the course has them and no effect
    /// follows the test. Otherwise it is a temporary variable, which an `if` statement sets.
    fn choose(
        &mut self,
        test: Lowered<'s>,
        if_true: Lowered<'s>,
        if_false: Lowered<'s>,
    ) -> LowerResult<'s> {
        let is_pure = test.after.is_empty() && if_true.is_pure() && if_false.is_pure();
        let mut before = test.before;
        let value = match self.phrase(CONDITIONALS, &[test.value, if_true.value, if_false.value]) {
            Ok(conditional) if is_pure => conditional,
            _ => {
                let temporary = self.temporary();
                let mut branch = |chosen: &Lowered<'_>| -> Result<Vec<Term>, Diagnostic> {
                    let assignment = self.assignment(temporary, chosen.value)?;
                    Ok([&test.after[..], &chosen.before, &[assignment], &chosen.after].concat())
                };
                let (then_branch, else_branch) = (branch(&if_true)?, branch(&if_false)?);
                before.push(self.if_statement(test.value, then_branch, else_branch)?);
                temporary
            }
        };
        let may_get_stuck = test.may_get_stuck || if_true.may_get_stuck || if_false.may_get_stuck;
        let accesses = test.accesses.sequenced_before(if_true.accesses).union(if_false.accesses);
        Ok(Lowered { before, may_get_stuck, accesses, ..Lowered::of_value(value) })
    }

    /// Gives `value` the effects of its two operands. C evaluates those in either order, so it is an
    /// error if one depends on the other's effects.
    fn combine_unsequenced(
        &self,
        left: Lowered<'s>,
        right: Lowered<'s>,
        value: Term,
    ) -> LowerResult<'s> {
        Ok(Lowered {
            before: [left.before, right.before].concat(),
            value,
            after: [left.after, right.after].concat(),
            is_boolean: false,
            may_get_stuck: left.may_get_stuck || right.may_get_stuck,
            accesses: left.accesses.unsequenced_with(right.accesses, self.source)?,
        })
    }

    fn constant(&mut self, number: i64) -> Lowered<'s> {
        Lowered::of_value(self.terms.integer(number))
    }

    /// Appends `temp := value` to the statements, and returns the new variable `temp`.
    fn save_in_temporary(
        &mut self,
        value: Term,
        statements: &mut Vec<Term>,
    ) -> Result<Term, Diagnostic> {
        let temporary = self.temporary();
        statements.push(self.assignment(temporary, value)?);
        Ok(temporary)
    }
}
