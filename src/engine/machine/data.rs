//! The machine's data, and the tests of whether it has reached a limit.

use super::budget::{Budget, STEPS_BETWEEN_MEMORY_TESTS, STEPS_THAT_ALWAYS_FIT, has_spare_memory};
use super::frame::{Call, Frame, FramesByGoal, StopIndex};
use crate::base::limits::MAX_TREE_SLOTS;
use crate::course::{Course, Need};
use crate::derivation::{Limit, Stop, Tree};
use crate::term::{Term, Terms};
use crate::value::Calculator;

/// Which calls become nodes of the tree, beside premises, which always do.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Recording {
    /// Judgements in side conditions, such as `⟨b, s⟩ → true`.
    pub conditions: bool,
    /// Calls of semantic functions, such as `A⟦a⟧s`.
    pub functions: bool,
}

/// Derives goals one after another, into one tree and within one budget.
pub(crate) struct Machine<'a> {
    pub course: &'a Course,
    pub terms: Terms,
    pub calculator: Calculator<'a>,
    pub(in crate::engine) budget: Budget,
    recording: Recording,
    pub tree: Tree,
    /// The frames that wait for a call to end, outermost first. The frame at work is not among
    /// them.
    pub(super) frames: Vec<Frame<'a>>,
    /// The ended calls of the waiting frames and of the one at work, in the order of the frames.
    pub(super) calls: Vec<Call>,
    /// A stack of slots. Those of each frame are followed by the arguments of its ended calls.
    pub(super) slots: Vec<Term>,
    /// The top of that stack. The inputs of a new goal are put here before its call begins.
    pub(super) first_free_slot: usize,
    pub(super) frames_by_goal: FramesByGoal,
    /// The stops of all failed attempts under the current goal, of which at most one is reported.
    pub(super) stops: Vec<Stop>,
    /// The rule applications that count against the budget so far.
    pub steps: u64,
    /// Up to this many rule applications, there is known to be memory.
    steps_that_fit: u64,
    /// How many calls in progress are not recorded. The budget's steps do not bound these.
    pub(super) unrecorded_depth: usize,
    /// The stop at a limit, once one is met. Every frame then ends, and makes no more calls.
    pub(super) limit_stop: Option<StopIndex>,
    /// Whether to go on after a rule has applied, and stop if another gives another result.
    pub tries_every_rule: bool,
    /// Whether more than one rule may apply to some goal so far, so that there may be other
    /// derivations than the one that was found.
    pub has_choice: bool,
    /// Whether the frame at work is only trying its other candidates to see if they can be ruled
    /// out.
    pub(super) is_probing: bool,
}

impl<'a> Machine<'a> {
    pub(in crate::engine) fn new(
        course: &'a Course,
        terms: Terms,
        calculator: Calculator<'a>,
        budget: Budget,
        recording: Recording,
    ) -> Self {
        Self {
            course,
            terms,
            calculator,
            budget,
            recording,
            tree: Tree::default(),
            frames: Vec::new(),
            calls: Vec::new(),
            slots: Vec::new(),
            first_free_slot: 0,
            frames_by_goal: FramesByGoal::default(),
            stops: Vec::new(),
            steps: 0,
            steps_that_fit: STEPS_THAT_ALWAYS_FIT,
            unrecorded_depth: 0,
            limit_stop: None,
            tries_every_rule: false,
            has_choice: false,
            is_probing: false,
        }
    }

    /// Whether a goal that a recorded rule needs for this reason is recorded too.
    pub fn records(&self, need: Need) -> bool {
        match need {
            Need::Premise => true,
            Need::Condition => self.recording.conditions,
            Need::Function => self.recording.functions,
        }
    }

    /// Forgets the steps and the work so far, so that the whole budget can be spent again.
    pub fn renew_budget(&mut self) {
        (self.steps, self.calculator.work) = (0, 0);
    }

    /// The limit on memory, steps or work that has been reached, if any.
    pub fn reached_limit(&mut self) -> Option<Limit> {
        if self.calculator.check_memory(&self.terms).is_err() {
            return Some(Limit::Memory);
        }
        self.step_limit().or((self.calculator.work >= self.budget.work).then_some(Limit::Work))
    }

    /// The limit that forbids one more rule application, if any.
    #[inline]
    pub(super) fn step_limit(&mut self) -> Option<Limit> {
        if self.steps >= self.budget.steps {
            return Some(Limit::Steps(self.budget.steps));
        }
        (!self.has_memory_for_step(self.tree.slot_count())).then_some(Limit::Room(self.steps))
    }

    /// Whether there is memory for one more rule application, in a tree that has this many slots. A
    /// failed allocation would abort the process, so a long run asks ahead from time to time.
    #[inline]
    pub(super) fn has_memory_for_step(&mut self, tree_slots: usize) -> bool {
        if self.steps >= self.steps_that_fit
            && tree_slots < MAX_TREE_SLOTS
            && has_spare_memory(self.steps)
        {
            self.steps_that_fit = self.steps + STEPS_BETWEEN_MEMORY_TESTS;
        }
        self.steps < self.steps_that_fit
    }
}
