//! Makes and writes the table of `whiletree run` for a state with ranges.
//!
//! ```text
//! [x ↦ 0]   stuck: division by zero
//! [x ↦ 1]   [x ↦ 1, y ↦ 6]
//!
//! Of 2 states, it terminates in 1, gets stuck in 1.
//! ```

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use crate::analyse::{overall_outcome, run_from_each_state};
use crate::base::diagnostic::{Diagnostic, clip, counted, with_commas};
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{Case, Derivation, Outcome};
use crate::engine::Settings;
use crate::explain::{endings, explain, outcome_word, spell_in_full};
use crate::notation::Spelling;
use crate::render::json::{self, FORMAT, Pairs};
use crate::render::{Format, WriteError};

/// The most characters that the table shows of one way in which a run ends.
const MAX_ENDING_LENGTH: usize = 200;

/// How a program ends from each state of some ranges, such as `x = -3..3`.
///
/// It serialises to the JSON that [`Survey::write`] writes.
#[derive(Serialize)]
pub struct Survey {
    /// The version of the JSON format.
    format: u32,
    /// The course's name.
    course: String,
    #[serde(serialize_with = "serialize_outcome")]
    outcome: Outcome,
    runs: Vec<Run>,
}

/// What is kept of the run from one state. The names of the fields are its keys in the JSON.
#[derive(Serialize)]
struct Run {
    /// The initial state.
    state: Pairs,
    #[serde(serialize_with = "serialize_outcome")]
    outcome: Outcome,
    #[serde(rename = "final", skip_serializing_if = "Option::is_none")]
    final_state: Option<Pairs>,
    /// The result that is not a state, such as the value of an expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    /// Every final state, if the rules leave a choice.
    #[serde(skip_serializing_if = "Option::is_none")]
    finals: Option<Vec<Pairs>>,
    /// How those choices end that do not terminate.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_outcomes: Vec<&'static str>,
    /// Why the run does not terminate.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The left column of the text table: the initial state.
    #[serde(skip)]
    state_cell: String,
    /// The right column of the text table: each way in which the run can end.
    #[serde(skip)]
    endings_cell: String,
}

fn serialize_outcome<S: Serializer>(outcome: &Outcome, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(outcome_word(*outcome))
}

impl Survey {
    /// Runs the program from each state of the ranges in `settings`, or else in its header. Gives
    /// `None` if the state has no range.
    ///
    /// The error is for input that cannot be read, and for ranges with too many states.
    pub fn new(
        course: &Course,
        program: &Source,
        settings: &Settings,
    ) -> Result<Option<Self>, Diagnostic> {
        let Some(runs) = run_from_each_state(course, program, settings, Run::new)? else {
            return Ok(None);
        };
        let outcome = overall_outcome(runs.iter().map(|run| run.outcome));
        Ok(Some(Self { format: FORMAT, course: course.name().to_owned(), outcome, runs }))
    }

    /// `Terminates` if every run terminates. Otherwise it is the first of `Stuck`, `Loops` and
    /// `Limit` that is the outcome of some run.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Writes the table as `Format::Text` or `Format::Json`.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), WriteError> {
        match format {
            Format::Json => writeln!(out, "{}", serde_json::to_string(self).unwrap_or_default())?,
            Format::Text => {
                self.write_table(out)?;
                self.write_counts(out)?;
            }
            _ => {
                let error = Diagnostic::error("a table of outcomes is written as text or JSON");
                return Err(error.into());
            }
        }
        Ok(())
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let width = self.runs.iter().map(|run| run.state_cell.width()).max().unwrap_or(0);
        for Run { state_cell, endings_cell, .. } in &self.runs {
            let padding = width - state_cell.width();
            writeln!(out, "{state_cell}{:padding$}   {endings_cell}", "")?;
        }
        Ok(())
    }

    /// Writes the line that says how many runs have each outcome.
    fn write_counts(&self, out: &mut dyn Write) -> io::Result<()> {
        let runs_with = |outcome| self.runs.iter().filter(move |run| run.outcome == outcome);
        let verbs = [
            (Outcome::Terminates, "terminates"),
            (Outcome::Stuck, "gets stuck"),
            (Outcome::Loops, "loops"),
            (Outcome::Limit, "is undecided"),
        ];
        let mut clauses = Vec::new();
        for (outcome, verb) in verbs {
            let count = runs_with(outcome).count();
            if count > 0 {
                clauses.push(format!("{verb} in {}", with_commas(count as u64)));
            }
        }
        write!(out, "\nOf {}, it {}.", counted(self.runs.len(), "state"), clauses.join(", "))?;
        let with_failing_choice =
            runs_with(Outcome::Terminates).filter(|run| !run.other_outcomes.is_empty()).count();
        if with_failing_choice > 0 {
            let count = with_commas(with_failing_choice as u64);
            write!(out, " In {count} of those where it terminates, another choice may not.")?;
        }
        writeln!(out)
    }
}

impl Run {
    fn new(derivation: &Derivation<'_>) -> Self {
        let case = &derivation.cases[0];
        let reason = explain(case).map(|explanation| explanation.message().to_owned());
        Self {
            state: json::state(case, case.initial_state()),
            outcome: derivation.outcome(),
            final_state: case.final_state().map(|state| json::state(case, state)),
            value: case.value().map(|value| spell_in_full(case, value, Spelling::Ascii)),
            finals: case.alternatives.is_some().then(|| json::finals(case).collect()),
            other_outcomes: failing_choices(case),
            state_cell: spell_in_full(case, case.initial_state(), Spelling::Unicode),
            endings_cell: endings_cell(case, reason.as_deref()),
            reason,
        }
    }
}

/// The keyword of each way other than termination in which the case's alternatives end.
fn failing_choices(case: &Case<'_>) -> Vec<&'static str> {
    let Some(alternatives) = &case.alternatives else { return Vec::new() };
    let mut keywords: Vec<_> = alternatives.failures.iter().copied().map(outcome_word).collect();
    if alternatives.limit.is_some() {
        keywords.push(outcome_word(Outcome::Limit));
    }
    keywords
}

/// Each way in which a run can end. If there is only one, the first clause of its reason follows.
fn endings_cell(case: &Case<'_>, reason: Option<&str>) -> String {
    let endings: Vec<_> =
        endings(case).iter().map(|ending| clip(ending, MAX_ENDING_LENGTH)).collect();
    match (&endings[..], reason) {
        ([ending], Some(reason)) => {
            format!("{ending}: {}", reason.split(';').next().unwrap_or(reason))
        }
        _ => endings.join(" or "),
    }
}
