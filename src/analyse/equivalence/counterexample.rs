//! A state from which two sides differ, and the two derivations that show it.
//!
//! An *ending* is the text of one way in which a run can end: a result such as `[x ↦ 1]`, or a word
//! such as `stuck`. A side has several endings if its rules leave a choice.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{Case, Derivation, Pick};
use crate::engine::{self, Settings};
use crate::explain::endings;

/// All that is needed to repeat a trial in which the two sides differed, or seemed to.
pub(crate) struct Counterexample<'a> {
    pub(super) courses: [&'a Course; 2],
    pub(super) programs: [Source; 2],
    /// The state, the semantics and the step limit, which are the same for both sides.
    pub(super) settings: Settings,
}

impl Counterexample<'_> {
    /// The text of the first side's program. When courses are compared, both sides have the same.
    pub fn program_text(&self) -> &str {
        self.programs[0].text()
    }

    /// One derivation for each side. Where a side has an ending that the other lacks, its
    /// derivation is the first that has such an ending.
    pub fn derivations(&self) -> Result<[Derivation<'_>; 2], Diagnostic> {
        let settings = Settings { pick: Pick::All, ..self.settings.clone() };
        let mut first = engine::derive(self.courses[0], &self.programs[0], &settings)?;
        let mut second = engine::derive(self.courses[1], &self.programs[1], &settings)?;
        let (first_endings, second_endings) = (endings(&first.cases[0]), endings(&second.cases[0]));
        keep_differing_case(&mut first, &second_endings);
        keep_differing_case(&mut second, &first_endings);
        Ok([first, second])
    }
}

/// Keeps one case: the first that ends in a way that the other side cannot, or else the very first.
fn keep_differing_case(derivation: &mut Derivation<'_>, endings_of_other_side: &[String]) {
    let differs = |case: &Case<'_>| {
        // With its alternatives, a case would give the endings of all the side's derivations.
        let case_alone = Case { alternatives: None, ..case.clone() };
        endings(&case_alone).iter().any(|ending| !endings_of_other_side.contains(ending))
    };
    let position = derivation.cases.iter().position(differs).unwrap_or(0);
    derivation.cases.swap(0, position);
    derivation.cases.truncate(1);
}
