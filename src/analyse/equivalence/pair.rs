//! Two programs, each in its course, run side by side from the same states.

use std::ops::RangeInclusive;

use super::CompareSettings;
use super::behaviour::{Agreement, Behaviour};
use super::states::{self, ANY};
use crate::base::diagnostic::Diagnostic;
use crate::base::random::Random;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::Derivation;
use crate::engine::{Semantics, Settings, read_goal};
use crate::syntax;
use crate::syntax::Ranges;
use crate::term::{Builtin, Sort, Usage, Variables, View, parts};

/// The most locations, such as an array's elements, to add to one state when they are read.
const MAX_ADDED: usize = 30;

/// A run that meets the limit where the other does not gets this many times as far, the first few times.
const PATIENCE: u64 = 30;
const MAX_RETRIES: usize = 5;

pub(super) struct Pair<'a> {
    pub sides: [(&'a Course, &'a Source); 2],
    settings: &'a CompareSettings,
    semantics: Semantics,
    given: Ranges,
    /// Those that the given state leaves out.
    variables: Vec<String>,
    constants: Vec<i64>,
    /// If so, a last value stands for no variable, and only varies the elements.
    has_arrays: bool,
    retries: usize,
}

/// What came of one state.
pub(super) struct Trial {
    pub agreement: Agreement,
    /// What gives both runs again.
    pub settings: Settings,
    pub has_result: bool,
    /// The side that met the limit, if only one did.
    pub slower: Option<usize>,
}

impl<'a> Pair<'a> {
    pub fn new(
        sides: [(&'a Course, &'a Source); 2],
        settings: &'a CompareSettings,
        mut semantics: Semantics,
    ) -> Result<Self, Diagnostic> {
        let state = Some(settings.state.clone().unwrap_or_else(|| Source::new("--state", "")));
        let given = Ranges::of(sides[0].1, state.as_ref())?;
        let state = Some(given.state(&given.values(0)));
        let (mut variables, mut constants, mut kinds) = (Vec::new(), Vec::new(), Vec::new());
        let mut has_arrays = false;
        let asked = Settings { state, semantics, ..Settings::default() };
        for (course, program) in sides {
            let (goal, terms, _) = read_goal(course, program, &asked)?;
            if terms.unknown_state.is_some() {
                return Err(Diagnostic::error("`equiv` tries known states")
                    .help("leave out the letter of the unknown one"));
            }
            let judgement = course.judgement(goal.judgement);
            let state = judgement
                .inputs
                .iter()
                .find(|&&own| judgement.sorts[own] == Sort::STATE)
                .map(|&own| goal.arguments[own]);
            let subject = goal.arguments[judgement.subject];
            let free = Variables::of(&course.signature, &terms, subject).free;
            has_arrays |= course.signature.builtin(Builtin::Element).is_some()
                && free.iter().any(|own| own.usage == Usage::Named);
            for own in free.iter().filter(|own| own.usage != Usage::Named) {
                if let (View::Variable(name), None) = (
                    terms.view(own.variable),
                    state.and_then(|state| terms.lookup(state, own.variable)),
                ) {
                    variables.push(name.to_owned());
                }
            }
            constants.extend(parts(&terms, subject).filter_map(|own| match terms.view(own) {
                View::Integer(value) => value.to_string().parse::<i32>().ok().map(i64::from),
                _ => None,
            }));
            kinds.push(Some(judgement.subject_sort()) == course.program_sort());
            if judgement.configuration.is_some() {
                semantics = Semantics::SmallStep;
            }
        }
        if kinds[0] != kinds[1] {
            return Err(Diagnostic::error("one is a statement and the other an expression")
                .help("compare two of a kind"));
        }
        // Small steps tell more apart, so both sides take them if both can.
        if sides.iter().any(|(course, _)| course.entry(true).is_none())
            && asked.semantics == Semantics::Any
        {
            semantics = Semantics::Any;
        }
        variables.sort();
        variables.dedup();
        constants.sort_by_key(|own| own.abs());
        constants.dedup();
        Ok(Self { sides, settings, semantics, given, variables, constants, has_arrays, retries: 0 })
    }

    pub fn ranges(&self) -> Vec<RangeInclusive<i64>> {
        self.given
            .bounds()
            .chain(std::iter::repeat_n(ANY, self.variables.len() + usize::from(self.has_arrays)))
            .collect()
    }

    pub fn states(&self, count: usize, dice: &mut Random) -> Vec<Vec<i64>> {
        states::candidates(&self.ranges(), &self.constants, count, dice)
    }

    /// The given state with its values, and then the other locations.
    fn state(&self, values: &[i64], added: &[(String, i64)]) -> Source {
        let (given, others) = values.split_at(self.given.bounds().count());
        let others = self
            .variables
            .iter()
            .zip(others)
            .chain(added.iter().map(|(name, value)| (name, value)));
        let others: Vec<_> = others.map(|(name, value)| format!("{name} = {value}")).collect();
        let given = self.given.state(given);
        let lexemes = syntax::lexemes(&given);
        let has_brackets = lexemes.first().is_none_or(|own| own.kind != syntax::LexemeKind::Word);
        let [open, close] = if has_brackets { ["", "\n"] } else { ["[", "\n]"] };
        Source::new("--state", &format!("{open}{}{close}[{}]", given.text(), others.join(", ")))
    }

    pub fn derive(&self, side: usize, settings: &Settings) -> Result<Derivation<'a>, Diagnostic> {
        crate::engine::derive(self.sides[side].0, self.sides[side].1, settings)
    }

    pub fn trial(&mut self, values: &[i64], max_steps: u64) -> Result<Trial, Diagnostic> {
        let mut settings = Settings {
            semantics: self.semantics,
            max_steps,
            is_trial: true,
            ..Settings::default()
        };
        // Added locations get values that depend on the state alone, and are as small as its own.
        let mut dice =
            Random::new(values.iter().fold(self.settings.seed, |seed, &own| {
                seed.wrapping_mul(31).wrapping_add_signed(own)
            }));
        let size = values.iter().map(|own| own.abs()).max().unwrap_or(0).max(3);
        let mut added = Vec::new();
        loop {
            settings.state = Some(self.state(values, &added));
            let behaviour = |side| {
                Ok::<_, Diagnostic>(Behaviour::of(
                    &self.derive(side, &settings)?,
                    &self.settings.ignored,
                ))
            };
            let [one, other] = [behaviour(0)?, behaviour(1)?];
            let lacked = one.lacks.iter().chain(&other.lacks).find(|&own| {
                added.iter().all(|(name, _)| name != own) && !self.variables.contains(own)
            });
            let mut agreement = one.compare(&other);
            let slower =
                (one.is_partial != other.is_partial).then_some(usize::from(other.is_partial));
            match lacked {
                Some(location) if added.len() < MAX_ADDED => {
                    let near = self
                        .constants
                        .get(dice.below(2 * self.constants.len()))
                        .filter(|_| size > 3);
                    let value = match near {
                        Some(own) => own + dice.between(-1, 1),
                        None => dice.between(-size, size),
                    };
                    added.push((location.clone(), value))
                }
                None if agreement == Agreement::Undecided
                    && slower.is_some()
                    && settings.max_steps == max_steps
                    && self.retries < MAX_RETRIES =>
                {
                    self.retries += 1;
                    settings.max_steps = max_steps
                        .saturating_mul(PATIENCE)
                        .min(max_steps.max(Settings::default().max_steps) + 1);
                }
                _ => {
                    if lacked.is_some() {
                        agreement = Agreement::Undecided;
                    }
                    return Ok(Trial {
                        agreement,
                        settings,
                        has_result: one.has_result() || other.has_result(),
                        slower,
                    });
                }
            }
        }
    }

    /// The trial of the smallest state that can be reached from one on which the two differ.
    pub fn smallest(&mut self, values: Vec<i64>, max_steps: u64, found: Trial) -> Trial {
        let (ranges, mut smallest) = (self.ranges(), found);
        states::shrink(values, &ranges, |own| {
            let trial =
                self.trial(own, max_steps).ok().filter(|own| own.agreement == Agreement::Different);
            trial.map(|own| smallest = own).is_some()
        });
        smallest
    }
}
