//! A comparison in words with both derivations, or as JSON.

use std::io::Write;

use serde::Serialize;
use serde_json::value::RawValue;

use super::{Comparison, Example, Finding};
use crate::base::diagnostic::{Diagnostic, clip, counted, grouped};
use crate::derivation::{CaseKind, Derivation, Pick};
use crate::engine::Settings;
use crate::explain::{endings, explain, in_full};
use crate::notation::Spelling;
use crate::render::json::{self, FORMAT, Pairs};
use crate::render::{Format, Options, WriteError};

/// A derivation with more rule applications is shown with its loops elided.
const MAX_WHOLE: usize = 60;
const MAX_ENDING: usize = 300;

#[derive(Serialize)]
struct Json {
    format: u32,
    result: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    programs: Option<usize>,
    states: usize,
    undecided: usize,
    #[serde(flatten)]
    example: Option<JsonExample>,
}

#[derive(Serialize)]
struct JsonExample {
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<String>,
    state: Pairs,
    sides: Vec<Box<RawValue>>,
}

impl Example<'_> {
    /// Where one side has a result that the other lacks, its derivation is the one that gives it.
    fn derivations(&self) -> Result<Vec<Derivation<'_>>, Diagnostic> {
        let settings = Settings { pick: Pick::All, ..self.settings.clone() };
        let all = self
            .sides
            .iter()
            .map(|(course, program)| crate::engine::derive(course, program, &settings));
        let mut all: Vec<_> = all.collect::<Result<_, _>>()?;
        let theirs = [1, 0].map(|other: usize| endings(&all[other].cases[0]));
        for (derivation, theirs) in all.iter_mut().zip(theirs) {
            let ending = |own: &crate::derivation::Case<'_>| {
                endings(&crate::derivation::Case { alternatives: None, ..own.clone() })
            };
            let telling = derivation
                .cases
                .iter()
                .position(|own| ending(own).iter().any(|own| !theirs.contains(own)));
            derivation.cases.swap(0, telling.unwrap_or(0));
            derivation.cases.truncate(1);
        }
        Ok(all)
    }
}

impl Comparison<'_> {
    /// Writes it as text, an outline or JSON, and returns any warnings.
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let example = self.difference.as_ref().or(self.suspicion.as_ref().map(|(_, own)| own));
        let derivations = example.map(Example::derivations).transpose()?.unwrap_or_default();
        let program =
            example.filter(|_| self.programs.is_some()).map(|own| own.sides[0].1.text().to_owned());
        match options.format {
            Format::Json => self.write_json(&derivations, program, out)?,
            Format::Text | Format::Outline => {
                self.write_text(&derivations, program, options, out)?
            }
            _ => {
                let error =
                    Diagnostic::error("a comparison is written as text, an outline or JSON");
                return Err(error
                    .help("to typeset a derivation, give its state to `whiletree tree`")
                    .into());
            }
        }
        Ok(self.warnings.clone())
    }

    fn write_json(
        &self,
        derivations: &[Derivation<'_>],
        program: Option<String>,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        let side = |derivation: &Derivation<'_>| {
            let mut bytes = Vec::new();
            derivation.write(&Options::new(Format::Json), &mut bytes)?;
            Ok(serde_json::from_slice(&bytes).map_err(std::io::Error::from)?)
        };
        let sides = derivations.iter().map(side).collect::<Result<_, WriteError>>()?;
        let state =
            derivations.first().map(|own| json::state(&own.cases[0], own.cases[0].initial_state()));
        let result = match self.finding() {
            Finding::NoDifference => "no difference found",
            Finding::Difference => "different",
            Finding::Undecided => "undecided",
        };
        let Self { programs, states, undecided, .. } = *self;
        let example = state.map(|state| JsonExample { program, state, sides });
        let json = Json { format: FORMAT, result, programs, states, undecided, example };
        Ok(writeln!(out, "{}", serde_json::to_string(&json).unwrap_or_default())?)
    }

    fn write_text(
        &self,
        derivations: &[Derivation<'_>],
        program: Option<String>,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        if self.difference.is_none() {
            self.write_tally(out)?;
        }
        let Some(first) = derivations.first().map(|own| &own.cases[0]) else { return Ok(()) };
        let state = in_full(first, first.initial_state(), Spelling::Unicode);
        let place =
            format!("{}from {state}", program.map(|own| format!("on {own} ")).unwrap_or_default());
        let steps = if derivations.iter().all(|own| own.cases[0].kind == CaseKind::Sequence) {
            " in small steps"
        } else {
            ""
        };
        match &self.suspicion {
            Some((side, _)) if self.difference.is_none() => writeln!(
                out,
                "But {place}, only {} meets the limit, so it may well not terminate:",
                self.names[*side]
            )?,
            _ => writeln!(out, "They differ{steps} {place}:")?,
        }
        let width = self.names.iter().map(|own| own.chars().count()).max().unwrap_or(0);
        for (name, case) in self.names.iter().zip(derivations.iter().map(|own| &own.cases[0])) {
            let endings = endings(case);
            let reason = explain(case)
                .filter(|_| endings.len() == 1)
                .map(|own| format!(": {}", own.message()));
            writeln!(
                out,
                "  {name:width$}   {}{}",
                clip(&endings.join(" or "), MAX_ENDING),
                reason.unwrap_or_default()
            )?;
        }
        for (name, derivation) in
            self.names.iter().zip(derivations).filter(|_| self.difference.is_some())
        {
            let case = &derivation.cases[0];
            let size = case
                .roots
                .iter()
                .flat_map(|&root| case.tree.descend(root))
                .take(MAX_WHOLE + 1)
                .count();
            writeln!(out, "\n{name}:\n")?;
            derivation.write(
                &Options { elide: options.elide || size > MAX_WHOLE, ..options.clone() },
                out,
            )?;
        }
        Ok(())
    }

    fn write_tally(&self, out: &mut dyn Write) -> std::io::Result<()> {
        let decided = self.states - self.undecided;
        if decided == 0 {
            return writeln!(out, "Undecided: {} met a limit.", counted(self.states, "state"));
        }
        match self.programs {
            Some(count) => write!(
                out,
                "No difference in {}, from {} in all",
                counted(count, "program"),
                counted(decided, "state")
            )?,
            None => write!(out, "No difference in {}", counted(decided, "state"))?,
        }
        writeln!(out, ". That is no proof.")?;
        if self.undecided > 0 {
            writeln!(
                out,
                "Another {} met a limit and are undecided.",
                grouped(self.undecided as u64)
            )?;
        }
        match decided - self.terminating {
            0 => Ok(()),
            count => writeln!(
                out,
                "In {} of the decided states, neither terminates.",
                grouped(count as u64)
            ),
        }
    }
}
