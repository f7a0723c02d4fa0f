//! A course and a goal to a derivation.

mod calculation;
mod case;
mod choice;
mod goal;
mod instance;
mod machine;
mod outcome;
mod search;
mod solver;
mod tree;

pub(crate) use case::{Annotation, Case, Kind};
pub use choice::Pick;
pub(crate) use choice::{Alternatives, Edge, MAX_DERIVATIONS, System};
pub use goal::course_in_header;
pub(crate) use goal::read as read_goal;
pub(crate) use machine::MAX_RESULTS;
pub use outcome::Outcome;
pub(crate) use outcome::{Cause, Goal, Limit, Stop};
pub(crate) use solver::Solver;
pub(crate) use tree::{Application, NodeId, Progress, Tree};

use crate::course::Course;
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// Which of a course's semantics to derive by.
#[doc = example!(
    "x := 1; skip",
    "let mut settings = Settings::default();",
    "settings.semantics = Semantics::SmallStep;",
    "Derivation::new(&course, &program, &settings)?.write(&Options::new(Format::Text), &mut out)?;",
    "assert_eq!(String::from_utf8(out)?.matches('⇒').count(), 2);"
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// Big steps if the course has them, otherwise small ones.
    #[default]
    Any,
    /// One tree.
    BigStep,
    /// A sequence of steps, each with its tree.
    SmallStep,
}

/// What reading an unset variable gives.
#[doc = example!(
    "x := y",
    "let mut settings = Settings::default();",
    "settings.unset = Unset::Zero;",
    "let derivation = Derivation::new(&course, &program, &settings)?;",
    "assert_eq!(derivation.outcome(), Outcome::Terminates);"
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unset {
    /// Nothing: the program is stuck.
    #[default]
    Stuck,
    /// The number 0.
    Zero,
    /// Its value in an unknown state, `σ(x)`.
    Symbolic,
}

/// How to derive.
#[doc = example!(
    "while true do x := x + 1",
    "let mut settings = Settings::default();",
    r#"(settings.state, settings.max_steps) = (Some(Source::new("state", "x = 0")), 100);"#,
    "let derivation = Derivation::new(&course, &program, &settings)?;",
    "assert_eq!(derivation.outcome(), Outcome::Limit);"
)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Big or small steps.
    pub semantics: Semantics,
    /// The initial state. Without one, the program's `// state:` header or the empty state is used.
    pub state: Option<Source>,
    /// What reading an unset variable gives.
    pub unset: Unset,
    /// The most rule applications to try, in all cases together.
    pub max_steps: u64,
    /// The most cases that tests on unknown values may split a run into.
    pub max_cases: usize,
    /// Derive the judgements in side conditions as premises, with trees of their own.
    pub expressions: bool,
    /// Which derivations to keep, where the rules leave a choice.
    pub pick: Pick,
    /// Whether this is one of very many runs, which give up on large values early.
    pub(crate) is_trial: bool,
    /// See `Calculator::planted`.
    pub(crate) planted: Option<(u64, i64)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            semantics: Semantics::Any,
            state: None,
            unset: Unset::Stuck,
            max_steps: 1_000_000,
            max_cases: 6,
            expressions: false,
            pick: Pick::First,
            is_trial: false,
            planted: None,
        }
    }
}

/// A derivation tree or sequence, or the beginning of one with the reason why it has no end. From
/// an unknown state there may be one for each of several cases.
#[doc = example!(
    "x := 1",
    "let derivation = Derivation::new(&course, &program, &Settings::default())?;",
    "derivation.write(&Options::new(Format::Outline), &mut out)?;",
    r#"assert_eq!(out, b"<x := 1, []> -> [x -> 1]   by ass\n");"#
)]
#[derive(Debug)]
pub struct Derivation<'a> {
    /// At least one.
    pub(crate) cases: Vec<Case<'a>>,
    /// The same with a whole transition system for each choice of sequences; empty without any.
    pub(crate) systems: Vec<Case<'a>>,
    pub(crate) pick: Pick,
    /// Whether the cases are the variants of an exercise.
    pub(crate) is_exercise: bool,
    /// About the program and its state.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Derivation<'a> {
    /// Reads a program and its state, and applies the course's rules to them.
    ///
    /// The error is for input that cannot be read. A program that does not terminate is no error:
    /// see [`Derivation::outcome`].
    pub fn new(
        course: &'a Course,
        program: &'a Source,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let (goal, terms, warnings) = goal::read(course, program, settings)?;
        Ok(Self {
            warnings,
            ..search::Search { course, program, settings, goal, terms }.derivation()?
        })
    }

    pub(crate) fn of(cases: Vec<Case<'a>>) -> Self {
        Self {
            cases,
            systems: Vec::new(),
            pick: Pick::First,
            is_exercise: false,
            warnings: Vec::new(),
        }
    }

    /// The first derivation of each case of the unknown state.
    pub(crate) fn first_cases(&self) -> impl Iterator<Item = &Case<'a>> {
        let are_alternatives = |one: &Case<'_>, next: &Case<'_>| {
            one.alternatives
                .as_ref()
                .zip(next.alternatives.as_ref())
                .is_some_and(|(one, next)| std::sync::Arc::ptr_eq(one, next))
        };
        self.cases.chunk_by(are_alternatives).map(|own| &own[0])
    }

    /// How the program ends. Of several cases, a limit counts first, then stuck, then loops. Where
    /// the rules leave a choice, it terminates if some derivation does, unless one was picked.
    pub fn outcome(&self) -> Outcome {
        let is_reached = |outcome: &Outcome| {
            self.first_cases().any(|case| match (&case.alternatives, self.pick) {
                (Some(all), Pick::First | Pick::All) => all.outcome(case.outcome()) == *outcome,
                _ => case.outcome() == *outcome,
            })
        };
        [Outcome::Limit, Outcome::Stuck, Outcome::Loops]
            .into_iter()
            .find(is_reached)
            .unwrap_or(Outcome::Terminates)
    }
}
