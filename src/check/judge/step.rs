//! Judges one step of a tree, by finding the rule that fits it best.
//!
//! Every rule for the conclusion's construct is tried, whatever the label says. If none fits
//! perfectly, the student is taken to have meant the one whose mistakes cost least.

use super::attempt::{Attempt, Inference, attempt_rule};
use super::splits::splits;
use crate::check::context::Context;
use crate::check::read::{Label, Node, RuleNames};
use crate::check::report::MistakeKind;
use crate::course::{Course, RuleId};
use crate::derivation::Cause;
use crate::term::Term;

/// What it costs that a rule needs premises which the answer leaves out, with no dots to say so.
const UNMARKED_ELISION_COST: usize = 2;

/// The cheapest attempt at the inference that `node` concludes. `subject` is the phrase that the
/// conclusion is about, with the brackets that limit how its statements may be split.
pub(super) fn judge_step(
    context: &mut Context<'_>,
    rule_names: &RuleNames,
    node: &Node,
    inference: &Inference<'_>,
    subject: Term,
) -> Attempt {
    if node.is_citation {
        return judge_citation(context, inference);
    }
    let (course, conclusion) = (context.course(), &inference.conclusion.goal);
    let judgement = course.judgement(conclusion.judgement);
    let is_blank = |&position: &usize| conclusion.arguments[position] == Term::MISSING;
    let claims_nothing = node.premises.is_empty() && judgement.outputs.iter().all(is_blank);
    if claims_nothing || judgement.inputs.iter().any(is_blank) {
        return Attempt { is_elided: true, ..Attempt::default() };
    }

    let mut cheapest: Option<Attempt> = None;
    for split in splits_to_try(context, inference, subject) {
        let candidates = course.candidates(
            conclusion.judgement,
            context.evaluator.terms(),
            &conclusion.arguments,
        );
        for rule in candidates.ids() {
            let Some(mut attempt) = attempt_rule(context, rule, split, inference) else { continue };
            check_labels(&mut attempt, rule, &node.remarks.labels, course, rule_names);
            if attempt.is_elided && !node.has_gap {
                attempt.cost += UNMARKED_ELISION_COST;
            }
            if attempt.cost == 0 {
                return attempt;
            }
            if cheapest.as_ref().is_none_or(|cheapest| attempt.cost < cheapest.cost) {
                cheapest = Some(attempt);
            }
        }
    }
    cheapest.unwrap_or_else(|| {
        let mut attempt = Attempt::default();
        let kind = MistakeKind::Underivable { goal: conclusion.clone(), cause: Cause::NoRule };
        attempt.add_mistake(kind, &inference.conclusion.claim.place);
        attempt
    })
}

/// The ways to split the conclusion's statements. The first premise shows where the student split.
fn splits_to_try(context: &mut Context<'_>, inference: &Inference<'_>, subject: Term) -> Vec<Term> {
    let conclusion = &inference.conclusion.goal;
    let judgement = context.course().judgement(conclusion.judgement);
    let sort = judgement.subject_sort();
    let premise_length = match inference.premises.first() {
        Some(first) if first.goal.judgement == conclusion.judgement => {
            context.evaluator.statements(first.goal.arguments[judgement.subject]).count()
        }
        _ => 1,
    };
    let mut subjects = splits(context, subject, sort, premise_length);
    // A lone premise may as well be about the right part, with the left one left out.
    if inference.premises.len() == 1 {
        let length = context.evaluator.statements(conclusion.arguments[judgement.subject]).count();
        subjects.extend(splits(context, subject, sort, length.saturating_sub(premise_length)));
        subjects.dedup();
    }
    subjects
}

/// Marks the first label as wrong if none of them names the rule. A rule that only reads a literal
/// may have any label.
fn check_labels(
    attempt: &mut Attempt,
    rule: RuleId,
    labels: &[Label],
    course: &Course,
    rule_names: &RuleNames,
) {
    let is_named = labels.iter().any(|label| rule_names.names(label, rule.index()));
    if let Some(label) = labels.first()
        && !is_named
        && !course.rule(rule).is_literal
    {
        let named = rule_names.rule_named(label, course, rule);
        let kind = MistakeKind::WrongLabel { written: label.written.clone(), used: rule, named };
        attempt.add_mistake(kind, &label.place);
    }
}

/// A node that cites a subtree must say just what that subtree concludes.
fn judge_citation(context: &mut Context<'_>, inference: &Inference<'_>) -> Attempt {
    let (citing, cited) = (&inference.conclusion, &inference.premises[0].goal);
    let mut attempt = Attempt { corrected: Some(cited.clone()), ..Attempt::default() };
    let positions: Vec<_> = (0..cited.arguments.len()).collect();
    if citing.goal.judgement != cited.judgement
        || context.evaluator.differs_at(&citing.goal, cited, &positions).is_some()
    {
        attempt.add_mistake(MistakeKind::WrongCitation(cited.clone()), &citing.claim.place);
    }
    attempt
}
