//! Drives the machine: through a tree or a sequence, the cases of an unknown state, and any choices.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::choice::{self, Path};
use super::machine::{Budget, Machine, Recording};
use super::{Settings, Unset, calculation};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{
    Alternatives, Case, CaseKind, Cause, Derivation, Goal, Limit, Outcome, Pick, Stop,
    TransitionSystem,
};
use crate::term::{Term, Terms};
use crate::value::{Calculator, PlantedError};

/// A run that met a limit is kept whole up to this many rule applications.
const MAX_UNFINISHED_SIZE: u64 = 1000;

/// A larger one is cut back to its beginning, before values outgrow a few lines.
const BEGINNING: Budget = Budget { steps: 20, work: 1_000_000 };
const BEGINNING_NUMBER_BITS: u64 = 200;
const BEGINNING_VALUE_SIZE: usize = 100;

/// In rule applications.
const WORTH_COMPILING: u64 = 500;

pub(super) struct Search<'a, 's> {
    pub course: &'a Course,
    pub program: &'a Source,
    pub settings: &'s Settings,
    pub goal: Goal,
    pub terms: Terms,
}

/// One of very many runs gives up on values of this size, or of one in proportion to its step limit.
const TRIAL_NUMBER_BITS: u64 = 20_000;
const TRIAL_VALUE_SIZE: usize = 2_000;

/// Where a machine has got to.
struct Run<'a> {
    machine: Machine<'a>,
    /// At least one.
    paths: Vec<Path>,
    alternatives: Option<Alternatives>,
    system: Option<(Path, TransitionSystem)>,
}

impl Run<'_> {
    fn limit(&self) -> Option<Limit> {
        match (&self.alternatives, self.paths[0].stop.as_ref().map(|own| own.cause)) {
            (Some(alternatives), _) => alternatives.limit,
            (None, Some(Cause::Limit(limit))) => Some(limit),
            _ => None,
        }
    }
}

/// The derivations from one case of the unknown state, and their transition system.
type Group<'a> = (Vec<Case<'a>>, Option<Case<'a>>);

impl<'a> Search<'a, '_> {
    pub fn derivation(&self) -> Result<Derivation<'a>, Diagnostic> {
        let mut groups = self.groups();
        groups.sort_by_key(|(cases, _)| cases[0].outcome() == Outcome::Limit);
        let (pick, most) =
            (self.settings.pick, groups.iter().map(|(own, _)| own.len()).max().unwrap_or(0));
        if let Pick::Only(number) = pick
            && !(1..=most).contains(&number)
        {
            let error = Diagnostic::error(format!("there is no derivation {number}"));
            return Err(error.help(format!("the rules allow {most}, counted from 1")));
        }
        let mut derivation = Derivation { pick, ..Derivation::of(Vec::new()) };
        let has_systems =
            groups.iter().any(|(_, own)| own.is_some()) && !matches!(pick, Pick::Only(_));
        for (index, (mut cases, mut system)) in groups.into_iter().enumerate() {
            let title = if cases[0].assumptions.is_empty() {
                String::new()
            } else {
                format!("Case {}", index + 1)
            };
            let count = cases.len();
            for (number, case) in (1..).zip(&mut cases) {
                let at_least = if case.alternatives.as_ref().is_some_and(|own| own.is_cut) {
                    "at least "
                } else {
                    ""
                };
                case.title = match (count, title.is_empty()) {
                    (1, _) => title.clone(),
                    (_, true) => format!("Derivation {number} of {at_least}{count}"),
                    (_, false) => format!("{title}, derivation {number} of {at_least}{count}"),
                };
            }
            system.iter_mut().for_each(|own| own.title.clone_from(&title));
            derivation
                .systems
                .extend(has_systems.then(|| system.unwrap_or_else(|| cases[0].clone())));
            derivation.cases.extend(match pick {
                Pick::First => cases.drain(..1),
                Pick::Only(number) => cases.drain(number.min(count) - 1..number.min(count)),
                Pick::All => cases.drain(..),
            });
        }
        Ok(derivation)
    }

    /// Runs again for each answer to a test that cannot be decided, shortest scripts first.
    fn groups(&self) -> Vec<Group<'a>> {
        let (mut groups, mut scripts) = (Vec::new(), VecDeque::from([Vec::new()]));
        let mut steps_left = self.settings.max_steps;
        while let Some(script) = scripts.pop_front() {
            // The cases share the limit, but each gets far enough to show its beginning.
            let steps = steps_left.max(self.settings.max_steps.min(MAX_UNFINISHED_SIZE));
            let budget = if self.settings.is_trial {
                Budget { steps, work: 100 * steps }
            } else {
                Budget::for_steps(steps)
            };
            let mut run = self.first_run(&script, budget);
            if run.machine.has_choice {
                run = self.explore(run, &script, budget);
            }
            if run.limit() == Some(Limit::Cases)
                && groups.len() + scripts.len() + 2 <= self.settings.max_cases
            {
                scripts.extend([true, false].map(|answer| [&script[..], &[answer]].concat()));
            } else {
                steps_left = steps_left.saturating_sub(run.machine.steps);
                groups.push(self.group(run, &script, budget));
            }
        }
        groups
    }

    fn kind(&self) -> CaseKind {
        let judgement = self.course.judgement(self.goal.judgement);
        match judgement.configuration {
            Some(_) => CaseKind::Sequence,
            None if judgement.is_function => CaseKind::Calculation,
            None => CaseKind::Tree,
        }
    }

    fn machine(&self, script: &[bool], budget: Budget) -> Machine<'a> {
        let mut calculator = Calculator::new(&self.course.signature, script);
        calculator.unset_is_zero = self.settings.unset == Unset::Zero;
        calculator.planted_error = self
            .settings
            .planted
            .map(|(correct_updates, offset)| PlantedError { correct_updates, offset });
        if self.settings.is_trial {
            let steps = self.settings.max_steps;
            calculator.max_bits = calculator.max_bits.min(TRIAL_NUMBER_BITS.max(steps / 2));
            calculator.max_parts =
                calculator.max_parts.min(TRIAL_VALUE_SIZE.max(steps as usize / 20));
        }
        let recording = Recording {
            conditions: self.settings.expressions,
            functions: self.kind() == CaseKind::Calculation,
        };
        Machine::new(self.course, self.terms.clone(), calculator, budget, recording)
    }

    /// A tree that turns out to be large is derived by compiled code, if that can do it.
    fn first_run(&self, script: &[bool], budget: Budget) -> Run<'a> {
        if self.kind() == CaseKind::Tree && budget.steps > WORTH_COMPILING {
            let short = self.run(self.machine(script, Budget { steps: WORTH_COMPILING, ..budget }));
            if !matches!(short.limit(), Some(Limit::Steps(_))) {
                return short;
            }
            let mut machine = self.machine(script, budget);
            if let Some(root) = machine.derive_compiled(&self.goal) {
                let path = Path { roots: vec![root], trail: Vec::new(), stop: None };
                return Run { machine, paths: vec![path], alternatives: None, system: None };
            }
        }
        self.run(self.machine(script, budget))
    }

    /// Follows the first rule that applies.
    fn run(&self, mut machine: Machine<'a>) -> Run<'a> {
        let path = match self.goal.configuration(self.course, &mut machine.terms) {
            Some(start) => self.sequence(&mut machine, start),
            None => {
                let (root, stop) = machine.derive(&self.goal);
                Path { roots: vec![root], trail: Vec::new(), stop }
            }
        };
        Run { machine, paths: vec![path], alternatives: None, system: None }
    }

    fn sequence(&self, machine: &mut Machine<'a>, mut configuration: Term) -> Path {
        let (id, mut seen) = (self.goal.judgement, FxHashSet::default());
        let mut path = Path { roots: Vec::new(), trail: vec![configuration], stop: None };
        while let Some(goal) = Goal::step_from(self.course, &machine.terms, id, configuration) {
            if !seen.insert(configuration) {
                path.stop = Some(Stop { cause: Cause::Recurs, goal, premise: None, node: None });
                break;
            }
            let (root, stop) = machine.derive(&goal);
            path.roots.push(root);
            if stop.is_some() {
                path.stop = stop;
                break;
            }
            configuration = machine.tree.slots(root)[self.course.judgement(id).outputs[0]];
            path.trail.push(configuration);
        }
        path
    }

    /// Adds all that the rules allow to what the first of them give.
    fn explore(&self, mut first: Run<'a>, script: &[bool], budget: Budget) -> Run<'a> {
        if first.limit() == Some(Limit::Cases) {
            return first;
        }
        // A search takes more memory for each step, and after a runaway it is sure to use them all.
        let share = (budget.steps / 4).max(budget.steps.min(100_000));
        let steps = if first.limit().is_some() { share } else { budget.steps };
        let mut machine = self.machine(script, Budget { steps, ..budget });
        // What the first run has assumed must hold for the search too.
        std::mem::swap(&mut machine.calculator, &mut first.machine.calculator);
        let Run { machine: Machine { terms, tree, .. }, mut paths, .. } =
            self.shortened(first, script, budget);
        // The search gets as much work and memory again.
        (machine.calculator.work, machine.calculator.planted_error) = (0, None);
        machine.calculator.max_bytes += terms.bytes();
        (machine.terms, machine.tree) = (terms, tree);
        let terminating = paths.first().filter(|own| own.stop.is_none());
        let (found, alternatives, system) = match self
            .goal
            .configuration(self.course, &mut machine.terms)
        {
            Some(start) => {
                let (found, alternatives, system) =
                    choice::sequences(&mut machine, (&self.goal, start), terminating.cloned());
                (found, alternatives, Some(system))
            }
            None => {
                let (found, alternatives) =
                    choice::trees(&mut machine, &self.goal, terminating.map(|own| own.roots[0]));
                (found, alternatives, None)
            }
        };
        if !found.is_empty() {
            paths = found;
        } else if let (Some(stop), Some(limit)) = (&mut paths[0].stop, alternatives.limit) {
            // "No derivation exists" holds only if the search came to its end.
            stop.cause = Cause::Limit(limit);
        }
        let is_plain = alternatives.count <= 1 && alternatives.limit.is_none();
        Run {
            machine,
            paths,
            alternatives: (!is_plain).then_some(alternatives),
            system: system.filter(|_| !is_plain),
        }
    }

    fn group(&self, mut run: Run<'a>, script: &[bool], budget: Budget) -> Group<'a> {
        let assumptions = run.machine.calculator.take_assumptions(&mut run.machine.terms);
        let Run { machine: Machine { terms, tree, .. }, mut paths, mut alternatives, system } =
            self.shortened(run, script, budget);
        // A trial's bounds on values are not those that the messages name.
        let stops = paths.iter_mut().filter_map(|own| match &mut own.stop.as_mut()?.cause {
            Cause::Limit(limit) => Some(limit),
            _ => None,
        });
        for limit in stops.chain(alternatives.iter_mut().flat_map(|own| &mut own.limit)) {
            if self.settings.is_trial && matches!(limit, Limit::NumberLength | Limit::ValueSize) {
                *limit = Limit::Work;
            }
        }
        let mut empty = Case {
            assumptions,
            derives_conditions: self.settings.expressions,
            alternatives: alternatives.map(Arc::new),
            ..Case::new(self.course, self.program, Arc::new(terms), tree, self.kind())
        };
        if self.kind() == CaseKind::Calculation && paths[0].stop.is_none() {
            empty.roots.clone_from(&paths[0].roots);
            empty.trail = calculation::stages(&mut empty);
            return (vec![empty], None);
        }
        let case = |Path { roots, trail, stop }| Case { roots, trail, stop, ..empty.clone() };
        let system = system.map(|(path, own)| Case { system: Some(Arc::new(own)), ..case(path) });
        (paths.into_iter().map(case).collect(), system)
    }

    /// A run that met a limit late is cut back to its first steps, with the whole run's reason for stopping.
    fn shortened(&self, mut whole: Run<'a>, script: &[bool], budget: Budget) -> Run<'a> {
        let is_unwieldy = |limit| {
            matches!(limit, Limit::NumberLength | Limit::ValueSize)
                || whole.machine.steps > MAX_UNFINISHED_SIZE
        };
        if whole.alternatives.is_some() || !whole.limit().is_some_and(is_unwieldy) {
            return whole;
        }
        let mut machine =
            self.machine(script, Budget { steps: BEGINNING.steps.min(budget.steps), ..BEGINNING });
        // The stop and the assumptions refer to the whole run's terms.
        machine.terms = whole.machine.terms;
        machine.calculator.max_bytes = usize::MAX;
        (machine.calculator.max_bits, machine.calculator.max_parts) =
            (BEGINNING_NUMBER_BITS, BEGINNING_VALUE_SIZE);
        let mut run = self.run(machine);
        let node = run.paths[0].stop.as_ref().and_then(|own| own.node);
        run.paths[0].stop = whole.paths[0].stop.take().map(|stop| Stop { node, ..stop });
        run
    }
}
