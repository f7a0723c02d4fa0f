//! Reads a program and its state into the goal to derive, and chooses the judgement for it: a big
//! step, a small step, or the one for expressions if the program is only `x + 1`.

use rustc_hash::FxHashSet;

use super::settings::{Semantics, Settings, Unset};
use crate::base::diagnostic::{Diagnostic, clip, closest, quote};
use crate::base::sort::sort_by;
use crate::base::source::Source;
use crate::course::{Course, JudgementId};
use crate::derivation::Goal;
use crate::syntax;
use crate::term::{Builtin, Signature, Sort, Term, Terms};

/// The most characters in a warning's list of variables.
const MAX_LISTED_CHARACTERS: usize = 100;

/// The course that a program's `// course:` header asks for.
#[doc = example!(
    program: "// course: mine.rules\nskip",
    r#"assert_eq!(course_in_header(&program)?, Some("mine.rules"));"#
)]
pub fn course_in_header(program: &Source) -> Result<Option<&str>, Diagnostic> {
    Ok(syntax::header(program)?.course.map(|span| program.slice(span)))
}

/// The goal of running a program from its state, the terms that the goal refers to, and any
/// warnings about the program and the state.
pub(crate) fn read_goal(
    course: &Course,
    program: &Source,
    settings: &Settings,
) -> Result<(Goal, Terms, Vec<Diagnostic>), Diagnostic> {
    let (signature, mut terms) = (&course.signature, course.terms.clone());
    let (mut judgement, syntax::Program { term: subject, mut warnings, .. }) =
        read_program(course, program, settings, &mut terms)?;
    // This comes before the state is read, which adds its own variables to the terms.
    let mentioned: FxHashSet<_> = terms.variables().map(|(name, _)| name.to_owned()).collect();
    let state = match (&settings.state, syntax::header(program)?.state) {
        (Some(source), _) => syntax::state(source, source.all(), signature, &mut terms)?,
        (None, Some(span)) => syntax::state(program, span, signature, &mut terms)?,
        (None, None) => Term::EMPTY_STATE,
    };
    if settings.unset == Unset::Symbolic || terms.unknown_state.is_some() {
        terms.unknown_state = Some(unknown_state_letter(course, settings, &terms)?);
    }
    // A program that was to run in big steps may have a construct with only small ones, as `par`
    // has.
    if Some(judgement) == course.entry(false)
        && let Some(needed) = course.entry_for(&terms, subject)
        && needed != judgement
    {
        if settings.semantics == Semantics::Any {
            judgement = needed;
        } else {
            let warning = Diagnostic::warning(
                "this program has a construct with rules only for small steps, so no tree shows its results",
            );
            warnings.push(warning.help("use `whiletree steps` or `whiletree run`"));
        }
    }
    // A reference in the state may lead to a variable that the program does not name.
    if settings.state.is_some() && signature.builtin(Builtin::Reference).is_none() {
        warnings.extend(unmentioned_variables_warning(&terms, state, &mentioned));
    }
    Ok((Goal::initial(course, &mut terms, judgement, subject, state), terms, warnings))
}

/// Reads the program, and gives the judgement that is about phrases of its sort. It is a statement
/// or, unless small steps were asked for, an expression.
fn read_program(
    course: &Course,
    program: &Source,
    settings: &Settings,
    terms: &mut Terms,
) -> Result<(JudgementId, syntax::Program), Diagnostic> {
    let small_step = match settings.semantics {
        Semantics::Any => course.entry(false).is_none() && course.entry(true).is_some(),
        semantics => semantics == Semantics::SmallStep,
    };
    let allows_expressions = settings.semantics != Semantics::SmallStep;
    let no_semantics = || course.lacks_semantics(small_step);
    let statement_judgement = course.entry(small_step);
    if statement_judgement.is_none() && !allows_expressions {
        return Err(no_semantics());
    }
    let statement_sort = course.program_sort().ok_or_else(no_semantics)?;
    let expression_judgements: Vec<(JudgementId, Sort)> = course
        .entries()
        .map(|(id, judgement)| (id, judgement.subject_sort()))
        .filter(|&(_, sort)| allows_expressions && sort != statement_sort)
        .collect();
    let mut sorts = vec![statement_sort];
    sorts.extend(expression_judgements.iter().map(|&(_, sort)| sort));

    let state_text = settings.state.as_ref().map_or("", Source::text);
    let parsed = syntax::program((program, state_text), &sorts, &course.signature, terms);
    let parsed = parsed.map_err(|error| match statement_judgement {
        Some(_) => course.with_advice(error, program),
        None => no_semantics(),
    })?;
    let judgement = match expression_judgements.iter().find(|&&(_, sort)| sort == parsed.sort) {
        Some(&(id, _)) => id,
        None => statement_judgement.ok_or_else(no_semantics)?,
    };
    Ok((judgement, parsed))
}

/// Warns if the state sets variables that the program never mentions, which may be misspelt.
fn unmentioned_variables_warning(
    terms: &Terms,
    state: Term,
    mentioned: &FxHashSet<String>,
) -> Option<Diagnostic> {
    let mut unmentioned: Vec<_> = terms
        .bindings(state)
        .into_iter()
        .map(|binding| binding.name)
        .filter(|&name| !mentioned.contains(name))
        .collect();
    // The elements of an array all have its name.
    unmentioned.dedup();
    let first = *unmentioned.first()?;
    let mut candidates: Vec<_> = mentioned.iter().map(String::as_str).collect();
    sort_by(&mut candidates, Ord::cmp);
    let suggestion = candidates
        .iter()
        .copied()
        .find(|name| name.eq_ignore_ascii_case(first))
        .or_else(|| closest(first, candidates.iter().copied()));
    let list = unmentioned.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ");
    let warning = Diagnostic::warning(format!(
        "the state sets {}, which the program never mentions",
        clip(&list, MAX_LISTED_CHARACTERS)
    ));
    Some(match suggestion {
        Some(name) => warning.help(format!("did you mean {}?", quote(name))),
        None => warning,
    })
}

/// The name for the unknown state: the letter that the written state or the course uses, or another
/// if a variable has that one. It is an error if this run cannot start from an unknown state.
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
    let preferred =
        terms.unknown_state.as_deref().or(course.signature.letter(Sort::STATE)).unwrap_or("σ");
    let mut letters = [preferred, "σ", "τ", "ρ"]
        .map(str::to_owned)
        .into_iter()
        .chain((2..).map(|count| preferred.repeat(count)));
    Ok(letters
        .find(|letter| terms.variables().all(|(name, _)| Signature::stem(name) != letter))
        .unwrap_or_default())
}
