//! Reads a program to learn which states are worth trying for it.
//!
//! With `y = 1` given, `if x > 7 then z := y else skip` leaves `x` and `z` for the search to set,
//! and has the constant 7, near which the test changes.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::engine::{Settings, read_goal};
use crate::term::{Builtin, Sort, Term, Terms, Usage, Variables, View, parts};

/// What the search needs to know of one of the two programs before it runs it.
pub(super) struct ProgramInputs {
    /// The free variables to which the given state gives no value, once for each occurrence.
    pub unset_variables: Vec<String>,
    /// The numbers that are written in the program.
    pub constants: Vec<i64>,
    /// Whether it uses an array, whose elements cannot be listed before it runs.
    pub has_arrays: bool,
    /// Whether it is a statement, and not an expression.
    pub is_statement: bool,
    /// Whether the settings lead its course to run it by small steps.
    pub takes_small_steps: bool,
}

impl ProgramInputs {
    /// `settings` holds the state that the user gave, with a value in place of each range.
    pub fn read(
        course: &Course,
        program: &Source,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let (goal, terms, _warnings) = read_goal(course, program, settings)?;
        if terms.unknown_state.is_some() {
            return Err(Diagnostic::error("`equiv` tries known states")
                .help("leave out the letter of the unknown one"));
        }
        let judgement = course.judgement(goal.judgement);
        let state = judgement
            .inputs
            .iter()
            .find(|&&position| judgement.sorts[position] == Sort::STATE)
            .map(|&position| goal.arguments[position]);
        let subject = goal.arguments[judgement.subject];
        let occurrences = Variables::of(&course.signature, &terms, subject).free;

        let mut unset_variables = Vec::new();
        // A variable that is only named, as an array is, does not hold a number itself.
        for occurrence in
            occurrences.iter().filter(|occurrence| occurrence.usage != Usage::NameOnly)
        {
            let value = state.and_then(|state| terms.lookup(state, occurrence.variable));
            if let View::Variable(name) = terms.view(occurrence.variable)
                && value.is_none()
            {
                unset_variables.push(name.to_owned());
            }
        }
        Ok(Self {
            unset_variables,
            constants: constants_in(&terms, subject),
            // A reference `#x` also uses only a name, so the course must have arrays too.
            has_arrays: course.signature.builtin(Builtin::Element).is_some()
                && occurrences.iter().any(|occurrence| occurrence.usage == Usage::NameOnly),
            is_statement: Some(judgement.subject_sort()) == course.program_sort(),
            takes_small_steps: judgement.is_small_step(),
        })
    }
}

/// The numbers in a phrase that fit in 32 bits, so that their neighbours cannot overflow an `i64`.
fn constants_in(terms: &Terms, phrase: Term) -> Vec<i64> {
    let as_constant = |part| match terms.view(part) {
        View::Integer(number) => number.to_string().parse::<i32>().ok().map(i64::from),
        _ => None,
    };
    parts(terms, phrase).filter_map(as_constant).collect()
}
