//! A direct interpreter for While, against which the rule engine is tested.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::syntax_tree::{Number, Statement, Test};

/// The interpreter gives up on an operation whose operands together have more bits than this.
const MAX_OPERAND_BITS: u64 = 1000;

pub type State = BTreeMap<&'static str, BigInt>;

/// A state as `--state` takes it: `x=1,y=2`.
pub fn state_text(state: &State) -> String {
    state.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(",")
}

/// Why a run has no result.
#[derive(Debug, PartialEq, Eq)]
pub enum Halt {
    /// It read an unset variable, or divided by zero.
    Stuck,
    /// It applied too many rules, or met too large a number.
    GaveUp,
}

pub struct Interpreter {
    pub state: State,
    /// The rules that a derivation in the course `nielson` applies, a conclusion's before those of
    /// its premises.
    pub rules: Vec<&'static str>,
    max_rules: usize,
}

impl Interpreter {
    pub fn new(state: State, max_rules: usize) -> Self {
        Self { state, rules: Vec::new(), max_rules }
    }

    fn evaluate(&self, number: &Number) -> Result<BigInt, Halt> {
        let (left, operator, right) = match number {
            Number::Literal(value) => return Ok((*value).into()),
            Number::Variable(name) => return self.state.get(name).cloned().ok_or(Halt::Stuck),
            Number::Negation(operand) => return Ok(-self.evaluate(operand)?),
            Number::Operation(left, operator, right) => {
                (self.evaluate(left)?, *operator, self.evaluate(right)?)
            }
        };
        match operator {
            _ if left.bits() + right.bits() > MAX_OPERAND_BITS => Err(Halt::GaveUp),
            "+" => Ok(left + right),
            "-" => Ok(left - right),
            "*" => Ok(left * right),
            _ if right == BigInt::ZERO => Err(Halt::Stuck),
            "/" => Ok(left / right),
            _ => Ok(left % right),
        }
    }

    fn holds(&self, test: &Test) -> Result<bool, Halt> {
        Ok(match test {
            Test::Literal(value) => *value,
            Test::Not(operand) => !self.holds(operand)?,
            Test::Connective(left, "and", right) => self.holds(left)? & self.holds(right)?,
            Test::Connective(left, _, right) => self.holds(left)? | self.holds(right)?,
            Test::Comparison(left, operator, right) => {
                let order = self.evaluate(left)?.cmp(&self.evaluate(right)?);
                match *operator {
                    "=" => order.is_eq(),
                    "!=" => order.is_ne(),
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    ">" => order.is_gt(),
                    _ => order.is_ge(),
                }
            }
        })
    }

    pub fn execute(&mut self, statement: &Statement) -> Result<(), Halt> {
        let position = self.rules.len();
        if position == self.max_rules {
            return Err(Halt::GaveUp);
        }
        // Which rule applies is only known once its premises have run.
        self.rules.push("?");
        self.rules[position] = match statement {
            Statement::Skip => "skip",
            Statement::Assign(name, value) => {
                self.state.insert(name, self.evaluate(value)?);
                "ass"
            }
            Statement::Sequence(first, second) => {
                self.execute_both(first, second).map(|()| "comp")?
            }
            Statement::If(test, then_branch, _) if self.holds(test)? => {
                self.execute(then_branch).map(|()| "if-tt")?
            }
            Statement::If(_, _, else_branch) => self.execute(else_branch).map(|()| "if-ff")?,
            Statement::While(test, body) if self.holds(test)? => {
                self.execute_both(body, statement).map(|()| "while-tt")?
            }
            Statement::While(..) => "while-ff",
            Statement::Repeat(body, test) => {
                self.execute(body)?;
                if self.holds(test)? {
                    "repeat-tt"
                } else {
                    self.execute(statement).map(|()| "repeat-ff")?
                }
            }
        };
        Ok(())
    }

    fn execute_both(&mut self, first: &Statement, second: &Statement) -> Result<(), Halt> {
        self.execute(first)?;
        self.execute(second)
    }
}
