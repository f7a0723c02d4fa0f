//! Finds a document's names among printed tokens, so that a slide or a web page can say what those
//! names stand for.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::layout::document::Document;
use crate::notation::{Spelling, Token};
use crate::term::{Symbol, Term};

/// The position of a name in a list of the document's named phrases, followed by its named states.
pub(crate) type NameIndex = usize;

/// All the names of one document, which can be looked up by their spelling.
#[derive(Default)]
pub(crate) struct Glossary {
    /// What each name stands for, by its index.
    pub terms: Vec<Term>,
    /// The names before this one stand for phrases, and the rest for states.
    pub first_state: NameIndex,
    by_spelling: FxHashMap<String, NameIndex>,
}

impl Glossary {
    pub fn new<M>(document: &Document<'_, M>) -> Self {
        let names = &document.names;
        let states = names.states.iter().map(|named| named.state);
        let terms: Vec<Term> = names.phrases.iter().copied().chain(states).collect();
        let spelling = |&term| Spelling::Unicode.spell(&document.printer().term(term));
        let by_spelling = terms.iter().map(spelling).zip(0..).collect();
        Self { terms, first_state: names.phrases.len(), by_spelling }
    }

    /// Each name among the tokens, from left to right, with the range of tokens that spells it.
    pub fn mentions(
        &self,
        tokens: &[Token<'_>],
    ) -> impl Iterator<Item = (Range<usize>, NameIndex)> {
        (0..tokens.len()).filter_map(move |start| {
            let length = match tokens[start..] {
                // `W` or `s₁`
                [Token::Name(_), ..] => 1,
                // `while…od₂`
                [_, Token::Symbol(Symbol::Ellipsis), _, Token::Lowered(_), ..] => 4,
                // `while…od`
                [_, Token::Symbol(Symbol::Ellipsis), _, ..] => 3,
                _ => return None,
            };
            let range = start..start + length;
            let name = self.by_spelling.get(&Spelling::Unicode.spell(&tokens[range.clone()]))?;
            Some((range, *name))
        })
    }
}
