//! Finds every result of a goal, where the rules leave a choice.
//!
//! Each goal is begun once, and each of its results is handed to every rule that waits for it. Tasks
//! take turns, so a branch without an end holds up no other, and one that recurs simply runs dry.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::course::{JudgementId, Need, RuleId, Step};
use crate::derivation::MAX_DISTINCT_RESULTS;
use crate::derivation::{Cause, Goal, Limit, NodeId, Progress};
use crate::engine::instance::{evaluate, execute};
use crate::term::Term;

/// A rule that has got as far as one of its steps.
#[derive(Clone)]
struct Task {
    entry: usize,
    rule: RuleId,
    step: usize,
    slots: Vec<Term>,
    premises: Vec<(u16, NodeId)>,
    /// The rule applications in the premises so far.
    size: u64,
}

#[derive(Default)]
struct Entry {
    /// The first derivation of each result, with its size.
    results: Vec<(NodeId, u64)>,
    waiting: Vec<Task>,
}

#[derive(Default)]
pub(crate) struct Table {
    entries: Vec<Entry>,
    by_goal: FxHashMap<(JudgementId, Vec<Term>), usize>,
    by_conclusion: FxHashMap<(usize, Vec<Term>), NodeId>,
    tasks: VecDeque<Task>,
    /// For a first derivation, the other rule applications that conclude the same.
    pub others: FxHashMap<NodeId, Vec<NodeId>>,
    /// Why some branch was given up, so that results may be missing.
    pub limit: Option<Limit>,
}

impl Table {
    /// A derivation of each of the goal's results.
    pub fn results(&mut self, machine: &mut Machine<'_>, goal: &Goal) -> Vec<NodeId> {
        let entry = self.entry(machine, goal.clone());
        while let Some(task) = self.tasks.pop_front() {
            let limit = match self.entries[entry].results.len() {
                MAX_DISTINCT_RESULTS.. => Some(Limit::Results),
                _ => machine.exhaustion(),
            };
            if limit.is_some() {
                self.limit = self.limit.filter(|&own| own == Limit::Cases).or(limit);
                self.tasks.clear();
            } else if let Err(Cause::Limit(limit)) = self.advance(machine, task) {
                self.limit = self.limit.filter(|_| limit != Limit::Cases).or(Some(limit));
            }
        }
        self.entries[entry].results.iter().map(|&(node, _)| node).collect()
    }

    fn entry(&mut self, machine: &mut Machine<'_>, goal: Goal) -> usize {
        let (course, entry) = (machine.course, self.entries.len());
        let key = (goal.judgement, goal.arguments);
        if let Some(&known) = self.by_goal.get(&key) {
            return known;
        }
        for rule in course.candidates(key.0, &machine.terms, &key.1).ids() {
            let mut slots = key.1.clone();
            slots.resize(course.rule(rule).slots, Term::UNKNOWN);
            self.tasks.push_back(Task {
                entry,
                rule,
                step: 0,
                slots,
                premises: Vec::new(),
                size: 0,
            });
        }
        machine.steps += 1;
        self.entries.push(Entry::default());
        self.by_goal.insert(key, entry);
        entry
    }

    /// Runs a task until it waits for a premise, concludes, or turns out not to apply.
    fn advance(&mut self, machine: &mut Machine<'_>, mut task: Task) -> Result<(), Cause> {
        let course = machine.course;
        while let Some(step) = course.rule(task.rule).steps.get(task.step) {
            let Step::Derive { judgement, need, inputs, outputs, .. } = step else {
                if !execute(step, &mut task.slots, &mut machine.terms, &mut machine.calculator)? {
                    return Ok(());
                }
                task.step += 1;
                continue;
            };
            let declared = course.judgement(*judgement);
            let mut goal = Goal {
                judgement: *judgement,
                arguments: vec![Term::UNKNOWN; declared.sorts.len()],
            };
            for (&input, expression) in declared.inputs.iter().zip(inputs) {
                goal.arguments[input] =
                    evaluate(expression, &task.slots, &mut machine.terms, &mut machine.calculator)?;
            }
            if *need != Need::Function {
                let entry = self.entry(machine, goal);
                let resumed =
                    self.entries[entry].results.iter().map(|&own| resumed(machine, &task, own));
                self.tasks.extend(resumed);
                self.entries[entry].waiting.push(task);
                return Ok(());
            }
            if let (_, Some(stop)) = machine.derive_as(&goal, false) {
                return Err(stop.cause);
            }
            task.slots[outputs[0]] = machine.results()[declared.outputs[0]];
            task.step += 1;
        }
        self.conclude(machine, &task)
    }

    fn conclude(&mut self, machine: &mut Machine<'_>, task: &Task) -> Result<(), Cause> {
        // Shared premises can make a tree far larger than the search for it.
        if task.size >= machine.budget.steps {
            return Err(Cause::Limit(Limit::Steps(machine.budget.steps)));
        }
        let id = machine.course.rule(task.rule).judgement;
        let node = machine.tree.add(id, Some(task.rule), Progress::Complete, &task.slots);
        task.premises.iter().for_each(|&(step, premise)| machine.tree.attach(node, step, premise));
        let outputs =
            machine.course.judgement(id).outputs.iter().map(|&own| task.slots[own]).collect();
        let (first, entry) = (
            *self.by_conclusion.entry((task.entry, outputs)).or_insert(node),
            &mut self.entries[task.entry],
        );
        // A goal's first result was counted with the goal.
        machine.steps += u64::from(!entry.results.is_empty());
        if first == node {
            entry.results.push((node, task.size + 1));
            self.tasks.extend(
                entry.waiting.iter().map(|own| resumed(machine, own, (node, task.size + 1))),
            );
        } else {
            self.others.entry(first).or_default().push(node);
        }
        Ok(())
    }
}

/// A waiting task, after it has got one result of its premise.
fn resumed(machine: &mut Machine<'_>, waiting: &Task, (premise, size): (NodeId, u64)) -> Task {
    let (course, mut task) = (machine.course, waiting.clone());
    if let Step::Derive { judgement, need, outputs, .. } = &course.rule(task.rule).steps[task.step]
    {
        for (&slot, &output) in outputs.iter().zip(&course.judgement(*judgement).outputs) {
            task.slots[slot] = machine.tree.slots(premise)[output];
        }
        if machine.records(*need) {
            task.premises.push((task.step as u16, premise));
            task.size += size;
        }
    }
    // Results that a rule turns down take time and memory too.
    machine.calculator.work += RESUMING;
    task.step += 1;
    task
}

/// What handing on one result costs, in function calls.
const RESUMING: u64 = 16;
