//! How to derive: the semantics, the initial state and the bounds on a run.

use crate::base::source::Source;
use crate::derivation::Pick;

/// Which of a course's semantics to derive by.
#[doc = example!(
    program: "x := 1; skip",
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
    program: "x := y",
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
    program: "while true do x := x + 1",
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
    /// Whether this is a trial: one of very many runs, as in comparing two programs on many states.
    /// A trial gives up early on large values and long calculations.
    pub(crate) is_trial: bool,
    /// The mistake to make for an exercise, as the two fields of a `PlantedError`: how many updates
    /// with an integer are correct, and what is added to the next.
    pub(crate) planted_error: Option<(u64, i64)>,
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
            planted_error: None,
        }
    }
}
