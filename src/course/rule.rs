//! A compiled rule: a straight list of steps over numbered slots, and the terms that it came from.

use super::{JudgementId, RuleId};
use crate::term::{Builtin, FormId, Sort, Term};

/// A place for one term in a rule's instance. The first slots are the conclusion's arguments.
pub(crate) type Slot = usize;

#[derive(Debug)]
pub(crate) struct Rule {
    /// Given once the course has all its rules.
    pub id: RuleId,
    /// Empty for an equation of a function.
    pub name: String,
    pub label: Option<Label>,
    /// What the margin of a derivation sequence says in place of the label.
    pub reason: Vec<Remark>,
    /// Whether it only reads a literal, which a trace passes over.
    pub is_literal: bool,
    pub judgement: JudgementId,
    /// The conclusion's arguments and the premises, as written.
    pub arguments: Vec<Term>,
    pub premises: Vec<Term>,
    pub conditions: Vec<Condition>,
    /// The form of the conclusion's subject; `None` if that is an atom or a metavariable.
    pub head: Option<FormId>,
    pub subject_sort: Sort,
    pub slots: usize,
    pub steps: Vec<Step>,
    /// The steps from this one on calculate the conclusion's results, one each.
    pub results_from: usize,
    /// From this step on nothing can rule the rule out.
    pub settled_from: usize,
    pub metavariables: Vec<(Term, Slot)>,
    /// Whether it needs something other than a part of its subject, and so may need itself again.
    pub may_recur: bool,
    /// Whether its subject comes round again, in a premise or in the result.
    pub is_loop: bool,
    /// The step that derives the premise in which it does.
    pub repeats_in: Option<usize>,
}

impl Rule {
    pub fn slot_of(&self, metavariable: Term) -> Option<Slot> {
        self.metavariables.iter().find(|(own, _)| *own == metavariable).map(|&(_, slot)| slot)
    }

    /// How many slots a node keeps. Only conditions, reasons and equations show metavariables' values.
    pub fn kept_slots(&self) -> usize {
        let is_shown =
            !self.conditions.is_empty() || !self.reason.is_empty() || self.name.is_empty();
        if is_shown { self.slots } else { self.arguments.len() }
    }

    /// How many first steps two rules have in common, short of their results.
    pub fn steps_shared_with(&self, other: &Self) -> usize {
        let pairs = self.steps[..self.results_from].iter().zip(&other.steps[..other.results_from]);
        pairs.take_while(|(own, other)| own.does_as(other)).count()
    }

    /// The first slot, after the arguments, that is not set before this step.
    pub fn first_unset(&self, step: usize) -> Slot {
        let later = self.steps[..self.results_from].iter().skip(step);
        later.filter_map(Step::first_set).min().unwrap_or(self.slots)
    }
}

/// `while^tt`
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub base: String,
    pub superscript: String,
}

/// A part of `"assign to {x}"` or `"since {if}"`.
#[derive(Clone, Debug)]
pub(crate) enum Remark {
    Prose(String),
    Metavariable(Term),
    Conditions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Position {
    If,
    Where,
    /// Above the bar, after this many premises.
    Above(usize),
}

impl Position {
    pub fn is_above(self) -> bool {
        matches!(self, Self::Above(_))
    }
}

/// A side condition as the rule states it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub formula: Term,
    pub position: Position,
    /// It is known to hold once this many steps have run.
    pub met_after: usize,
}

/// Why a rule derives something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Premise,
    Condition,
    Function,
}

// Here and below, a plain tag is quicker to branch on than one packed into a field.
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Step {
    Match(Slot, Pattern),
    Compute(Slot, Expression),
    Require(Expression),
    Derive {
        judgement: JudgementId,
        need: Need,
        written: Term,
        inputs: Vec<Expression>,
        outputs: Vec<Slot>,
    },
}

impl Step {
    fn does_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Match(slot, own), Self::Match(same, other)) => (slot, own) == (same, other),
            (Self::Compute(slot, own), Self::Compute(same, other)) => (slot, own) == (same, other),
            (Self::Require(own), Self::Require(other)) => own == other,
            (
                Self::Derive { judgement, need, inputs, outputs, .. },
                Self::Derive { judgement: id, need: why, inputs: from, outputs: to, .. },
            ) => (judgement, need, inputs, outputs) == (id, why, from, to),
            _ => false,
        }
    }

    fn first_set(&self) -> Option<Slot> {
        match self {
            Self::Match(_, pattern) => pattern.first_set(),
            Self::Compute(slot, _) => Some(*slot),
            Self::Require(_) => None,
            Self::Derive { outputs, .. } => outputs.first().copied(),
        }
    }
}

impl Pattern {
    fn first_set(&self) -> Option<Slot> {
        match self {
            Self::Bind(slot, _) => Some(*slot),
            Self::Same(_) | Self::Constant(_) => None,
            Self::Phrase(_, parts) => parts.iter().find_map(Self::first_set),
        }
    }
}

#[derive(Debug, PartialEq)]
#[repr(u8)]
pub(crate) enum Pattern {
    /// Takes a term, after checking its sort if one is given.
    Bind(Slot, Option<Sort>),
    Same(Slot),
    Constant(Term),
    Phrase(FormId, Vec<Pattern>),
}

#[derive(Debug, PartialEq)]
#[repr(u8)]
pub(crate) enum Expression {
    Slot(Slot),
    Constant(Term),
    Phrase(FormId, Vec<Expression>),
    Apply(Builtin, Vec<Expression>),
}
