//! The tokens that expansion has still to read, and the ways to take a macro's arguments from them.

use crate::answer::tex::token::{Token, TokenKind};

/// Two stacks, each with its next token on top.
#[derive(Default)]
pub(super) struct Input {
    from_files: Vec<Token>,
    /// What macros have expanded to. It is read before the files go on.
    from_macros: Vec<Token>,
}

impl Input {
    /// Makes a file's tokens the next to be read.
    pub fn push_file(&mut self, tokens: Vec<Token>) {
        self.from_files.append(&mut self.from_macros);
        self.from_files.extend(tokens.into_iter().rev());
    }

    /// Makes a token of a macro's expansion the next to be read. An expansion is thus pushed from its end.
    pub fn push_expanded(&mut self, token: Token) {
        self.from_macros.push(token);
    }

    pub fn is_inside_macro(&self) -> bool {
        !self.from_macros.is_empty()
    }

    /// Drops what macros have expanded to, so that reading goes on in the file.
    pub fn abandon_macros(&mut self) {
        self.from_macros.clear();
    }

    pub fn abandon_files(&mut self) {
        self.from_files.clear();
    }

    pub fn next(&mut self) -> Option<Token> {
        self.from_macros.pop().or_else(|| self.from_files.pop())
    }

    pub fn peek(&self) -> Option<&TokenKind> {
        self.from_macros.last().or(self.from_files.last()).map(|token| &token.kind)
    }

    pub fn skip_spaces(&mut self) {
        while self.peek() == Some(&TokenKind::Space) {
            self.next();
        }
    }

    /// Moves past any spaces, and then past a token of this kind if one comes next. Says whether one did.
    pub fn take(&mut self, kind: &TokenKind) -> bool {
        if *kind != TokenKind::Space {
            self.skip_spaces();
        }
        self.peek() == Some(kind) && self.next().is_some()
    }

    /// Reads up to and including the first `delimiter` outside braces, and returns the tokens before it.
    pub fn take_through(&mut self, delimiter: &[TokenKind]) -> Vec<Token> {
        let (mut tokens, mut depth) = (Vec::<Token>::new(), 0_usize);
        while let Some(token) = self.next() {
            let is_outside = depth == 0;
            match token.kind {
                TokenKind::OpenBrace => depth += 1,
                TokenKind::CloseBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
            tokens.push(token);
            let tail_start = tokens.len().saturating_sub(delimiter.len());
            if is_outside && tokens[tail_start..].iter().map(|token| &token.kind).eq(delimiter) {
                tokens.truncate(tail_start);
                break;
            }
        }
        tokens
    }

    /// Reads a command's argument: the inside of a pair of braces, or else a single token.
    pub fn argument(&mut self) -> Vec<Token> {
        if self.take(&TokenKind::OpenBrace) {
            self.take_through(&[TokenKind::CloseBrace])
        } else {
            self.next().into_iter().collect()
        }
    }

    /// Reads what stands in square brackets, if they come next.
    pub fn optional_argument(&mut self) -> Option<Vec<Token>> {
        self.take(&TokenKind::Character('['))
            .then(|| self.take_through(&[TokenKind::Character(']')]))
    }
}
