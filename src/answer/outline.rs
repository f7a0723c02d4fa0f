//! The outline: one judgement a line with its premises indented beneath it, or a sequence.

use super::{Contents, Item, RawNode, RawPassage};
use crate::answer::text::{Origin, PROSE, ReadError, Text};

const TAB_WIDTH: usize = 4;

struct Line {
    indent: usize,
    text: Text,
}

impl Line {
    /// Whether it goes on with the sequence or calculation above it.
    fn continues(&self) -> bool {
        self.text.arrows().next() == Some(0) || self.text.plain.starts_with('=')
    }

    fn is_dots(&self) -> bool {
        self.text.plain.starts_with('…')
    }
}

pub(super) fn read(text: &str, start: Origin, sheet: &mut Contents) {
    let lines = match lines(text, start) {
        Ok(lines) => lines,
        Err(trouble) => return sheet.items.push(Item::Unreadable(trouble)),
    };
    let mut loose = RawPassage::default();
    // The nodes that may still get premises, each with its indentation.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut in_sequence = false;
    for (index, line) in lines.iter().enumerate() {
        let leads_sequence = lines.get(index + 1).is_some_and(Line::continues);
        in_sequence = line.continues() || leads_sequence || in_sequence && line.is_dots();
        while open.pop_if(|&mut (_, indent)| indent >= line.indent || in_sequence).is_some() {}
        let has_premises = lines.get(index + 1).is_some_and(|next| next.indent > line.indent);
        let is_root = line.text.has_arrow() && (has_premises || is_one_judgement(&line.text));
        if in_sequence || open.is_empty() && !is_root {
            if super::is_heading(&line.text.plain) {
                sheet.add_loose(std::mem::take(&mut loose));
            }
            let separator = if line.continues() || line.is_dots() || loose.text.plain.is_empty() {
                "\n".to_owned()
            } else {
                format!("\n{PROSE}")
            };
            loose.text.append_after(&separator, &line.text);
            continue;
        }
        let node = sheet.add(RawNode {
            text: line.text.clone(),
            has_bar: !line.is_dots(),
            ..RawNode::default()
        });
        match open.last() {
            Some(&(conclusion, _)) => sheet.nodes[conclusion].premises.push(node),
            None => {
                sheet.add_loose(std::mem::take(&mut loose));
                sheet.items.push(Item::Tree(node));
            }
        }
        open.push((node, line.indent));
    }
    sheet.add_loose(loose);
}

/// Neither prose that mentions an arrow, nor a sequence on one line.
fn is_one_judgement(text: &Text) -> bool {
    let before_label = text.plain.find(" by ").unwrap_or(text.plain.len());
    let arrows: Vec<_> = text.arrows().filter(|&offset| offset < before_label).collect();
    let &[arrow] = arrows.as_slice() else { return false };
    let is_counted =
        text.plain[arrow..].split_whitespace().next().is_some_and(|own| own.contains(['^', '*']));
    let first_word = text.plain.split(|own: char| !own.is_alphabetic()).next().unwrap_or_default();
    let is_introduced = text.plain.split(' ').next().is_some_and(|own| own.ends_with([':', '.']));
    !is_counted && !is_introduced && first_word.chars().count() <= 1
}

/// The lines that say something. One whose brackets are still open takes in the next.
fn lines(text: &str, mut origin: Origin) -> Result<Vec<Line>, ReadError> {
    let mut lines: Vec<Line> = Vec::new();
    let (mut is_unfinished, mut brackets) = (false, 0);
    for raw in text.split('\n') {
        let (code, comment) = raw.split_once("//").unwrap_or((raw, ""));
        let is_heading = code.trim().is_empty() && comment.trim_start().starts_with("Case ");
        // Of a comment that begins another exercise, only the heading itself counts.
        let heading =
            comment.find(|own: char| own.is_ascii_digit()).map(|digit| &comment[..=digit]);
        let heading =
            heading.filter(|own| code.trim().is_empty() && super::is_heading(own.trim_start()));
        let (content, skipped) = match if is_heading { Some(comment) } else { heading } {
            Some(own) => (own, code.len() + 2),
            None => (code, 0),
        };
        let is_heading = skipped > 0;
        let lead = content.len() - content.trim_start().len();
        let start = origin + skipped + lead;
        origin += raw.len() + 1;
        if content.contains("───") {
            let help = "write one judgement a line with its premises indented beneath it, as `-f outline` does";
            return Err(ReadError::new(
                start..start + 1,
                "a tree drawn with bars cannot be read",
                help,
            ));
        }
        let marker = list_marker(content.trim());
        let own = Text::copied(
            content.trim()[marker..]
                .replace('`', " ")
                .replace("**", "  ")
                .replace("<br>", "    ")
                .trim_end(),
            start + marker,
        );
        let own = own.slice(own.plain.len() - own.plain.trim_start().len()..own.plain.len());
        match lines.last_mut() {
            _ if own.plain.is_empty() => is_unfinished = false,
            Some(last) if is_unfinished && closes_configuration(&own.plain) => {
                last.text.append_after(" ", &own);
                brackets += open_brackets(&own.plain);
                is_unfinished = leaves_open(&last.text.plain, brackets);
            }
            _ => {
                brackets = open_brackets(&own.plain);
                is_unfinished = leaves_open(&own.plain, brackets);
                let indent = code[..lead.min(code.len())]
                    .chars()
                    .map(|own| if own == '\t' { TAB_WIDTH } else { 1 })
                    .sum();
                lines.push(Line { indent: if is_heading { 0 } else { indent }, text: own });
            }
        }
    }
    Ok(lines)
}

/// The length of the `-`, `2.` or `(a)` that begins a line, with its spaces.
fn list_marker(line: &str) -> usize {
    let Some((marker, rest)) = line.split_once(' ') else { return 0 };
    let number = marker.trim_start_matches('(').strip_suffix(['.', ')']).unwrap_or_default();
    let is_numbered =
        (1..=3).contains(&number.len()) && number.bytes().all(|own| own.is_ascii_alphanumeric());
    let is_bullet = ["-", "*", "+"].contains(&marker)
        && (rest.starts_with(['`', '<', '⟨']) || Text::copied(rest, 0).has_arrow());
    if is_numbered || is_bullet { line.len() - rest.trim_start().len() } else { 0 }
}

fn open_brackets(text: &str) -> isize {
    let count = |brackets: [char; 4]| text.matches(brackets).count() as isize;
    count(['⟨', '(', '[', '{']) - count(['⟩', ')', ']', '}'])
}

/// Whether a line begins a configuration or a statement, and does not end it.
fn leaves_open(line: &str, open_brackets: isize) -> bool {
    const MAX_JOINED: usize = 4000;
    let has_open_angle = line.trim_start_matches(['-', '=', '>', '⇒', '→', ' ']).starts_with('<')
        && !line.contains(',');
    line.len() < MAX_JOINED
        && (open_brackets > 0
            || has_open_angle
            || line.ends_with([';', ',']) && !line.ends_with("by ;"))
}

/// A line that begins a judgement of its own continues none.
fn closes_configuration(line: &str) -> bool {
    !line.starts_with(['<', '⟨', '=', '⇒', '→']) && !line.starts_with("->")
}
