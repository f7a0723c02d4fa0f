//! Splits a run from an unknown state into cases, and makes each finished run into [`Case`]s.
//!
//! A test such as `σ(x) > 0` could go either way. The machine never branches there. It takes the
//! answer from a *script*, a list of truth values, and stops if that has run out. The run is then
//! started again twice, with each answer added. For `if x > 0 then (if y > 0 …) else skip`:
//!
//! ```text
//!   []              stops at σ(x) > 0
//!   [true]          stops at σ(y) > 0
//!   [false]         ends: case 1, σ(x) ≤ 0
//!   [true, true]    ends: case 2, σ(x) > 0 and σ(y) > 0
//!   [true, false]   ends: case 3, σ(x) > 0 and σ(y) ≤ 0
//! ```
//!
//! From a known state no test needs an answer, so there is one run, with the empty script.

use std::collections::VecDeque;
use std::sync::Arc;

use super::calculation::calculation_stages;
use super::run::{Run, SHOWN_STEPS_OF_UNFINISHED, Search};
use crate::derivation::{Case, CaseKind, Cause, Limit};
use crate::engine::execution::{Execution, ExecutionGraph};
use crate::engine::machine::Budget;

/// The work that a trial, which is one of very many runs, may do for each rule application that its
/// step limit allows. Beyond that it stops with "too much calculation".
const MAX_TRIAL_WORK_PER_STEP: u64 = 100;

/// All that was found for one case of the unknown state.
pub(in crate::engine) struct CaseGroup<'a> {
    /// The derivations that the rules allow there. There is at least one.
    pub derivations: Vec<Case<'a>>,
    /// The graph of them all, if they are sequences and there is a choice.
    pub transition_system: Option<Case<'a>>,
}

impl<'a> Search<'a, '_> {
    /// Runs the goal for each case of the unknown state, those with the shortest scripts first.
    pub(in crate::engine) fn case_groups(&self) -> Vec<CaseGroup<'a>> {
        let (mut groups, mut scripts) = (Vec::new(), VecDeque::from([Vec::new()]));
        let mut steps_left = self.settings.max_steps;
        while let Some(script) = scripts.pop_front() {
            let budget = self.budget_for_case(steps_left);
            let run = self.run(&script, budget);
            let cases_after_split = groups.len() + scripts.len() + 2;
            if run.limit() == Some(Limit::Cases) && cases_after_split <= self.settings.max_cases {
                scripts.extend([true, false].map(|answer| [&script[..], &[answer]].concat()));
            } else {
                steps_left = steps_left.saturating_sub(run.machine.steps);
                groups.push(self.group_from_run(run, &script, budget));
            }
        }
        groups
    }

    /// The cases share the step limit, but each gets far enough to show its beginning.
    fn budget_for_case(&self, steps_left: u64) -> Budget {
        let steps = steps_left.max(self.settings.max_steps.min(SHOWN_STEPS_OF_UNFINISHED));
        if self.settings.is_trial {
            Budget { steps, work: steps.saturating_mul(MAX_TRIAL_WORK_PER_STEP) }
        } else {
            Budget::for_steps(steps)
        }
    }

    /// Makes a `Case` of each of a run's executions. They all share the machine's terms and nodes.
    fn group_from_run(&self, mut run: Run<'a>, script: &[bool], budget: Budget) -> CaseGroup<'a> {
        let assumptions = run.machine.calculator.take_assumptions(&mut run.machine.terms);
        let mut run = self.shorten_if_unfinished(run, script, budget);
        if self.settings.is_trial {
            report_size_limits_as_work(&mut run);
        }
        let Run { machine, executions, alternatives, graph } = run;
        let mut common = Case {
            assumptions,
            derives_conditions: self.settings.expressions,
            alternatives: alternatives.map(Arc::new),
            ..Case::new(
                self.course,
                self.program,
                Arc::new(machine.terms),
                machine.tree,
                self.kind(),
            )
        };
        if self.kind() == CaseKind::Calculation && executions[0].stop.is_none() {
            common.roots.clone_from(&executions[0].roots);
            common.trail = calculation_stages(&mut common);
            return CaseGroup { derivations: vec![common], transition_system: None };
        }
        let transition_system = graph.map(|ExecutionGraph { configurations, roots, system }| {
            Case { roots, trail: configurations, system: Some(Arc::new(system)), ..common.clone() }
        });
        let to_case = |Execution { roots, configurations, stop }| Case {
            roots,
            trail: configurations,
            stop,
            ..common.clone()
        };
        CaseGroup { derivations: executions.into_iter().map(to_case).collect(), transition_system }
    }
}

/// A trial's bounds on values are lower than those that the messages name, so a trial that meets
/// one is said to have calculated too much.
fn report_size_limits_as_work(run: &mut Run<'_>) {
    let replace = |limit: &mut Limit| {
        if matches!(limit, Limit::NumberLength | Limit::ValueSize) {
            *limit = Limit::Work;
        }
    };
    for stop in run.executions.iter_mut().filter_map(|execution| execution.stop.as_mut()) {
        if let Cause::Limit(limit) = &mut stop.cause {
            replace(limit);
        }
    }
    if let Some(limit) =
        run.alternatives.as_mut().and_then(|alternatives| alternatives.limit.as_mut())
    {
        replace(limit);
    }
}
