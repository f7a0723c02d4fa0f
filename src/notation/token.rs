//! What a formula is made of, before any format has spelled it.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use crate::term::Symbol;

#[derive(Clone, Debug)]
pub(crate) enum Token<'a> {
    /// `while`
    Keyword(Cow<'a, str>),
    /// `x`
    Variable(Cow<'a, str>),
    /// The digits of `42`; a sign is a symbol before them.
    Number(Cow<'a, str>),
    /// `tt`
    Constant(Cow<'a, str>),
    /// The `A` of `A⟦a⟧s`
    Function(Cow<'a, str>),
    /// A word of prose.
    Text(Cow<'a, str>),
    Symbol(Symbol),
    Name(Name),
    Label(Box<RuleLabel<'a>>),
    /// Also a place where a line may break.
    Space,
}

impl<'a> Token<'a> {
    /// The characters of a token that is nothing more, and so can be cut in two.
    pub fn text_mut(&mut self) -> Option<&mut Cow<'a, str>> {
        match self {
            Self::Keyword(text)
            | Self::Variable(text)
            | Self::Number(text)
            | Self::Constant(text)
            | Self::Function(text)
            | Self::Text(text) => Some(text),
            _ => None,
        }
    }
}

/// Prose as tokens.
pub(crate) fn words(prose: &str) -> Vec<Token<'static>> {
    let spaced =
        prose.split(' ').flat_map(|word| [Token::Space, Token::Text(word.to_owned().into())]);
    spaced.skip(1).collect()
}

/// An abbreviation: `W`, `s₃`, `T₁`.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub letter: Rc<str>,
    pub subscript: Subscript,
}

#[derive(Clone, Debug)]
pub(crate) enum Subscript {
    None,
    Index(usize),
    /// A state's values: digits, commas, minus signs and `⊥`.
    Values(Rc<str>),
}

impl fmt::Display for Subscript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Index(index) => index.fmt(f),
            Self::Values(values) => values.fmt(f),
        }
    }
}

/// A rule's identifier `while-tt`, and the parts of its typeset label.
#[derive(Clone, Debug)]
pub(crate) struct RuleLabel<'a> {
    pub identifier: &'a str,
    pub base: &'a str,
    pub superscript: &'a str,
    pub subscript: &'a str,
    pub brackets: Option<[Symbol; 2]>,
}
