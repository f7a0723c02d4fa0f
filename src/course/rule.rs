//! A compiled rule: a straight list of steps over numbered slots.

use super::JudgementId;
use crate::term::{Builtin, FormId, Sort, Term};

/// A place for one term in a rule's instance. The first slots are the conclusion's arguments.
pub(crate) type Slot = usize;

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    pub label: Option<Label>,
    pub judgement: JudgementId,
    /// The form of the conclusion's subject; `None` if that is an atom or a metavariable.
    pub head: Option<FormId>,
    pub subject_sort: Sort,
    pub slots: usize,
    pub steps: Vec<Step>,
    /// From this step on nothing can rule the rule out.
    pub settled_from: usize,
    pub conditions: Vec<Condition>,
    pub metavariables: Vec<(Term, Slot)>,
    /// Whether it needs something other than a part of its subject, and so may need itself again.
    pub may_recur: bool,
    /// The premise in which a loop goes round again.
    pub repeats_in: Option<usize>,
}

/// `while^tt`
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub base: String,
    pub superscript: String,
}

/// A side condition as the rule states it.
#[derive(Debug)]
pub(crate) struct Condition {
    pub formula: Term,
    /// It is known to hold once this many steps have run.
    pub met_after: usize,
}

#[derive(Debug)]
pub(crate) enum Step {
    Match(Slot, Pattern),
    Compute(Slot, Expression),
    Require(Expression),
    Derive {
        judgement: JudgementId,
        inputs: Vec<Expression>,
        outputs: Vec<Slot>,
        /// Its position above the bar; `None` for a function call or a side condition.
        premise: Option<u8>,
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
