//! Sheets with blanks or a mistake, their solutions, and the key.

mod blanks;
mod mistake;

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, counted, grouped};
use crate::base::random::Random;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{Case, CaseKind, Derivation, Outcome};
use crate::engine::Settings;
use crate::explain::{explain, in_full};
use crate::notation::Spelling;
use crate::syntax::Ranges;

/// The most states to try.
const MAX_TRIES: usize = 5_000;

/// The largest derivation, in rule applications or steps, unless a size is asked for.
const MAX_SIZE: usize = 300;

/// What a sheet leaves out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blanks {
    pub rules: bool,
    pub states: bool,
    pub subtrees: bool,
}

/// What kind of exercise to make.
#[derive(Clone, Debug)]
pub struct ExerciseSettings {
    /// `None` plants a mistake.
    pub blanks: Option<Blanks>,
    pub variants: usize,
    /// In rule applications for a tree, and steps for a sequence.
    pub size: Option<RangeInclusive<usize>>,
    pub seed: u64,
}

struct Variant<'a> {
    sheet: Case<'a>,
    solution: Case<'a>,
    mistake: Option<String>,
}

/// The variants of one exercise.
pub struct Exercise<'a> {
    variants: Vec<Variant<'a>>,
}

fn size(case: &Case<'_>) -> usize {
    match case.kind {
        CaseKind::Sequence => case.roots.len(),
        _ => case.tree.descend(case.roots[0]).count(),
    }
}

/// Why the states that were tried gave too few variants.
#[derive(Default)]
struct Rejections {
    sizes: Vec<usize>,
    unfinished: usize,
    first_reason: Option<Diagnostic>,
    without_place: usize,
}

impl<'a> Exercise<'a> {
    /// Each variant starts from another state of the ranges in `settings`.
    pub fn new(
        course: &'a Course,
        program: &'a Source,
        settings: &Settings,
        wanted: &ExerciseSettings,
    ) -> Result<Self, Diagnostic> {
        let (ranges, mut dice) =
            (Ranges::of(program, settings.state.as_ref())?, Random::new(wanted.seed));
        let sizes = wanted.size.clone().unwrap_or(1..=MAX_SIZE);
        let (mut variants, mut rejections) = (Vec::new(), Rejections::default());
        for values in shuffled(&ranges, &mut dice) {
            // A step of a sequence is a tree of its own.
            let max_steps =
                settings.max_steps.min((*sizes.end() as u64).saturating_mul(20).max(2_000));
            let settings = Settings {
                state: Some(ranges.state(&values)),
                max_steps,
                is_trial: true,
                ..settings.clone()
            };
            let mut solution = sole_case(crate::engine::derive(course, program, &settings)?)?;
            if solution.outcome() != Outcome::Terminates {
                rejections.unfinished += 1;
                rejections.first_reason = rejections.first_reason.or_else(|| explain(&solution));
                continue;
            }
            if !sizes.contains(&size(&solution)) {
                rejections.sizes.push(size(&solution));
                continue;
            }
            let (mut sheet, mistake) = match wanted.blanks {
                Some(Blanks { rules: false, states: false, .. })
                    if solution.kind == CaseKind::Tree && size(&solution) == 1 =>
                {
                    rejections.without_place += 1;
                    continue;
                }
                Some(blanks) => (blanks::sheet(&solution, blanks, &mut dice), None),
                None => match mistake::planted(&solution, &settings, &mut dice) {
                    Some((sheet, mistake)) => (sheet, Some(mistake)),
                    None => {
                        rejections.without_place += 1;
                        continue;
                    }
                },
            };
            let heading = format!("Exercise {}.", variants.len() + 1);
            let has_choices = solution.alternatives.take().is_some_and(|own| own.count > 1);
            sheet.title = format!("{heading} {}", task(wanted.blanks, solution.kind));
            solution.title = match &mistake {
                Some(mistake) => {
                    format!("{heading} The mistake is {mistake}. This is the right derivation.")
                }
                None => format!(
                    "{heading} {}",
                    if has_choices { "One of several solutions." } else { "Solution." }
                ),
            };
            variants.push(Variant { sheet, solution, mistake });
            if variants.len() == wanted.variants {
                return Ok(Self { variants });
            }
        }
        Err(rejections.complaint(variants.len(), wanted, &ranges))
    }

    /// The sheets of some variants, counted from 1, or their solutions.
    pub fn derivation(&self, numbers: RangeInclusive<usize>, is_solved: bool) -> Derivation<'a> {
        let chosen =
            self.variants.iter().take(*numbers.end()).skip(numbers.start().saturating_sub(1));
        let cases =
            chosen.map(|own| if is_solved { &own.solution } else { &own.sheet }).cloned().collect();
        Derivation { is_exercise: true, ..Derivation::of(cases) }
    }

    /// A row for each variant: its number, state, size, result and mistake.
    pub fn key(&self) -> Vec<[String; 5]> {
        let row = |(number, Variant { solution, mistake, .. }): (usize, &Variant<'_>)| {
            let spell = |term| in_full(solution, term, Spelling::Ascii);
            let result: Vec<_> =
                solution.value().into_iter().chain(solution.final_state()).map(spell).collect();
            [
                number.to_string(),
                spell(solution.initial_state()),
                size(solution).to_string(),
                result.join(", "),
                mistake.clone().unwrap_or_default(),
            ]
        };
        (1..).zip(&self.variants).map(row).collect()
    }
}

fn sole_case(mut derivation: Derivation<'_>) -> Result<Case<'_>, Diagnostic> {
    match derivation.cases.swap_remove(0) {
        case if case.terms.unknown_state.is_some() => {
            Err(Diagnostic::error("an exercise starts from a known state")
                .help("give each variable a value or a range"))
        }
        case if case.kind == CaseKind::Calculation => Err(Diagnostic::error(
            "this expression has a calculation, and no derivation to fill in",
        )
        .help("give a statement, or choose a course whose expressions have rules")),
        case => Ok(case),
    }
}

/// All states in a random order, or some of very many.
fn shuffled(ranges: &Ranges, dice: &mut Random) -> Vec<Vec<i64>> {
    if ranges.count() <= MAX_TRIES {
        let mut all: Vec<_> = (0..ranges.count()).map(|own| ranges.values(own)).collect();
        dice.shuffle(&mut all);
        return all;
    }
    let mut seen = FxHashSet::default();
    let random = (0..MAX_TRIES).map(|_| {
        ranges.bounds().map(|own| dice.between(*own.start(), *own.end())).collect::<Vec<_>>()
    });
    random.filter(|own| seen.insert(own.clone())).collect()
}

fn task(blanks: Option<Blanks>, kind: CaseKind) -> String {
    let Some(Blanks { rules, states, subtrees }) = blanks else {
        return "This derivation has one mistake. Find it, and correct all that follows from it."
            .to_owned();
    };
    let missing = if kind == CaseKind::Sequence {
        "the missing configurations"
    } else {
        "the missing subtrees"
    };
    let parts = [
        (states, "the states and results"),
        (rules, "the names of the rules"),
        (subtrees, missing),
    ];
    let parts: Vec<_> =
        parts.into_iter().filter(|(is_blank, _)| *is_blank).map(|(_, own)| own).collect();
    format!("Fill in {}.", parts.join(", and "))
}

impl Rejections {
    fn complaint(self, found: usize, wanted: &ExerciseSettings, ranges: &Ranges) -> Diagnostic {
        if let (false, Some(reason)) = (ranges.has_any(), &self.first_reason) {
            return reason.clone().headed("error").note("an exercise needs a derivation that ends");
        }
        if !ranges.has_any() && self.without_place > 0 {
            return Diagnostic::error("this derivation has no place for a gap or a mistake")
                .help("give a longer program, or another `--blank`");
        }
        let mut error = Diagnostic::error(format!(
            "only {} of {} can be made",
            grouped(found as u64),
            counted(wanted.variants, "variant")
        ));
        error = error.note(format!("the state gives {}", counted(ranges.count(), "choice")));
        if let (Some(least), Some(most)) = (self.sizes.iter().min(), self.sizes.iter().max()) {
            error = error.note(format!(
                "{} have another size, from {least} to {most}",
                grouped(self.sizes.len() as u64)
            ));
        }
        if let Some(reason) = &self.first_reason {
            error = error.note(format!(
                "{} do not end; in the first, {}",
                grouped(self.unfinished as u64),
                reason.message()
            ));
        }
        if self.without_place > 0 {
            error = error.note(format!(
                "{} have no place for a gap or a mistake",
                grouped(self.without_place as u64)
            ));
        }
        error.help(format!("give wider ranges, like `--state x=1..9`, or another `--size`; without one, {MAX_SIZE} is the most"))
    }
}
