//! The standard environments of LaTeX that affect how an answer is read.

use super::stream::TokenReader;

/// Those that set mathematics in rows and columns.
pub(super) const ALIGNMENTS: [&str; 11] = [
    "align",
    "aligned",
    "alignat",
    "alignedat",
    "flalign",
    "array",
    "tabular",
    "eqnarray",
    "split",
    "gather",
    "multline",
];

/// The others whose content is mathematics.
pub(super) const DISPLAYS: [&str; 6] =
    ["equation", "displaymath", "math", "mathpar", "mathparpagebreakable", "gathered"];

/// Those in which a state may be written as a column of bindings. They are read as square brackets.
pub(super) const MATRICES: [&str; 3] = ["bmatrix", "pmatrix", "Bmatrix"];

/// Those that take an argument after their name, such as the `{cc}` of an array.
const WITH_ARGUMENT: [&str; 5] = ["array", "tabular", "alignat", "alignedat", "minipage"];

/// Moves past the arguments of an environment whose `\begin` has just been read.
pub(super) fn skip_environment_arguments(name: &str, reader: &mut TokenReader<'_>) {
    if WITH_ARGUMENT.contains(&name) {
        reader.optional_argument();
        reader.argument();
    }
}
