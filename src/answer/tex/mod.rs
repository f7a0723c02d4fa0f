//! LaTeX and Markdown: finds the trees, and turns the rest into text with the prose marked off.

mod commands;
mod expand;
mod plain;
mod shape;
mod stream;
mod table;
mod token;
mod trees;

use std::ops::Range;

use self::commands::{Meaning, meaning};
use self::expand::Expander;
use self::plain::{MATRICES, Plain, skip_environment_arguments};
use self::shape::{Dialect, Shape};
use self::stream::{Reader, Stream};
use self::token::{Kind, Token, tokenise};
use self::trees::Builder;
use super::{Contents, Item, RawPassage, outline};
use crate::answer::text::{Files, GAP, Origin, PROSE, ReadError, Text, is_blank};
use crate::base::source::Source;

const ALIGNMENTS: [&str; 11] = [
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
const DISPLAYS: [&str; 6] =
    ["equation", "displaymath", "math", "mathpar", "mathparpagebreakable", "gathered"];
const SECTIONS: [&str; 6] =
    ["section", "subsection", "subsubsection", "paragraph", "question", "part"];

pub(super) fn read(
    answer: &Source,
    is_markdown: bool,
    macros: Option<&Source>,
    find: &mut dyn FnMut(&str) -> Option<Source>,
    files: &mut Files,
    sheet: &mut Contents,
) {
    let mut expander = Expander::new(files, find);
    macros.iter().for_each(|source| expander.learn(source));
    expander.expand(tokenise(answer.text(), 0, is_markdown));
    let Expander { output, troubles, packages, .. } = expander;
    let has = |name: &str| packages.iter().any(|own| own == name);
    let dialect = Dialect {
        infers_premises_first: (has("proof") || has("mathpartir")).then_some(!has("proof")),
    };
    let stream = Stream::new(output);
    let mut scanner = Scanner {
        stream: &stream,
        dialect,
        files,
        sheet,
        plain: Plain::default(),
        margins: Vec::new(),
        in_dollars: false,
        math_end: 0,
        in_prose: false,
    };
    scanner.scan();
    let used = stream.tokens.iter().filter_map(|token| {
        if let Kind::Trouble(index) = token.kind { troubles.get(index) } else { None }
    });
    sheet.items.extend(used.cloned().map(Item::Unreadable));
}

struct Scanner<'a> {
    stream: &'a Stream,
    dialect: Dialect,
    files: &'a Files,
    sheet: &'a mut Contents,
    plain: Plain,
    margins: Vec<(usize, Text)>,
    in_dollars: bool,
    /// Tokens before this index are mathematics or code, whatever the dollars say.
    math_end: usize,
    /// Whether the last thing written was prose.
    in_prose: bool,
}

impl Scanner<'_> {
    fn scan(&mut self) {
        let mut reader = self.stream.reader(0..self.stream.tokens.len());
        while let Some(token) = reader.peek() {
            if let Some(shape) = Shape::read(&mut reader, self.dialect) {
                self.tree(shape, token.origin, &mut reader);
            } else if !self.structure(token, &mut reader) {
                self.content(token, &mut reader);
            }
        }
        self.flush();
    }

    fn in_math(&self, reader: &Reader<'_>) -> bool {
        self.in_dollars || reader.position < self.math_end
    }

    fn flush(&mut self) {
        let Plain { text, named, .. } = std::mem::take(&mut self.plain);
        self.sheet.add_loose(RawPassage { text: named, ..RawPassage::default() });
        self.sheet.add_loose(RawPassage { text, margins: std::mem::take(&mut self.margins) });
    }

    fn switch(&mut self, to_prose: bool, origin: Origin) {
        if std::mem::replace(&mut self.in_prose, to_prose) != to_prose {
            self.plain.push(PROSE, origin);
        }
    }

    fn content(&mut self, token: &Token, reader: &mut Reader<'_>) {
        // Only an environment for mathematics that we do not know can have this outside dollars.
        if !self.in_math(reader) && token.command() == "langle" {
            let is_end = |&index: &usize| {
                matches!(self.stream.tokens[index].kind, Kind::End(_) | Kind::Paragraph)
            };
            self.math_end = (reader.position..reader.end).find(is_end).unwrap_or(reader.end);
        }
        if self.in_math(reader) {
            self.switch(false, token.origin);
        } else if matches!(token.kind, Kind::Character(own) if own.is_alphabetic() || ".,:⟨<&".contains(own))
        {
            self.switch(true, token.origin);
        } else if matches!(token.command(), "texttt" | "textbf" | "textsf" | "ensuremath") {
            let mut ahead = self.stream.reader(reader.position + 1..reader.end);
            ahead.argument();
            self.math_end = ahead.position;
            self.switch(false, token.origin);
        } else if !token.command().is_empty()
            && !matches!(meaning(token.command()), Some(Meaning::Drops(..) | Meaning::Length(_)))
        {
            reader.next();
            return;
        }
        self.plain.add_next(reader, self.dialect);
    }

    /// Handles a token that begins or ends something, and says whether it was one.
    fn structure(&mut self, token: &Token, reader: &mut Reader<'_>) -> bool {
        let (mut ahead, origin) = (*reader, token.origin);
        ahead.next();
        match (&token.kind, token.command()) {
            (Kind::Math, _) | (_, "(" | ")") => {
                self.in_dollars = !self.in_dollars && token.command() != ")";
                let is_display = self.files.slice(&(origin..origin + 2)) == "$$";
                self.plain.push(if is_display { '\n' } else { GAP }, origin);
            }
            (Kind::Paragraph, _) if reader.position >= self.math_end => {
                self.in_dollars = false;
                self.flush();
            }
            (Kind::Verbatim(origins), _) => {
                self.flush();
                outline::read(self.files.slice(origins), origins.start, self.sheet);
            }
            (_, name) if SECTIONS.contains(&name) || name == "item" => {
                self.flush();
                self.sheet.items.push(Item::Region);
                let marker =
                    ahead.optional().map(|own| Plain::of(self.stream, own, self.dialect).text);
                if let Some(arrow) = marker.filter(Text::has_arrow) {
                    self.switch(false, origin);
                    self.plain.text.append(&arrow);
                }
            }
            (_, "wtline" | "wtnote") => {
                let is_continued = ahead.optional().is_some();
                self.in_prose = false;
                self.plain.push(if is_continued { '\n' } else { PROSE }, origin);
                self.math_end = self.math_end.max(ahead.clone().argument().end);
            }
            (Kind::Begin(name), _)
                if ALIGNMENTS.contains(&&**name) || DISPLAYS.contains(&&**name) =>
            {
                let Some(end) = self.stream.end(reader.position) else {
                    return self.unclosed(origin, reader);
                };
                skip_environment_arguments(name, &mut ahead);
                self.math_end = self.math_end.max(end);
                if ALIGNMENTS.contains(&&**name)
                    && ahead.position <= end
                    && self.alignment(ahead.position..end, origin)
                {
                    ahead.position = end;
                }
            }
            (Kind::Begin(name), _) if &**name == "prooftree" => {
                return self.unclosed(origin, reader);
            }
            (_, "[") => {
                self.math_end = self.math_end.max(self.stream.end(reader.position).unwrap_or(0));
                self.plain.push('\n', origin);
            }
            (Kind::End(name), _) if MATRICES.contains(&&**name) => return false,
            (Kind::End(_), _) | (_, "]") => self.plain.push('\n', origin),
            _ => return false,
        }
        *reader = ahead;
        true
    }

    fn unclosed(&mut self, origin: Origin, reader: &mut Reader<'_>) -> bool {
        self.sheet.items.push(Item::Unreadable(ReadError::new(
            origin..origin + 1,
            "this environment is never closed",
            "add its `\\end`",
        )));
        reader.next().is_some()
    }

    /// Reads a table of states, or rows with their margins set aside. Not if it holds a tree.
    fn alignment(&mut self, inside: Range<usize>, origin: Origin) -> bool {
        let (mut rows, mut start) = (vec![Vec::new()], inside.start);
        let ends_cell = |&index: &usize| {
            self.stream.tokens[index].kind == Kind::Cell
                || self.stream.tokens[index].command() == "\\"
        };
        for end in self.stream.outermost(inside.clone()).filter(ends_cell).chain([inside.end]) {
            let ends_row = self.stream.tokens[end].kind != Kind::Cell;
            rows.last_mut().into_iter().for_each(|row: &mut Vec<_>| row.push(start..end));
            rows.extend(ends_row.then(Vec::new));
            // A row's break is read with the next cell, since it may have an argument.
            start = if ends_row { end } else { end + 1 };
        }
        let plains: Vec<Vec<_>> = rows
            .iter()
            .map(|row| {
                row.iter().map(|cell| Plain::of(self.stream, cell.clone(), self.dialect)).collect()
            })
            .collect();
        if plains.iter().flatten().any(|cell| !cell.subtrees.is_empty()) {
            return false;
        }
        self.switch(false, origin);
        let texts: Vec<Vec<_>> =
            plains.into_iter().map(|row| row.into_iter().map(|cell| cell.text).collect()).collect();
        if let Some(definitions) = table::definitions(&texts) {
            self.plain.text.append(&definitions);
            return true;
        }
        self.plain.push('\n', origin);
        for (cells, texts) in rows.into_iter().zip(texts) {
            let is_empty = |index: usize| texts[index].trimmed().is_empty();
            let is_margin = |index: usize| {
                index >= 3
                    && is_empty(index - 1)
                    && (texts[index - 1].plain.contains(GAP)
                        || texts[index].arrows().next()
                            != texts[index].plain.find(|own| !is_blank(own)))
            };
            let margin = (0..texts.len()).find(|&index| is_margin(index)).unwrap_or(texts.len());
            for cell in cells.into_iter().take(margin) {
                self.plain.add_all(self.stream.reader(cell), self.dialect);
                self.plain.push(GAP, origin);
            }
            let end = self.plain.text.plain.trim_end_matches(is_blank).len();
            self.margins.extend(texts.into_iter().skip(margin).map(|own| (end, own)));
        }
        true
    }

    fn tree(&mut self, shape: Shape, origin: Origin, reader: &mut Reader<'_>) {
        let label = if self.in_math(reader) { self.label_around(reader) } else { Text::default() };
        self.flush();
        let item = match (Builder { stream: self.stream, dialect: self.dialect, sheet: self.sheet })
            .tree(shape, origin)
        {
            Ok(root) => {
                self.sheet.nodes[root].label.append_after(" ", &label);
                Item::Tree(root)
            }
            Err(trouble) => Item::Unreadable(trouble),
        };
        self.sheet.items.push(item);
    }

    /// A bracketed label just before a tree, and the rest of its row up to the next tree's name.
    fn label_around(&mut self, reader: &mut Reader<'_>) -> Text {
        let before = &self.plain.text;
        let trimmed = before.plain.trim_end_matches(is_blank);
        let start = trimmed
            .rfind([GAP, '\n', PROSE])
            .map_or(0, |own| own + trimmed[own..].chars().next().map_or(0, char::len_utf8));
        let mut label = Some(before.slice(start..trimmed.len()))
            .filter(|own| own.trimmed().starts_with('['))
            .unwrap_or_default();

        let (mut ahead, mut end) = (*reader, reader.position);
        while let Some(token) = ahead.peek().filter(|_| self.in_math(&ahead)) {
            if Shape::read(&mut ahead.clone(), self.dialect).is_some() {
                break;
            }
            let is_over = matches!(token.kind, Kind::Math | Kind::End(_) | Kind::Paragraph)
                || matches!(token.command(), "\\" | "and" | ")" | "]");
            if is_over || matches!(token.command(), "quad" | "qquad") {
                end = ahead.position;
            }
            if is_over {
                break;
            }
            ahead.position = self
                .stream
                .end(ahead.position)
                .filter(|_| token.kind != Kind::Open)
                .unwrap_or(ahead.position)
                + 1;
            end = if self.in_math(&ahead) { end } else { ahead.position };
        }
        label.append_after(" ", &Plain::of(self.stream, reader.position..end, self.dialect).text);
        reader.position = end;
        label
    }
}
