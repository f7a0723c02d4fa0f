//! A judgement of a course, with an index of the rules that may conclude it.
//!
//! The *arguments* of `⟨S, s⟩ → s'` are `S`, `s` and `s'`. The first two are *inputs*, which a goal
//! gives, and the last is an *output*, which the rules calculate. The *subject* is the input by
//! which rules are chosen, here `S`.

use super::RuleId;
use crate::term::{FormId, Sort, Term, Terms};

/// A relation that rules derive. A semantic function is one too, with its result as last argument.
#[derive(Debug)]
pub(crate) struct Judgement {
    /// How it is written: `⟨S, s⟩ → s'`, or `A⟦a⟧s` for a function.
    pub form: FormId,
    pub is_function: bool,
    /// Only a small-step judgement has this. It is the form of a result from which another step
    /// can be taken: `⟨S, s⟩`.
    pub configuration: Option<FormId>,
    /// Whether `drop judgement` has removed it. It stays in the list, so that the others keep
    /// their ids.
    pub(super) is_dropped: bool,
    /// The sort of each argument.
    pub sorts: Vec<Sort>,
    /// The positions of the inputs among the arguments.
    pub inputs: Vec<usize>,
    /// The positions of the outputs among the arguments.
    pub outputs: Vec<usize>,
    /// The position of the subject among the arguments.
    pub subject: usize,
    /// The subscript of its rules' labels, such as `ns`.
    pub tag: String,
    /// The rules for a subject of each form, in the order of the forms. A last entry has those for
    /// a subject without a form, such as a number or a variable.
    pub(super) candidates: Vec<Candidates>,
}

impl Judgement {
    pub fn is_small_step(&self) -> bool {
        self.configuration.is_some()
    }

    pub fn subject_sort(&self) -> Sort {
        self.sorts[self.subject]
    }

    /// The rules that may conclude this judgement about `subject`.
    #[inline]
    pub fn candidates(&self, terms: &Terms, subject: Term) -> &Candidates {
        &self.candidates[terms.form(subject).map_or(self.candidates.len() - 1, FormId::index)]
    }
}

/// The rules of one judgement for subjects of one form, such as `[if-tt]` and `[if-ff]`.
#[derive(Debug, Default)]
pub(crate) struct Candidates {
    /// In the order in which they are tried.
    pub rules: Vec<Candidate>,
    /// A number of slots that is enough for each of the rules, and for the judgement's arguments.
    pub slots: usize,
    /// Whether [`Rule::may_recur`](super::Rule::may_recur) holds for one of the rules.
    pub may_recur: bool,
    /// Whether [`Rule::is_loop`](super::Rule::is_loop) holds for one of the rules.
    pub(super) has_loop: bool,
}

impl Candidates {
    pub fn ids(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().map(|candidate| candidate.rule)
    }
}

/// One rule to try.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub rule: RuleId,
    /// How many of its first steps are those of the candidate before it, and need not run again.
    pub shared_steps: usize,
}
