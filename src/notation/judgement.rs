//! Judgements, and what stands beside their bars.

use std::ops::Range;

use super::print::{Place, Work};
use super::{Printer, RuleLabel, Token, words};
use crate::course::{Condition, JudgementId, Position, Remark, Rule};
use crate::engine::{Case, NodeId};
use crate::term::{Form, Role, Symbol, Term};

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

impl<'a> Printer<'a, '_> {
    pub fn conclusion(&self, case: &Case<'_>, node: NodeId) -> Formula<'a> {
        self.judgement(case.tree.judgement(node), case.arguments(node))
    }

    pub fn judgement(&self, id: JudgementId, arguments: &[Term]) -> Formula<'a> {
        let judgement = self.course.judgement(id);
        let mut parts = Vec::new();
        self.fill(
            self.course.signature.form(judgement.form),
            arguments,
            Place::default(),
            &mut parts,
        );
        if let (true, Some(&result)) = (judgement.is_function, arguments.last()) {
            let equals = [Token::Space, Token::Symbol(Symbol::Equal), Token::Space];
            parts.extend(
                equals.map(Work::Token).into_iter().chain([Work::beside_comparison(result)]),
            );
            return self.tokens(parts).into();
        }
        let (mut tokens, mut ranges, mut stack) = (Vec::with_capacity(32), Vec::new(), Vec::new());
        for part in parts {
            let (start, is_argument) = (tokens.len(), matches!(part, Work::Term(..)));
            stack.push(part);
            self.run(&mut stack, &mut tokens);
            ranges.extend(is_argument.then_some(start..tokens.len()));
        }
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

    /// A form with its sorts' letters in its holes: `while b do S`.
    pub fn form(&self, form: &'a Form) -> Vec<Token<'a>> {
        let mut work = Vec::new();
        self.items(form, &mut work, |position, work| {
            let usual = form.hole(position).and_then(|sort| self.course.signature.letter(sort));
            let letter = form.items[position]
                .letter
                .as_deref()
                .filter(|_| form.role == Role::Syntax)
                .or(usual);
            let earlier = (0..position).filter(|&own| {
                form.role == Role::Judgement && form.hole(own) == form.hole(position)
            });
            work.push(Work::Token(Token::Variable(
                (letter.unwrap_or("v").to_owned() + &"'".repeat(earlier.count())).into(),
            )));
        });
        self.tokens(work)
    }

    /// A form without its operands: `if then else`, `:=`.
    pub fn literals(&self, form: &'a Form) -> Vec<Token<'a>> {
        let literals: Vec<_> = form.literals().map(|own| vec![self.literal(own)]).collect();
        literals.join(&Token::Space)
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
            rule: rule.id,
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
