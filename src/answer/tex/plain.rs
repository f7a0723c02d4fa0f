//! A formula's tokens to plain text, without their fonts and spacing.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::commands::{Meaning, meaning};
use super::shape::{Dialect, Shape};
use super::stream::{Reader, Stream};
use super::token::{Kind, Token, spelled};
use crate::answer::text::{BOUNDARY, GAP, JOINER, Origin, PROSE, SUBTREE, Text, is_blank};
use crate::notation::tex::cyrillic_at;

/// Scripts and labels on arrows are read by recursion.
const MAX_DEPTH: usize = 8;

/// The most tokens that make the space of a blank.
const MAX_BLANK: usize = 20;

/// The environments that take an argument after their name.
const WITH_ARGUMENT: [&str; 5] = ["array", "tabular", "alignat", "alignedat", "minipage"];

/// A state may be written as a column of bindings.
pub(super) const MATRICES: [&str; 3] = ["bmatrix", "pmatrix", "Bmatrix"];

#[derive(Default)]
pub(super) struct Plain {
    pub text: Text,
    /// One for each `SUBTREE` in the text.
    pub subtrees: Vec<Shape>,
    /// The definitions that braces under or over a formula amount to.
    pub named: Text,
    /// Where the outermost change of font ends.
    font_end: Option<usize>,
    depth: usize,
}

pub(super) fn skip_environment_arguments(name: &str, reader: &mut Reader<'_>) {
    if WITH_ARGUMENT.contains(&name) {
        reader.optional();
        reader.argument();
    }
}

impl Plain {
    pub fn of(stream: &Stream, range: Range<usize>, dialect: Dialect) -> Self {
        let mut plain = Self::default();
        plain.add_all(stream.reader(range), dialect);
        plain
    }

    pub fn add_all(&mut self, mut reader: Reader<'_>, dialect: Dialect) {
        while let Some(origin) = reader.peek().map(|token| token.origin) {
            match Shape::read(&mut reader, dialect) {
                Some(shape) => {
                    self.text.push(SUBTREE, origin);
                    self.subtrees.push(shape);
                }
                None => self.add_next(&mut reader, dialect),
            }
        }
    }

    pub fn push(&mut self, character: char, origin: Origin) {
        if matches!(character, '_' | '\'') {
            self.text.trim_end(|own| own == BOUNDARY);
        }
        self.text.push(character, origin);
    }

    fn push_str(&mut self, plain: &str, origin: Origin) {
        plain.chars().for_each(|own| self.push(own, origin));
    }

    /// A script or a label, in which fonts do not part words.
    fn inner(&self, stream: &Stream, range: Range<usize>, dialect: Dialect) -> Text {
        self.boxed(stream, range, dialect, Some(usize::MAX))
    }

    fn boxed(
        &self,
        stream: &Stream,
        range: Range<usize>,
        dialect: Dialect,
        font_end: Option<usize>,
    ) -> Text {
        let mut inner = Self { depth: self.depth + 1, font_end, ..Self::default() };
        if self.depth < MAX_DEPTH {
            inner.add_all(stream.reader(range), dialect);
        }
        inner.text
    }

    fn is_empty_line(&self, mut reader: Reader<'_>, dialect: Dialect) -> bool {
        let argument = reader.argument();
        argument.len() < MAX_BLANK
            && self.depth + 1 < MAX_DEPTH
            && self.inner(reader.stream, argument, dialect).plain.chars().all(is_blank)
    }

    pub fn add_next(&mut self, reader: &mut Reader<'_>, dialect: Dialect) {
        let index = reader.position;
        let Some(token) = reader.next() else { return };
        match &token.kind {
            Kind::Character(own) => self.push(*own, token.origin),
            Kind::Space | Kind::Paragraph => self.push(' ', token.origin),
            Kind::Cell => self.push(GAP, token.origin),
            Kind::Script(marker) => {
                let script = self.inner(reader.stream, reader.argument(), dialect);
                self.script(*marker, &script, token.origin);
            }
            Kind::Begin(name) if MATRICES.contains(&&**name) => self.push('[', token.origin),
            Kind::End(name) if MATRICES.contains(&&**name) => self.push(']', token.origin),
            Kind::Begin(name) => skip_environment_arguments(name, reader),
            Kind::Command(_) => self.command(token, reader, dialect),
            Kind::Trouble(_) | Kind::Parameter(_) => self.push('\u{FFFD}', token.origin),
            Kind::Open | Kind::Close | Kind::Math | Kind::End(_) | Kind::Verbatim(_) => {}
        }
        if self.font_end.is_some_and(|end| (index..reader.position).contains(&end)) {
            self.font_end = None;
            self.push(BOUNDARY, token.origin);
        }
    }

    /// `s_1` is the word `s1`, but a label or a count keeps its marker.
    fn script(&mut self, marker: char, script: &Text, origin: Origin) {
        self.text.trim_end(|own| own == BOUNDARY || own == ' ');
        let content: String = script.plain.chars().filter(|&own| !is_blank(own)).collect();
        let follows_word =
            self.text.plain.ends_with(|own: char| own.is_alphanumeric() || own == '\'');
        let is_word = content.chars().all(char::is_alphanumeric);
        match marker {
            _ if content.chars().all(|own| own == '\'') => self.push_str(&content, origin),
            '_' if follows_word && content.bytes().all(|own| own.is_ascii_digit()) => {
                self.push_str(&content, origin)
            }
            _ if is_word || content == "*" => self.push_str(&format!("{marker}{content}"), origin),
            _ => self.push_str(&format!("{marker}{{{content}}}"), origin),
        }
        if marker == '^' || !follows_word {
            self.push(BOUNDARY, origin);
        }
    }

    fn command(&mut self, token: &Token, reader: &mut Reader<'_>, dialect: Dialect) {
        let (name, origin, stream) = (token.command(), token.origin, reader.stream);
        match name {
            "\\" => {
                reader.take('*');
                let mut ahead = *reader;
                if ahead.take('[')
                    && ahead.peek().is_some_and(|own| {
                        matches!(own.kind, Kind::Character('0'..='9' | '.' | '-'))
                    })
                {
                    reader.optional();
                }
                self.push('\n', origin);
            }
            "left" | "right" => _ = reader.take('.'),
            "not" => {
                reader.skip_spaces();
                let negated = self.inner(stream, reader.argument(), dialect);
                let spelled = match negated.trimmed() {
                    "=" => "≠",
                    "⊨" => "⊭",
                    _ if negated.has_arrow() => "↛",
                    _ => "\\not ",
                };
                self.push_str(spelled, origin);
            }
            "frac" | "dfrac" | "tfrac" => {
                for (opening, closing) in [("((", ")"), ("/(", "))")] {
                    let part = self.inner(stream, reader.argument(), dialect);
                    self.text.append_after(opening, &part);
                    self.push_str(closing, origin);
                }
            }
            "overset" | "stackrel" | "underset" | "xrightarrow" | "xRightarrow" => {
                self.labelled_arrow(token, reader, dialect)
            }
            "wtcell" | "makebox" | "parbox" => {
                (0..2).for_each(|_| _ = reader.optional());
                (name != "makebox").then(|| reader.argument());
                let content = self.boxed(stream, reader.argument(), dialect, None);
                self.text.append(&content);
                self.push(GAP, origin);
            }
            "underbrace" | "overbrace" => {
                let content = self.boxed(stream, reader.argument(), dialect, None);
                self.text.append(&content);
                reader.skip_spaces();
                if reader.peek().is_some_and(|own| matches!(own.kind, Kind::Script(_))) {
                    reader.next();
                    let name = self.boxed(stream, reader.argument(), dialect, None);
                    self.named.append_after(&PROSE.to_string(), &name);
                    self.named.append_after(" = ", &content);
                }
            }
            // A line under nothing is a blank to fill in.
            "underline" if self.is_empty_line(*reader, dialect) => {
                reader.argument();
                self.push('?', origin);
            }
            "wtsplit" => self.push(JOINER, origin),
            "wtcyrillic" => {
                let letter =
                    spelled(&stream.tokens[reader.argument()]).parse().ok().and_then(cyrillic_at);
                self.push(letter.unwrap_or('\u{FFFD}'), origin);
            }
            _ => match meaning(name) {
                Some(Meaning::Text(text)) => {
                    self.push_str(&text, origin);
                    // The space that ends a control word is not there.
                    if name.starts_with(char::is_alphabetic)
                        && (text.is_empty() || self.font_end.is_some())
                    {
                        reader.skip_spaces();
                    }
                }
                Some(Meaning::Font) if self.font_end.is_none() => {
                    let mut ahead = *reader;
                    ahead.argument();
                    self.font_end = Some(ahead.position - 1);
                    if !self.text.plain.ends_with('_') {
                        self.push(BOUNDARY, origin);
                    }
                }
                Some(Meaning::Font) => {}
                Some(Meaning::Drops(count, text)) => {
                    reader.take('*');
                    (0..count).for_each(|_| _ = reader.argument());
                    self.push_str(text, origin);
                }
                Some(Meaning::Length(text)) => {
                    reader.skip_length();
                    self.push_str(text, origin);
                }
                Some(Meaning::Accent(mark)) => {
                    let letter = self.inner(stream, reader.argument(), dialect);
                    letter.plain.chars().chain([mark]).nfc().for_each(|own| self.push(own, origin));
                }
                None => self.push_str(&format!("\\{name} "), origin),
            },
        }
    }

    /// A count above an arrow becomes its superscript, and a label its subscript.
    fn labelled_arrow(&mut self, token: &Token, reader: &mut Reader<'_>, dialect: Dialect) {
        reader.optional();
        let above = self.inner(reader.stream, reader.argument(), dialect);
        match token.command() {
            "xrightarrow" => self.push('→', token.origin),
            "xRightarrow" => self.push('⇒', token.origin),
            _ => {
                let below = self.inner(reader.stream, reader.argument(), dialect);
                self.text.append(&below);
                if !below.has_arrow() {
                    return;
                }
            }
        }
        let is_count = above.trimmed().chars().all(|own| own.is_ascii_digit() || own == '*');
        self.script(if is_count { '^' } else { '_' }, &above, token.origin);
    }
}
