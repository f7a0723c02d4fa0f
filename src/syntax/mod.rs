//! Text to terms, with spans.

mod complaint;
mod lenient;
mod lexeme;
mod phrase;
mod program;
mod ranges;
pub(crate) mod rule_file;
mod state;

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

pub(crate) use lexeme::{Cursor, Lexeme, LexemeKind, lexemes, numeral};
pub(crate) use phrase::{Mode, Parser, Want};
pub(crate) use program::{Program, exact_phrase, header, program};
pub(crate) use ranges::Ranges;
pub(crate) use state::state;

use crate::base::source::{Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
struct Grammar;

/// Where the grammar gave up, and what it would have taken there.
struct Mismatch {
    place: Span,
    expected: Vec<Rule>,
}

/// A stretch of a source that the grammar reads, with spans that point into the whole source.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    source: &'a Source,
    span: Span,
}

impl<'a> Stretch<'a> {
    fn all(source: &'a Source) -> Self {
        Self { source, span: source.all() }
    }

    fn parse(self, rule: Rule) -> Result<impl Iterator<Item = Pair<'a, Rule>>, Mismatch> {
        match Grammar::parse(rule, self.source.slice(self.span)) {
            Ok(pairs) => Ok(pairs.flat_map(Pair::into_inner)),
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                let expected = match error.variant {
                    ErrorVariant::ParsingError { positives, .. } => positives,
                    ErrorVariant::CustomError { .. } => Vec::new(),
                };
                Err(Mismatch { place: Span::at(self.span.start + at), expected })
            }
        }
    }

    fn span_of(self, pair: &Pair<'_, Rule>) -> Span {
        let span = pair.as_span();
        Span { start: self.span.start + span.start(), end: self.span.start + span.end() }
    }
}
