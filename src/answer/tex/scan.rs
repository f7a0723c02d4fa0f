//! Goes through the expanded tokens once, and divides them into trees and passages.
//!
//! A passage ends at a tree, a blank line, a section or a block of code. Within a passage, a prose mark
//! is put wherever prose meets mathematics, so that no formula is later read across that point.

use std::ops::Range;

use super::alignment::{margin_start, split_into_cells, state_definitions};
use super::commands::{Meaning, meaning};
use super::environments::{ALIGNMENTS, DISPLAYS, MATRICES, skip_environment_arguments};
use super::flatten::Flattened;
use super::stream::{Stream, TokenReader};
use super::token::{Token, TokenKind};
use super::tree_markup::TreeMarkup;
use super::trees::build_tree;
use crate::answer::contents::{Contents, Item, RawPassage};
use crate::answer::outline;
use crate::answer::text::{AnswerOffset, Files, PROSE_MARK, ReadError, Text, WIDE_SPACE, is_blank};

/// The commands that begin a new region of the answer, in which names may be defined anew.
const REGION_COMMANDS: [&str; 7] =
    ["section", "subsection", "subsubsection", "paragraph", "question", "part", "item"];

/// The commands whose argument is read as mathematics even in prose, since programs are often set in them.
const FORMULA_COMMANDS: [&str; 4] = ["texttt", "textbf", "textsf", "ensuremath"];

pub(super) fn scan(stream: &Stream, files: &Files, contents: &mut Contents) {
    let mut scanner = Scanner {
        stream,
        files,
        contents,
        passage: Flattened::default(),
        margins: Vec::new(),
        mode: Mode::Math,
        in_inline_math: false,
        math_end: 0,
    };
    let mut reader = stream.reader(0..stream.tokens.len());
    while let Some(token) = reader.peek() {
        if let Some(markup) = TreeMarkup::read(&mut reader) {
            scanner.add_tree(markup, token.origin, &mut reader);
        } else if !scanner.read_structure(token, &mut reader) {
            scanner.read_content(token, &mut reader);
        }
    }
    scanner.end_passage();
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Prose,
    Math,
}

struct Scanner<'a> {
    stream: &'a Stream,
    files: &'a Files,
    contents: &'a mut Contents,
    /// The passage that is being collected.
    passage: Flattened,
    /// Its margins, each with the offset in its text at which the row ends.
    margins: Vec<(usize, Text)>,
    /// The kind of text that was last added to a passage.
    mode: Mode,
    /// Whether a `$`, `$$` or `\(` is open.
    in_inline_math: bool,
    /// The tokens before this index are mathematics, with or without dollars, as in an environment for it.
    math_end: usize,
}

impl Scanner<'_> {
    fn is_in_math(&self, reader: &TokenReader<'_>) -> bool {
        self.in_inline_math || reader.position < self.math_end
    }

    /// Adds a prose mark if the text that comes next is of another kind than the last.
    fn switch_to(&mut self, mode: Mode, origin: AnswerOffset) {
        if self.mode != mode {
            self.mode = mode;
            self.passage.push(PROSE_MARK, origin);
        }
    }

    fn end_passage(&mut self) {
        let Flattened { text, definitions, .. } = std::mem::take(&mut self.passage);
        self.contents.add_text(definitions);
        self.contents.add_passage(RawPassage { text, margins: std::mem::take(&mut self.margins) });
    }

    /// Adds the reader's next token, which is `token`, to the passage as prose or as mathematics.
    fn read_content(&mut self, token: &Token, reader: &mut TokenReader<'_>) {
        let command = token.command();
        // Outside mathematics, `\langle` shows that this is an environment for it that is not known here.
        if !self.is_in_math(reader) && command == "langle" {
            let is_end =
                |token: &Token| matches!(token.kind, TokenKind::End(_) | TokenKind::Paragraph);
            self.math_end = reader.clone().take_through(is_end).end;
        }
        if self.is_in_math(reader) {
            self.switch_to(Mode::Math, token.origin);
        } else if begins_prose(token) {
            self.switch_to(Mode::Prose, token.origin);
        } else if FORMULA_COMMANDS.contains(&command) {
            let mut ahead = self.stream.reader(reader.position + 1..reader.end);
            ahead.argument();
            self.math_end = ahead.position;
            self.switch_to(Mode::Math, token.origin);
        } else if !command.is_empty() && !drops_what_follows(command) {
            // Other commands in prose add nothing, whether or not they are known.
            reader.next();
            return;
        }
        self.passage.add_next(reader);
    }

    /// Reads the reader's next token, which is `token`, if it begins or ends something: mathematics, a
    /// paragraph, a section or an environment. Says whether it did.
    fn read_structure(&mut self, token: &Token, reader: &mut TokenReader<'_>) -> bool {
        let (index, origin, mut ahead) = (reader.position, token.origin, *reader);
        ahead.next();
        match (&token.kind, token.command()) {
            (TokenKind::MathShift, _) | (_, "(" | ")") => {
                self.in_inline_math = !self.in_inline_math && token.command() != ")";
                let is_display = self.files.slice(&(origin..origin + 2)) == "$$";
                self.passage.push(if is_display { '\n' } else { WIDE_SPACE }, origin);
            }
            (TokenKind::Paragraph, _) if index >= self.math_end => {
                self.in_inline_math = false;
                self.end_passage();
            }
            (TokenKind::Verbatim(place), _) => {
                self.end_passage();
                outline::read(self.files.slice(place), place.start, self.contents);
            }
            (_, name) if REGION_COMMANDS.contains(&name) => self.begin_region(origin, &mut ahead),
            (_, "wtline" | "wtnote") => self.begin_wtline(origin, &mut ahead),
            (TokenKind::Begin(name), _)
                if ALIGNMENTS.contains(&&**name) || DISPLAYS.contains(&&**name) =>
            {
                match self.stream.closer(index) {
                    Some(closer) => self.begin_math_environment(name, closer, origin, &mut ahead),
                    None => self.report_unclosed(origin),
                }
            }
            // If this were closed, it would have been read as a tree.
            (TokenKind::Begin(name), _) if &**name == "prooftree" => self.report_unclosed(origin),
            (_, "[") => {
                self.math_end = self.math_end.max(self.stream.closer(index).unwrap_or(0));
                self.passage.push('\n', origin);
            }
            (TokenKind::End(name), _) if MATRICES.contains(&&**name) => return false,
            (TokenKind::End(_), _) | (_, "]") => self.passage.push('\n', origin),
            _ => return false,
        }
        *reader = ahead;
        true
    }

    fn begin_region(&mut self, origin: AnswerOffset, reader: &mut TokenReader<'_>) {
        self.end_passage();
        self.contents.items.push(Item::Region);
        // A sequence may be set as a list, with `\item[$\Rightarrow$]` before each step.
        let marker = reader.optional_argument().map(|range| Flattened::of(self.stream, range).text);
        if let Some(arrow) = marker.filter(Text::has_arrow) {
            self.switch_to(Mode::Math, origin);
            self.passage.text.append(&arrow);
        }
    }

    /// Begins `\wtline[indent]{formula}` or `\wtnote`, with which whiletree's own LaTeX sets a line of
    /// mathematics. An indented line goes on with the formula of the line before.
    fn begin_wtline(&mut self, origin: AnswerOffset, reader: &mut TokenReader<'_>) {
        let is_continued = reader.optional_argument().is_some();
        self.mode = Mode::Math;
        self.passage.push(if is_continued { '\n' } else { PROSE_MARK }, origin);
        self.math_end = self.math_end.max(reader.clone().argument().end);
    }

    /// Begins an environment whose `\end` is at `closer`. An alignment without trees is read up to there at once.
    fn begin_math_environment(
        &mut self,
        name: &str,
        closer: usize,
        origin: AnswerOffset,
        reader: &mut TokenReader<'_>,
    ) {
        skip_environment_arguments(name, reader);
        self.math_end = self.math_end.max(closer);
        if ALIGNMENTS.contains(&name)
            && reader.position <= closer
            && self.add_alignment(reader.position..closer, origin)
        {
            reader.position = closer;
        }
    }

    fn report_unclosed(&mut self, origin: AnswerOffset) {
        let error = ReadError::at(origin, "this environment is never closed", "add its `\\end`");
        self.contents.items.push(Item::Unreadable(error));
    }

    /// Adds an alignment to the passage: a table of states as definitions, and any other as rows with
    /// their margins set aside. Returns `false`, and adds nothing, if it has a tree in it.
    fn add_alignment(&mut self, inside: Range<usize>, origin: AnswerOffset) -> bool {
        let rows = split_into_cells(self.stream, inside);
        let text_without_trees = |cell: &Range<usize>| {
            let flattened = Flattened::of(self.stream, cell.clone());
            flattened.subtrees.is_empty().then_some(flattened.text)
        };
        let texts: Option<Vec<Vec<Text>>> =
            rows.iter().map(|row| row.iter().map(text_without_trees).collect()).collect();
        let Some(texts) = texts else { return false };

        self.switch_to(Mode::Math, origin);
        if let Some(definitions) = state_definitions(&texts) {
            self.passage.text.append(&definitions);
            return true;
        }
        self.passage.push('\n', origin);
        for (cells, texts) in rows.into_iter().zip(texts) {
            let margin = margin_start(&texts);
            for cell in cells.into_iter().take(margin) {
                self.passage.add_all(self.stream.reader(cell));
                self.passage.push(WIDE_SPACE, origin);
            }
            let row_end = self.passage.text.plain.trim_end_matches(is_blank).len();
            self.margins.extend(texts.into_iter().skip(margin).map(|remark| (row_end, remark)));
        }
        true
    }

    /// Adds a tree whose markup the reader has just passed. In mathematics, what stands beside it is its root's label.
    fn add_tree(&mut self, markup: TreeMarkup, origin: AnswerOffset, reader: &mut TokenReader<'_>) {
        let mut label = Text::default();
        if self.is_in_math(reader) {
            label = self.label_before_tree();
            let after = reader.position..self.end_of_label_after_tree(*reader);
            reader.position = after.end;
            label.append_after(" ", &Flattened::of(self.stream, after).text);
        }
        self.end_passage();
        let item = match build_tree(self.stream, markup, origin, self.contents) {
            Ok(root) => {
                self.contents.nodes[root].label.append_after(" ", &label);
                Item::Tree(root)
            }
            Err(error) => Item::Unreadable(error),
        };
        self.contents.items.push(item);
    }

    /// The last formula of the passage, if it begins with `[` as `[comp]` does, and otherwise no text.
    fn label_before_tree(&self) -> Text {
        let text = &self.passage.text;
        let before = text.plain.trim_end_matches(is_blank);
        let last_formula = before.rsplit([WIDE_SPACE, '\n', PROSE_MARK]).next().unwrap_or(before);
        let label = text.slice(before.len() - last_formula.len()..before.len());
        if label.trimmed().starts_with('[') { label } else { Text::default() }
    }

    /// Where the label ends that follows a tree at the reader. It runs to the end of the row. If another tree
    /// comes first, it runs only to the last `\quad`, since what is left is that tree's name or label.
    fn end_of_label_after_tree(&self, mut reader: TokenReader<'_>) -> usize {
        let mut end = reader.position;
        while let Some(token) = reader.peek().filter(|_| self.is_in_math(&reader)) {
            if TreeMarkup::read(&mut reader.clone()).is_some() {
                break;
            }
            if ends_row(token) {
                return reader.position;
            }
            if matches!(token.command(), "quad" | "qquad") {
                end = reader.position;
            }
            // An environment is stepped over. Braces are entered, since they may hold the next tree.
            let closer =
                self.stream.closer(reader.position).filter(|_| token.kind != TokenKind::OpenBrace);
            reader.position = closer.unwrap_or(reader.position) + 1;
            if !self.is_in_math(&reader) {
                return reader.position;
            }
        }
        end
    }
}

/// Whether a token outside mathematics is prose. Digits, spaces and most signs go with whatever came before them.
fn begins_prose(token: &Token) -> bool {
    let TokenKind::Character(character) = token.kind else { return false };
    character.is_alphabetic() || ".,:⟨<&".contains(character)
}

/// Whether a command has arguments that are no part of the text, as `\vspace{2ex}` has.
fn drops_what_follows(command: &str) -> bool {
    matches!(meaning(command), Some(Meaning::DropsArguments(..) | Meaning::DropsLength(_)))
}

/// Whether a token ends a row of mathematics. `\and` separates the trees of mathpartir.
fn ends_row(token: &Token) -> bool {
    matches!(token.kind, TokenKind::MathShift | TokenKind::End(_) | TokenKind::Paragraph)
        || matches!(token.command(), "\\" | "and" | ")" | "]")
}
