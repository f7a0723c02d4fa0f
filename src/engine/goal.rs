//! Reads a program and its state into the judgement to derive.

use rustc_hash::FxHashSet;

use super::{Semantics, Settings, Unset};
use crate::base::diagnostic::{Diagnostic, clip, closest, quote};
use crate::base::source::Source;
use crate::course::{Course, JudgementId};
use crate::derivation::Goal;
use crate::syntax;
use crate::term::{Builtin, Signature, Sort, Term, Terms};

/// The course that a program's `// course:` header asks for.
#[doc = example!(
    "// course: mine.rules\nskip",
    r#"assert_eq!(course_in_header(&program)?, Some("mine.rules"));"#
)]
pub fn course_in_header(program: &Source) -> Result<Option<&str>, Diagnostic> {
    Ok(syntax::header(program)?.course.map(|span| program.slice(span)))
}

/// Also gives any warnings about the program and its state.
pub(crate) fn read(
    course: &Course,
    program: &Source,
    settings: &Settings,
) -> Result<(Goal, Terms, Vec<Diagnostic>), Diagnostic> {
    let (signature, mut terms) = (&course.signature, course.terms.clone());
    let small_step = match settings.semantics {
        Semantics::Any => course.entry(false).is_none() && course.entry(true).is_some(),
        semantics => semantics == Semantics::SmallStep,
    };
    let (id, syntax::Program { term: subject, mut warnings, .. }) = subject(
        course,
        (program, settings.state.as_ref().map_or("", Source::text)),
        small_step,
        settings.semantics != Semantics::SmallStep,
        &mut terms,
    )?;
    let mentioned: FxHashSet<_> = terms.variables().map(|(name, _)| name.to_owned()).collect();
    let state = match (&settings.state, syntax::header(program)?.state) {
        (Some(source), _) => syntax::state(source, source.all(), signature, &mut terms)?,
        (None, Some(span)) => syntax::state(program, span, signature, &mut terms)?,
        (None, None) => Term::EMPTY_STATE,
    };
    if settings.unset == Unset::Symbolic || terms.unknown_state.is_some() {
        terms.unknown_state = Some(unknown_state_letter(course, settings, &terms)?);
    }
    let is_open = settings.semantics == Semantics::Any && Some(id) == course.entry(false);
    let fitting = course.entry_for(&terms, subject).filter(|_| Some(id) == course.entry(false));
    if fitting.is_some_and(|own| own != id) && !is_open {
        let warning = Diagnostic::warning(
            "this program has a construct with rules only for small steps, so no tree shows its results",
        );
        warnings.push(warning.help("use `whiletree steps` or `whiletree run`"));
    }
    let id = fitting.filter(|_| is_open).unwrap_or(id);
    // A reference in the state may lead to a variable that the program does not name.
    if settings.state.is_some() && signature.builtin(Builtin::Reference).is_none() {
        warnings.extend(unmentioned(&terms, state, &mentioned));
    }
    Ok((Goal::initial(course, &mut terms, id, subject, state), terms, warnings))
}

fn unmentioned(terms: &Terms, state: Term, mentioned: &FxHashSet<String>) -> Option<Diagnostic> {
    let mut names: Vec<_> = terms
        .bindings(state)
        .into_iter()
        .map(|own| own.name)
        .filter(|&own| !mentioned.contains(own))
        .collect();
    names.dedup();
    let mut known: Vec<_> = mentioned.iter().map(String::as_str).collect();
    known.sort_unstable();
    let first = *names.first()?;
    let meant = known
        .iter()
        .copied()
        .find(|own| own.eq_ignore_ascii_case(first))
        .or_else(|| closest(first, known.iter().copied()));
    let listed = names.iter().map(|own| quote(own)).collect::<Vec<_>>().join(", ");
    let warning = Diagnostic::warning(format!(
        "the state sets {}, which the program never mentions",
        clip(&listed, 100)
    ));
    Some(
        meant
            .into_iter()
            .fold(warning, |warning, own| warning.help(format!("did you mean {}?", quote(own)))),
    )
}

/// The program as a statement or, where that is allowed, as an expression.
fn subject(
    course: &Course,
    (program, state): (&Source, &str),
    small_step: bool,
    allows_expressions: bool,
    terms: &mut Terms,
) -> Result<(JudgementId, syntax::Program), Diagnostic> {
    let main = course.entry(small_step);
    let statements = course.program_sort().filter(|_| main.is_some() || allows_expressions);
    let statements = statements.ok_or_else(|| course.lacks_semantics(small_step))?;
    let others = || {
        course.entries().filter(|(_, own)| allows_expressions && own.subject_sort() != statements)
    };
    let sorts: Vec<_> =
        [statements].into_iter().chain(others().map(|(_, own)| own.subject_sort())).collect();
    let parsed = syntax::program((program, state), &sorts, &course.signature, terms);
    let subject = parsed.map_err(|error| match main {
        Some(_) => course.with_advice(error, program),
        None => course.lacks_semantics(small_step),
    })?;
    let id =
        others().find(|(_, own)| own.subject_sort() == subject.sort).map(|(id, _)| id).or(main);
    Ok((id.ok_or_else(|| course.lacks_semantics(small_step))?, subject))
}

/// The letter that the state or the course asks for, unless a variable has it.
fn unknown_state_letter(
    course: &Course,
    settings: &Settings,
    terms: &Terms,
) -> Result<String, Diagnostic> {
    if course.signature.has_structured_values() || course.signature.builtin(Builtin::New).is_some()
    {
        let message = format!("the course `{}` cannot run from an unknown state", course.name());
        return Err(Diagnostic::error(message).help(
            "its values are not all numbers: give them with `--state`, or use `--unset zero`",
        ));
    }
    if settings.unset == Unset::Zero {
        let error =
            Diagnostic::error("the state is unknown, but `--unset zero` says that it is all 0");
        return Err(error.help("leave out the option, or the letter before the state"));
    }
    let usual =
        terms.unknown_state.as_deref().or(course.signature.letter(Sort::STATE)).unwrap_or("σ");
    let mut letters = [usual, "σ", "τ", "ρ"]
        .map(str::to_owned)
        .into_iter()
        .chain((2..).map(|count| usual.repeat(count)));
    Ok(letters
        .find(|letter| terms.variables().all(|(name, _)| Signature::stem(name) != letter))
        .unwrap_or_default())
}
