//! Holds one written step against one rule.
//!
//! This follows the rule's compiled steps as the engine does, but takes each premise's result from
//! the answer, and notes what is amiss rather than give up.

use std::ops::Range;

use crate::answer::text::Origin;
use crate::check::context::World;
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::{Expression, JudgementId, Need, Pattern, Rule, RuleId, Step};
use crate::derivation::{Cause, Goal};
use crate::term::Term;

/// A premise as the answer gives it, in normal form.
#[derive(Clone)]
pub(in crate::check) struct Given<'c> {
    pub node: usize,
    pub goal: Goal,
    pub places: &'c [Range<Origin>],
    pub place: &'c Range<Origin>,
}

pub(in crate::check) struct Inference<'c> {
    pub conclusion: Given<'c>,
    pub premises: Vec<Given<'c>>,
    /// Whether dots stand for some of its premises.
    pub has_gap: bool,
}

#[derive(Default)]
pub(in crate::check) struct Attempt {
    pub rule: Option<RuleId>,
    pub slots: Vec<Term>,
    /// The conclusion as it should be, if the rule gives one.
    pub corrected: Option<Goal>,
    pub blames: Vec<Blame>,
    /// Premises whose inputs are wrong, with the right ones.
    pub repairs: Vec<(usize, Goal)>,
    /// Premises that only side conditions cite, and so need no tree.
    pub cited: Vec<usize>,
    /// Whether premises that the answer leaves out had to be derived.
    pub is_elided: bool,
    pub cost: usize,
}

impl Attempt {
    pub fn blame(&mut self, place: &Range<Origin>, mistake: Mistake) {
        self.cost += mistake.cost();
        self.blames.push(Blame { place: place.clone(), mistake });
    }
}

/// How a step that derives nothing went.
pub(in crate::check) enum Outcome {
    Holds,
    Fails,
    Stops(Cause),
}

impl World<'_> {
    pub fn slots_for(&self, rule: &Rule, goal: &Goal) -> Vec<Term> {
        let mut slots = vec![Term::UNKNOWN; rule.slots];
        self.course
            .judgement(rule.judgement)
            .inputs
            .iter()
            .for_each(|&input| slots[input] = goal.arguments[input]);
        slots
    }

    /// The goal that a rule's step asks for, in normal form.
    pub fn asked(
        &mut self,
        id: JudgementId,
        inputs: &[Expression],
        slots: &[Term],
    ) -> Result<Goal, Cause> {
        let judgement = self.course.judgement(id);
        let mut arguments = vec![Term::UNKNOWN; judgement.sorts.len()];
        for (&input, expression) in judgement.inputs.iter().zip(inputs) {
            let term = self.solver.evaluate(expression, slots)?;
            arguments[input] = self.normal(term, judgement.sorts[input]);
        }
        Ok(Goal { judgement: id, arguments })
    }

    pub fn store(&self, results: &Goal, outputs: &[usize], slots: &mut [Term]) {
        for (&slot, &output) in
            outputs.iter().zip(&self.course.judgement(results.judgement).outputs)
        {
            slots[slot] = results.arguments[output];
        }
    }

    /// Runs a step with the engine's help, whatever it is.
    pub fn run(&mut self, step: &Step, slots: &mut [Term]) -> Outcome {
        let result = match step {
            Step::Derive { judgement, inputs, outputs, .. } => {
                let solved = self
                    .asked(*judgement, inputs, slots)
                    .and_then(|goal| self.solver.solve(&goal, false));
                solved.map(|own| self.store(&own, outputs, slots)).map(|()| true)
            }
            _ => self.solver.execute(step, slots).map_err(Cause::from),
        };
        match result {
            Ok(true) => Outcome::Holds,
            Ok(false) => Outcome::Fails,
            Err(cause) => Outcome::Stops(cause),
        }
    }

    /// The conclusion in a rule's slots, in normal form.
    pub fn concluded(&mut self, id: JudgementId, slots: &[Term]) -> Goal {
        let sorts = &self.course.judgement(id).sorts;
        Goal {
            judgement: id,
            arguments: slots
                .iter()
                .zip(sorts)
                .map(|(&term, &sort)| self.normal(term, sort))
                .collect(),
        }
    }

    /// The first of `positions` at which two goals differ.
    pub fn differs_at(&mut self, one: &Goal, other: &Goal, positions: &[usize]) -> Option<usize> {
        positions.iter().copied().find(|&own| !self.same(one.arguments[own], other.arguments[own]))
    }

    /// `None` if the rule is not about this construct. `subject` is the conclusion's, split one way.
    pub fn attempt(
        &mut self,
        id: RuleId,
        subject: Term,
        inference: &Inference<'_>,
    ) -> Option<Attempt> {
        let (course, conclusion) = (self.course, &inference.conclusion);
        let (rule, judgement) = (course.rule(id), course.judgement(conclusion.goal.judgement));
        let mut attempt = Attempt {
            rule: Some(id),
            slots: self.slots_for(rule, &conclusion.goal),
            ..Attempt::default()
        };
        attempt.slots[judgement.subject] = subject;
        let mut used = Vec::new();
        for (index, step) in rule.steps.iter().enumerate() {
            let outcome = match step {
                Step::Derive { need: Need::Premise | Need::Condition, .. } => {
                    self.premise(step, inference, &mut used, &mut attempt)
                }
                _ => self.run(step, &mut attempt.slots),
            };
            match (outcome, step) {
                (Outcome::Holds, _) => {}
                (Outcome::Fails, Step::Match(slot, _)) if judgement.inputs.contains(slot) => {
                    return None;
                }
                (Outcome::Fails, Step::Derive { .. }) => {
                    attempt.cost += Mistake::MissingPremise(conclusion.goal.clone()).cost();
                    return Some(attempt);
                }
                (Outcome::Fails, _) => {
                    let condition = rule
                        .conditions
                        .iter()
                        .find(|own| own.met_after == index + 1)
                        .map(|own| own.formula);
                    let needed = rule.steps[..index].iter().rev().find_map(|own| {
                        if let Step::Derive { written, .. } = own { Some(*written) } else { None }
                    });
                    let formula = condition.or(needed).unwrap_or(Term::UNKNOWN);
                    attempt.blame(
                        conclusion.place,
                        Mistake::Inapplicable { rule: id, formula, slots: attempt.slots.clone() },
                    );
                    // A pattern that failed has left its metavariables without values.
                    if matches!(step, Step::Match(_, Pattern::Phrase(..) | Pattern::Bind(..))) {
                        return Some(attempt);
                    }
                }
                (Outcome::Stops(cause), _) => {
                    attempt.blame(
                        conclusion.place,
                        Mistake::Underivable { goal: conclusion.goal.clone(), cause },
                    );
                    return Some(attempt);
                }
            }
        }
        for (_, extra) in
            inference.premises.iter().enumerate().filter(|(position, _)| !used.contains(position))
        {
            attempt.blame(extra.place, Mistake::ExtraPremise(id));
        }
        let corrected = self.concluded(rule.judgement, &attempt.slots);
        if let Some(position) = self.differs_at(&corrected, &conclusion.goal, &judgement.outputs) {
            let (expected, written) =
                (corrected.arguments[position], conclusion.goal.arguments[position]);
            let mistake = Mistake::WrongResult {
                expected,
                written,
                goal: conclusion.goal.clone(),
                is_derived: attempt.is_elided,
                is_axiom: rule.premises.is_empty(),
            };
            attempt.blame(&conclusion.places[position], mistake);
        }
        attempt.corrected = Some(corrected);
        Some(attempt)
    }

    /// Finds the written premise that a rule's step asks for, or else derives it.
    fn premise(
        &mut self,
        step: &Step,
        inference: &Inference<'_>,
        used: &mut Vec<usize>,
        attempt: &mut Attempt,
    ) -> Outcome {
        let Step::Derive { judgement: id, need, inputs, outputs, .. } = step else {
            return Outcome::Holds;
        };
        let judgement = self.course.judgement(*id);
        let goal = match self.asked(*id, inputs, &attempt.slots) {
            Ok(goal) => goal,
            Err(cause) => return Outcome::Stops(cause),
        };
        let free: Vec<_> = inference
            .premises
            .iter()
            .enumerate()
            .filter(|(own, given)| !used.contains(own) && given.goal.judgement == *id)
            .collect();
        let exact = free
            .iter()
            .find(|(_, given)| self.differs_at(&given.goal, &goal, &judgement.inputs).is_none());
        let rule = attempt.rule.map(|own| self.course.rule(own));
        let wanted = rule.map_or(0, |own| {
            own.premises
                .iter()
                .filter(|&&premise| self.course.judgement_of(premise) == Some(*id))
                .count()
        });
        let has_enough = inference.premises.iter().filter(|own| own.goal.judgement == *id).count()
            >= wanted.max(1);
        let alike = free.iter().find(|(_, given)| {
            given.goal.arguments[judgement.subject] == goal.arguments[judgement.subject]
        });
        let mut results = goal.clone();
        if let Some(&(position, given)) = exact.or(alike).or(free.first().filter(|_| has_enough)) {
            if let Some(at) = self.differs_at(
                &given.goal,
                &goal,
                &[&[judgement.subject][..], &judgement.inputs].concat(),
            ) {
                attempt.blame(
                    &given.places[at],
                    Mistake::WrongInput {
                        expected: goal.arguments[at],
                        written: given.goal.arguments[at],
                        is_subject: at == judgement.subject,
                    },
                );
                attempt.repairs.push((given.node, goal.clone()));
            } else if *need == Need::Premise
                && used.iter().any(|&earlier| {
                    earlier > position && !attempt.cited.contains(&inference.premises[earlier].node)
                })
            {
                attempt.blame(given.place, Mistake::Swapped);
            }
            used.push(position);
            attempt.cited.extend((*need == Need::Condition).then_some(given.node));
            results = given.goal.clone();
        }
        // A result that is missing or left blank is derived, so that what follows can be judged.
        if judgement.outputs.iter().any(|&own| results.arguments[own] == Term::UNKNOWN) {
            let is_missing =
                *need == Need::Premise && results.arguments == goal.arguments && exact.is_none();
            // Where the rule does not apply, its premises may well have no end.
            if is_missing
                && attempt
                    .blames
                    .iter()
                    .any(|own| matches!(own.mistake, Mistake::Inapplicable { .. }))
            {
                return Outcome::Fails;
            }
            let solved = match self.solver.solve(&goal, is_missing) {
                Ok(solved) => solved,
                Err(cause) => return Outcome::Stops(cause),
            };
            if is_missing && !self.solver.was_literal {
                attempt.is_elided = true;
                if !inference.has_gap && !inference.premises.is_empty() {
                    attempt
                        .blame(inference.conclusion.place, Mistake::MissingPremise(solved.clone()));
                }
            }
            results = self.concluded(*id, &solved.arguments);
        }
        self.store(&results, outputs, &mut attempt.slots);
        Outcome::Holds
    }
}
