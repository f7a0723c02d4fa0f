//! The lines that stand above a sheet and above its solution, such as
//! "Exercise 2. Fill in the names of the rules."

use super::settings::Blanks;
use crate::derivation::{Case, CaseKind};

/// Sets the task of the variant with this number. Without blanks, it is to find a mistake.
pub(super) fn sheet_title(number: usize, blanks: Option<Blanks>, kind: CaseKind) -> String {
    let Some(blanks) = blanks else {
        let task =
            "This derivation has one mistake. Find it, and correct all that follows from it.";
        return format!("Exercise {number}. {task}");
    };
    let mut to_fill_in = Vec::new();
    if blanks.states {
        to_fill_in.push("the states and results");
    }
    if blanks.rules {
        to_fill_in.push("the names of the rules");
    }
    if blanks.subtrees {
        to_fill_in.push(match kind {
            CaseKind::Sequence => "the missing configurations",
            _ => "the missing subtrees",
        });
    }
    format!("Exercise {number}. Fill in {}.", to_fill_in.join(", and "))
}

/// Says where the sheet's mistake is, or else whether this solution is the only one.
pub(super) fn solution_title(number: usize, solution: &Case<'_>, mistake: Option<&str>) -> String {
    let is_one_of_several =
        solution.alternatives.as_ref().is_some_and(|alternatives| alternatives.count > 1);
    match mistake {
        Some(mistake) => {
            format!("Exercise {number}. The mistake is {mistake}. This is the right derivation.")
        }
        None if is_one_of_several => format!("Exercise {number}. One of several solutions."),
        None => format!("Exercise {number}. Solution."),
    }
}
