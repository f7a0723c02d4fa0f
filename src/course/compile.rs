//! Orders a rule's parts so that each metavariable is bound before it is used.
//!
//! Premises run from left to right, and each side condition as early as it can.

use super::body::Body;
use super::{
    Condition, Course, Expression, JudgementId, Need, Pattern, Position, Rule, RuleId, Slot, Step,
};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::limits::MAX_PREMISES;
use crate::base::source::Source;
use crate::term::{Builtin, Role, Sort, Term, View};

pub(super) fn compile(course: &Course, source: &Source, body: &Body) -> Result<Rule, Diagnostic> {
    let judgement = course.judgement(body.judgement);
    let subject = body.arguments[judgement.subject];
    let rule = Rule {
        id: RuleId(0),
        name: String::new(),
        label: None,
        reason: Vec::new(),
        is_literal: false,
        arguments: body.arguments.clone(),
        premises: body.premises.clone(),
        is_loop: false,
        judgement: body.judgement,
        head: course
            .terms
            .form(subject)
            .filter(|&form| course.signature.form(form).role == Role::Syntax),
        subject_sort: course.signature.sort_of(&course.terms, subject),
        slots: body.arguments.len(),
        steps: Vec::new(),
        results_from: 0,
        settled_from: 0,
        conditions: Vec::new(),
        metavariables: Vec::new(),
        may_recur: false,
        repeats_in: None,
    };
    let mut compiler = Compiler { course, source, subject, rule, known: Vec::new() };
    for &input in &judgement.inputs {
        compiler.destructure(input, body.arguments[input], judgement.sorts[input])?;
    }
    let mut waiting = body.conditions.clone();
    for (position, &premise) in body.premises.iter().enumerate() {
        compiler.ready_conditions(&mut waiting, &body.premises[position..])?;
        compiler.derive(premise, Need::Premise)?;
    }
    compiler.ready_conditions(&mut waiting, &[])?;
    for condition in waiting {
        // Each of these fails, naming the metavariable that nothing binds.
        compiler.condition(condition)?;
    }
    let mut results = Vec::new();
    for &output in &judgement.outputs {
        results.push(Step::Compute(output, compiler.expression(body.arguments[output])?));
        let returns = judgement.configuration.is_some()
            && compiler.any_part(body.arguments[output], &|part| part == subject);
        compiler.rule.is_loop |= returns && compiler.rule.head.is_some();
    }
    compiler.rule.results_from = compiler.rule.steps.len();
    compiler.rule.steps.extend(results);
    let calls = compiler.rule.steps.iter().filter_map(|step| match step {
        Step::Derive { written, .. } if judgement.is_function => Some(*written),
        _ => None,
    });
    if let Some(&extra) = calls.collect::<Vec<_>>().get(MAX_PREMISES) {
        let error = compiler.error(extra, "an equation makes at most five calls".to_owned());
        return Err(error.help("move some into a function of their own"));
    }
    let is_metavariable =
        |&(term, _): &(Term, Slot)| matches!(course.terms.view(term), View::Metavariable(..));
    Ok(Rule {
        metavariables: compiler.known.into_iter().filter(is_metavariable).collect(),
        ..compiler.rule
    })
}

struct Compiler<'a> {
    course: &'a Course,
    source: &'a Source,
    subject: Term,
    rule: Rule,
    /// The metavariables and matched phrases that a slot holds by now.
    known: Vec<(Term, Slot)>,
}

impl Compiler<'_> {
    fn slot_of(&self, term: Term) -> Option<Slot> {
        self.known.iter().find(|(own, _)| *own == term).map(|&(_, slot)| slot)
    }

    fn fresh_slot(&mut self) -> Slot {
        self.rule.slots += 1;
        self.rule.slots - 1
    }

    fn role(&self, term: Term) -> Option<Role> {
        self.course.terms.form(term).map(|form| self.course.signature.form(form).role)
    }

    /// Whether the term is an operation that a pattern cannot undo.
    fn calculates(&self, term: Term) -> bool {
        match self.role(term) {
            Some(Role::Builtin(builtin)) => !builtin.is_constructor(),
            role => role.is_some_and(|role| role != Role::Syntax),
        }
    }

    fn any_part(&self, term: Term, test: &impl Fn(Term) -> bool) -> bool {
        test(term)
            || self.course.terms.children(term).iter().any(|&child| self.any_part(child, test))
    }

    fn is_unbound(&self, term: Term) -> bool {
        matches!(self.course.terms.view(term), View::Metavariable(..))
            && self.slot_of(term).is_none()
    }

    fn is_bound(&self, term: Term) -> bool {
        !self.any_part(term, &|part| self.is_unbound(part))
    }

    fn refutable(&mut self, step: Step) {
        self.rule.steps.push(step);
        self.rule.settled_from = self.rule.steps.len();
    }

    /// Compiles the conditions that need nothing from the premises still to come.
    fn ready_conditions(
        &mut self,
        waiting: &mut Vec<(Term, Position)>,
        later: &[Term],
    ) -> Result<(), Diagnostic> {
        while let Some(index) =
            waiting.iter().position(|&(condition, _)| self.is_ready(condition, later))
        {
            self.condition(waiting.remove(index))?;
        }
        Ok(())
    }

    fn is_ready(&self, condition: Term, later: &[Term]) -> bool {
        if let Some((id, arguments)) = self.as_judgement(condition) {
            return self
                .course
                .judgement(id)
                .inputs
                .iter()
                .all(|&input| self.is_bound(arguments[input]));
        }
        let is_later_result = |part: Term| {
            later.iter().filter_map(|&premise| self.as_judgement(premise)).any(|(id, arguments)| {
                let outputs = &self.course.judgement(id).outputs;
                outputs.iter().any(|&output| self.any_part(arguments[output], &|own| own == part))
            })
        };
        let can_define = |(pattern, _)| {
            !self.any_part(pattern, &|part| self.is_unbound(part) && is_later_result(part))
        };
        self.is_bound(condition) || self.as_definition(condition).is_some_and(can_define)
    }

    fn as_judgement(&self, term: Term) -> Option<(JudgementId, &[Term])> {
        let id =
            self.course.judgement_of(term).filter(|_| self.role(term) == Some(Role::Judgement))?;
        Some((id, self.course.terms.children(term)))
    }

    /// `n = A⟦a⟧s - 1`, either way round, as the pattern and the value that defines it.
    fn as_definition(&self, condition: Term) -> Option<(Term, Term)> {
        let &[left, right] = self.course.terms.children(condition) else { return None };
        let calculates = |part| self.calculates(part);
        [(left, right), (right, left)].into_iter().find(|&(pattern, value)| {
            matches!(self.role(condition), Some(Role::Builtin(Builtin::Equal | Builtin::Matches)))
                && self.is_bound(value)
                && !self.is_bound(pattern)
                && !self.any_part(pattern, &calculates)
        })
    }

    fn condition(&mut self, (formula, position): (Term, Position)) -> Result<(), Diagnostic> {
        if self.as_judgement(formula).is_some() {
            self.derive(formula, Need::Condition)?;
        } else if let Some((pattern, value)) = self.as_definition(formula) {
            let (expression, slot) = (self.expression(value)?, self.fresh_slot());
            self.rule.steps.push(Step::Compute(slot, expression));
            self.destructure(
                slot,
                pattern,
                self.course.signature.sort_of(&self.course.terms, value),
            )?;
        } else {
            let test = self.expression(formula)?;
            self.refutable(Step::Require(test));
        }
        self.rule.conditions.push(Condition {
            formula,
            position,
            met_after: self.rule.steps.len(),
        });
        Ok(())
    }

    /// Derives a judgement or calls a function, and returns the slots of its results.
    fn derive(&mut self, term: Term, need: Need) -> Result<Vec<Slot>, Diagnostic> {
        let course = self.course;
        let Some(id) = course.judgement_of(term) else { return Ok(Vec::new()) };
        let (judgement, arguments) = (course.judgement(id), course.terms.children(term));
        let inputs = judgement.inputs.iter().map(|&input| self.expression(arguments[input]));
        let inputs = inputs.collect::<Result<_, _>>()?;
        let outputs: Vec<_> = judgement.outputs.iter().map(|_| self.fresh_slot()).collect();
        self.rule.steps.push(Step::Derive {
            judgement: id,
            need,
            written: term,
            inputs,
            outputs: outputs.clone(),
        });

        let subject = arguments[judgement.subject];
        if subject == self.subject || !self.any_part(self.subject, &|part| part == subject) {
            self.rule.may_recur = true;
            if need == Need::Premise
                && id == self.rule.judgement
                && self.any_part(subject, &|part| self.is_next_round(part))
            {
                (self.rule.is_loop, self.rule.repeats_in) = (true, Some(self.rule.steps.len() - 1));
            }
        }
        if !judgement.is_function {
            for (&output, &slot) in judgement.outputs.iter().zip(&outputs) {
                self.destructure(slot, arguments[output], judgement.sorts[output])?;
            }
        }
        Ok(outputs)
    }

    /// Whether `term` is the subject's construct again, with the same body.
    fn is_next_round(&self, term: Term) -> bool {
        let Course { terms, signature, .. } = self.course;
        let is_body = |part: &Term| {
            signature.sort_of(terms, *part) == self.rule.subject_sort
                && terms.children(self.subject).contains(part)
        };
        self.rule.head.is_some()
            && terms.form(term) == self.rule.head
            && terms.children(term).iter().any(is_body)
    }

    /// Matches the content of `slot`, which has sort `sort`, against `term`.
    fn destructure(&mut self, slot: Slot, term: Term, sort: Sort) -> Result<(), Diagnostic> {
        if !self.is_unbound(term) || self.course.signature.sort_of(&self.course.terms, term) != sort
        {
            let pattern = self.pattern(term, sort)?;
            self.refutable(Step::Match(slot, pattern));
        }
        self.known.push((term, slot));
        Ok(())
    }

    fn pattern(&mut self, term: Term, hole: Sort) -> Result<Pattern, Diagnostic> {
        let course = self.course;
        if let Some(slot) = self.slot_of(term) {
            return Ok(Pattern::Same(slot));
        }
        match course.terms.view(term) {
            View::Metavariable(_, sort) => {
                let slot = self.fresh_slot();
                self.known.push((term, slot));
                Ok(Pattern::Bind(slot, (sort != hole).then_some(sort)))
            }
            View::Phrase(form, children) if !self.calculates(term) => {
                let holes = children.iter().zip(course.signature.form(form).holes());
                let children = holes.map(|(&child, hole)| self.pattern(child, hole));
                Ok(Pattern::Phrase(form, children.collect::<Result<_, _>>()?))
            }
            View::Phrase(..) => Err(self
                .error(term, "a calculation cannot be matched against".to_owned())
                .help("put a metavariable here, and say what it equals in a side condition")),
            _ => Ok(Pattern::Constant(term)),
        }
    }

    fn expression(&mut self, term: Term) -> Result<Expression, Diagnostic> {
        let course = self.course;
        if let Some(slot) = self.slot_of(term) {
            return Ok(Expression::Slot(slot));
        }
        match course.terms.view(term) {
            View::Metavariable(name, _) => Err(self
                .error(term, format!("nothing gives {} a value", quote(name)))
                .help("bind it in the conclusion's input, in the result of an earlier premise, or with `where`")),
            View::Phrase(..) if self.role(term) == Some(Role::Function) => {
                let results = self.derive(term, Need::Function)?;
                Ok(results.first().map_or(Expression::Constant(Term::UNKNOWN), |&slot| Expression::Slot(slot)))
            }
            View::Phrase(form, children) => {
                let mut operands: Vec<_> = children.iter().map(|&child| self.expression(child)).collect::<Result<_, _>>()?;
                // `σ[m/X]` has the value before the variable.
                if self.role(term) == Some(Role::Builtin(Builtin::Update)) && course.signature.form(form).holes().last() == Some(Sort::VARIABLE) {
                    operands.swap(1, 2);
                }
                Ok(match self.role(term) {
                    Some(Role::Builtin(builtin)) => Expression::Apply(builtin, operands),
                    _ => Expression::Phrase(form, operands),
                })
            }
            _ => Ok(Expression::Constant(term.unplaced())),
        }
    }

    fn error(&self, term: Term, message: String) -> Diagnostic {
        Diagnostic::error(message).at(self.source, self.course.terms.span(term).unwrap_or_default())
    }
}
