//! Lists every configuration that the rules allow one small step after a given one.
//!
//! The engine takes the first rule that applies. A student may take any, so all are tried here. A
//! small step may have smaller ones as its premises, and those are searched with an explicit stack.

use rustc_hash::FxHashMap;

use super::rule_steps::{StepOutcome, initial_slots, required_goal, run_step, store_results};
use crate::base::limits::MAX_SMALL_STEP_DEPTH;
use crate::check::context::Context;
use crate::check::read::normal_goal;
use crate::course::{JudgementId, Need, RuleId, Step};
use crate::derivation::{Cause, Goal, Limit};
use crate::term::Term;

/// A configuration that is one step on.
pub(super) struct Successor {
    pub configuration: Term,
    /// The rules that derive the step, from the root to the axiom.
    pub rules: Vec<RuleId>,
}

/// Why a configuration has no successor.
pub(super) enum NoSuccessor {
    Final,
    Stuck(Cause),
}

/// The successors of a configuration under a small-step judgement. The list is never empty.
pub(super) fn successors(
    context: &mut Context<'_>,
    judgement: JudgementId,
    configuration: Term,
) -> Result<Vec<Successor>, NoSuccessor> {
    let goal = context.evaluator.step_from(judgement, configuration).ok_or(NoSuccessor::Final)?;
    let output = context.course().judgement(judgement).outputs[0];
    let mut search = TransitionSearch {
        context,
        judgement,
        known: FxHashMap::default(),
        needed_premise: None,
        stop_cause: None,
    };
    let transitions = search.transitions(&goal);
    if transitions.is_empty() {
        return Err(NoSuccessor::Stuck(search.stop_cause.unwrap_or(Cause::NoRule)));
    }
    let successor =
        |Transition { goal, rules }| Successor { configuration: goal.arguments[output], rules };
    Ok(transitions.into_iter().map(successor).collect())
}

/// One small step that can be derived.
struct Transition {
    /// The step, with its result.
    goal: Goal,
    /// The rules that derive it, from the root to the axiom.
    rules: Vec<RuleId>,
}

/// A rule that has been applied up to some step, with one choice for each premise so far.
struct RuleInstance {
    slots: Vec<Term>,
    /// The rule itself, and then those of the chosen premises.
    rules: Vec<RuleId>,
}

struct TransitionSearch<'s, 'a> {
    context: &'s mut Context<'a>,
    /// The small-step judgement. Premises of any other judgement are left to the solver.
    judgement: JudgementId,
    /// The transitions of each goal that has been begun, by the goal's arguments.
    known: FxHashMap<Vec<Term>, Vec<Transition>>,
    /// A premise that is not yet known, and without which the current goal cannot be finished.
    needed_premise: Option<Goal>,
    /// The last reason for which a rule had no result.
    stop_cause: Option<Cause>,
}

impl TransitionSearch<'_, '_> {
    /// All the transitions of a goal. A goal that needs an unknown premise waits until that is known,
    /// and is then tried again from the start.
    fn transitions(&mut self, root: &Goal) -> Vec<Transition> {
        let mut waiting = vec![root.clone()];
        while let Some(goal) = waiting.last().cloned() {
            // A goal that turns up among its own premises has no derivation that way.
            self.known.insert(goal.arguments.clone(), Vec::new());
            let transitions = self.apply_rules(&goal);
            match self.needed_premise.take() {
                Some(_) if waiting.len() == MAX_SMALL_STEP_DEPTH => {
                    self.stop_cause = Some(Cause::Limit(Limit::Work));
                    return Vec::new();
                }
                Some(premise) => waiting.push(premise),
                None => {
                    self.known.insert(goal.arguments, transitions);
                    waiting.pop();
                }
            }
        }
        self.known.remove(&root.arguments).unwrap_or_default()
    }

    /// The transitions of a goal that follow from the premises known so far.
    fn apply_rules(&mut self, goal: &Goal) -> Vec<Transition> {
        let course = self.context.course();
        let candidates =
            course.candidates(goal.judgement, self.context.evaluator.terms(), &goal.arguments);
        let mut transitions = Vec::new();
        for id in candidates.ids() {
            let rule = course.rule(id);
            let slots = initial_slots(course, rule, goal);
            let mut instances = vec![RuleInstance { slots, rules: vec![id] }];
            for step in &rule.steps {
                instances = instances
                    .into_iter()
                    .flat_map(|instance| self.advance(instance, step))
                    .collect();
            }
            for RuleInstance { slots, rules } in instances {
                let goal = normal_goal(self.context, goal.judgement, &slots);
                transitions.push(Transition { goal, rules });
            }
        }
        transitions
    }

    /// What becomes of an instance after one more step of its rule. A premise may give it several
    /// ways on, and any step may give it none.
    fn advance(&mut self, mut instance: RuleInstance, step: &Step) -> Vec<RuleInstance> {
        let outcome = match step {
            Step::Derive { judgement, need: Need::Premise, inputs, outputs, .. }
                if *judgement == self.judgement =>
            {
                match required_goal(self.context, self.judgement, inputs, &instance.slots) {
                    Ok(premise) => return self.choose_premise(&instance, premise, outputs),
                    Err(cause) => StepOutcome::Stops(cause),
                }
            }
            _ => run_step(self.context, step, &mut instance.slots),
        };
        match outcome {
            StepOutcome::Holds => vec![instance],
            StepOutcome::Fails => Vec::new(),
            StepOutcome::Stops(cause) => {
                self.stop_cause = Some(cause);
                Vec::new()
            }
        }
    }

    /// One instance for each transition of a premise. If those are not yet known, it asks for them.
    fn choose_premise(
        &mut self,
        instance: &RuleInstance,
        premise: Goal,
        outputs: &[usize],
    ) -> Vec<RuleInstance> {
        let Some(transitions) = self.known.get(&premise.arguments) else {
            self.needed_premise = Some(premise);
            return Vec::new();
        };
        let with_transition = |transition: &Transition| {
            let mut slots = instance.slots.clone();
            store_results(self.context.course(), &transition.goal, outputs, &mut slots);
            RuleInstance { slots, rules: [&instance.rules[..], &transition.rules].concat() }
        };
        transitions.iter().map(with_transition).collect()
    }
}
