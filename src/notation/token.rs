//! What a formula is made of, before any format has spelled it.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use crate::term::{FormId, Symbol};

#[derive(Clone, Debug)]
pub(crate) enum Token<'a> {
    /// `while`
    Keyword(Cow<'a, str>),
    BoldKeyword(Cow<'a, str>),
    /// `x`
    Variable(Cow<'a, str>),
    TypewriterVariable(Cow<'a, str>),
    /// The digits of `42`; a sign is a symbol before them.
    Number(Cow<'a, str>),
    /// `tt`
    Constant(Cow<'a, str>),
    /// The `A` of `A⟦a⟧s`
    Function(Cow<'a, str>),
    /// A word of prose.
    Text(Cow<'a, str>),
    /// A superscript or subscript on the token before.
    Raised(Cow<'a, str>),
    Lowered(Cow<'a, str>),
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
            | Self::BoldKeyword(text)
            | Self::TypewriterVariable(text)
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
    spaced.skip(1).filter(|token| !matches!(token, Token::Text(word) if word.is_empty())).collect()
}

/// The tokens with each run of prose as one, for markup that wraps every token in a command.
pub(crate) fn with_whole_sentences<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut joined: Vec<Token<'a>> = Vec::with_capacity(tokens.len());
    for token in tokens {
        if let ([.., Token::Text(sentence), Token::Space], Token::Text(word)) =
            (&mut joined[..], token)
        {
            sentence.to_mut().extend([" ", word]);
            joined.pop();
        } else {
            joined.push(token.clone());
        }
    }
    joined
}

/// An abbreviation: `W`, `s₃`, `T₁`.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub letter: Rc<str>,
    pub subscript: Subscript,
    /// If given, the name is this form's first and last words, `while…od`, in place of the letter.
    pub shortens: Option<FormId>,
}

impl Name {
    pub fn new(letter: Rc<str>, subscript: Subscript) -> Self {
        Self { letter, subscript, shortens: None }
    }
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
    /// The rule's position among those of its course.
    pub rule: usize,
    pub identifier: &'a str,
    pub base: &'a str,
    pub superscript: &'a str,
    pub subscript: &'a str,
    pub brackets: Option<[Symbol; 2]>,
}
