//! Translates a fragment of C to While, and breaks the program into the lines of a file.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::{Course, FOR_TRANSLATIONS};
use crate::layout::{Columns, wrap};
use crate::notation::Spelling;
use crate::translate;

/// The width of the program file, in characters.
const LINE_WIDTH: f32 = 80.0;

/// A program file with the meaning of a C fragment, in the given course or the one whose notes translate C.
pub fn c_to_while(fragment: &Source, course: Option<&Course>) -> Result<String, Diagnostic> {
    let Some(course) = course else {
        return c_to_while(fragment, Some(&Course::built_in(FOR_TRANSLATIONS)?));
    };
    let translation = translate::from_c(fragment, course)?;
    let tokens = translation.tokens();
    let lines = wrap(&tokens, &Columns::separate(Spelling::Ascii), LINE_WIDTH);
    // The lines are not indented, since indentation could seem to say where a body ends.
    let lines: Vec<_> =
        lines.iter().map(|line| Spelling::Ascii.spell(&line.cells.concat())).collect();
    let (wrapped, one_line) = (lines.join("\n"), Spelling::Ascii.spell(&tokens));
    // Wrapping splits a name that is longer than a line, and the program would then not read back.
    let is_intact = wrapped.split_whitespace().eq(one_line.split_whitespace());
    Ok(format!("// course: {}\n{}\n", course.name(), if is_intact { wrapped } else { one_line }))
}
