//! A derivation as the student wrote it, with each step's mistakes marked on it.

use std::ops::Range;

use super::mistake::Mistake;
use crate::answer::text::AnswerOffset;
use crate::course::RuleId;
use crate::derivation::Goal;
use crate::term::Term;

/// One derivation of an answer, once it has been judged.
pub(in crate::check) struct MarkedDerivation {
    pub shape: Shape,
    /// In a tree each step comes after its premises, so the root is last.
    pub steps: Vec<MarkedStep>,
    /// `None` if there is nothing to compare with the exercise, as for a claimed final state.
    pub start: Option<Start>,
    /// Whether it is an *aside*: a lone judgement or a calculation in the prose, which may well be
    /// a comment on the answer and not the answer itself.
    pub is_aside: bool,
}

#[derive(Clone, Copy)]
pub(in crate::check) enum Shape {
    Tree,
    /// Each step leads to one more configuration, beginning from `first`.
    Sequence {
        first: Term,
    },
}

/// What a derivation is about: the root of a tree, or the first step of a sequence.
pub(in crate::check) struct Start {
    pub goal: Goal,
    pub place: Range<AnswerOffset>,
}

/// A node of a tree, a link of a sequence, or a stage of a calculation.
pub(in crate::check) struct MarkedStep {
    /// What it concludes.
    pub goal: Goal,
    pub place: Range<AnswerOffset>,
    pub mistakes: Vec<Mistake>,
    /// The rule that fits it best.
    pub rule: Option<RuleId>,
    /// The values of that rule's metavariables, or none if they are not known.
    pub slots: Vec<Term>,
    /// The indices of its premises among the derivation's steps.
    pub premises: Vec<usize>,
    /// Whether it is in the report's count of steps. Citing a subtree, or unfolding a name with `=`,
    /// is checked but not counted.
    pub is_counted: bool,
    /// For a link of a sequence, how many small steps it claims to take.
    pub step_count: Option<StepCount>,
}

#[derive(Clone, Copy)]
pub(in crate::check) enum StepCount {
    Exactly(usize),
    Any,
}

impl MarkedDerivation {
    pub fn is_sequence(&self) -> bool {
        matches!(self.shape, Shape::Sequence { .. })
    }

    pub fn mistakes(&self) -> impl Iterator<Item = &Mistake> {
        self.steps.iter().flat_map(|step| &step.mistakes)
    }

    pub fn has_mistakes(&self) -> bool {
        self.mistakes().next().is_some()
    }

    /// Marks a mistake, before any others, on the step whose text it is in. If it is in none, it
    /// goes to the root of a tree or to the first step of a sequence.
    pub fn add_mistake(&mut self, mistake: Mistake) {
        let fallback = if self.is_sequence() { 0 } else { self.steps.len().saturating_sub(1) };
        let index = self.steps.iter().position(|step| step.encloses(&mistake)).unwrap_or(fallback);
        if let Some(step) = self.steps.get_mut(index) {
            step.mistakes.insert(0, mistake);
        }
    }
}

impl MarkedStep {
    /// A counted step that has no rule and no premises.
    pub fn new(goal: Goal, place: Range<AnswerOffset>, mistakes: Vec<Mistake>) -> Self {
        Self {
            goal,
            place,
            mistakes,
            rule: None,
            slots: Vec::new(),
            premises: Vec::new(),
            is_counted: true,
            step_count: None,
        }
    }

    /// Whether a mistake's place is within this step's text.
    pub fn encloses(&self, mistake: &Mistake) -> bool {
        self.place.start <= mistake.place.start && mistake.place.end <= self.place.end
    }

    pub fn is_valid(&self) -> bool {
        self.mistakes.iter().all(|mistake| mistake.kind.leaves_step_valid())
    }
}
