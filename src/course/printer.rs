//! Judgements, and what stands beside their bars.

use std::ops::{Deref, Range};

use super::{Condition, Course, JudgementId, Position, Remark, Rule};
use crate::notation::{Abbreviations, RuleLabel, TermPrinter, Token, words};
use crate::term::{Symbol, Term, Terms};

#[derive(Clone, Debug)]
pub(crate) struct Formula<'a> {
    pub tokens: Vec<Token<'a>>,
    /// For a judgement, which one, and where its arguments are among the tokens.
    pub judgement: Option<(JudgementId, Vec<Range<usize>>)>,
}

impl<'a> From<Vec<Token<'a>>> for Formula<'a> {
    fn from(tokens: Vec<Token<'a>>) -> Self {
        Self { tokens, judgement: None }
    }
}

/// A judgement cut at its arrow.
pub(crate) struct Halves<'a> {
    pub configuration: Vec<Token<'a>>,
    pub arrow: Vec<Token<'a>>,
    pub result: Vec<Token<'a>>,
}

/// Prints a course's judgements, labels and side conditions. It hands their terms to a [`TermPrinter`].
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a, 'n> {
    course: &'a Course,
    terms: TermPrinter<'a, 'n>,
}

impl<'a, 'n> Printer<'a, 'n> {
    pub fn new(course: &'a Course, terms: &'a Terms, names: &'n Abbreviations) -> Self {
        Self { course, terms: TermPrinter::new(&course.signature, &course.notation, terms, names) }
    }

    /// A printer that writes what is in `slots` in place of the rule's metavariables.
    pub fn with(self, rule: &'a Rule, slots: &'n [Term]) -> Self {
        Self { terms: self.terms.with_values(&rule.metavariables, slots), ..self }
    }

    /// A printer that leaves room to write in what is not known.
    pub fn with_blanks(self) -> Self {
        Self { terms: self.terms.with_blanks(), ..self }
    }

    pub fn for_trace(self) -> Self {
        Self { terms: self.terms.for_trace(), ..self }
    }

    pub fn judgement(&self, id: JudgementId, arguments: &[Term]) -> Formula<'a> {
        let judgement = self.course.judgement(id);
        let form = self.course.signature.form(judgement.form);
        if judgement.is_function && !arguments.is_empty() {
            return self.terms.equation(form, arguments).into();
        }
        let (tokens, ranges) = self.terms.relation(form, arguments);
        Formula { tokens, judgement: Some((id, ranges)) }
    }

    pub fn halves(&self, id: JudgementId, arguments: &[Term]) -> Halves<'a> {
        let judgement = self.course.judgement(id);
        let mut configuration = self.judgement(id, arguments).tokens;
        let is_arrow = |token: &Token| match token {
            Token::Symbol(Symbol::Equal) => judgement.is_function,
            Token::Symbol(symbol) => symbol.is_arrow(),
            _ => false,
        };
        let mut arrow = configuration
            .split_off(configuration.iter().rposition(is_arrow).unwrap_or(configuration.len()));
        let mut result = arrow.split_off(
            arrow.iter().position(|own| matches!(own, Token::Space)).unwrap_or(arrow.len().min(1)),
        );
        configuration.pop_if(|last| matches!(last, Token::Space));
        result.drain(..usize::from(matches!(result.first(), Some(Token::Space))));
        Halves { configuration, arrow, result }
    }

    /// Side conditions between commas, each run of them after its word if `words` are given.
    pub fn conditions<'c>(
        &self,
        conditions: impl Iterator<Item = &'c Condition>,
        words: Option<[&'a str; 2]>,
    ) -> Vec<Token<'a>> {
        let (mut tokens, mut previous) = (Vec::new(), None);
        for condition in conditions {
            let word = words.map(|words| words[usize::from(condition.position == Position::Where)]);
            if !tokens.is_empty() {
                tokens.extend([Token::Symbol(Symbol::Comma), Token::Space]);
            }
            tokens.extend(
                word.filter(|_| word != previous)
                    .into_iter()
                    .flat_map(|word| [Token::Text(word.into()), Token::Space]),
            );
            tokens.extend(self.term(condition.formula));
            previous = word;
        }
        tokens
    }

    /// The course's own words for `if` and `where`.
    pub fn condition_words(&self) -> Option<[&'a str; 2]> {
        self.course
            .notation
            .condition_words
            .as_ref()
            .map(|words| words.each_ref().map(String::as_str))
    }

    /// Nothing for an equation, which has no name.
    pub fn label(&self, rule: &'a Rule) -> Option<Token<'a>> {
        let label = RuleLabel {
            rule: rule.id.index(),
            identifier: &rule.name,
            base: rule.label.as_ref().map_or(&rule.name, |label| &label.base),
            superscript: rule.label.as_ref().map_or("", |label| &label.superscript),
            subscript: &self.course.judgement(rule.judgement).tag,
            brackets: self.course.notation.label_brackets,
        };
        (!rule.name.is_empty()).then(|| Token::Label(Box::new(label)))
    }

    /// `(since σ(x > 0) = T)`, for a rule that gives a reason.
    pub fn reason(&self, rule: &'a Rule) -> Option<Vec<Token<'a>>> {
        let remarks = rule.reason.iter().flat_map(|remark| match remark {
            Remark::Prose(prose) => words(prose),
            Remark::Metavariable(term) => self.term(*term),
            Remark::Conditions => self.conditions(rule.conditions.iter(), None),
        });
        let [open, close] = [Symbol::OpenRound, Symbol::CloseRound].map(Token::Symbol);
        (!rule.reason.is_empty())
            .then(|| [open].into_iter().chain(remarks).chain([close]).collect())
    }
}

impl<'a, 'n> Deref for Printer<'a, 'n> {
    type Target = TermPrinter<'a, 'n>;

    fn deref(&self) -> &Self::Target {
        &self.terms
    }
}
