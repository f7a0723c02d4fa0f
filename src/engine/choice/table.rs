//! Finds every result of a goal, with a table of all goals that it leads to.
//!
//! The table has an *entry* for each distinct goal, which is begun only once. A *task* is one rule
//! that is being applied to such a goal. At a premise the task waits in that premise's entry, and a
//! copy of it goes on with each result that the premise has or later gets.
//!
//! For `(x := 1 or x := 2); y := x`, the task for `;` waits at its first premise. That gets the two
//! results `[x ↦ 1]` and `[x ↦ 2]`, so two copies of the task go on, each to its own second
//! premise.
//!
//! Tasks take turns, so a branch without an end holds up no other. A goal that recurs only waits in
//! its own entry, and gives no result that way.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::limits::MAX_DISTINCT_RESULTS;
use crate::course::{JudgementId, Need, RuleId, Step};
use crate::derivation::{Cause, Goal, Limit, NodeId, Progress};
use crate::engine::machine::Machine;
use crate::engine::rule_step::{evaluate, execute};
use crate::term::Term;

/// The work that it costs to hand one result to one waiting task.
const WORK_PER_RESUMED_TASK: u64 = 16;

/// A position in the table's list of entries.
type EntryIndex = usize;

/// An application of a rule that has got as far as one of its steps.
#[derive(Clone)]
struct Task {
    /// The entry of the goal that it is to derive.
    entry: EntryIndex,
    rule: RuleId,
    /// The step of the rule that runs next, or at which it waits.
    step: usize,
    slots: Vec<Term>,
    /// The roots of the premises so far, each with the step that derived it.
    premises: Vec<(u16, NodeId)>,
    /// The number of nodes in those premises' trees.
    size: u64,
}

/// A finished derivation of some goal.
#[derive(Clone, Copy)]
struct Subtree {
    root: NodeId,
    /// The number of its nodes, counting a shared one each time that it occurs.
    size: u64,
}

/// What is known of one goal.
#[derive(Default)]
struct Entry {
    /// The first derivation of each distinct result.
    results: Vec<Subtree>,
    /// The tasks that have this goal as a premise.
    waiting: Vec<Task>,
}

/// The goals that one search has met, with their results. The nodes go into the machine's tree.
#[derive(Default)]
pub(super) struct Table {
    entries: Vec<Entry>,
    entry_by_goal: FxHashMap<(JudgementId, Vec<Term>), EntryIndex>,
    /// The root of the first derivation of each result, by the goal's entry and the outputs.
    root_by_result: FxHashMap<(EntryIndex, Vec<Term>), NodeId>,
    /// The tasks that can go on, in the order of their turns.
    ready: VecDeque<Task>,
    /// For the root of a result's first derivation, the roots of its later ones. Only the first is
    /// ever used as a premise, and `trees.rs` puts the others in its place.
    pub other_derivations: FxHashMap<NodeId, Vec<NodeId>>,
    /// Why some branch was given up, so that results may be missing. [`Limit::Cases`] goes before
    /// any other, since the search can then be repeated for each case.
    pub limit: Option<Limit>,
}

impl Table {
    /// Runs the search, and gives the root of one derivation for each of the goal's results.
    pub fn derive_all(&mut self, machine: &mut Machine<'_>, goal: &Goal) -> Vec<NodeId> {
        let entry = self.entry_for(machine, goal.clone());
        while let Some(task) = self.ready.pop_front() {
            let search_limit = match self.entries[entry].results.len() {
                MAX_DISTINCT_RESULTS.. => Some(Limit::Results),
                _ => machine.reached_limit(),
            };
            if search_limit.is_some() {
                if self.limit != Some(Limit::Cases) {
                    self.limit = search_limit;
                }
                break;
            }
            // A task that is stuck just gives no result. One that meets a limit might have given
            // one.
            if let Err(Cause::Limit(limit)) = self.advance(machine, task)
                && (self.limit.is_none() || limit == Limit::Cases)
            {
                self.limit = Some(limit);
            }
        }
        self.ready.clear();
        self.entries[entry].results.iter().map(|result| result.root).collect()
    }

    /// The entry for a goal. A new goal gets one, and a task for each rule that may derive it.
    fn entry_for(&mut self, machine: &mut Machine<'_>, goal: Goal) -> EntryIndex {
        let key = (goal.judgement, goal.arguments);
        if let Some(&entry) = self.entry_by_goal.get(&key) {
            return entry;
        }
        let (course, entry) = (machine.course, self.entries.len());
        let (judgement, arguments) = &key;
        for rule in course.candidates(*judgement, &machine.terms, arguments).ids() {
            let mut slots = arguments.clone();
            slots.resize(course.rule(rule).slots, Term::MISSING);
            self.ready.push_back(Task {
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
        self.entry_by_goal.insert(key, entry);
        entry
    }

    /// Runs a task until it waits for a premise, concludes, or turns out not to apply.
    fn advance(&mut self, machine: &mut Machine<'_>, mut task: Task) -> Result<(), Cause> {
        let course = machine.course;
        while let Some(step) = course.rule(task.rule).steps.get(task.step) {
            let Step::Derive { judgement: id, need, inputs, outputs, .. } = step else {
                if !execute(step, &mut task.slots, &mut machine.terms, &mut machine.calculator)? {
                    return Ok(());
                }
                task.step += 1;
                continue;
            };
            let judgement = course.judgement(*id);
            let mut arguments = vec![Term::MISSING; judgement.sorts.len()];
            for (&input, expression) in judgement.inputs.iter().zip(inputs) {
                arguments[input] =
                    evaluate(expression, &task.slots, &mut machine.terms, &mut machine.calculator)?;
            }
            let goal = Goal { judgement: *id, arguments };
            if *need != Need::Function {
                self.wait_for(machine, task, goal);
                return Ok(());
            }
            // A function has only one result, which the machine finds faster.
            if let (_, Some(stop)) = machine.derive_as(&goal, false) {
                return Err(stop.cause);
            }
            task.slots[outputs[0]] = machine.derived_arguments()[judgement.outputs[0]];
            task.step += 1;
        }
        self.conclude(machine, &task)
    }

    /// Lets a task go on with each result that a premise has so far, and wait for its later ones.
    fn wait_for(&mut self, machine: &mut Machine<'_>, task: Task, premise: Goal) {
        let index = self.entry_for(machine, premise);
        let entry = &mut self.entries[index];
        self.ready.extend(entry.results.iter().map(|&result| task.resumed_with(machine, result)));
        entry.waiting.push(task);
    }

    /// Adds the node of a task that has run all its steps. If its result is new, each task that
    /// waits for this goal gets it.
    fn conclude(&mut self, machine: &mut Machine<'_>, task: &Task) -> Result<(), Cause> {
        // Shared premises can make a tree far larger than the search for it.
        if task.size >= machine.budget.steps {
            return Err(Cause::Limit(Limit::Steps(machine.budget.steps)));
        }
        let id = machine.course.rule(task.rule).judgement;
        let root = machine.tree.add(id, Some(task.rule), Progress::Complete, &task.slots);
        for &(step, premise) in &task.premises {
            machine.tree.attach(root, step, premise);
        }
        let outputs =
            machine.course.judgement(id).outputs.iter().map(|&output| task.slots[output]).collect();
        let first_root = *self.root_by_result.entry((task.entry, outputs)).or_insert(root);
        let entry = &mut self.entries[task.entry];
        // A goal's first derivation was counted when its entry was made.
        if !entry.results.is_empty() {
            machine.steps += 1;
        }
        if first_root == root {
            let result = Subtree { root, size: task.size + 1 };
            entry.results.push(result);
            self.ready
                .extend(entry.waiting.iter().map(|waiting| waiting.resumed_with(machine, result)));
        } else {
            self.other_derivations.entry(first_root).or_default().push(root);
        }
        Ok(())
    }
}

impl Task {
    /// A copy of this waiting task that has taken one derivation of its premise, and can go on.
    fn resumed_with(&self, machine: &mut Machine<'_>, premise: Subtree) -> Self {
        let (course, mut task) = (machine.course, self.clone());
        if let Step::Derive { judgement, need, outputs, .. } =
            &course.rule(task.rule).steps[task.step]
        {
            for (&slot, &output) in outputs.iter().zip(&course.judgement(*judgement).outputs) {
                task.slots[slot] = machine.tree.slots(premise.root)[output];
            }
            if machine.records(*need) {
                task.premises.push((task.step as u16, premise.root));
                task.size += premise.size;
            }
        }
        // Results that a rule turns down take time and memory too.
        machine.calculator.work += WORK_PER_RESUMED_TASK;
        task.step += 1;
        task
    }
}
