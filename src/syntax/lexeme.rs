//! Words, numbers and symbols, and a cursor over them.

use num_bigint::BigInt;
use pest::iterators::Pair;

use super::{Rule, Stretch};
use crate::base::diagnostic::{Diagnostic, grouped, quote};
use crate::base::limits::MAX_DIGITS;
use crate::base::source::{Source, Span};
use crate::term::{Literal, Symbol, SymbolSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LexemeKind {
    Word,
    Number,
    Symbol,
    /// The line between a rule's premises and its conclusion.
    Bar,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: LexemeKind,
    pub span: Span,
    pub symbols: SymbolSet,
}

impl Lexeme {
    pub(super) fn from_pair(stretch: Stretch<'_>, pair: &Pair<'_, Rule>) -> Option<Self> {
        let kind = match pair.as_rule() {
            Rule::word => LexemeKind::Word,
            Rule::number => LexemeKind::Number,
            Rule::symbol => LexemeKind::Symbol,
            Rule::bar => LexemeKind::Bar,
            _ => return None,
        };
        Some(Self { kind, span: stretch.span_of(pair), symbols: SymbolSet::spelled(pair.as_str()) })
    }
}

/// Splits text into lexemes. Every text has some, since any character is at worst a symbol.
pub(crate) fn lexemes(source: &Source) -> Vec<Lexeme> {
    let (mut lexemes, mut start, text) = (Vec::new(), 0, source.text());
    while start < text.len() {
        let span = Span { start, end: start + part_length(&text[start..]) };
        let stretch = Stretch { source, span };
        let pairs = stretch.parse(Rule::program).into_iter().flatten();
        lexemes.extend(pairs.filter_map(|pair| Lexeme::from_pair(stretch, &pair)));
        start = span.end;
    }
    lexemes
}

/// The parser keeps all that it has read, so a long text is cut where no lexeme or comment goes on.
fn part_length(text: &str) -> usize {
    const USUAL: usize = 1 << 14;
    let mut is_in_comment = false;
    for (offset, pair) in text.as_bytes().windows(2).enumerate() {
        is_in_comment = is_in_comment && pair[0] != b'\n' || pair == b"//";
        if offset >= USUAL && !is_in_comment && b"\n ;()".contains(&pair[0]) {
            return offset + 1;
        }
    }
    text.len()
}

/// The value of the digits at `span`.
pub(crate) fn numeral(source: &Source, span: Span) -> Result<BigInt, Diagnostic> {
    let digits = source.slice(span);
    let value = (digits.len() <= MAX_DIGITS).then(|| digits.parse().ok()).flatten();
    value.ok_or_else(|| {
        Diagnostic::error("this number is too long")
            .at(source, Span::at(span.start))
            .help(format!("a number may have {} digits", grouped(MAX_DIGITS as u64)))
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub source: &'a Source,
    lexemes: &'a [Lexeme],
    /// What each lexeme is read as; empty if that is its own text.
    texts: &'a [&'a str],
    position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, lexemes: &'a [Lexeme]) -> Self {
        Self::respelled(source, lexemes, &[])
    }

    pub fn respelled(source: &'a Source, lexemes: &'a [Lexeme], texts: &'a [&'a str]) -> Self {
        Self { source, lexemes, texts, position: 0 }
    }

    pub fn peek(&self) -> Option<Lexeme> {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Option<Lexeme> {
        self.lexemes.get(self.position + distance).copied()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn skip(&mut self, count: usize) {
        self.position += count;
    }

    /// The next lexeme's text; empty at the end.
    pub fn text(&self) -> &'a str {
        self.texts.get(self.position).copied().unwrap_or_else(|| self.source.slice(self.span()))
    }

    /// The same as it stands in the source, if it does.
    pub fn typed(&self) -> &'a str {
        Some(self.source.slice(self.span())).filter(|own| !own.is_empty()).unwrap_or(self.text())
    }

    /// The next lexeme's span, or the place just after the last one.
    pub fn span(&self) -> Span {
        self.peek().map_or(Span::at(self.previous().end), |lexeme| lexeme.span)
    }

    pub fn previous(&self) -> Span {
        self.lexemes[..self.position].last().map_or(Span::at(0), |lexeme| lexeme.span)
    }

    pub fn starts_a_line(&self) -> bool {
        let between = Span { start: self.previous().end, end: self.span().start };
        self.source.slice(between).contains('\n')
    }

    /// How many lexemes ahead spell `literal`, if they do.
    pub fn spells(&self, literal: &Literal) -> Option<usize> {
        match literal {
            Literal::Word(word) => (self.text() == word).then_some(1),
            Literal::Symbol(symbol) => self.spells_symbol(*symbol),
        }
    }

    pub fn spells_symbol(&self, symbol: Symbol) -> Option<usize> {
        let next = self.peek()?;
        if next.symbols.contains(symbol) {
            return Some(1);
        }
        // `]]` is two lexemes, since it may also close two brackets.
        let is_double = matches!(symbol, Symbol::OpenDouble | Symbol::CloseDouble);
        let pair = self.source.slice(next.span.to(self.ahead(1).filter(|_| is_double)?.span));
        (pair == symbol.ascii()).then_some(2)
    }

    pub fn take(&mut self, symbol: Symbol) -> bool {
        self.spells_symbol(symbol).map(|count| self.skip(count)).is_some()
    }

    /// "expected …, found …" at the next lexeme.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = match self.peek() {
            Some(next) if next.span.start == next.span.end => format!("expected {what} here"),
            Some(next) => format!("expected {what}, found {}", quote(self.source.slice(next.span))),
            None => format!("expected {what}, but nothing follows"),
        };
        Diagnostic::error(message).at(self.source, self.span())
    }
}
