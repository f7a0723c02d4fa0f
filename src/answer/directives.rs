//! Finds the course and the included files that an answer names, without reading the rest of it.

use crate::base::source::Source;

/// How many lines at the top of an answer are searched for its course.
const HEADER_LINES: usize = 10;

/// The course that an answer names near its top: in `// course:`, `% course:` or its JSON.
///
/// ```
/// let answer = whiletree::Source::new("answer.tex", "% course: mine.rules");
/// assert_eq!(whiletree::course_in_answer(&answer), Some("mine.rules"));
/// ```
pub fn course_in_answer(answer: &Source) -> Option<&str> {
    answer.text().lines().take(HEADER_LINES).find_map(course_in_line)
}

fn course_in_line(line: &str) -> Option<&str> {
    let in_comment = ["//", "%", "<!--"].iter().find_map(|opener| {
        line.trim_start().strip_prefix(opener)?.trim_start().strip_prefix("course:")
    });
    let in_json = || line.split_once("\"course\":").map(|(_, rest)| rest);
    let is_separator = |character: char| character.is_whitespace() || character == '"';
    in_comment.or_else(in_json)?.split(is_separator).find(|word| !word.is_empty())
}

/// The arguments of an answer's `\input` and `\include` commands.
///
/// ```
/// let answer = whiletree::Source::new("answer.tex", r"\input{macros} \include{tree}");
/// assert!(whiletree::inputs_in_answer(&answer).eq(["macros", "tree"]));
/// ```
pub fn inputs_in_answer(answer: &Source) -> impl Iterator<Item = &str> {
    answer.text().split('\\').filter_map(|command| {
        let rest = command.strip_prefix("input").or(command.strip_prefix("include"))?;
        let (argument, _) = rest.trim_start().strip_prefix('{')?.split_once('}')?;
        Some(argument)
    })
}
