//! Runs the fixed grammar, grammar.pest, on a region of a source.
//!
//! The crate pest generates the parser, and with it the enum `Rule`, which has a variant for each
//! rule of the grammar. These have nothing to do with a course's inference rules. What pest calls a
//! `Pair` is a node of the parse tree: one of those rules, and the text that it matched.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use crate::base::source::{Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
struct Grammar;

/// Where the grammar gave up, and which of its rules could have matched there.
pub(super) struct GrammarError {
    pub place: Span,
    pub expected: Vec<Rule>,
}

/// A part of a source for the grammar to read, such as the state in a program's header. The spans
/// that it gives count from the start of the whole source, though pest sees only this part.
#[derive(Clone, Copy)]
pub(super) struct Region<'a> {
    pub source: &'a Source,
    pub span: Span,
}

impl<'a> Region<'a> {
    pub fn whole(source: &'a Source) -> Self {
        Self { source, span: source.all() }
    }

    /// Matches `rule` from the start of the region, and gives the children of its node.
    pub fn parse(self, rule: Rule) -> Result<impl Iterator<Item = Pair<'a, Rule>>, GrammarError> {
        match Grammar::parse(rule, self.source.slice(self.span)) {
            Ok(pairs) => Ok(pairs.flat_map(Pair::into_inner)),
            Err(error) => {
                let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) =
                    error.location;
                let expected = match error.variant {
                    ErrorVariant::ParsingError { positives, .. } => positives,
                    ErrorVariant::CustomError { .. } => Vec::new(),
                };
                Err(GrammarError { place: Span::at(self.span.start + offset), expected })
            }
        }
    }

    /// Where a node that was parsed from this region is in the whole source.
    pub fn span_of(self, pair: &Pair<'_, Rule>) -> Span {
        let span = pair.as_span();
        Span { start: self.span.start + span.start(), end: self.span.start + span.end() }
    }
}
