//! [`Token`], what the lenient passes work on: a lexeme with its spelling in the course, its role
//! in the program's structure, and its line and column.
//!
//! In `while x < 3 do skip od`, `while` starts a *construct* (a conditional or a loop), `do` is its
//! *body keyword*, `skip` is its *body*, and `od` is its *closing word*.

use crate::base::source::Span;
use crate::syntax::lexeme::{Lexeme, LexemeKind};
use crate::term::{Symbol, SymbolSet};

/// A kind of bracket. Words that always come in pairs count as brackets too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    /// `begin`, or another word that a plain `end` closes.
    Begin,
    /// The words of an enclosure, such as `repeat` and `until`. The number is an index into
    /// `Language::enclosures`; enclosures that end in the same word share that of the first.
    Enclosure(usize),
}

/// Which constructs a closing word can close.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Closes {
    /// `fi`, `endif`
    Conditional,
    /// `od`, `done`
    Loop,
    /// `end`, which can also close a `begin`
    Anything,
}

/// What a token does for the structure of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A name, a number, or a keyword that is a whole phrase, such as `skip`.
    Operand,
    /// `if` or `while`: the first word of the construct with this index in `Language::constructs`.
    ConstructStart(usize),
    /// Any other keyword that begins a phrase, such as `call`.
    PhraseStart,
    /// `then` or `do`, after which a construct's body begins.
    BodyKeyword,
    Else,
    ClosingWord(Closes),
    Open(Bracket),
    Close(Bracket),
    Semicolon,
    /// An operator, or any other keyword.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub lexeme: Lexeme,
    /// The text as the course spells it, which need not be what the source has.
    pub text: &'a str,
    pub role: Role,
    /// Lines and columns count from 0.
    pub line: u32,
    pub column: u32,
    /// The column of the first token of its line.
    pub indent: u32,
}

impl<'a> Token<'a> {
    /// The same token, to be read as the keyword or symbol `text`.
    pub fn respelled(self, text: &'a str) -> Self {
        let kind = if text.starts_with(char::is_alphabetic) {
            LexemeKind::Word
        } else {
            LexemeKind::Symbol
        };
        let lexeme = Lexeme { kind, symbols: SymbolSet::spelled(text), ..self.lexeme };
        Self { text, lexeme, ..self }
    }

    /// A new token to put in right after this one.
    pub fn new_after(self, text: &'a str, role: Role) -> Self {
        let lexeme = Lexeme { span: Span::at(self.lexeme.span.end), ..self.lexeme };
        Self { lexeme, role, column: self.column.saturating_add(1), ..self }.respelled(text)
    }

    pub fn starts_line(self) -> bool {
        self.column == self.indent
    }

    /// Whether this is `:=`, or an `=` that may stand for it.
    pub fn may_assign(self) -> bool {
        self.text == "=" || self.lexeme.symbols.contains(Symbol::Assign)
    }

    /// Whether an expression or a statement can end with this token.
    pub fn can_end_phrase(self) -> bool {
        let is_bracket =
            matches!(self.role, Role::Close(Bracket::Round | Bracket::Square | Bracket::Curly));
        is_bracket || matches!(self.role, Role::Operand | Role::ClosingWord(_))
    }

    pub fn can_begin_statement(self) -> bool {
        match self.role {
            Role::Operand => self.lexeme.kind == LexemeKind::Word,
            Role::Open(bracket) => bracket != Bracket::Square,
            role => matches!(role, Role::PhraseStart | Role::ConstructStart(_)),
        }
    }

    /// Whether this is a bracket that only groups: a `(`, or a `{` or `begin` that is read as one.
    pub fn opens_group(self) -> bool {
        matches!(self.role, Role::Open(_)) && self.text == "("
    }
}
