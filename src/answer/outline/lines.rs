//! Tidies plain text into lines that each hold one judgement, one step or some prose.
//!
//! Comments, list markers and Markdown's emphasis are removed, and a judgement that was broken over
//! several lines is joined again.

use crate::answer::contents::starts_with_heading;
use crate::answer::text::{AnswerOffset, ReadError, Text};

const TAB_WIDTH: usize = 4;

/// A line of this many bytes takes in no more lines, so that one stray bracket cannot swallow a long file.
const MAX_JOINED_LINE: usize = 4000;

pub(super) struct Line {
    /// In columns.
    pub indent: usize,
    /// Never empty, and without spaces at its start.
    pub text: Text,
}

impl Line {
    /// Whether the line begins with an arrow or `=`, and so goes on with the sequence or calculation above it.
    pub fn continues_sequence(&self) -> bool {
        self.text.arrows().next() == Some(0) || self.text.plain.starts_with('=')
    }

    pub fn is_dots(&self) -> bool {
        self.text.plain.starts_with('…')
    }
}

/// The lines that are not blank. `start` is the origin of the text's first byte.
pub(super) fn read_lines(text: &str, start: AnswerOffset) -> Result<Vec<Line>, ReadError> {
    let mut lines: Vec<Line> = Vec::new();
    // Whether the last of `lines` may take in the next, and how many brackets it leaves open.
    let (mut last_is_unfinished, mut open_brackets) = (false, 0);
    let mut origin = start;
    for written in text.split('\n') {
        let line = FileLine::new(written, origin);
        origin += written.len() + 1;
        let text = line.text()?;
        match lines.last_mut() {
            _ if text.plain.is_empty() => last_is_unfinished = false,
            Some(last) if last_is_unfinished && !begins_judgement_or_step(&text.plain) => {
                last.text.append_after(" ", &text);
                open_brackets += bracket_balance(&text.plain);
                last_is_unfinished = is_unfinished(&last.text.plain, open_brackets);
            }
            _ => {
                open_brackets = bracket_balance(&text.plain);
                last_is_unfinished = is_unfinished(&text.plain, open_brackets);
                lines.push(Line { indent: line.indent(), text });
            }
        }
    }
    Ok(lines)
}

/// One line as it stands in the file.
struct FileLine<'a> {
    /// The part before any `//`.
    code: &'a str,
    /// The part that is read: the code, or the heading in a comment that has the line to itself.
    content: &'a str,
    content_origin: AnswerOffset,
    is_heading: bool,
}

impl<'a> FileLine<'a> {
    fn new(written: &'a str, origin: AnswerOffset) -> Self {
        let (code, comment) = written.split_once("//").unwrap_or((written, ""));
        let heading = if code.trim().is_empty() { heading_in_comment(comment) } else { None };
        let (content, content_origin) = match heading {
            Some(heading) => (heading, origin + code.len() + "//".len()),
            None => (code, origin),
        };
        Self { code, content, content_origin, is_heading: heading.is_some() }
    }

    /// The number of bytes of white space that begin the content.
    fn leading_spaces(&self) -> usize {
        self.content.len() - self.content.trim_start().len()
    }

    /// In columns. A heading counts as not indented, so that it ends the tree before it.
    fn indent(&self) -> usize {
        let spaces = self.code[..self.leading_spaces().min(self.code.len())].chars();
        let width = spaces.map(|space| if space == '\t' { TAB_WIDTH } else { 1 }).sum();
        if self.is_heading { 0 } else { width }
    }

    /// The content without its markup. It may be empty.
    fn text(&self) -> Result<Text, ReadError> {
        let start = self.content_origin + self.leading_spaces();
        if self.content.contains("───") {
            let help = "write one judgement a line with its premises indented beneath it, as `-f outline` does";
            return Err(ReadError::at(start, "a tree drawn with bars cannot be read", help));
        }
        Ok(without_markup(self.content.trim(), start))
    }
}

/// What counts of a comment on a line of its own. `Case 1: x > 0` counts in full, since it states an
/// assumption. Of `Exercise 2 (hard)`, only the heading counts, up to its first digit.
fn heading_in_comment(comment: &str) -> Option<&str> {
    if comment.trim_start().starts_with("Case ") {
        return Some(comment);
    }
    let first_digit = comment.find(|character: char| character.is_ascii_digit())?;
    let heading = &comment[..=first_digit];
    starts_with_heading(heading.trim_start()).then_some(heading)
}

/// Removes a line's list marker. Markdown's markup becomes as many spaces, so that the origins stay right.
fn without_markup(line: &str, start: AnswerOffset) -> Text {
    let marker_length = list_marker_length(line);
    let unmarked =
        line[marker_length..].replace('`', " ").replace("**", "  ").replace("<br>", "    ");
    let text = Text::copied(unmarked.trim_end(), start + marker_length);
    let leading_spaces = text.plain.len() - text.plain.trim_start().len();
    text.slice(leading_spaces..text.plain.len())
}

/// The length of the `-`, `2.` or `(a)` that begins a line, with the spaces after it, or else 0.
fn list_marker_length(line: &str) -> usize {
    let Some((marker, rest)) = line.split_once(' ') else { return 0 };
    let number = marker.trim_start_matches('(').strip_suffix(['.', ')']).unwrap_or_default();
    let is_numbered =
        (1..=3).contains(&number.len()) && number.bytes().all(|byte| byte.is_ascii_alphanumeric());
    // These signs are also operators, so they are bullets only before something like a judgement.
    let is_bullet = ["-", "*", "+"].contains(&marker)
        && (rest.starts_with(['`', '<', '⟨']) || Text::copied(rest, 0).has_arrow());
    if is_numbered || is_bullet { line.len() - rest.trim_start().len() } else { 0 }
}

/// How many more brackets the text opens than it closes.
fn bracket_balance(text: &str) -> isize {
    let count = |brackets: [char; 4]| text.matches(brackets).count() as isize;
    count(['⟨', '(', '[', '{']) - count(['⟩', ')', ']', '}'])
}

/// Whether a line stops in the middle of a configuration or a statement.
fn is_unfinished(line: &str, open_brackets: isize) -> bool {
    // `<` is not counted as a bracket, but `<S, s>` cannot have ended before its comma.
    let lacks_state = line.trim_start_matches(['-', '=', '>', '⇒', '→', ' ']).starts_with('<')
        && !line.contains(',');
    // In `by ;` the semicolon is the name of a rule.
    let ends_with_separator = line.ends_with([';', ',']) && !line.ends_with("by ;");
    line.len() < MAX_JOINED_LINE && (open_brackets > 0 || lacks_state || ends_with_separator)
}

/// Whether a line begins with a configuration, an arrow or `=`. Such a line is never joined to the one before.
fn begins_judgement_or_step(line: &str) -> bool {
    line.starts_with(['<', '⟨', '=', '⇒', '→']) || line.starts_with("->")
}
