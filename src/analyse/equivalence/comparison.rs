//! Drives the search for a difference, and counts what came of the states that it tried.

use super::behaviour::Agreement;
use super::counterexample::Counterexample;
use super::pair::Pair;
use super::programs;
use super::settings::CompareSettings;
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::random::Random;
use crate::base::source::Source;
use crate::course::Course;
use crate::engine::{Semantics, Settings};

/// How many states two programs are tried from, unless the settings say.
const DEFAULT_STATES: usize = 1_000;
/// The most rule applications in one run of a given program, unless the settings say.
const DEFAULT_MAX_STEPS: u64 = 5_000;

/// How many programs two courses are tried on, unless the settings say.
const DEFAULT_PROGRAMS: usize = 1_000;
const STATES_PER_GENERATED_PROGRAM: usize = 12;
/// The most rule applications in one run of a generated program, unless the settings say.
const DEFAULT_GENERATED_MAX_STEPS: u64 = 150;

/// The verdict of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The two sides agreed in every state that was decided. That is no proof of equivalence.
    NoDifference,
    /// There is a state from which the two sides behave differently.
    Difference,
    /// No state was decided, or in some state only one side came to an end.
    Undecided,
}

/// The result of a search for a difference between two sides, each of them a program in a course.
pub struct Comparison<'a> {
    /// What a report calls the two sides.
    pub(crate) side_names: [String; 2],
    /// How many programs were tried, if they were generated.
    pub(crate) generated_programs: Option<usize>,
    pub(crate) states_tried: usize,
    /// In how many of those a limit kept the search from deciding.
    pub(crate) undecided_states: usize,
    /// In how many of those the sides agreed and had a result.
    pub(crate) terminating_states: usize,
    /// A state from which the sides differ. The search ends with the first.
    pub(crate) difference: Option<Counterexample<'a>>,
    /// The first state from which they may well differ.
    pub(crate) suspicion: Option<Suspicion<'a>>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// A state from which only one side met the step limit, even after that was raised.
pub(crate) struct Suspicion<'a> {
    /// The side that met the limit, and so may not terminate.
    pub unfinished_side: usize,
    pub counterexample: Counterexample<'a>,
}

/// How far to search for one pair of programs.
#[derive(Clone, Copy)]
struct SearchBounds {
    /// The most states to try.
    states: usize,
    /// The most rule applications in one run.
    max_steps: u64,
}

impl<'a> Comparison<'a> {
    /// A comparison that has tried nothing yet. Sides of the same name are called A and B.
    fn new(names: [&str; 2]) -> Self {
        let names = if names[0] == names[1] { ["A", "B"] } else { names };
        Self {
            side_names: names.map(str::to_owned),
            generated_programs: None,
            states_tried: 0,
            undecided_states: 0,
            terminating_states: 0,
            difference: None,
            suspicion: None,
            warnings: Vec::new(),
        }
    }

    /// Compares two programs, each in its course. The error is for input that cannot be read or
    /// compared.
    pub fn of_programs(
        sides: [(&'a Course, &Source); 2],
        settings: &CompareSettings,
    ) -> Result<Self, Diagnostic> {
        let courses = sides.map(|(course, _)| course);
        let programs = sides.map(|(_, program)| program);
        let is_one_program = programs[0].text() == programs[1].text();
        let names =
            if is_one_program { courses.map(Course::name) } else { programs.map(Source::name) };
        let bounds = SearchBounds {
            states: settings.tries.unwrap_or(DEFAULT_STATES),
            max_steps: settings.max_steps.unwrap_or(DEFAULT_MAX_STEPS),
        };
        let mut comparison = Self::new(names);
        comparison.search(courses, programs, settings, settings.semantics, bounds)?;
        Ok(comparison)
    }

    /// Compares two courses on generated programs, in each semantics that both have. It is an
    /// error if there is no program that both can run.
    pub fn of_courses(
        courses: [&'a Course; 2],
        settings: &CompareSettings,
    ) -> Result<Self, Diagnostic> {
        let mut comparison = Self::new(courses.map(Course::name));
        let shared_semantics = shared_semantics(courses, settings.semantics);
        comparison.warnings = untried_statement_warnings(courses);
        let bounds = SearchBounds {
            states: STATES_PER_GENERATED_PROGRAM,
            max_steps: settings.max_steps.unwrap_or(DEFAULT_GENERATED_MAX_STEPS),
        };
        let programs_wanted = settings.tries.unwrap_or(DEFAULT_PROGRAMS);
        let (mut programs_tried, mut first_error) = (0, None);
        for text in programs::generate(courses, programs_wanted, &mut Random::new(settings.seed)) {
            let program = Source::new("<program>", &text);
            let searched = shared_semantics.iter().try_for_each(|&semantics| {
                comparison.search(courses, [&program; 2], settings, semantics, bounds)
            });
            match searched {
                Ok(()) => programs_tried += 1,
                // Shared constructs may still be put together in a way that only one course allows.
                Err(error) => first_error = first_error.or(Some(error)),
            }
            if comparison.difference.is_some() {
                break;
            }
        }
        if programs_tried == 0 {
            return Err(first_error.unwrap_or_else(|| {
                Diagnostic::error("the two courses have no statement in common")
                    .help("let one file extend the other")
            }));
        }
        Ok(Self { generated_programs: Some(programs_tried), ..comparison })
    }

    /// Tries two programs from state after state, until they differ, and adds to the counts.
    fn search(
        &mut self,
        courses: [&'a Course; 2],
        programs: [&Source; 2],
        settings: &CompareSettings,
        semantics: Semantics,
        bounds: SearchBounds,
    ) -> Result<(), Diagnostic> {
        let mut pair = Pair::new(courses, programs, settings, semantics)?;
        let counterexample = |settings: Settings| Counterexample {
            courses,
            programs: programs.map(Source::clone),
            settings,
        };
        for values in pair.states_to_try(bounds.states, &mut Random::new(settings.seed)) {
            if self.difference.is_some() {
                break;
            }
            let trial = pair.trial(&values, bounds.max_steps)?;
            self.states_tried += 1;
            match trial.agreement {
                Agreement::Same => self.terminating_states += usize::from(trial.has_result),
                Agreement::Different => {
                    let smallest = pair.smallest_difference(values, bounds.max_steps, trial);
                    self.difference = Some(counterexample(smallest.settings));
                }
                Agreement::Undecided => {
                    self.undecided_states += 1;
                    // A side whose limit was not raised may only be a little slower than the other.
                    let was_limit_raised = trial.settings.max_steps > bounds.max_steps;
                    if let Some(unfinished_side) = trial.unfinished_side
                        && self.suspicion.is_none()
                        && trial.has_result
                        && was_limit_raised
                    {
                        let counterexample = counterexample(trial.settings);
                        self.suspicion = Some(Suspicion { unfinished_side, counterexample });
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a difference was found, was not found, or could not be decided.
    pub fn finding(&self) -> Finding {
        if self.difference.is_some() {
            Finding::Difference
        } else if self.suspicion.is_some() || self.undecided_states == self.states_tried {
            Finding::Undecided
        } else {
            Finding::NoDifference
        }
    }

    /// The state that a report shows: one from which the sides differ, or else may well differ.
    pub(crate) fn counterexample(&self) -> Option<&Counterexample<'a>> {
        let suspected = self.suspicion.as_ref().map(|suspicion| &suspicion.counterexample);
        self.difference.as_ref().or(suspected)
    }
}

/// Each semantics that both courses have and that `requested` allows, or else just `requested`.
fn shared_semantics(courses: [&Course; 2], requested: Semantics) -> Vec<Semantics> {
    let mut shared = Vec::new();
    for semantics in [Semantics::BigStep, Semantics::SmallStep] {
        let is_allowed = requested == Semantics::Any || requested == semantics;
        let is_small_step = semantics == Semantics::SmallStep;
        if is_allowed && courses.iter().all(|course| course.entry(is_small_step).is_some()) {
            shared.push(semantics);
        }
    }
    if shared.is_empty() {
        shared.push(requested);
    }
    shared
}

/// A warning for each course that has statements which the other lacks.
fn untried_statement_warnings([first, second]: [&Course; 2]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (course, other_course) in [(first, second), (second, first)] {
        let statements = programs::statements_only_in(course, other_course);
        if !statements.is_empty() {
            let quoted: Vec<_> = statements.iter().map(|statement| quote(statement)).collect();
            let (name, list) = (course.name(), quoted.join(", "));
            let message = format!("only `{name}` has {list}, so that is not tried");
            warnings.push(Diagnostic::warning(message));
        }
    }
    warnings
}
