//! The expanded tokens, with each group's end known, so that reading needs no recursion.

use std::ops::Range;

use super::token::{Kind, Token};

pub(super) struct Stream {
    pub tokens: Vec<Token>,
    /// For a token that opens something, the index of the one that closes it.
    ends: Vec<Option<usize>>,
}

impl Stream {
    pub fn new(mut tokens: Vec<Token>) -> Self {
        let mut ends = vec![None; tokens.len()];
        // Braces, environments and displays each nest among themselves.
        let mut open: [Vec<usize>; 3] = Default::default();
        for (index, token) in tokens.iter_mut().enumerate() {
            if let Some(frozen) = token.command().strip_prefix('\\').filter(|own| !own.is_empty()) {
                token.kind = Kind::Command(frozen.into());
            }
            let (family, opens) = match (&token.kind, token.command()) {
                (Kind::Open | Kind::Close, _) => (0, token.kind == Kind::Open),
                (Kind::Begin(_), _) | (_, "prooftree") => (1, true),
                (Kind::End(_), _) | (_, "endprooftree") => (1, false),
                (_, own @ ("[" | "]")) => (2, own == "["),
                _ => continue,
            };
            if opens {
                open[family].push(index);
            } else if let Some(start) = open[family].pop() {
                ends[start] = Some(index);
            }
        }
        Self { tokens, ends }
    }

    pub fn end(&self, index: usize) -> Option<usize> {
        self.ends.get(index).copied().flatten()
    }

    /// The indices in `range` that are in no group or environment that opens there.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let inside = move |index: usize| (index < range.end).then_some(index);
        std::iter::successors(inside(range.start), move |&index| {
            inside(self.end(index).unwrap_or(index) + 1)
        })
    }

    pub fn reader(&self, range: Range<usize>) -> Reader<'_> {
        Reader { stream: self, position: range.start, end: range.end }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub stream: &'a Stream,
    pub position: usize,
    pub end: usize,
}

impl<'a> Reader<'a> {
    pub fn peek(&self) -> Option<&'a Token> {
        self.stream.tokens[..self.end].get(self.position)
    }

    pub fn next(&mut self) -> Option<&'a Token> {
        self.peek().inspect(|_| self.position += 1)
    }

    pub fn skip_spaces(&mut self) {
        while self.peek().is_some_and(|token| token.kind == Kind::Space) {
            self.position += 1;
        }
    }

    pub fn take(&mut self, character: char) -> bool {
        self.peek().is_some_and(|token| token.is(character)) && self.next().is_some()
    }

    /// The inside of what the last token opened, which is then behind the reader.
    pub fn inside(&mut self) -> Option<Range<usize>> {
        let end = self.stream.end(self.position - 1).filter(|&end| end < self.end)?;
        Some(std::mem::replace(&mut self.position, end + 1)..end)
    }

    /// A group or a single token.
    pub fn argument(&mut self) -> Range<usize> {
        self.skip_spaces();
        let start = self.position;
        let is_group = self.next().is_some_and(|token| token.kind == Kind::Open);
        is_group.then(|| self.inside()).flatten().unwrap_or(start..self.position)
    }

    /// What stands in square brackets, if they come next.
    pub fn optional(&mut self) -> Option<Range<usize>> {
        const MAX_LENGTH: usize = 500;
        let mut ahead = *self;
        ahead.skip_spaces();
        let start = ahead.take('[').then_some(ahead.position)?;
        let mut depth = 1;
        let end = self.stream.outermost(start..self.end).take(MAX_LENGTH).find(|&index| {
            let token = &self.stream.tokens[index];
            depth += i32::from(token.is('[')) - i32::from(token.is(']'));
            depth == 0
        })?;
        self.position = end + 1;
        Some(start..end)
    }

    /// `=1.5em`, after a command that takes a length.
    pub fn skip_length(&mut self) {
        self.skip_spaces();
        self.take('=');
        self.skip_spaces();
        let is_digit = |token: &Token| matches!(token.kind, Kind::Character('0'..='9' | '.' | '-'));
        let start = self.position;
        while self.peek().is_some_and(is_digit) {
            self.position += 1;
        }
        self.skip_spaces();
        let is_unit = self.position > start
            && self.peek().is_some_and(|token| matches!(token.kind, Kind::Character('a'..='z')));
        self.position = (self.position + if is_unit { 2 } else { 0 }).min(self.end);
    }
}
