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

#[derive(Debug)]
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

#[derive(Debug)]
pub(crate) enum Pattern {
    /// Takes a term, after checking its sort if one is given.
    Bind(Slot, Option<Sort>),
    Same(Slot),
    Constant(Term),
    Phrase(FormId, Vec<Pattern>),
}

#[derive(Debug)]
pub(crate) enum Expression {
    Slot(Slot),
    Constant(Term),
    Phrase(FormId, Vec<Expression>),
    Apply(Builtin, Vec<Expression>),
}
