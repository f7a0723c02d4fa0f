//! Looks for a state on which two programs differ, or a program on which two courses do.

mod behaviour;
mod pair;
mod programs;
mod report;
mod states;

#[cfg(test)]
pub(crate) use self::programs::generate;

use self::behaviour::Agreement;
use self::pair::Pair;
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::random::Random;
use crate::base::source::Source;
use crate::course::Course;
use crate::engine::{Semantics, Settings};

// For two programs, and for each program that two courses are tried on.
const STATES: usize = 1_000;
const STEPS: u64 = 5_000;
const PROGRAMS: usize = 1_000;
const STATES_FOR_A_PROGRAM: usize = 12;
const STEPS_FOR_A_PROGRAM: u64 = 150;

/// How to compare.
#[derive(Clone, Debug, Default)]
pub struct CompareSettings {
    /// Values or ranges for some variables.
    pub state: Option<Source>,
    /// Variables whose final values do not count.
    pub ignored: Vec<String>,
    pub semantics: Semantics,
    /// The number of states, or of programs for two courses.
    pub tries: Option<usize>,
    /// For each run.
    pub max_steps: Option<u64>,
    pub seed: u64,
}

/// What a comparison comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    NoDifference,
    Difference,
    /// No state was decided, or in some state only one side came to an end.
    Undecided,
}

/// Two programs in their courses, and the settings that run them from one state.
struct Example<'a> {
    sides: [(&'a Course, Source); 2],
    settings: Settings,
}

/// The result of a search for a difference.
pub struct Comparison<'a> {
    /// What the two sides are called.
    names: [String; 2],
    /// Only if they were generated.
    programs: Option<usize>,
    states: usize,
    undecided: usize,
    terminating: usize,
    difference: Option<Example<'a>>,
    /// The first state in which only this side met the limit.
    suspicion: Option<(usize, Example<'a>)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Comparison<'a> {
    fn new(names: [&str; 2]) -> Self {
        let names = if names[0] == names[1] { ["A", "B"] } else { names }.map(str::to_owned);
        Self {
            names,
            programs: None,
            states: 0,
            undecided: 0,
            terminating: 0,
            difference: None,
            suspicion: None,
            warnings: Vec::new(),
        }
    }

    /// Compares two programs, each in its course.
    pub fn of_programs(
        sides: [(&'a Course, &Source); 2],
        settings: &CompareSettings,
    ) -> Result<Self, Diagnostic> {
        let is_one_program = sides[0].1.text() == sides[1].1.text();
        let mut comparison =
            Self::new(sides.map(
                |(course, program)| if is_one_program { course.name() } else { program.name() },
            ));
        let limits = (settings.tries.unwrap_or(STATES), settings.max_steps.unwrap_or(STEPS));
        comparison.search(sides, settings, settings.semantics, limits)?;
        Ok(comparison)
    }

    /// Compares two courses on generated programs, in each semantics that both have.
    pub fn of_courses(
        courses: [&'a Course; 2],
        settings: &CompareSettings,
    ) -> Result<Self, Diagnostic> {
        let mut comparison = Self::new(courses.map(Course::name));
        let is_shared = |&(semantics, small_step): &(Semantics, bool)| {
            [Semantics::Any, semantics].contains(&settings.semantics)
                && courses.iter().all(|own| own.entry(small_step).is_some())
        };
        let both = [(Semantics::BigStep, false), (Semantics::SmallStep, true)]
            .into_iter()
            .filter(is_shared);
        let mut both: Vec<_> = both.map(|(own, _)| own).collect();
        both.extend(both.is_empty().then_some(settings.semantics));
        for [one, other] in [courses, [courses[1], courses[0]]] {
            let lacked: Vec<_> =
                programs::only_in(one, other).iter().map(|own| quote(own)).collect();
            let message =
                format!("only `{}` has {}, so that is not tried", one.name(), lacked.join(", "));
            comparison.warnings.extend((!lacked.is_empty()).then(|| Diagnostic::warning(message)));
        }
        let limits = (STATES_FOR_A_PROGRAM, settings.max_steps.unwrap_or(STEPS_FOR_A_PROGRAM));
        let (mut count, mut unread) = (0, None);
        for text in programs::generate(
            courses,
            settings.tries.unwrap_or(PROGRAMS),
            &mut Random::new(settings.seed),
        ) {
            let program = Source::new("<program>", &text);
            // Shared constructs may still be put together in a way that only one course allows.
            match both.iter().try_for_each(|&own| {
                comparison.search(courses.map(|course| (course, &program)), settings, own, limits)
            }) {
                Ok(()) => count += 1,
                Err(error) => unread = unread.or(Some(error)),
            }
            if comparison.difference.is_some() {
                break;
            }
        }
        if count == 0 {
            return Err(unread.unwrap_or_else(|| {
                Diagnostic::error("the two courses have no statement in common")
                    .help("let one file extend the other")
            }));
        }
        Ok(Self { programs: Some(count), ..comparison })
    }

    fn search(
        &mut self,
        sides: [(&'a Course, &Source); 2],
        settings: &CompareSettings,
        semantics: Semantics,
        (count, max_steps): (usize, u64),
    ) -> Result<(), Diagnostic> {
        let mut pair = Pair::new(sides, settings, semantics)?;
        let example = |settings| Example {
            sides: sides.map(|(course, program)| (course, program.clone())),
            settings,
        };
        for values in pair.states(count, &mut Random::new(settings.seed)) {
            if self.difference.is_some() {
                break;
            }
            let trial = pair.trial(&values, max_steps)?;
            self.states += 1;
            match (trial.agreement, trial.slower) {
                (Agreement::Same, _) => self.terminating += usize::from(trial.has_result),
                (Agreement::Different, _) => {
                    self.difference =
                        Some(example(pair.smallest(values, max_steps, trial).settings))
                }
                (Agreement::Undecided, slower) => {
                    self.undecided += 1;
                    // A side that was not given more time may only be a little slower.
                    if let (None, Some(side), true) = (
                        &self.suspicion,
                        slower,
                        trial.has_result && trial.settings.max_steps > max_steps,
                    ) {
                        self.suspicion = Some((side, example(trial.settings)));
                    }
                }
            }
        }
        Ok(())
    }

    pub fn finding(&self) -> Finding {
        match self.difference {
            Some(_) => Finding::Difference,
            None if self.suspicion.is_some() || self.undecided == self.states => Finding::Undecided,
            None => Finding::NoDifference,
        }
    }
}
