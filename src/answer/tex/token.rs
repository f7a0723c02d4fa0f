//! TeX's tokens: a command or a single character each, with its place in the answer's files.

use std::ops::Range;
use std::rc::Rc;

use crate::answer::text::AnswerOffset;

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    /// For a token from a macro's body, this is where the macro was used.
    pub origin: AnswerOffset,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// `\name`, without its backslash. The name of `\\` is thus `\`, and that of `\[` is `[`.
    Command(Rc<str>),
    /// A character with no special meaning.
    Character(char),
    /// `{`
    OpenBrace,
    /// `}`
    CloseBrace,
    /// A run of white space, or `~`.
    Space,
    /// A blank line.
    Paragraph,
    /// `$`, `$$` or a backtick, which each begin or end mathematics.
    MathShift,
    /// `&`
    CellBreak,
    /// `_` or `^`
    Script(char),
    /// `#1` to `#9`, in a macro's definition.
    Parameter(usize),
    /// `##`, in the definition of a macro that defines another.
    DoubleHash,
    /// `\begin{name}`, which expansion makes into one token. A `*` after the name is dropped.
    Begin(Rc<str>),
    /// `\end{name}`, likewise.
    End(Rc<str>),
    /// A block of code at this place, which is read as an outline.
    Verbatim(Range<AnswerOffset>),
    /// Stands where expansion failed, with the index of the error.
    Error(usize),
}

impl Token {
    /// The name of the command, or `""` if the token is not one.
    pub fn command(&self) -> &str {
        if let TokenKind::Command(name) = &self.kind { name } else { "" }
    }

    pub fn is_character(&self, character: char) -> bool {
        self.kind == TokenKind::Character(character)
    }

    /// A copy that keeps its standard meaning even if the student redefines the command, as `\let` needs.
    /// A backslash is put before the command's name, so that no macro matches it.
    pub fn frozen(&self) -> Self {
        match self.command() {
            "" => self.clone(),
            name => {
                Self { kind: TokenKind::Command(format!("\\{name}").into()), origin: self.origin }
            }
        }
    }

    /// Undoes [`Self::frozen`], once expansion is over. Any other token stays as it is.
    pub fn unfreeze(&mut self) {
        if let Some(name) = self.command().strip_prefix('\\').filter(|name| !name.is_empty()) {
            self.kind = TokenKind::Command(name.into());
        }
    }

    /// Whether the token can be part of a number, such as the `-1.5` of `-1.5em`.
    pub fn is_part_of_number(&self) -> bool {
        matches!(self.kind, TokenKind::Character('0'..='9' | '.' | '-'))
    }
}

/// The characters and spaces among the tokens, as a string. This is how a name or a number in braces is read.
pub(super) fn characters_in(tokens: &[Token]) -> String {
    let character_of = |token: &Token| match token.kind {
        TokenKind::Character(character) | TokenKind::Script(character) => Some(character),
        TokenKind::Space => Some(' '),
        _ => None,
    };
    tokens.iter().filter_map(character_of).collect()
}
