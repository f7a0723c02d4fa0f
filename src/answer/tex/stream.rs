//! The tokens after expansion, and a reader that takes a command's arguments from them.
//!
//! Each token that opens something knows the token that closes it. An argument is therefore just a
//! range of indices, and deeply nested trees can be read without recursion.

use std::ops::Range;

use super::token::{Token, TokenKind};

/// The most tokens and groups in an optional argument. If its `]` is further off, a `[` is an ordinary bracket.
const MAX_OPTIONAL_ARGUMENT: usize = 500;

/// The number of letters in each of TeX's units, such as `pt` and `em`.
const UNIT_LENGTH: usize = 2;

pub(super) struct Stream {
    pub tokens: Vec<Token>,
    /// For each token that opens something, the index of the one that closes it.
    closers: Vec<Option<usize>>,
    pub infer_order: InferOrder,
}

/// The order of the arguments of `\infer`, which two packages define in opposite ways.
#[derive(Clone, Copy)]
pub(super) enum InferOrder {
    /// `\infer{premises}{conclusion}`, as in mathpartir.
    PremisesFirst,
    /// `\infer{conclusion}{premises}`, as in proof.sty.
    ConclusionFirst,
    /// The answer loads neither package, so each use is judged by its look.
    Unknown,
}

impl InferOrder {
    pub fn of_packages(packages: &[String]) -> Self {
        let loads = |name: &str| packages.iter().any(|package| package == name);
        if loads("proof") {
            Self::ConclusionFirst
        } else if loads("mathpartir") {
            Self::PremisesFirst
        } else {
            Self::Unknown
        }
    }
}

impl Stream {
    pub fn new(mut tokens: Vec<Token>, infer_order: InferOrder) -> Self {
        let mut closers = vec![None; tokens.len()];
        // The tokens that are still open. Each kind is paired by itself, so a slip in one spoils no other.
        let (mut braces, mut environments, mut displays) = (Vec::new(), Vec::new(), Vec::new());
        for (index, token) in tokens.iter_mut().enumerate() {
            token.unfreeze();
            let mut close = |openers: &mut Vec<usize>| {
                if let Some(opener) = openers.pop() {
                    closers[opener] = Some(index);
                }
            };
            match (&token.kind, token.command()) {
                (TokenKind::OpenBrace, _) => braces.push(index),
                (TokenKind::CloseBrace, _) => close(&mut braces),
                (TokenKind::Begin(_), _) | (_, "prooftree") => environments.push(index),
                (TokenKind::End(_), _) | (_, "endprooftree") => close(&mut environments),
                (_, "[") => displays.push(index),
                (_, "]") => close(&mut displays),
                _ => {}
            }
        }
        Self { tokens, closers, infer_order }
    }

    /// The index of the token that closes the one at `index`, if that opens something which is closed.
    pub fn closer(&self, index: usize) -> Option<usize> {
        self.closers.get(index).copied().flatten()
    }

    /// The indices in `range`, except that a group or environment is stepped over after its opening token.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let in_range = move |index: usize| (index < range.end).then_some(index);
        std::iter::successors(in_range(range.start), move |&index| {
            in_range(self.closer(index).unwrap_or(index) + 1)
        })
    }

    pub fn reader(&self, range: Range<usize>) -> TokenReader<'_> {
        TokenReader { stream: self, position: range.start, end: range.end }
    }
}

/// A position in a range of the stream. To look ahead, copy it.
#[derive(Clone, Copy)]
pub(super) struct TokenReader<'a> {
    pub stream: &'a Stream,
    /// The index of the next token.
    pub position: usize,
    pub end: usize,
}

impl<'a> TokenReader<'a> {
    pub fn peek(&self) -> Option<&'a Token> {
        self.stream.tokens[..self.end].get(self.position)
    }

    pub fn next(&mut self) -> Option<&'a Token> {
        let token = self.peek()?;
        self.position += 1;
        Some(token)
    }

    pub fn skip_spaces(&mut self) {
        while self.peek().is_some_and(|token| token.kind == TokenKind::Space) {
            self.position += 1;
        }
    }

    /// Moves past the character if it comes next, and says whether it did.
    pub fn take(&mut self, character: char) -> bool {
        self.peek().is_some_and(|token| token.is_character(character)) && self.next().is_some()
    }

    /// Moves past the first token that `is_last` accepts, or to the end, and returns the tokens before it.
    pub fn take_through(&mut self, is_last: impl Fn(&Token) -> bool) -> Range<usize> {
        let start = self.position;
        let last = (start..self.end).find(|&index| is_last(&self.stream.tokens[index]));
        let last = last.unwrap_or(self.end);
        self.position = (last + 1).min(self.end);
        start..last
    }

    /// Moves past the group or environment that the token just read opens, and returns its inside.
    pub fn rest_of_group(&mut self) -> Option<Range<usize>> {
        let closer = self.stream.closer(self.position - 1).filter(|&closer| closer < self.end)?;
        let inside = self.position..closer;
        self.position = closer + 1;
        Some(inside)
    }

    /// Reads a command's argument: the inside of a pair of braces, or else a single token.
    pub fn argument(&mut self) -> Range<usize> {
        self.skip_spaces();
        let start = self.position;
        let is_group = self.next().is_some_and(|token| token.kind == TokenKind::OpenBrace);
        let inside = if is_group { self.rest_of_group() } else { None };
        inside.unwrap_or(start..self.position)
    }

    /// Reads what stands in square brackets, if they come next.
    pub fn optional_argument(&mut self) -> Option<Range<usize>> {
        let mut ahead = *self;
        ahead.skip_spaces();
        if !ahead.take('[') {
            return None;
        }
        let (start, mut depth) = (ahead.position, 1);
        let mut indices = self.stream.outermost(start..self.end).take(MAX_OPTIONAL_ARGUMENT);
        let closer = indices.find(|&index| {
            let token = &self.stream.tokens[index];
            depth += i32::from(token.is_character('[')) - i32::from(token.is_character(']'));
            depth == 0
        })?;
        self.position = closer + 1;
        Some(start..closer)
    }

    /// Moves past a length such as `1.5em` or `=2pt`.
    pub fn skip_length(&mut self) {
        self.skip_spaces();
        self.take('=');
        self.skip_spaces();
        let start = self.position;
        while self.peek().is_some_and(Token::is_part_of_number) {
            self.position += 1;
        }
        self.skip_spaces();
        let has_unit = self.position > start
            && self
                .peek()
                .is_some_and(|token| matches!(token.kind, TokenKind::Character('a'..='z')));
        let unit_length = if has_unit { UNIT_LENGTH } else { 0 };
        self.position = (self.position + unit_length).min(self.end);
    }
}
