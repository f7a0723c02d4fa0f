//! Collects an answer's derivations and errors, and decides which of them count towards its verdict.
//!
//! Not all do. An *aside* (a lone judgement or a calculation in the prose) counts only if it is false
//! or nothing else answers. Text that may be prose counts as unreadable only if nothing else is found.
//! And of all the derivations, one must be about the exercise.

use rustc_hash::FxHashSet;

use crate::answer::document::AnswerDocument;
use crate::answer::text::ReadError;
use crate::base::sort::sort_by_key;
use crate::check::context::{AnswerContext, Context};
use crate::check::judge::{ExerciseMatch, match_exercise};
use crate::check::report::{Explainer, MarkedDerivation, MistakeKind, Verdict};
use crate::course::Course;

/// One judged derivation of an answer.
pub(in crate::check) struct Finding<'a> {
    pub derivation: MarkedDerivation,
    /// It takes much memory, so it is kept only if the derivation may have to be explained or drawn.
    pub explainer: Option<Box<Explainer<'a>>>,
    /// The exercise or case of the answer in which it stands.
    region: usize,
    /// `None` if it has no start to compare with the exercise.
    exercise_match: Option<ExerciseMatch>,
    /// Whether it assumes something of the exercise's unknown state.
    is_one_case: bool,
}

/// Derivations without mistakes that agree in these respects all count or all do not, and miss the
/// exercise by as much. At most the first of them will be blamed for that.
#[derive(PartialEq, Eq, Hash)]
struct MissClass {
    distance: usize,
    is_sequence: bool,
    /// For an aside, its region.
    aside_in: Option<usize>,
}

/// What has been found in an answer so far.
pub(super) struct Findings<'a> {
    answer: &'a AnswerContext<'a>,
    /// The region of each of the answer's items.
    regions: &'a [usize],
    derivations: Vec<Finding<'a>>,
    /// The regions that have a derivation which is not an aside.
    answered_regions: FxHashSet<usize>,
    /// The classes in which some derivation has kept its explainer.
    explained_misses: FxHashSet<MissClass>,
    /// What is surely meant as a derivation, and cannot be read.
    pub errors: Vec<ReadError>,
    /// What cannot be read, but may be prose. These count only if nothing else is found.
    pub doubtful_errors: Vec<ReadError>,
    /// Configurations that no arrow leads on from. These count only if there is no other error, and
    /// no derivation about a program.
    pub stray_configurations: Vec<ReadError>,
}

impl Finding<'_> {
    /// Whether it counts towards the verdict. An aside does if the answer has nothing else, if it is
    /// a sequence in a region with nothing else, or if it is false.
    fn counts(&self, answered_regions: &FxHashSet<usize>) -> bool {
        answered_regions.is_empty()
            || !self.derivation.is_aside
            || self.derivation.is_sequence() && !answered_regions.contains(&self.region)
            || self.derivation.mistakes().any(|mistake| mistake.kind.verdict() == Verdict::Wrong)
    }

    /// `None` unless it misses the exercise.
    fn miss_class(&self) -> Option<MissClass> {
        let distance = self.exercise_match?.distance();
        (distance > 0).then(|| MissClass {
            distance,
            is_sequence: self.derivation.is_sequence(),
            aside_in: self.derivation.is_aside.then_some(self.region),
        })
    }

    /// Whether it runs a program, rather than evaluates an expression.
    fn is_about_program(&self, course: &Course) -> bool {
        self.derivation.start.as_ref().is_some_and(|start| {
            Some(course.judgement(start.goal.judgement).subject_sort()) == course.program_sort()
        })
    }
}

impl<'a> Findings<'a> {
    /// Begins with the errors that were found in taking the answer's file apart.
    pub fn new(document: &'a AnswerDocument, answer: &'a AnswerContext<'a>) -> Self {
        Self {
            answer,
            regions: &document.regions,
            derivations: Vec::new(),
            answered_regions: FxHashSet::default(),
            explained_misses: FxHashSet::default(),
            errors: document.read_errors.clone(),
            doubtful_errors: Vec::new(),
            stray_configurations: Vec::new(),
        }
    }

    /// Adds a derivation, with the context in which it was judged.
    pub fn add(&mut self, mut context: Context<'a>, derivation: MarkedDerivation) {
        if derivation.steps.is_empty() {
            return;
        }
        let region = self.regions[context.scope.position.0];
        let exercise_match = match_exercise(&mut context, &derivation);
        if !derivation.is_aside {
            self.answered_regions.insert(region);
        }
        let is_one_case = context.unknowns.is_one_case;
        let mut finding =
            Finding { derivation, explainer: None, region, exercise_match, is_one_case };
        if !finding.counts(&self.answered_regions) {
            return;
        }
        let needs_explainer = self.answer.settings.annotates
            || is_one_case
            || finding.derivation.has_mistakes()
            || finding.miss_class().is_some_and(|class| self.explained_misses.insert(class));
        if needs_explainer {
            context.charge_for_keeping();
            finding.explainer = Some(Box::new(context.into_explainer()));
        }
        self.derivations.push(finding);
    }

    /// The derivations that count, in the order of the file, and the errors that count.
    pub fn finish(self) -> (Vec<Finding<'a>>, Vec<ReadError>) {
        let Self { mut derivations, mut errors, .. } = self;
        derivations.retain(|finding| finding.counts(&self.answered_regions));
        if errors.is_empty() && derivations.is_empty() {
            errors = self.doubtful_errors;
        }
        let course = self.answer.course;
        if errors.is_empty() && !derivations.iter().any(|finding| finding.is_about_program(course))
        {
            errors = self.stray_configurations;
        }
        sort_by_key(&mut derivations, |finding| {
            finding.derivation.start.as_ref().map(|start| start.place.start)
        });
        // A part that could not be read may be the one that answers the exercise.
        if errors.is_empty() {
            hold_to_exercise(&mut derivations);
        }
        (derivations, errors)
    }
}

/// Unless some derivation answers the exercise, marks a mistake on the one that comes closest. If
/// only one does, and it covers just one case of an unknown state, that is marked instead.
fn hold_to_exercise(findings: &mut [Finding<'_>]) {
    let is_answer =
        |finding: &&Finding<'_>| matches!(finding.exercise_match, Some(ExerciseMatch::Answers));
    let answer_count = findings.iter().filter(is_answer).count();
    let closest = findings
        .iter_mut()
        .filter_map(|finding| Some((finding.exercise_match?, finding)))
        .min_by_key(|(matched, finding)| (matched.distance(), finding.explainer.is_none()));
    let Some((matched, finding)) = closest else { return };
    let is_only_one_case = answer_count == 1 && finding.is_one_case;
    let kind = matched.mistake().or(is_only_one_case.then_some(MistakeKind::OneCase));
    if let (Some(kind), Some(start)) = (kind, &finding.derivation.start)
        && finding.explainer.is_some()
    {
        let mistake = kind.at(start.place.clone());
        finding.derivation.add_mistake(mistake);
    }
}
