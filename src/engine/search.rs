//! Drives the machine: through a tree or a sequence, and through the cases of an unknown state.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::machine::{Budget, Machine, Recording};
use super::{Case, Cause, Goal, Kind, Limit, NodeId, Outcome, Settings, Stop, Unset, calculation};
use crate::course::Course;
use crate::source::Source;
use crate::term::{Calculator, FormId, Term, Terms};

/// A run that met a limit is kept whole up to this many rule applications.
const MAX_UNFINISHED_SIZE: u64 = 1000;

/// A larger one is cut back to its beginning, before values outgrow a few lines.
const BEGINNING: Budget = Budget { steps: 20, work: 1_000_000 };
const BEGINNING_NUMBER_BITS: u64 = 200;
const BEGINNING_VALUE_SIZE: usize = 100;

pub(super) struct Search<'a, 's> {
    pub course: &'a Course,
    pub program: &'a Source,
    pub settings: &'s Settings,
    pub goal: Goal,
    pub terms: Terms,
}

/// Where a machine has got to.
struct Run<'a> {
    machine: Machine<'a>,
    roots: Vec<NodeId>,
    trail: Vec<Term>,
    stop: Option<Stop>,
}

impl Run<'_> {
    fn limit(&self) -> Option<Limit> {
        match self.stop.as_ref()?.cause {
            Cause::Limit(limit) => Some(limit),
            _ => None,
        }
    }
}

impl<'a> Search<'a, '_> {
    /// Runs again for each answer to a test that cannot be decided, shortest scripts first.
    pub fn cases(&self) -> Vec<Case<'a>> {
        let (mut cases, mut scripts) = (Vec::new(), VecDeque::from([Vec::new()]));
        let mut steps_left = self.settings.max_steps;
        while let Some(script) = scripts.pop_front() {
            // The cases share the limit, but each gets far enough to show its beginning.
            let budget =
                Budget::for_steps(steps_left.max(self.settings.max_steps.min(MAX_UNFINISHED_SIZE)));
            let run = self.run(self.machine(&script, budget));
            if run.limit() == Some(Limit::Cases)
                && cases.len() + scripts.len() + 2 <= self.settings.max_cases
            {
                scripts.extend([true, false].map(|answer| [&script[..], &[answer]].concat()));
            } else {
                steps_left = steps_left.saturating_sub(run.machine.steps);
                cases.push(self.case(run, &script, budget));
            }
        }
        cases.sort_by_key(|case| case.outcome() == Outcome::Limit);
        cases
    }

    fn kind(&self) -> Kind {
        let judgement = self.course.judgement(self.goal.judgement);
        match judgement.configuration {
            Some(_) => Kind::Sequence,
            None if judgement.is_function => Kind::Calculation,
            None => Kind::Tree,
        }
    }

    fn machine(&self, script: &[bool], budget: Budget) -> Machine<'a> {
        let mut calculator = Calculator::new(&self.course.signature, script);
        calculator.unset_is_zero = self.settings.unset == Unset::Zero;
        let recording = Recording {
            conditions: self.settings.expressions,
            functions: self.kind() == Kind::Calculation,
        };
        Machine::new(self.course, self.terms.clone(), calculator, budget, recording)
    }

    fn run(&self, mut machine: Machine<'a>) -> Run<'a> {
        if let Some(form) = self.course.judgement(self.goal.judgement).configuration {
            return self.sequence(machine, form);
        }
        let (root, stop) = machine.derive(&self.goal);
        Run { machine, roots: vec![root], trail: Vec::new(), stop }
    }

    fn sequence(&self, mut machine: Machine<'a>, form: FormId) -> Run<'a> {
        let judgement = self.course.judgement(self.goal.judgement);
        let mut goal = self.goal.clone();
        let inputs: Vec<_> = judgement.inputs.iter().map(|&input| goal.arguments[input]).collect();
        let mut configuration = machine.terms.phrase(form, &inputs);
        let (mut roots, mut trail, mut seen) =
            (Vec::new(), vec![configuration], FxHashSet::default());
        let stop = loop {
            if machine.terms.form(configuration) != Some(form) {
                break None;
            }
            for (&input, &part) in
                judgement.inputs.iter().zip(machine.terms.children(configuration))
            {
                goal.arguments[input] = part;
            }
            if self.course.final_phrase.is_some_and(|own| {
                machine.terms.form(goal.arguments[judgement.subject]) == Some(own)
            }) {
                break None;
            }
            if !seen.insert(configuration) {
                break Some(Stop { cause: Cause::Recurs, goal, premise: None, node: None });
            }
            let (root, stop) = machine.derive(&goal);
            roots.push(root);
            if stop.is_some() {
                break stop;
            }
            configuration = machine.tree.slots(root)[judgement.outputs[0]];
            trail.push(configuration);
        };
        Run { machine, roots, trail, stop }
    }

    fn case(&self, mut run: Run<'a>, script: &[bool], budget: Budget) -> Case<'a> {
        let assumptions = run.machine.calculator.assumptions(&mut run.machine.terms);
        // "No derivation exists" holds only if no goal on the way had a second result.
        if run.stop.is_some() && run.limit().is_none() && run.machine.left_rules_untried {
            let mut machine = self.machine(script, budget);
            machine.tries_every_rule = true;
            if self.run(machine).limit().is_some() {
                run.stop.iter_mut().for_each(|stop| stop.cause = Cause::Limit(Limit::Choice));
            }
        }
        let is_unwieldy = |limit| match limit {
            Limit::NumberLength | Limit::ValueSize => true,
            _ => limit != Limit::Choice && run.machine.steps > MAX_UNFINISHED_SIZE,
        };
        if run.limit().is_some_and(is_unwieldy) {
            run = self.beginning(run, script, budget);
        }
        let Run { machine: Machine { terms, tree, .. }, roots, trail, stop } = run;
        let (course, program, draws_conditions) =
            (self.course, self.program, self.settings.expressions);
        let mut case = Case {
            course,
            program,
            terms,
            tree,
            kind: self.kind(),
            roots,
            trail,
            stop,
            assumptions,
            draws_conditions,
            annotations: None,
        };
        if case.kind == Kind::Calculation && case.stop.is_none() {
            case.trail = calculation::stages(&mut case);
        }
        case
    }

    /// The first steps of a run, with the whole run's reason for stopping.
    fn beginning(&self, whole: Run<'a>, script: &[bool], budget: Budget) -> Run<'a> {
        let mut machine =
            self.machine(script, Budget { steps: BEGINNING.steps.min(budget.steps), ..BEGINNING });
        // The stop and the assumptions refer to the whole run's terms.
        machine.terms = whole.machine.terms;
        machine.calculator.max_bytes = usize::MAX;
        (machine.calculator.max_bits, machine.calculator.max_size) =
            (BEGINNING_NUMBER_BITS, BEGINNING_VALUE_SIZE);
        let mut run = self.run(machine);
        let node = run.stop.and_then(|own| own.node);
        run.stop = whole.stop.map(|stop| Stop { node, ..stop });
        run
    }
}
