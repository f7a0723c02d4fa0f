//! Reads a value as students write it, and calculates it: `8 - 5`, `A⟦x + 1⟧s`, `s[x ↦ 1]`.

use std::ops::Range;

use crate::answer::formula::Formula;
use crate::answer::text::ReadError;
use crate::base::diagnostic::quote;
use crate::check::context::World;
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::JudgementId;
use crate::derivation::{Cause, Goal};
use crate::syntax::{LexemeKind, numeral};
use crate::term::{Builtin, Sort, Symbol, Term, View};

/// Values are read by recursion on their brackets.
const MAX_NESTING: usize = 100;

/// From the loosest.
const OPERATORS: [&[(Symbol, Builtin)]; 5] = [
    &[(Symbol::Or, Builtin::Or)],
    &[(Symbol::And, Builtin::And)],
    &[
        (Symbol::Equal, Builtin::Equal),
        (Symbol::Unequal, Builtin::Unequal),
        (Symbol::Less, Builtin::Less),
        (Symbol::AtMost, Builtin::AtMost),
        (Symbol::Greater, Builtin::Greater),
        (Symbol::AtLeast, Builtin::AtLeast),
    ],
    &[
        (Symbol::Plus, Builtin::Add),
        (Symbol::Minus, Builtin::Subtract),
        (Symbol::Cons, Builtin::Cons),
        (Symbol::Append, Builtin::Append),
    ],
    &[(Symbol::Times, Builtin::Multiply), (Symbol::Slash, Builtin::Divide)],
];
pub(in crate::check) const ANY: usize = 0;
const COMPARISON: usize = 2;
pub(in crate::check) const SUM: usize = 3;
const PRODUCT: usize = 4;

pub(in crate::check) type Read<T> = Result<T, ReadError>;

pub(in crate::check) struct Reader<'r, 'w> {
    pub world: &'r mut World<'w>,
    pub formula: &'r Formula,
    pub position: usize,
    pub end: usize,
    /// Whether an `=` that begins a row is the next stage of a calculation.
    pub is_calculation: bool,
    /// The state in which a bare `x` has its value, as after `σ ⊨`.
    pub model: Option<Term>,
    nesting: usize,
}

impl<'r, 'w> Reader<'r, 'w> {
    pub fn new(world: &'r mut World<'w>, formula: &'r Formula, range: Range<usize>) -> Self {
        world.prepare(formula, range.clone());
        Self::prepared(world, formula, range)
    }

    /// For a stretch whose names have been worked out.
    pub fn prepared(world: &'r mut World<'w>, formula: &'r Formula, range: Range<usize>) -> Self {
        Self {
            world,
            formula,
            position: range.start,
            end: range.end,
            is_calculation: false,
            model: None,
            nesting: 0,
        }
    }

    pub fn text(&self) -> &'r str {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &'r str {
        if self.position + distance < self.end {
            self.formula.text(self.position + distance)
        } else {
            ""
        }
    }

    pub fn at(&self, kind: LexemeKind) -> bool {
        self.position < self.end && self.formula.is(self.position, kind)
    }

    pub fn take(&mut self, symbol: Symbol) -> bool {
        self.formula
            .cursor(self.position..self.end)
            .spells_symbol(symbol)
            .map(|count| self.position += count)
            .is_some()
    }

    pub fn take_text(&mut self, text: &str) -> bool {
        (self.text() == text).then(|| self.position += 1).is_some()
    }

    pub fn expected(&self, what: &str, help: &str) -> ReadError {
        self.formula.trouble(self.formula.cursor(self.position..self.end).expected(what).help(help))
    }

    pub fn expect(&mut self, text: &str) -> Read<()> {
        if self.take_text(text) {
            Ok(())
        } else {
            Err(self.expected(&quote(text), "check the brackets here"))
        }
    }

    pub fn trouble(&self, start: usize, message: impl Into<String>, help: &str) -> ReadError {
        ReadError::new(self.formula.place(start..self.position.max(start + 1)), message, help)
    }

    /// A result, or else why what began at `start` has none.
    pub fn checked(&self, start: usize, result: Result<Term, Cause>) -> Read<Term> {
        result.map_err(|cause| {
            let reason = self.world.describe(cause);
            self.trouble(start, format!("this has no value: {reason}"), "write the value itself")
        })
    }

    pub fn apply(&mut self, start: usize, builtin: Builtin, operands: &[Term]) -> Read<Term> {
        if operands.contains(&Term::UNKNOWN) && builtin != Builtin::Update {
            return Ok(Term::UNKNOWN);
        }
        let all =
            std::array::from_fn(|index| operands.get(index).copied().unwrap_or(Term::UNKNOWN));
        let result = self.world.solver.apply(builtin, all);
        self.checked(start, result.map_err(Cause::from))
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.trouble(
                self.position,
                "this value is nested too deeply",
                "brackets in a value may be 100 deep",
            ));
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    fn operator(&mut self, level: usize) -> Option<Builtin> {
        // The `/x]` of `σ[1/x]` is no division.
        let ends_update = self.text() == "/"
            && self.formula.is(self.position + 1, LexemeKind::Word)
            && ["]", ",", "}"].contains(&self.ahead(2))
            && self.world.meaning(self.ahead(1)).is_none_or(|own| {
                own.is_ok_and(|term| matches!(self.world.seen().view(term), View::Variable(_)))
            });
        let is_next_stage =
            self.is_calculation && self.text() == "=" && self.formula.starts_row(self.position);
        if ends_update || is_next_stage {
            return None;
        }
        let remainder = (level == PRODUCT && self.take_text("mod")).then_some(Builtin::Remainder);
        remainder.or_else(|| {
            OPERATORS[level]
                .iter()
                .find(|(symbol, _)| self.take(*symbol))
                .map(|&(_, builtin)| builtin)
        })
    }

    /// A value whose operators are at `level` or tighter.
    pub fn value(&mut self, level: usize) -> Read<Term> {
        let start = self.position;
        if level == OPERATORS.len() {
            return self.nested(Self::factor);
        }
        if level == COMPARISON && self.take(Symbol::Not) {
            let operand = self.nested(|own| own.value(COMPARISON))?;
            return self.apply(start, Builtin::Not, &[operand]);
        }
        let mut left = self.value(level + 1)?;
        let mut compared = None;
        while let Some(builtin) = self.operator(level) {
            let right = self.value(level + 1)?;
            let is_truth = |own: Term| [Term::TRUE, Term::FALSE].contains(&own);
            left = match compared.filter(|&own| is_truth(own) == is_truth(right)) {
                // `s(x) = 4 ≠ 1` is two comparisons, but `3 < 4 = tt` is about the first.
                Some(middle) => {
                    let next = self.apply(start, builtin, &[middle, right])?;
                    self.apply(start, Builtin::And, &[left, next])?
                }
                None => self.apply(start, builtin, &[left, right])?,
            };
            compared = (level == COMPARISON).then_some(right);
        }
        Ok(left)
    }

    /// Reads each `= …` after a result, and blames one that is not that result.
    pub fn restatements(
        &mut self,
        value: Term,
        read: impl Fn(&mut Self) -> Read<Term>,
    ) -> Read<()> {
        while self.take_text("=") {
            let (start, written) = (self.position, read(self)?);
            if !self.world.same(value, written) {
                let mistake = Mistake::NotEqual { expected: value, written };
                self.world
                    .blames
                    .push(Blame { place: self.formula.place(start..self.position), mistake });
            }
        }
        Ok(())
    }

    /// A Greek letter that the first state has as a value stands for any number.
    fn constant(&mut self) -> Option<Term> {
        let (word, world) = (self.text(), &mut *self.world);
        let is_in_first_state = self.formula.next_arrow(0) >= self.position;
        let is_free = word.starts_with(|own| ('α'..='δ').contains(&own))
            && world.seen().unknown_state.is_some();
        if is_free && is_in_first_state {
            world.constants.insert(word.to_owned());
        }
        let variable = world.constants.contains(word).then(|| world.terms().variable(word))?;
        world.solver.apply(Builtin::Lookup, [Term::EMPTY_STATE, variable, Term::UNKNOWN]).ok()
    }

    /// `σ ⊨ x > 0`, if that comes next.
    pub fn satisfaction(&mut self) -> Option<Read<Term>> {
        let start = self.position;
        let state = self
            .at_state()
            .then(|| self.state().ok())
            .flatten()
            .filter(|_| ["⊨", "⊭"].contains(&self.text()));
        let is_negated = self.text() == "⊭";
        (self.position, self.model) =
            (if state.is_some() { self.position + 1 } else { start }, state);
        let truth = state.map(|_| self.value(ANY))?;
        Some(truth.and_then(|own| {
            if is_negated { self.apply(start, Builtin::Not, &[own]) } else { Ok(own) }
        }))
    }

    /// A comparison that is all of the stretch, with its sides calculated but itself not.
    pub fn fact(&mut self) -> Option<(Builtin, Term, Term)> {
        let (left, comparison, right) =
            (self.value(SUM).ok()?, self.operator(COMPARISON)?, self.value(SUM).ok()?);
        (self.position == self.end).then_some((comparison, left, right))
    }

    fn factor(&mut self) -> Read<Term> {
        let start = self.position;
        if self.take(Symbol::Negative) {
            let operand = self.nested(Self::factor)?;
            return self.apply(start, Builtin::Negate, &[operand]);
        }
        let is_coefficient = self.at(LexemeKind::Number)
            && self.formula.is(start + 1, LexemeKind::Word)
            && self.formula.gap_before(start + 1).is_empty();
        let mut value = self.atom()?;
        loop {
            let operands = if is_coefficient && self.position == start + 1 {
                (Builtin::Multiply, self.nested(Self::factor)?)
            } else if self.take_text("^") {
                (Builtin::Power, self.atom()?)
            } else if self.text() == "{"
                && self.world.course.signature.fields(self.world.seen(), value).is_some()
            {
                value = self.with_bindings(value, Builtin::WithField)?;
                continue;
            } else {
                return Ok(value);
            };
            value = self.apply(start, operands.0, &[value, operands.1])?;
        }
    }

    fn atom(&mut self) -> Read<Term> {
        let (start, text, signature) = (self.position, self.text(), &self.world.course.signature);
        let truth =
            [("tt true T True ⊤ sand", Term::TRUE), ("ff false F False ⊥ falsk", Term::FALSE)]
                .into_iter()
                .find(|(words, _)| words.split(' ').any(|own| own == text));
        let named =
            self.at(LexemeKind::Word).then(|| self.world.meaning(text)).flatten().transpose()?;
        let value = match text {
            _ if self.at(LexemeKind::Number) => {
                let digits = numeral(&self.formula.source, self.formula.lexemes[start].span)
                    .map_err(|own| self.formula.trouble(own))?;
                self.world.terms().big_integer(digits)
            }
            "?" => Term::UNKNOWN,
            "(" if !self.at_bindings() => return self.bracketed(),
            "[" if signature.builtin(Builtin::Nil).is_some() && !self.at_bindings() => {
                return self.list();
            }
            "{" if signature.builtin(Builtin::Record).is_some() => {
                let empty = self.apply(start, Builtin::Record, &[])?;
                return self.with_bindings(empty, Builtin::WithField);
            }
            "#" => {
                self.position += 1;
                let variable = self.location()?;
                return self.apply(start, Builtin::Reference, &[variable]);
            }
            "max" | "min" if self.ahead(1) == "(" => {
                self.position += 2;
                let (left, (), right, ()) =
                    (self.value(SUM)?, self.expect(",")?, self.value(SUM)?, self.expect(")")?);
                return self.apply(
                    start,
                    if text == "max" { Builtin::Maximum } else { Builtin::Minimum },
                    &[left, right],
                );
            }
            _ => match (
                named,
                signature.truth_value(text).map(Term::truth).or(truth.map(|(_, own)| own)),
                self.function(),
            ) {
                (_, _, Some(id)) => return self.call(id, None),
                (Some(term), ..)
                    if signature.sort_of(self.world.seen(), term).is_value()
                        && !matches!(self.world.seen().view(term), View::State) =>
                {
                    term
                }
                (None, Some(truth), _) => truth,
                _ if self.at_state() => return self.applied_state(),
                _ if self.model.is_some() && self.at(LexemeKind::Word) => {
                    let (state, variable) = (self.model.unwrap_or(Term::UNKNOWN), self.location()?);
                    return self.apply(start, Builtin::Lookup, &[state, variable]);
                }
                _ => self.constant().ok_or_else(|| self.not_a_value())?,
            },
        };
        self.position += 1;
        Ok(value)
    }

    fn not_a_value(&self) -> ReadError {
        let help = if self.at(LexemeKind::Word) {
            "write a variable's value as a number, or as `s(x)`"
        } else {
            "write a number, a truth value or a calculation"
        };
        self.expected("a value", help)
    }

    fn bracketed(&mut self) -> Read<Term> {
        self.position += 1;
        let inner = self.value(ANY)?;
        self.expect(")").map(|()| inner)
    }

    fn list(&mut self) -> Read<Term> {
        let (start, mut elements) = (self.position, Vec::new());
        self.position += 1;
        while !self.take_text("]") {
            if !elements.is_empty() {
                self.expect(",")?;
            }
            elements.push(self.value(SUM)?);
        }
        let nil = self.apply(start, Builtin::Nil, &[])?;
        elements
            .into_iter()
            .try_rfold(nil, |tail, head| self.apply(start, Builtin::Cons, &[head, tail]))
    }

    /// The semantic function whose name and opening bracket come next.
    pub fn function(&self) -> Option<JudgementId> {
        let course = self.world.course;
        let begins = |&(_, own): &(JudgementId, &crate::course::Judgement)| {
            let form = course.signature.form(own.form);
            let is_opened = || {
                form.literal(1).is_none_or(|next| {
                    self.formula.cursor(self.position + 1..self.end).spells(next).is_some()
                })
            };
            own.is_function
                && form.literal(0).is_some_and(|name| name.text() == self.text())
                && is_opened()
        };
        course.all_judgements().find(begins).map(|(id, _)| id)
    }

    /// Reads and calls a function. `first` is its first argument, if that has been read.
    pub fn call(&mut self, id: JudgementId, first: Option<Term>) -> Read<Term> {
        let (start, judgement) = (self.position, self.world.course.judgement(id));
        let mut arguments =
            self.form(judgement.form, first)?.into_iter().map(|(term, _)| term).collect::<Vec<_>>();
        arguments.push(Term::UNKNOWN);
        let goal = Goal { judgement: id, arguments };
        self.world.last_call = Some(goal.clone());
        let result =
            self.world.solver.solve(&goal, false).map(|own| own.arguments[own.arguments.len() - 1]);
        self.checked(start, result)
    }

    /// `s(x)`, `s x`, or a function that is written like `σ(x + 1)`.
    fn applied_state(&mut self) -> Read<Term> {
        let (start, course) = (self.position, self.world.course);
        let state = self.state()?;
        let after = self.position;
        let is_applied = |form| course.signature.form(form).hole(0) == Some(Sort::STATE);
        let mut furthest = None;
        for (id, _) in
            course.all_judgements().filter(|(_, own)| own.is_function && is_applied(own.form))
        {
            self.position = after;
            match self.call(id, Some(state)) {
                Err(trouble)
                    if furthest.as_ref().is_none_or(|(reached, _)| self.position > *reached) =>
                {
                    furthest = Some((self.position, trouble))
                }
                Err(_) => {}
                value => return value,
            }
        }
        self.position = after;
        let is_bracketed = self.take_text("(");
        if let Some((_, trouble)) = furthest.filter(|_| is_bracketed) {
            return Err(trouble);
        }
        let variable = self.location()?;
        if is_bracketed {
            self.expect(")")?;
        }
        self.apply(start, Builtin::Lookup, &[state, variable])
    }
}
