//! A lexeme with its part in the program's structure, and its place in the layout.

use crate::base::source::Span;
use crate::syntax::{Lexeme, LexemeKind};
use crate::term::SymbolSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    /// `begin`, or another word that a plain `end` closes.
    Begin,
    /// One of the language's enclosures, by its last word's first index there.
    Words(usize),
}

/// What a closing word can close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Closes {
    Conditional,
    Loop,
    Anything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A name, a number, or a keyword that is a whole phrase.
    Operand,
    /// Any other keyword that begins a phrase.
    Starter,
    /// The first word of one of the language's constructs.
    Opener(usize),
    /// `then` or `do`
    Intro,
    Else,
    Closer(Closes),
    Open(Bracket),
    Close(Bracket),
    Separator,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub lexeme: Lexeme,
    /// As the course writes it.
    pub text: &'a str,
    pub role: Role,
    pub line: u32,
    pub column: u32,
    /// The column of its line's first token.
    pub indent: u32,
}

impl<'a> Token<'a> {
    pub fn spelled(self, text: &'a str) -> Self {
        let kind = if text.starts_with(char::is_alphabetic) {
            LexemeKind::Word
        } else {
            LexemeKind::Symbol
        };
        Self {
            text,
            lexeme: Lexeme { kind, symbols: SymbolSet::spelled(text), ..self.lexeme },
            ..self
        }
    }

    /// A token to put in right after this one.
    pub fn followed_by(self, text: &'a str, role: Role) -> Self {
        let lexeme = Lexeme { span: Span::at(self.lexeme.span.end), ..self.lexeme };
        Self { lexeme, role, column: self.column.saturating_add(1), ..self }.spelled(text)
    }

    pub fn starts_line(self) -> bool {
        self.column == self.indent
    }

    pub fn ends_operand(self) -> bool {
        let is_bracket =
            matches!(self.role, Role::Close(Bracket::Round | Bracket::Square | Bracket::Curly));
        is_bracket || matches!(self.role, Role::Operand | Role::Closer(_))
    }

    pub fn begins_statement(self) -> bool {
        match self.role {
            Role::Operand => self.lexeme.kind == LexemeKind::Word,
            Role::Open(bracket) => bracket != Bracket::Square,
            role => matches!(role, Role::Starter | Role::Opener(_)),
        }
    }

    /// `(`, `{` or `begin`
    pub fn opens_group(self) -> bool {
        matches!(self.role, Role::Open(_)) && self.text == "("
    }
}
