//! Collects an answer's derivations, and settles which of them count and whether one answers the exercise.

use rustc_hash::FxHashSet;

use crate::answer::document::AnswerDocument;
use crate::answer::text::ReadError;
use crate::check::context::World;
use crate::check::exercise::shortfall;
use crate::check::report::annotate::Drawing;
use crate::check::report::mistake::{Blame, Mistake};
use crate::check::{Judged, Verdict};
use crate::course::Course;
use crate::derivation::Goal;

pub(in crate::check) struct Found<'j> {
    /// It takes much memory, so it is kept only if a mistake may have to be put into words.
    pub world: Option<Box<World<'j>>>,
    pub judged: Judged,
    region: usize,
    /// See [`shortfall`].
    shortfall: Option<Option<Mistake>>,
}

pub(in crate::check) struct Findings<'j> {
    paper: &'j AnswerDocument,
    keeps_worlds: bool,
    found: Vec<Found<'j>>,
    /// The regions with a derivation that is no remark.
    answered: FxHashSet<usize>,
    /// Blameless derivations count and miss the exercise alike if these agree: the distance, whether
    /// they are sequences, and for remarks their region. One of each sort keeps its world.
    sorts: FxHashSet<(usize, bool, Option<usize>)>,
    pub troubles: Vec<ReadError>,
    /// What cannot be read and may be prose. It counts if nothing else is found.
    pub doubts: Vec<ReadError>,
    /// Configurations without an arrow. They count if nothing is derived about a program.
    pub strays: Vec<ReadError>,
}

/// How far a derivation is from answering the exercise.
fn distance(shortfall: &Option<Mistake>) -> usize {
    match shortfall {
        None => 0,
        Some(Mistake::OtherExercise { is_program, .. }) => 2 + usize::from(*is_program),
        Some(_) => 1,
    }
}

impl Found<'_> {
    fn is_sequence(&self) -> bool {
        matches!(self.judged.drawing, Drawing::Sequence(..))
    }

    /// A judgement in the prose is not an answer beside a derivation, but must not be false.
    fn counts(&self, answered: &FxHashSet<usize>) -> bool {
        answered.is_empty()
            || !self.judged.is_remark
            || self.is_sequence() && !answered.contains(&self.region)
            || self.judged.blames().any(|own| own.mistake.verdict() == Verdict::Wrong)
    }
}

impl<'j> Findings<'j> {
    pub fn new(paper: &'j AnswerDocument, keeps_worlds: bool) -> Self {
        let (found, answered, sorts, doubts, strays) = Default::default();
        Self {
            paper,
            keeps_worlds,
            found,
            answered,
            sorts,
            troubles: paper.troubles.clone(),
            doubts,
            strays,
        }
    }

    pub fn add(&mut self, (mut world, judged): (World<'j>, Judged)) {
        if judged.drawing.steps().is_empty() {
            return;
        }
        let (region, shortfall) = (self.paper.regions[world.at.0], shortfall(&mut world, &judged));
        let mut found = Found { world: None, judged, region, shortfall };
        self.answered.extend((!found.judged.is_remark).then_some(region));
        if !found.counts(&self.answered) {
            return;
        }
        let sort =
            |own| (distance(own), found.is_sequence(), found.judged.is_remark.then_some(region));
        if self.keeps_worlds
            || world.is_one_case
            || found.judged.blames().next().is_some()
            || found
                .shortfall
                .as_ref()
                .is_some_and(|own| own.is_some() && self.sorts.insert(sort(own)))
        {
            world.set_aside();
            found.world = Some(Box::new(world));
        }
        self.found.push(found);
    }

    /// The derivations that count, and what could not be read.
    pub fn weigh(self, course: &Course) -> (Vec<Found<'j>>, Vec<ReadError>) {
        let Self { mut found, answered, mut troubles, mut doubts, mut strays, .. } = self;
        found.retain(|own| own.counts(&answered));
        if troubles.is_empty() && found.is_empty() {
            troubles.append(&mut doubts);
        }
        let is_of_program = |(goal, _): &(Goal, _)| {
            Some(course.judgement(goal.judgement).subject_sort()) == course.program_sort()
        };
        if troubles.is_empty()
            && !found.iter().any(|own| own.judged.about.as_ref().is_some_and(is_of_program))
        {
            troubles.append(&mut strays);
        }
        found.sort_by_key(|own| own.judged.about.as_ref().map(|(_, place)| place.start));
        if troubles.is_empty() {
            hold_to_exercise(&mut found);
        }
        (found, troubles)
    }
}

/// Unless some derivation answers the exercise, blames the one that comes closest.
fn hold_to_exercise(found: &mut [Found<'_>]) {
    let answers = found.iter().filter(|own| matches!(own.shortfall, Some(None))).count();
    let ranked = found.iter_mut().filter_map(|own| Some((distance(own.shortfall.as_ref()?), own)));
    let closest = ranked.min_by_key(|(distance, own)| (*distance, own.world.is_none()));
    let Some((_, Found { world: Some(world), judged, shortfall, .. })) = closest else { return };
    let one_case = (answers == 1 && world.is_one_case).then_some(Mistake::OneCase);
    if let Some(((_, place), mistake)) =
        judged.about.clone().zip(shortfall.take().flatten().or(one_case))
    {
        judged.drawing.add(Blame { place, mistake });
    }
}
