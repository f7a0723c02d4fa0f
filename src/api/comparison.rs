//! Writes the result of `whiletree equiv`: in words with both derivations, or as JSON.
//!
//! ```text
//! They differ from [x ↦ 1]:
//!   A   [x ↦ 2]
//!   B   [x ↦ 1]
//! ```

use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::RawValue;

use crate::analyse::{Comparison, Counterexample, Finding};
use crate::base::diagnostic::{Diagnostic, clip, counted, with_commas};
use crate::derivation::{Case, CaseKind, Derivation};
use crate::explain::{endings, explain, spell_in_full};
use crate::notation::Spelling;
use crate::render::json::{self, FORMAT, Pairs};
use crate::render::{Format, Options, WriteError};

/// A derivation with more rule applications is shown with its loops elided.
const MAX_UNELIDED_SIZE: usize = 60;
/// The most characters that are shown of the ways in which one side ends.
const MAX_ENDINGS_LENGTH: usize = 300;

/// The JSON object. The names of the fields are its keys.
#[derive(Serialize)]
struct ComparisonJson<'a> {
    /// The version of the JSON format.
    format: u32,
    result: &'static str,
    /// How many programs were tried, if they were generated.
    #[serde(skip_serializing_if = "Option::is_none")]
    programs: Option<usize>,
    /// How many states were tried.
    states: usize,
    /// How many of those are undecided.
    undecided: usize,
    #[serde(flatten)]
    counterexample: Option<CounterexampleJson<'a>>,
}

#[derive(Serialize)]
struct CounterexampleJson<'a> {
    /// The program, if it was generated.
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<&'a str>,
    state: Pairs,
    /// The JSON of each side's derivation.
    sides: [Box<RawValue>; 2],
}

impl Comparison<'_> {
    /// Writes the finding as text, an outline or JSON, and returns any warnings. If there is a
    /// difference, it shows the state and both derivations from it.
    pub fn write(
        &self,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<Vec<Diagnostic>, WriteError> {
        let derivations = self.counterexample().map(Counterexample::derivations).transpose()?;
        match options.format {
            Format::Json => self.write_json(derivations.as_ref(), out)?,
            Format::Text | Format::Outline => {
                self.write_text(derivations.as_ref(), options, out)?
            }
            _ => {
                let error =
                    Diagnostic::error("a comparison is written as text, an outline or JSON")
                        .help("to typeset a derivation, give its state to `whiletree tree`");
                return Err(error.into());
            }
        }
        Ok(self.warnings.clone())
    }

    /// The counterexample's program, if it was generated and so is new to the user.
    fn generated_program(&self) -> Option<&str> {
        self.generated_programs?;
        self.counterexample().map(Counterexample::program_text)
    }

    /// `derivations` are those of the counterexample, if there is one.
    fn write_json(
        &self,
        derivations: Option<&[Derivation<'_>; 2]>,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        let counterexample = match derivations {
            Some([first, second]) => Some(CounterexampleJson {
                program: self.generated_program(),
                sides: [derivation_json(first)?, derivation_json(second)?],
                state: json::state(&first.cases[0], first.cases[0].initial_state()),
            }),
            None => None,
        };
        let json = ComparisonJson {
            format: FORMAT,
            result: match self.finding() {
                Finding::NoDifference => "no difference found",
                Finding::Difference => "different",
                Finding::Undecided => "undecided",
            },
            programs: self.generated_programs,
            states: self.states_tried,
            undecided: self.undecided_states,
            counterexample,
        };
        Ok(writeln!(out, "{}", serde_json::to_string(&json).unwrap_or_default())?)
    }

    /// `derivations` are those of the counterexample, if there is one.
    fn write_text(
        &self,
        derivations: Option<&[Derivation<'_>; 2]>,
        options: &Options,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        if self.difference.is_none() {
            self.write_counts(out)?;
        }
        let Some(derivations) = derivations else { return Ok(()) };
        let cases = derivations.each_ref().map(|derivation| &derivation.cases[0]);
        self.write_heading(cases, out)?;
        self.write_endings(cases, out)?;
        if self.difference.is_some() {
            for (name, derivation) in self.side_names.iter().zip(derivations) {
                let elide = options.elide || is_long(&derivation.cases[0]);
                writeln!(out, "\n{name}:\n")?;
                derivation.write(&Options { elide, ..options.clone() }, out)?;
            }
        }
        Ok(())
    }

    /// Says how many states were tried without a difference, and how many of them prove little.
    fn write_counts(&self, out: &mut dyn Write) -> io::Result<()> {
        let decided = self.states_tried - self.undecided_states;
        if decided == 0 {
            let states = counted(self.states_tried, "state");
            return writeln!(out, "Undecided: {states} met a limit.");
        }
        let states = counted(decided, "state");
        match self.generated_programs.map(|count| counted(count, "program")) {
            Some(programs) => write!(out, "No difference in {programs}, from {states} in all")?,
            None => write!(out, "No difference in {states}")?,
        }
        writeln!(out, ". That is no proof.")?;
        if self.undecided_states > 0 {
            let count = with_commas(self.undecided_states as u64);
            writeln!(out, "Another {count} met a limit and are undecided.")?;
        }
        let without_result = decided - self.terminating_states;
        if without_result > 0 {
            let count = with_commas(without_result as u64);
            writeln!(out, "In {count} of the decided states, neither terminates.")?;
        }
        Ok(())
    }

    /// Says from which state the sides differ, or may well differ.
    fn write_heading(&self, cases: [&Case<'_>; 2], out: &mut dyn Write) -> io::Result<()> {
        let state = spell_in_full(cases[0], cases[0].initial_state(), Spelling::Unicode);
        let start = match self.generated_program() {
            Some(program) => format!("on {program} from {state}"),
            None => format!("from {state}"),
        };
        if let (None, Some(suspicion)) = (&self.difference, &self.suspicion) {
            let name = &self.side_names[suspicion.unfinished_side];
            writeln!(out, "But {start}, only {name} meets the limit, so it may well not terminate:")
        } else if cases.iter().all(|case| case.kind == CaseKind::Sequence) {
            writeln!(out, "They differ in small steps {start}:")
        } else {
            writeln!(out, "They differ {start}:")
        }
    }

    /// Writes a line for each side, with its name and each way in which it can end.
    fn write_endings(&self, cases: [&Case<'_>; 2], out: &mut dyn Write) -> io::Result<()> {
        let width = self.side_names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        for (name, case) in self.side_names.iter().zip(cases) {
            let endings = endings(case);
            let reason = match explain(case) {
                Some(explanation) if endings.len() == 1 => format!(": {}", explanation.message()),
                _ => String::new(),
            };
            let endings = clip(&endings.join(" or "), MAX_ENDINGS_LENGTH);
            writeln!(out, "  {name:width$}   {endings}{reason}")?;
        }
        Ok(())
    }
}

/// A derivation as `whiletree tree -f json` writes it, ready to be put into other JSON.
fn derivation_json(derivation: &Derivation<'_>) -> Result<Box<RawValue>, WriteError> {
    let mut bytes = Vec::new();
    derivation.write(&Options::new(Format::Json), &mut bytes)?;
    Ok(serde_json::from_slice(&bytes).map_err(io::Error::from)?)
}

/// Whether a derivation is too long to be shown whole.
fn is_long(case: &Case<'_>) -> bool {
    case.roots.iter().flat_map(|&root| case.tree.descend(root)).nth(MAX_UNELIDED_SIZE).is_some()
}
