//! A program's outcome in each state of some ranges.

use std::io::Write;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::base::diagnostic::{Diagnostic, clip, counted, grouped};
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{Derivation, Outcome};
use crate::engine::Settings;
use crate::explain::{endings, explain, in_full, keyword};
use crate::notation::Spelling;
use crate::render::json::{self, FORMAT, Pairs};
use crate::render::{Format, WriteError};
use crate::syntax::Ranges;

const MAX_STATES: usize = 10_000;

/// The most characters of one ending in the table.
const MAX_SHOWN: usize = 200;

/// A table of outcomes.
#[derive(Serialize)]
pub struct Survey {
    format: u32,
    course: String,
    #[serde(serialize_with = "as_keyword")]
    outcome: Outcome,
    runs: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    state: Pairs,
    #[serde(serialize_with = "as_keyword")]
    outcome: Outcome,
    #[serde(rename = "final", skip_serializing_if = "Option::is_none")]
    final_state: Option<Pairs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    finals: Option<Vec<Pairs>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_outcomes: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The state and what comes of it, for the text.
    #[serde(skip)]
    cells: [String; 2],
}

fn as_keyword<S: serde::Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(keyword(*outcome))
}

impl Survey {
    /// `None` if the state has no range.
    pub fn new(
        course: &Course,
        program: &Source,
        settings: &Settings,
    ) -> Result<Option<Self>, Diagnostic> {
        let ranges = Ranges::of(program, settings.state.as_ref())?;
        if !ranges.has_any() {
            return Ok(None);
        }
        if ranges.count() > MAX_STATES {
            let message = format!("these ranges have over {} states", grouped(MAX_STATES as u64));
            return Err(Diagnostic::error(message).help("make them shorter, or fewer"));
        }
        let row = |index| {
            let state = Some(ranges.state(&ranges.values(index)));
            Row::new(&crate::engine::derive(
                course,
                program,
                &Settings { state, is_trial: true, ..settings.clone() },
            )?)
        };
        let runs: Vec<_> = (0..ranges.count()).map(row).collect::<Result<_, _>>()?;
        // One run that is known to fail answers the question, whatever the others do.
        let is_met = |outcome: &Outcome| runs.iter().any(|own| own.outcome == *outcome);
        let outcome = [Outcome::Stuck, Outcome::Loops, Outcome::Limit].into_iter().find(is_met);
        Ok(Some(Self {
            format: FORMAT,
            course: course.name().to_owned(),
            outcome: outcome.unwrap_or(Outcome::Terminates),
            runs,
        }))
    }

    /// `Terminates` only if every run does.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Writes it as `Format::Text` or `Format::Json`.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), WriteError> {
        match format {
            Format::Json => {
                return Ok(writeln!(out, "{}", serde_json::to_string(self).unwrap_or_default())?);
            }
            Format::Text => {}
            _ => {
                return Err(
                    Diagnostic::error("a table of outcomes is written as text or JSON").into()
                );
            }
        }
        let width = self.runs.iter().map(|own| own.cells[0].width()).max().unwrap_or(0);
        for [state, ending] in self.runs.iter().map(|own| &own.cells) {
            writeln!(out, "{state}{:1$}   {ending}", "", width - state.width())?;
        }
        let share = |(outcome, verb): (Outcome, &str)| {
            let count = self.runs.iter().filter(|own| own.outcome == outcome).count();
            (count > 0).then(|| format!("{verb} in {}", grouped(count as u64)))
        };
        let verbs = [
            (Outcome::Terminates, "terminates"),
            (Outcome::Stuck, "gets stuck"),
            (Outcome::Loops, "loops"),
            (Outcome::Limit, "is undecided"),
        ];
        let shares: Vec<_> = verbs.into_iter().filter_map(share).collect();
        write!(out, "\nOf {}, it {}.", counted(self.runs.len(), "state"), shares.join(", "))?;
        match self
            .runs
            .iter()
            .filter(|own| own.outcome == Outcome::Terminates && !own.other_outcomes.is_empty())
            .count()
        {
            0 => writeln!(out)?,
            count => writeln!(
                out,
                " In {} of those where it terminates, another choice may not.",
                grouped(count as u64)
            )?,
        }
        Ok(())
    }
}

impl Row {
    fn new(derivation: &Derivation<'_>) -> Result<Self, Diagnostic> {
        let case = &derivation.cases[0];
        if case.terms.unknown_state.is_some() {
            let error = Diagnostic::error("a state with ranges cannot be unknown as well");
            return Err(error.help("give each variable a value or a range"));
        }
        let reason = explain(case).map(|own| own.message().to_owned());
        let endings: Vec<_> = endings(case).iter().map(|own| clip(own, MAX_SHOWN)).collect();
        let because = reason
            .iter()
            .filter(|_| endings.len() == 1)
            .map(|own| format!(": {}", own.split(';').next().unwrap_or(own)));
        let others = case
            .alternatives
            .iter()
            .flat_map(|own| own.failures.iter().copied().chain(own.limit.map(|_| Outcome::Limit)));
        Ok(Self {
            state: json::state(case, case.initial_state()),
            outcome: derivation.outcome(),
            final_state: case.final_state().map(|own| json::state(case, own)),
            value: case.value().map(|own| in_full(case, own, Spelling::Ascii)),
            finals: case.alternatives.as_ref().map(|_| json::finals(case).collect()),
            other_outcomes: others.map(keyword).collect(),
            cells: [
                in_full(case, case.initial_state(), Spelling::Unicode),
                endings.join(" or ") + &because.collect::<String>(),
            ],
            reason,
        })
    }
}
