//! Holds one written step of a tree against one rule.
//!
//! This follows the rule's compiled steps as the engine does, but takes each premise's result from
//! the answer, and notes what is amiss rather than give up. The outcome is an *attempt*. Its *cost*
//! says how unlikely it is that the student meant this rule, and is 0 if the rule fits perfectly.

use std::ops::Range;

use super::rule_steps::{StepOutcome, initial_slots, required_goal, run_step, store_results};
use crate::answer::text::AnswerOffset;
use crate::check::context::Context;
use crate::check::read::{Claim, normal_goal};
use crate::check::report::{Mistake, MistakeKind};
use crate::course::{JudgementId, Need, Pattern, Rule, RuleId, Step};
use crate::derivation::{Cause, Goal};
use crate::term::Term;

/// The cost of any mistake that [`cost_of`] does not single out.
const USUAL_COST: usize = 3;

/// What a mistake adds to the cost of an attempt. Slips are cheap. A premise about another phrase is
/// dear, since it suggests another rule.
fn cost_of(kind: &MistakeKind) -> usize {
    match kind {
        MistakeKind::SwappedPremises => 1,
        MistakeKind::WrongInput { is_wrong_phrase: true, .. } => 4,
        MistakeKind::WrongResult { .. }
        | MistakeKind::WrongInput { .. }
        | MistakeKind::WrongLabel { .. } => 2,
        _ => USUAL_COST,
    }
}

/// One step as the answer has it: a conclusion under its premises.
pub(super) struct Inference<'t> {
    pub conclusion: Stated<'t>,
    pub premises: Vec<Stated<'t>>,
    /// Whether dots stand for some of its premises.
    pub has_gap: bool,
}

/// The conclusion or a premise of an inference.
pub(super) struct Stated<'t> {
    /// The index of its node in the tree.
    pub node: usize,
    /// The judgement as it is written, with its places.
    pub claim: &'t Claim,
    /// The judgement that is judged: the claim in normal form, or a correction of it.
    pub goal: Goal,
}

/// How well an inference fits a rule.
#[derive(Default)]
pub(super) struct Attempt {
    /// `None` if no rule was applied, as for a citation.
    pub rule: Option<RuleId>,
    /// The values of the rule's metavariables, as far as it got.
    pub slots: Vec<Term>,
    /// The conclusion as it should be, if the rule gives one.
    pub corrected: Option<Goal>,
    pub mistakes: Vec<Mistake>,
    /// The premises that start from the wrong inputs.
    pub repairs: Vec<Repair>,
    /// The nodes that the rule needs only as side conditions, which need no tree above them.
    pub condition_nodes: Vec<usize>,
    /// Whether the answer leaves out premises that the rule needs.
    pub is_elided: bool,
    pub cost: usize,
}

/// A premise that starts from the wrong inputs, and the goal that the rule asks for in its place.
#[derive(Clone)]
pub(super) struct Repair {
    pub node: usize,
    pub required: Goal,
}

impl Attempt {
    pub fn add_mistake(&mut self, kind: MistakeKind, place: &Range<AnswerOffset>) {
        self.cost += cost_of(&kind);
        self.mistakes.push(kind.at(place.clone()));
    }
}

/// Holds an inference against a rule. It is `None` if the rule is about another construct. `subject`
/// is the phrase that the conclusion is about, with its statements grouped in one particular way.
pub(super) fn attempt_rule(
    context: &mut Context<'_>,
    rule: RuleId,
    subject: Term,
    inference: &Inference<'_>,
) -> Option<Attempt> {
    let (course, conclusion) = (context.course(), &inference.conclusion.goal);
    let mut slots = initial_slots(course, course.rule(rule), conclusion);
    slots[course.judgement(conclusion.judgement).subject] = subject;
    let attempt = Attempt { rule: Some(rule), slots, ..Attempt::default() };
    RuleCheck { context, rule: course.rule(rule), inference, used: Vec::new(), attempt }.run()
}

/// An attempt that is being made.
struct RuleCheck<'c, 'a> {
    context: &'c mut Context<'a>,
    rule: &'a Rule,
    inference: &'c Inference<'c>,
    /// The positions of the written premises that have been paired with one of the rule's.
    used: Vec<usize>,
    attempt: Attempt,
}

/// The written premise that is taken for one that the rule requires.
#[derive(Clone, Copy)]
struct Pairing {
    /// Its position among the inference's premises.
    position: usize,
    /// Whether it has exactly the required inputs.
    is_exact: bool,
}

impl RuleCheck<'_, '_> {
    fn run(mut self) -> Option<Attempt> {
        let conclusion = &self.inference.conclusion;
        let judgement = self.context.course().judgement(conclusion.goal.judgement);
        for (index, step) in self.rule.steps.iter().enumerate() {
            match (self.run_step(step), step) {
                (StepOutcome::Holds, _) => {}
                (StepOutcome::Fails, Step::Match(slot, _)) if judgement.inputs.contains(slot) => {
                    return None;
                }
                // A premise is missing, but an earlier step has already marked the mistake.
                (StepOutcome::Fails, Step::Derive { .. }) => {
                    self.attempt.cost += USUAL_COST;
                    return Some(self.attempt);
                }
                (StepOutcome::Fails, _) => {
                    self.mark_inapplicable(index);
                    // A pattern that failed has left its metavariables without values.
                    if matches!(step, Step::Match(_, Pattern::Phrase(..) | Pattern::Bind(..))) {
                        return Some(self.attempt);
                    }
                }
                (StepOutcome::Stops(cause), _) => {
                    let kind = MistakeKind::Underivable { goal: conclusion.goal.clone(), cause };
                    self.attempt.add_mistake(kind, &conclusion.claim.place);
                    return Some(self.attempt);
                }
            }
        }
        self.mark_extra_premises();
        self.check_conclusion(&judgement.outputs);
        Some(self.attempt)
    }

    /// Runs one of the rule's steps. Premises and cited judgements are looked for in the answer.
    fn run_step(&mut self, step: &Step) -> StepOutcome {
        match step {
            Step::Derive {
                judgement,
                need: need @ (Need::Premise | Need::Condition),
                inputs,
                outputs,
                ..
            } => required_goal(self.context, *judgement, inputs, &self.attempt.slots)
                .and_then(|required| self.take_premise(&required, *need, outputs))
                .unwrap_or_else(StepOutcome::Stops),
            _ => run_step(self.context, step, &mut self.attempt.slots),
        }
    }

    /// Finds a required premise in the answer, and stores its results in the slots `outputs`.
    /// Results that are missing or left blank are derived, so that what follows can be judged.
    fn take_premise(
        &mut self,
        required: &Goal,
        need: Need,
        outputs: &[usize],
    ) -> Result<StepOutcome, Cause> {
        let course = self.context.course();
        let pairing = self.pair_premise(required);
        let premise = match pairing {
            Some(Pairing { position, .. }) => {
                self.use_premise(position, required, need);
                &self.inference.premises[position].goal
            }
            None => required,
        };
        let is_blank = |&output: &usize| premise.arguments[output] == Term::MISSING;
        if !course.judgement(required.judgement).outputs.iter().any(is_blank) {
            store_results(course, premise, outputs, &mut self.attempt.slots);
            return Ok(StepOutcome::Holds);
        }

        let is_missing = need == Need::Premise
            && premise.arguments == required.arguments
            && !pairing.is_some_and(|pairing| pairing.is_exact);
        let solved = if !is_missing {
            self.context.evaluator.evaluate(required)?
        } else if self.is_inapplicable() {
            // Where the rule does not apply, deriving its premises may well never end.
            return Ok(StepOutcome::Fails);
        } else {
            self.derive_missing_premise(required)?
        };
        let solved = normal_goal(self.context, required.judgement, &solved.arguments);
        store_results(course, &solved, outputs, &mut self.attempt.slots);
        Ok(StepOutcome::Holds)
    }

    /// Picks an unused written premise for a required one: one with the same inputs, or else one
    /// about the same phrase, or else the first, provided that the answer leaves none out.
    fn pair_premise(&mut self, required: &Goal) -> Option<Pairing> {
        let judgement = self.context.course().judgement(required.judgement);
        let premises = &self.inference.premises;
        let unused = (0..premises.len()).filter(|position| {
            !self.used.contains(position)
                && premises[*position].goal.judgement == required.judgement
        });
        let evaluator = &mut self.context.evaluator;
        let has_same_inputs = |&position: &usize| {
            evaluator.differs_at(&premises[position].goal, required, &judgement.inputs).is_none()
        };
        if let Some(position) = unused.clone().find(has_same_inputs) {
            return Some(Pairing { position, is_exact: true });
        }
        let has_same_subject = |&position: &usize| {
            premises[position].goal.arguments[judgement.subject]
                == required.arguments[judgement.subject]
        };
        let first = unused.clone().next().filter(|_| self.has_enough_premises(required.judgement));
        let position = unused.clone().find(has_same_subject).or(first)?;
        Some(Pairing { position, is_exact: false })
    }

    /// Whether the answer has at least as many premises of this judgement as the rule has.
    fn has_enough_premises(&self, judgement: JudgementId) -> bool {
        let course = self.context.course();
        let in_rule =
            self.rule.premises.iter().filter(|&&term| course.judgement_of(term) == Some(judgement));
        let written =
            self.inference.premises.iter().filter(|premise| premise.goal.judgement == judgement);
        written.count() >= in_rule.count().max(1)
    }

    /// Takes the written premise at `position` for a required one, and checks its inputs and its place
    /// among the others.
    fn use_premise(&mut self, position: usize, required: &Goal, need: Need) {
        let judgement = self.context.course().judgement(required.judgement);
        let (premises, evaluator) = (&self.inference.premises, &mut self.context.evaluator);
        let premise = &premises[position];
        let wrong_input = evaluator
            .differs_at(&premise.goal, required, &[judgement.subject])
            .or_else(|| evaluator.differs_at(&premise.goal, required, &judgement.inputs));
        // Side conditions may stand anywhere among the premises.
        let stands_later = |&earlier: &usize| {
            earlier > position && !self.attempt.condition_nodes.contains(&premises[earlier].node)
        };
        if let Some(input) = wrong_input {
            let kind = MistakeKind::WrongInput {
                expected: required.arguments[input],
                written: premise.goal.arguments[input],
                is_wrong_phrase: input == judgement.subject,
            };
            self.attempt.add_mistake(kind, &premise.claim.argument_places[input]);
            self.attempt.repairs.push(Repair { node: premise.node, required: required.clone() });
        } else if need == Need::Premise && self.used.iter().any(stands_later) {
            self.attempt.add_mistake(MistakeKind::SwappedPremises, &premise.claim.place);
        }
        self.used.push(position);
        if need == Need::Condition {
            self.attempt.condition_nodes.push(premise.node);
        }
    }

    /// Derives a premise that the answer leaves out. One that only reads a literal may be left out.
    /// Any other makes the step incomplete, or wrong if the step has other premises and no dots.
    fn derive_missing_premise(&mut self, required: &Goal) -> Result<Goal, Cause> {
        let solved = self.context.evaluator.derive(required)?;
        if !self.context.evaluator.solver.was_literal {
            self.attempt.is_elided = true;
            let Inference { conclusion, premises, has_gap } = self.inference;
            if !has_gap && !premises.is_empty() {
                let kind = MistakeKind::MissingPremise(solved.clone());
                self.attempt.add_mistake(kind, &conclusion.claim.place);
            }
        }
        Ok(solved)
    }

    fn is_inapplicable(&self) -> bool {
        let mut mistakes = self.attempt.mistakes.iter();
        mistakes.any(|mistake| matches!(mistake.kind, MistakeKind::Inapplicable { .. }))
    }

    /// Marks that the rule's step with this index failed. The message quotes the side condition that
    /// the step completes, or else the premise whose result it tests.
    fn mark_inapplicable(&mut self, step_index: usize) {
        let rule = self.rule;
        let condition =
            rule.conditions.iter().find(|condition| condition.met_after == step_index + 1);
        let last_premise = rule.steps[..step_index].iter().rev().find_map(|step| match step {
            Step::Derive { written, .. } => Some(*written),
            _ => None,
        });
        let formula =
            condition.map(|condition| condition.formula).or(last_premise).unwrap_or(Term::MISSING);
        let slots = self.attempt.slots.clone();
        let kind = MistakeKind::Inapplicable { rule: rule.id, formula, slots };
        self.attempt.add_mistake(kind, &self.inference.conclusion.claim.place);
    }

    fn mark_extra_premises(&mut self) {
        for (position, premise) in self.inference.premises.iter().enumerate() {
            if !self.used.contains(&position) {
                let kind = MistakeKind::ExtraPremise(self.rule.id);
                self.attempt.add_mistake(kind, &premise.claim.place);
            }
        }
    }

    /// Compares the results that the rule gives, at the positions `outputs`, with the written ones.
    fn check_conclusion(&mut self, outputs: &[usize]) {
        let Stated { claim, goal, .. } = &self.inference.conclusion;
        let corrected = normal_goal(self.context, self.rule.judgement, &self.attempt.slots);
        if let Some(output) = self.context.evaluator.differs_at(&corrected, goal, outputs) {
            let kind = MistakeKind::WrongResult {
                expected: corrected.arguments[output],
                written: goal.arguments[output],
                goal: goal.clone(),
                has_omitted_premises: self.attempt.is_elided,
                is_axiom: self.rule.premises.is_empty(),
            };
            self.attempt.add_mistake(kind, &claim.argument_places[output]);
        }
        self.attempt.corrected = Some(corrected);
    }
}
