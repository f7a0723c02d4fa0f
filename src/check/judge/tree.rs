//! Judges a whole tree so that each mistake is marked once, on the step where it was made.
//!
//! There are three passes:
//!
//! 1. From the leaves to the root, each step is judged by its premises as they are written. If that
//!    fails and a premise has a mistake, the step is also judged by what that premise should be.
//! 2. From the root to the leaves, a premise that starts from the wrong inputs is judged again with
//!    the right ones. It may only have been copied wrongly, and then its result is no second mistake.
//! 3. The mistakes are marked on the steps, together with those in side conditions and any gaps.

use super::attempt::{Attempt, Inference, Repair, Stated};
use super::remarks::mistake_in_remarks;
use super::step::judge_step;
use super::successors::successors;
use crate::check::context::Context;
use crate::check::read::{Claim, Node, RuleNames, StepSize};
use crate::check::report::{MarkedDerivation, MarkedStep, Mistake, MistakeKind, Shape, Start};
use crate::derivation::Goal;
use crate::term::Term;

/// Whether a tree with this root and this many claims is meant as a big step or a small one. Some
/// students write big steps with the small arrow, so a tree is a small step only if it can be one.
pub(in crate::check) fn step_size_of_tree(
    context: &mut Context<'_>,
    root: &Claim,
    claim_count: usize,
) -> StepSize {
    if StepSize::of(context.course().judgement(root.judgement)) == StepSize::Big {
        return StepSize::Big;
    }
    let evaluator = &context.evaluator;
    let may_be_unfinished = root
        .arguments
        .iter()
        .any(|&term| evaluator.is_intermediate_configuration(term) || term == Term::MISSING);
    let can_be_small = may_be_unfinished
        || claim_count == 1
        || evaluator.big_step_judgement().is_none()
        || can_end_in_one_step(context, root);
    if can_be_small { StepSize::Small } else { StepSize::Big }
}

/// Whether one small step can take a claim's program to a final state.
fn can_end_in_one_step(context: &mut Context<'_>, claim: &Claim) -> bool {
    let goal = claim.to_goal(context);
    let Some(start) = goal.configuration(context.course(), context.evaluator.terms_mut()) else {
        return false;
    };
    let next = successors(context, claim.judgement, start).unwrap_or_default();
    next.iter()
        .any(|successor| !context.evaluator.is_intermediate_configuration(successor.configuration))
}

/// Judges a tree whose nodes each come after their premises.
pub(in crate::check) fn judge_tree(
    context: &mut Context<'_>,
    rule_names: &RuleNames,
    nodes: &[Node],
) -> MarkedDerivation {
    let written: Vec<_> = nodes.iter().map(|node| node.claim.to_goal(context)).collect();
    let repaired = written.clone();
    let mut judge =
        TreeJudge { context, rule_names, nodes, written, repaired, attempts: Vec::new() };
    judge.judge_from_leaves();
    judge.repair_from_root();
    judge.mark_steps()
}

/// The lists have one element for each node.
struct TreeJudge<'t, 'a> {
    context: &'t mut Context<'a>,
    rule_names: &'t RuleNames,
    nodes: &'t [Node],
    /// The claims in normal form.
    written: Vec<Goal>,
    /// The same, except that the second pass puts the right inputs in place of wrong ones.
    repaired: Vec<Goal>,
    /// The best attempts so far.
    attempts: Vec<Attempt>,
}

impl TreeJudge<'_, '_> {
    fn judge_from_leaves(&mut self) {
        for (index, Node { claim, .. }) in self.nodes.iter().enumerate() {
            let subject = claim.arguments[self.context.course().judgement(claim.judgement).subject];
            let attempt = self.judge_node(index, subject);
            self.attempts.push(attempt);
        }
    }

    fn repair_from_root(&mut self) {
        for index in (0..self.nodes.len()).rev() {
            for Repair { node: premise, required } in self.attempts[index].repairs.clone() {
                let judgement = self.context.course().judgement(required.judgement);
                let arguments = &mut self.repaired[premise].arguments;
                for &input in &judgement.inputs {
                    arguments[input] = required.arguments[input];
                }
                let subject = arguments[judgement.subject];
                let attempt = self.judge_node(premise, subject);
                if attempt.cost < self.attempts[premise].cost {
                    self.attempts[premise] = attempt;
                }
            }
        }
    }

    /// Judges a node by its premises as they stand and, if that fails and they have mistakes, also
    /// as they should be. `subject` is the phrase that the node is about.
    fn judge_node(&mut self, index: usize, subject: Term) -> Attempt {
        let (nodes, node) = (self.nodes, &self.nodes[index]);
        let stated = |index: usize| Stated {
            node: index,
            claim: &nodes[index].claim,
            goal: self.repaired[index].clone(),
        };
        let mut inference = Inference {
            conclusion: stated(index),
            premises: node.premises.iter().copied().map(stated).collect(),
            has_gap: node.has_gap,
        };
        let as_written = judge_step(self.context, self.rule_names, node, &inference, subject);
        if as_written.mistakes.is_empty() {
            return as_written;
        }
        let mut has_corrections = false;
        for premise in &mut inference.premises {
            let Attempt { corrected, mistakes, .. } = &self.attempts[premise.node];
            if let Some(corrected) = corrected
                && !mistakes.is_empty()
            {
                premise.goal = corrected.clone();
                has_corrections = true;
            }
        }
        if !has_corrections {
            return as_written;
        }
        let as_corrected = judge_step(self.context, self.rule_names, node, &inference, subject);
        if as_corrected.cost < as_written.cost { as_corrected } else { as_written }
    }

    fn mark_steps(mut self) -> MarkedDerivation {
        let attempts = std::mem::take(&mut self.attempts);
        let mut is_side_condition = vec![false; self.nodes.len()];
        for &index in attempts.iter().flat_map(|attempt| &attempt.condition_nodes) {
            is_side_condition[index] = true;
        }
        let mut steps: Vec<MarkedStep> = Vec::new();
        for (index, (node, attempt)) in self.nodes.iter().zip(attempts).enumerate() {
            let Attempt { rule, slots, mistakes, is_elided, .. } = attempt;
            let claim = &node.claim;
            let has_blank = self.written[index].arguments.contains(&Term::MISSING);
            let mut mistakes = only_inapplicability(mistakes);
            if has_blank {
                mistakes.retain(|mistake| !is_excused_by_blank(mistake, claim));
            }
            if mistakes.is_empty() {
                mistakes.extend(self.mistake_in_remarks(index, &slots));
            }
            if mistakes.is_empty() && has_blank {
                mistakes.push(MistakeKind::Blank.at(claim.place.clone()));
            }
            if mistakes.is_empty() && is_elided && !is_side_condition[index] {
                mistakes
                    .push(MistakeKind::Elided { has_dots: node.has_gap }.at(claim.place.clone()));
            }
            let mistakes = pass_to_premises(mistakes, &node.premises, &mut steps);
            let goal = Goal { judgement: claim.judgement, arguments: claim.arguments.clone() };
            steps.push(MarkedStep {
                rule,
                slots,
                premises: node.premises.clone(),
                is_counted: !node.is_citation,
                ..MarkedStep::new(goal, claim.place.clone(), mistakes)
            });
        }
        let root = self.written.pop().zip(self.nodes.last());
        let start = root.map(|(goal, node)| Start { goal, place: node.claim.place.clone() });
        MarkedDerivation { shape: Shape::Tree, steps, start, is_aside: false }
    }

    /// What is amiss in a node's remarks. They may be about any state of the node, of its premises or
    /// of its rule's `slots`. If its inputs were repaired, they are not held against it.
    fn mistake_in_remarks(&mut self, index: usize, slots: &[Term]) -> Option<Mistake> {
        if self.repaired[index].arguments != self.written[index].arguments {
            return None;
        }
        let node = &self.nodes[index];
        let goals = node.premises.iter().chain([&index]).map(|&index| &self.written[index]);
        let known_slots = slots.iter().filter(|&&slot| slot != Term::MISSING);
        let terms: Vec<_> =
            goals.flat_map(|goal| &goal.arguments).chain(known_slots).copied().collect();
        mistake_in_remarks(&mut self.context.evaluator, &node.remarks, &terms)
    }
}

/// If the rule does not apply, that is the whole mistake, and the others are dropped.
fn only_inapplicability(mut mistakes: Vec<Mistake>) -> Vec<Mistake> {
    let is_inapplicable =
        |mistake: &Mistake| matches!(mistake.kind, MistakeKind::Inapplicable { .. });
    match mistakes.iter().position(is_inapplicable) {
        Some(index) => vec![mistakes.swap_remove(index)],
        None => mistakes,
    }
}

/// A claim with a blank in it is unfinished. It is not wrong for lacking premises or a derivation.
fn is_excused_by_blank(mistake: &Mistake, claim: &Claim) -> bool {
    mistake.place == claim.place
        && matches!(mistake.kind, MistakeKind::Underivable { .. } | MistakeKind::MissingPremise(_))
}

/// Marks on each premise the mistakes that are its fault, such as starting from the wrong state, and
/// returns the rest.
fn pass_to_premises(
    mistakes: Vec<Mistake>,
    premises: &[usize],
    steps: &mut [MarkedStep],
) -> Vec<Mistake> {
    let mut rest = Vec::new();
    for mistake in mistakes {
        match premises.iter().find(|&&premise| steps[premise].encloses(&mistake)) {
            Some(&premise) if mistake.kind.is_about_premise() => {
                steps[premise].mistakes.push(mistake);
            }
            _ => rest.push(mistake),
        }
    }
    rest
}
