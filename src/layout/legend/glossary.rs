//! Finds the names in a formula, so that a slide or a web page can say what they stand for.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::layout::Document;
use crate::notation::{Spelling, Token};
use crate::term::{Symbol, Term};

/// A name's position among a document's phrases, and then its states.
pub(crate) type Entry = usize;

#[derive(Default)]
pub(crate) struct Glossary {
    pub terms: Vec<Term>,
    /// The entries before this one are phrases.
    pub first_state: Entry,
    by_spelling: FxHashMap<String, Entry>,
}

impl Glossary {
    pub fn new<M>(document: &Document<'_, M>) -> Self {
        let names = &document.names;
        let states = names.states.iter().map(|(state, _)| state);
        let terms: Vec<Term> = names.phrases.iter().chain(states).copied().collect();
        let spelling = |&term| Spelling::Unicode.spell(&document.printer().term(term));
        let by_spelling = terms.iter().map(spelling).zip(0..).collect();
        Self { terms, first_state: names.phrases.len(), by_spelling }
    }

    /// Each name among the tokens, from left to right.
    pub fn mentions(&self, tokens: &[Token<'_>]) -> impl Iterator<Item = (Range<usize>, Entry)> {
        (0..tokens.len()).filter_map(move |start| {
            let length = match tokens[start..] {
                [Token::Name(_), ..] => 1,
                // `while…od₂`
                [_, Token::Symbol(Symbol::Ellipsis), _, Token::Lowered(_), ..] => 4,
                [_, Token::Symbol(Symbol::Ellipsis), _, ..] => 3,
                _ => return None,
            };
            let range = start..start + length;
            let entry = self.by_spelling.get(&Spelling::Unicode.spell(&tokens[range.clone()]))?;
            Some((range, *entry))
        })
    }
}
