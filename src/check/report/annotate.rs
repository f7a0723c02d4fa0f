//! The answer's own derivation, with its mistakes marked, in the shape that every format draws.

use std::ops::Range;

use crate::answer::text::Origin;
use crate::base::limits::MAX_PREMISES;
use crate::base::source::Source;
use crate::check::Verdict;
use crate::check::read::sequence::Relation;
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::{Course, RuleId};
use crate::derivation::{Annotation, Case, CaseKind, Goal, Progress, Tree};
use crate::term::{Term, Terms};

/// A step as the answer has it.
pub(in crate::check) struct Drawn {
    pub goal: Goal,
    /// The rule that fits it best, and that rule's slots if they are known.
    pub rule: Option<(RuleId, Vec<Term>)>,
    pub premises: Vec<usize>,
    pub blames: Vec<Blame>,
    pub place: Range<Origin>,
    /// A citation or an unfolding is checked, but is no step.
    pub is_step: bool,
    pub count: Option<Relation>,
}

pub(in crate::check) enum Drawing {
    /// Each node after its premises.
    Tree(Vec<Drawn>),
    /// The first configuration, and the links from it.
    Sequence(Term, Vec<Drawn>),
}

impl Drawn {
    pub fn holds(&self, blame: &Blame) -> bool {
        self.place.start <= blame.place.start && blame.place.end <= self.place.end
    }

    fn annotation(&self, gives_values: bool) -> Annotation {
        let fault = self.blames.first().map(|Blame { mistake, .. }| {
            let heading = if mistake.verdict() == Verdict::Wrong { "Wrong" } else { "Incomplete" };
            (format!("{heading}: {}", mistake.hint()), mistake.expected().filter(|_| gives_values))
        });
        let count = self.count.and_then(|relation| match relation {
            Relation::Steps(1) => None,
            Relation::Steps(count) => Some(count.to_string()),
            Relation::Equal => Some("0".to_owned()),
            Relation::Any | Relation::Dots => Some("*".to_owned()),
        });
        Annotation { fault, count, is_gap: false }
    }
}

impl Drawing {
    pub fn steps(&self) -> &[Drawn] {
        let (Self::Tree(steps) | Self::Sequence(_, steps)) = self;
        steps
    }

    fn steps_mut(&mut self) -> &mut [Drawn] {
        let (Self::Tree(steps) | Self::Sequence(_, steps)) = self;
        steps
    }

    /// Gives a mistake to the step that it is in, or else to the first or the root.
    pub fn add(&mut self, blame: Blame) {
        let whole =
            if matches!(self, Self::Tree(_)) { self.steps().len().saturating_sub(1) } else { 0 };
        let index = self.steps().iter().position(|own| own.holds(&blame)).unwrap_or(whole);
        self.steps_mut()
            .get_mut(index)
            .into_iter()
            .for_each(|own| own.blames.insert(0, blame.clone()));
    }

    pub fn case<'a>(
        &self,
        course: &'a Course,
        program: &'a Source,
        terms: Terms,
        gives_values: bool,
    ) -> Case<'a> {
        let (mut tree, mut nodes, mut is_used) =
            (Tree::default(), Vec::new(), vec![false; self.steps().len()]);
        let mut annotations = rustc_hash::FxHashMap::default();
        for step in self.steps() {
            if let (Self::Tree(_), false, &[cited], true) =
                (self, step.is_step, &step.premises[..], step.blames.is_empty())
            {
                is_used[cited] = true;
                nodes.push(nodes[cited]);
                continue;
            }
            let rule = match step.blames.first() {
                Some(&Blame { mistake: Mistake::WrongLabel { named, .. }, .. }) => named,
                _ => step.rule.as_ref().map(|(id, _)| *id),
            };
            let mut slots = step.goal.arguments.clone();
            slots.extend(
                step.rule.iter().flat_map(|(_, own)| own.iter().skip(step.goal.arguments.len())),
            );
            slots
                .resize(rule.map_or(0, |id| course.rule(id).slots).max(slots.len()), Term::UNKNOWN);
            // Side conditions are shown only where they were found to hold.
            let is_sound = step.blames.is_empty() && matches!(self, Self::Tree(_));
            let progress = if is_sound { Progress::Complete } else { Progress::Open { steps: 0 } };
            let node = tree.add(step.goal.judgement, rule, progress, &slots);
            for (position, &premise) in (0..).zip(&step.premises).take(MAX_PREMISES) {
                // A subtree that is cited twice is drawn once.
                if !std::mem::replace(&mut is_used[premise], true) {
                    tree.attach(node, position, nodes[premise]);
                }
            }
            annotations.insert(node, step.annotation(gives_values));
            nodes.push(node);
        }
        let (kind, roots, trail) = match self {
            Self::Tree(_) => (
                CaseKind::Tree,
                nodes
                    .iter()
                    .zip(is_used)
                    .rev()
                    .filter(|(_, used)| !used)
                    .map(|(&own, _)| own)
                    .collect(),
                Vec::new(),
            ),
            Self::Sequence(first, steps) => {
                let results = steps
                    .iter()
                    .map(|own| own.goal.arguments[course.judgement(own.goal.judgement).outputs[0]]);
                (CaseKind::Sequence, nodes, [*first].into_iter().chain(results).collect())
            }
        };
        Case {
            roots,
            trail,
            annotations: Some(annotations),
            ..Case::new(course, program, terms.into(), tree, kind)
        }
    }
}
