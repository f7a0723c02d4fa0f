//! The program and state that an answer must be about.

use crate::base::diagnostic::Diagnostic;
use crate::check::context::World;
use crate::check::report::annotate::Drawing;
use crate::check::report::mistake::Mistake;
use crate::check::{CheckSettings, Judged};
use crate::course::Course;
use crate::derivation::Goal;
use crate::engine::Unset;
use crate::syntax;
use crate::term::{Sort, Term, Terms};

/// What the answer must be about.
#[derive(Clone, Copy, Default)]
pub(in crate::check) struct Exercise {
    pub program: Option<(Term, Sort)>,
    pub state: Option<Term>,
}

/// Reads the exercise into the terms that every derivation starts from.
pub(in crate::check) fn exercise(
    course: &Course,
    settings: &CheckSettings,
) -> Result<(Exercise, Terms), Diagnostic> {
    let (signature, mut terms, mut exercise) =
        (&course.signature, course.terms.clone(), Exercise::default());
    let mut state = settings.state.as_ref().map(|source| (source, source.all()));
    if let Some(program) = &settings.program {
        let sorts: Vec<_> = course
            .program_sort()
            .into_iter()
            .chain(course.entries().map(|(_, own)| own.subject_sort()))
            .collect();
        let state_text = settings.state.as_ref().map_or("", |own| own.text());
        let read = syntax::program((program, state_text), &sorts, signature, &mut terms)
            .map_err(|error| course.with_advice(error, program))?;
        exercise.program = Some((read.term, read.sort));
        state = state.or(syntax::header(program)?.state.map(|span| (program, span)));
    }
    exercise.state = state
        .map(|(source, span)| syntax::state(source, span, signature, &mut terms))
        .transpose()?;
    if settings.unset == Unset::Symbolic && exercise.state.is_some() {
        terms
            .unknown_state
            .get_or_insert_with(|| signature.letter(Sort::STATE).unwrap_or("σ").to_owned());
    }
    Ok((exercise, terms))
}

/// Why a derivation does not answer the exercise. The outer `None` is for one that is about nothing.
pub(in crate::check) fn shortfall(
    world: &mut World<'_>,
    judged: &Judged,
) -> Option<Option<Mistake>> {
    let (goal, _) = judged.about.as_ref()?;
    let judgement = world.course.judgement(goal.judgement);
    let program = world.exercise.program.map(|(term, sort)| world.normal(term, sort));
    if let Some(expected) = program.filter(|&own| own != goal.arguments[judgement.subject]) {
        return Some(Some(Mistake::OtherExercise { expected, is_program: true }));
    }
    let state = world.state_of(goal);
    if let Some(expected) =
        world.exercise.state.filter(|&own| !state.is_some_and(|state| world.same(own, state)))
    {
        return Some(Some(Mistake::OtherExercise { expected, is_program: false }));
    }
    let subject = goal.arguments[judgement.subject];
    let initial = Goal::initial(
        world.course,
        world.terms(),
        goal.judgement,
        subject,
        state.unwrap_or(Term::UNKNOWN),
    );
    let mut inputs = judgement
        .inputs
        .iter()
        .map(|&own| (judgement.sorts[own], initial.arguments[own], goal.arguments[own]));
    if let Some((_, expected, _)) = inputs.find(|&(sort, initial, written)| {
        program.is_some() && sort.is_syntactic() && initial != written
    }) {
        return Some(Some(Mistake::OtherExercise { expected, is_program: false }));
    }
    // The tree of one small step is only the beginning.
    let is_one_step = program.is_some()
        && judgement.configuration.is_some()
        && matches!(judged.drawing, Drawing::Tree(_));
    let next = is_one_step
        .then(|| world.successors(goal.judgement, goal.arguments[judgement.outputs[0]]).ok());
    Some(next.flatten().map(|own| Mistake::StopsEarly(own[0].0)))
}
