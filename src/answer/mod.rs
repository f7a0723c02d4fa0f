//! An answer's file to a [`Sheet`]: its trees and the text between them, not yet understood.

pub(crate) mod document;
pub(crate) mod formula;
mod json;
mod outline;
mod tex;
pub(crate) mod text;

use self::text::{Files, ReadError, Text};
use crate::base::source::Source;

#[derive(Default)]
pub(crate) struct Contents {
    pub items: Vec<Item>,
    pub nodes: Vec<RawNode>,
}

pub(crate) enum Item {
    /// The index of its root among the nodes.
    Tree(usize),
    /// Prose, definitions and sequences.
    Passage(RawPassage),
    /// A new exercise or case begins, in which names may mean something else.
    Region,
    Unreadable(ReadError),
}

#[derive(Default)]
pub(crate) struct RawPassage {
    pub text: Text,
    /// What stands in a margin, each with the offset in `text` of the end of its row.
    pub margins: Vec<(usize, Text)>,
}

/// A node of a tree: a judgement, a side condition, dots or the name of a subtree.
#[derive(Default)]
pub(crate) struct RawNode {
    pub text: Text,
    pub label: Text,
    pub premises: Vec<usize>,
    pub has_bar: bool,
}

impl Contents {
    fn add(&mut self, node: RawNode) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn add_loose(&mut self, loose: RawPassage) {
        let start =
            loose.text.trimmed().trim_start_matches([self::text::PROSE, ' ', self::text::BOUNDARY]);
        if is_heading(start) {
            self.items.push(Item::Region);
        }
        if !start.is_empty() {
            self.items.push(Item::Passage(loose));
        }
    }
}

/// `Case 2` or `Exercise 3`.
fn is_heading(text: &str) -> bool {
    let rest = ["Case", "Derivation", "Exercise", "Problem", "Question", "Opgave"]
        .iter()
        .find_map(|own| text.strip_prefix(own));
    rest.is_some_and(|own| own.trim_start().starts_with(|own: char| own.is_ascii_digit()))
}

/// `find` gets the argument of an `\input`, and returns that file if it may be read.
pub(crate) fn read(
    answer: &Source,
    macros: Option<&Source>,
    find: &mut dyn FnMut(&str) -> Option<Source>,
) -> (Contents, Files) {
    let (mut sheet, mut files) = (Contents::default(), Files::default());
    files.add(answer.clone());
    let (text, name) = (answer.text(), answer.name().to_lowercase());
    let has_commands = text.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    let is_markdown = name.ends_with(".md")
        || name.ends_with(".markdown")
        || !name.ends_with(".tex") && text.contains("```");
    if name.ends_with(".json")
        || text
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'))
    {
        json::read(text, &mut sheet);
    } else if has_commands || text.contains('$') || is_markdown && text.contains('`') {
        tex::read(answer, is_markdown, macros, find, &mut files, &mut sheet);
    } else {
        outline::read(text, 0, &mut sheet);
    }
    (sheet, files)
}

/// The course that an answer names near its top: in `// course:`, `% course:` or its JSON.
///
/// ```
/// let answer = whiletree::Source::new("answer.tex", "% course: mine.rules");
/// assert_eq!(whiletree::course_in_answer(&answer), Some("mine.rules"));
/// ```
pub fn course_in_answer(answer: &Source) -> Option<&str> {
    answer.text().lines().take(10).find_map(|line| {
        let comment = ["//", "%", "<!--"].iter().find_map(|own| {
            line.trim_start().strip_prefix(own)?.trim_start().strip_prefix("course:")
        });
        let rest = comment.or_else(|| line.split_once("\"course\":").map(|(_, rest)| rest))?;
        rest.split(|own: char| own.is_whitespace() || own == '"').find(|own| !own.is_empty())
    })
}

/// The arguments of an answer's `\input` and `\include` commands.
///
/// ```
/// let answer = whiletree::Source::new("answer.tex", r"\input{macros} \include{tree}");
/// assert!(whiletree::inputs_in_answer(&answer).eq(["macros", "tree"]));
/// ```
pub fn inputs_in_answer(answer: &Source) -> impl Iterator<Item = &str> {
    answer.text().split('\\').filter_map(|rest| {
        Some(
            rest.strip_prefix("input")
                .or(rest.strip_prefix("include"))?
                .trim_start()
                .strip_prefix('{')?
                .split_once('}')?
                .0,
        )
    })
}
