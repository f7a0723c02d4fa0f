//! One run of a program, and what can be read off it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Alternatives, NodeId, Outcome, Progress, Stop, TransitionSystem, Tree};
use crate::base::source::Source;
use crate::course::{Condition, Course, Rule};
use crate::term::{Sort, Term, Terms, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CaseKind {
    Tree,
    /// The trail is the configurations.
    Sequence,
    /// A tree of a function's equations; the trail is the stages of its worked calculation.
    Calculation,
}

#[derive(Clone, Debug)]
pub(crate) struct Case<'a> {
    pub course: &'a Course,
    pub program: &'a Source,
    /// Shared by the derivations that one search finds.
    pub terms: Arc<Terms>,
    pub tree: Arc<Tree>,
    /// Tells it from the others in a document: `Case 2`, `Derivation 1 of 3`.
    pub title: String,
    pub kind: CaseKind,
    /// One root, or one for each step, of which the last may be open.
    pub roots: Vec<NodeId>,
    pub trail: Vec<Term>,
    pub stop: Option<Stop>,
    /// What this case takes the unknown state to satisfy.
    pub assumptions: Vec<Term>,
    /// Whether the judgements in side conditions have become premises.
    pub derives_conditions: bool,
    /// Only if this is a student's answer, which claims its results and may be wrong.
    pub annotations: Option<FxHashMap<NodeId, Annotation>>,
    /// Only if the rules allow more than this derivation.
    pub alternatives: Option<Arc<Alternatives>>,
    /// Only if this is no one sequence, but all of them.
    pub system: Option<Arc<TransitionSystem>>,
    /// Only if this is an exercise, whose unknown parts are blanks to fill in.
    pub is_sheet: bool,
}

/// What a checked answer adds to one of its steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Annotation {
    /// What is wrong with it, and what should stand there.
    pub fault: Option<(String, Option<Term>)>,
    /// What the answer writes on its arrow.
    pub count: Option<String>,
    /// Whether an exercise leaves its premises to the student.
    pub is_gap: bool,
}

impl<'a> Case<'a> {
    /// A case with nothing in it yet.
    pub fn new(
        course: &'a Course,
        program: &'a Source,
        terms: Arc<Terms>,
        tree: Tree,
        kind: CaseKind,
    ) -> Self {
        Self {
            course,
            program,
            terms,
            tree: Arc::new(tree),
            title: String::new(),
            kind,
            roots: Vec::new(),
            trail: Vec::new(),
            stop: None,
            assumptions: Vec::new(),
            derives_conditions: false,
            annotations: None,
            alternatives: None,
            system: None,
            is_sheet: false,
        }
    }

    /// Each result that the rules allow: any value, and any final state. They are ordered by their values.
    pub fn results(&self) -> Vec<[Option<Term>; 2]> {
        let Some(alternatives) = &self.alternatives else {
            return Vec::from_iter(self.has_result().then(|| [self.value(), self.final_state()]));
        };
        let split = |outputs: &Vec<Term>| {
            let is_value =
                |own: &Term| self.kind == CaseKind::Tree && self.state_in(*own) != Some(*own);
            let mut states = outputs.iter().filter(|own| !is_value(own));
            [outputs.iter().copied().find(is_value), states.find_map(|&own| self.state_in(own))]
        };
        let number = |term: Term| {
            if let View::Integer(own) = self.terms.view(term) {
                Some(own.to_big().into_owned())
            } else {
                None
            }
        };
        let mut results: Vec<_> = alternatives.results.iter().map(split).collect();
        results.sort_by_cached_key(|[value, state]| {
            let cells = state.iter().flat_map(|&own| self.terms.bindings(own));
            (value.map(number), cells.map(|own| (own.name, number(own.value))).collect::<Vec<_>>())
        });
        results
    }

    pub fn outcome(&self) -> Outcome {
        self.stop.as_ref().map_or(Outcome::Terminates, Stop::outcome)
    }

    pub fn annotation(&self, node: NodeId) -> Option<&Annotation> {
        self.annotations.as_ref()?.get(&node)
    }

    pub fn rule(&self, node: NodeId) -> Option<&'a Rule> {
        self.tree.rule(node).map(|rule| self.course.rule(rule))
    }

    /// The arguments of a node's judgement, in the order in which it is written.
    pub fn arguments(&self, node: NodeId) -> &[Term] {
        let arity = self.course.judgement(self.tree.judgement(node)).sorts.len();
        &self.tree.slots(node)[..arity]
    }

    /// A node's arguments and, if its rule shows them, the values of its metavariables.
    #[inline]
    pub fn kept_slots(&self, node: NodeId) -> &[Term] {
        self.rule(node)
            .map_or_else(|| self.arguments(node), |own| &self.tree.slots(node)[..own.kept_slots()])
    }

    /// The phrase that a node's judgement is about.
    pub fn subject(&self, node: NodeId) -> Term {
        self.arguments(node)[self.course.judgement(self.tree.judgement(node)).subject]
    }

    /// The term if it is a state, or else the state in a configuration.
    pub fn state_in(&self, term: Term) -> Option<Term> {
        let Some(form) = self.terms.form(term) else {
            return self.terms.is_state(term).then_some(term);
        };
        let state = self.terms.children(term).iter().copied().find(|&own| self.terms.is_state(own));
        state.filter(|_| self.course.signature.form(form).sort.is_syntactic())
    }

    pub fn initial_state(&self) -> Term {
        let inputs = self.roots.first().into_iter().flat_map(|&root| {
            self.course
                .judgement(self.tree.judgement(root))
                .inputs
                .iter()
                .map(move |&own| self.arguments(root)[own])
        });
        inputs
            .chain(self.trail.first().copied())
            .find_map(|own| self.state_in(own))
            .unwrap_or(Term::EMPTY_STATE)
    }

    fn has_result(&self) -> bool {
        self.stop.is_none() && self.annotations.is_none()
    }

    fn result(&self, is_state: bool) -> Option<Term> {
        let root =
            *self.roots.first().filter(|_| self.has_result() && self.kind != CaseKind::Sequence)?;
        let judgement = self.course.judgement(self.tree.judgement(root));
        let output = judgement
            .outputs
            .iter()
            .find(|&&output| (judgement.sorts[output] == Sort::STATE) == is_state)?;
        Some(self.arguments(root)[*output])
    }

    /// The result that is not a state, if the program terminates with one.
    pub fn value(&self) -> Option<Term> {
        self.result(false)
    }

    pub fn final_state(&self) -> Option<Term> {
        match self.kind {
            CaseKind::Sequence => self.state_in(*self.trail.last().filter(|_| self.has_result())?),
            _ => self.result(true),
        }
    }

    /// The side conditions that are known to hold at a node, still with their metavariables.
    pub fn conditions(&self, node: NodeId) -> impl Iterator<Item = &'a Condition> {
        let done = match self.tree.progress(node) {
            Progress::Complete => usize::MAX,
            Progress::Open { steps } => usize::from(steps),
            Progress::Waiting => 0,
        };
        let is_drawn = |own: &Condition| {
            self.derives_conditions
                && self.course.signature.sort_of(&self.terms, own.formula) == Sort::JUDGEMENT
        };
        let conditions = self.rule(node).into_iter().flat_map(|rule| &rule.conditions);
        conditions.filter(move |own| own.met_after <= done && !is_drawn(own))
    }

    /// What a metavariable of a node's rule stands for there.
    pub fn instance(&self, node: NodeId, metavariable: Term) -> Option<Term> {
        Some(self.tree.slots(node)[self.rule(node)?.slot_of(metavariable)?])
    }

    /// The nodes of the same judgement from a step's root up to the axiom that does the work.
    pub fn spine(&self, root: NodeId) -> Vec<NodeId> {
        let is_step = |own: &NodeId| self.tree.judgement(*own) == self.tree.judgement(root);
        std::iter::successors(Some(root), |&node| {
            self.tree.premises(node).into_iter().find(is_step)
        })
        .collect()
    }
}
