//! Finds what each `else`, closing word and bracket belongs to.
//!
//! Closing words are optional, so one may fit several constructs. The layout decides if it can. Otherwise
//! a writer is taken to close all conditionals or none, and all loops or none, apart from those with a body
//! in brackets.

use super::language::Language;
use super::token::{Bracket, Closes, Role, Token};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Source;

/// How many open constructs are looked through for one that the layout points to.
const MAX_CANDIDATES: usize = 50;

#[derive(Clone, PartialEq)]
pub(super) struct Pairing {
    /// For `else` and for what closes, the token that it belongs to; for that token, what closes it.
    pub partners: Vec<Option<usize>>,
    pub has_else: Vec<bool>,
}

struct Pairer<'t, 'a> {
    tokens: &'t [Token<'a>],
    language: &'t Language<'a>,
    /// For an opener, whether its first body is in brackets.
    is_grouped: Vec<bool>,
}

/// The pairing, and the complaint if it is only one of several or leaves something over.
pub(super) fn paired(
    source: &Source,
    tokens: &[Token<'_>],
    language: &Language<'_>,
) -> (Pairing, Option<Diagnostic>) {
    let (mut is_grouped, mut headers) = (vec![false; tokens.len()], Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token.role {
            Role::Opener(own) if language.constructs[own].intro.is_some() => headers.push(index),
            Role::Intro => headers.pop().into_iter().for_each(|own| {
                is_grouped[own] = tokens.get(index + 1).is_some_and(|next| next.opens_group())
            }),
            _ => {}
        }
    }
    let pairer = Pairer { tokens, language, is_grouped };
    let (pairing, doubtful) = pairer.by_layout();
    let is_loose = |&own: &usize| {
        let needs_partner = matches!(
            tokens[own].role,
            Role::Closer(_) | Role::Open(Bracket::Curly | Bracket::Begin)
        );
        needs_partner && pairing.partners[own].is_none()
    };
    let trouble = (0..tokens.len()).find(is_loose).or(doubtful);
    if let Some(only) = trouble.and_then(|_| pairer.by_only_style()) {
        return (only, None);
    }
    let complaint = trouble.map(|own| {
        let span = tokens[own].lexeme.span;
        let (fault, help) = match tokens[own].role {
            Role::Open(Bracket::Curly) => ("is never closed", "add the missing `}`"),
            Role::Open(_) => ("is never closed", "add the missing `end`"),
            _ if is_loose(&own) => ("has nothing to close", "`fi` closes an `if`, `od` or `done` a loop, and `end` either"),
            _ => ("could close more than one statement", "close every `if` and loop, or put it on a line of its own, indented like the one that it closes"),
        };
        Diagnostic::error(format!("this {} {fault}", quote(source.slice(span)))).at(source, span).help(help)
    });
    (pairing, complaint)
}

impl Pairer<'_, '_> {
    fn empty(&self) -> Pairing {
        Pairing {
            partners: vec![None; self.tokens.len()],
            has_else: vec![false; self.tokens.len()],
        }
    }

    fn is_conditional(&self, index: usize) -> bool {
        matches!(self.tokens[index].role, Role::Opener(own) if self.language.constructs[own].is_conditional)
    }

    fn is_bracket(&self, index: usize) -> bool {
        matches!(self.tokens[index].role, Role::Open(_))
    }

    /// Whether the token at `index` can belong to the opener or bracket.
    fn fits(&self, opener: usize, index: usize, pairing: &Pairing) -> bool {
        match (self.tokens[opener].role, self.tokens[index].role) {
            (Role::Open(open), Role::Close(close)) => open == close,
            (Role::Open(open), closer) => {
                (open, closer) == (Bracket::Begin, Role::Closer(Closes::Anything))
            }
            (_, Role::Else) => self.is_conditional(opener) && !pairing.has_else[opener],
            (_, Role::Closer(closes)) => {
                closes == Closes::Anything
                    || (closes == Closes::Conditional) == self.is_conditional(opener)
            }
            _ => false,
        }
    }

    /// Joins the token to the opener at `position` of the open ones, and ends those inside that.
    fn join(&self, pairing: &mut Pairing, open: &mut Vec<usize>, position: usize, index: usize) {
        let (opener, is_else) = (open[position], self.tokens[index].role == Role::Else);
        pairing.partners[index] = Some(opener);
        match is_else {
            true => pairing.has_else[opener] = true,
            false => pairing.partners[opener] = Some(index),
        }
        open.truncate(position + usize::from(is_else));
    }

    fn by_only_style(&self) -> Option<Pairing> {
        // A style has a bit for each kind of construct that is closed; the upper two are for bodies in brackets.
        let mut fitting = [0..4, 4..16].into_iter().map(|styles| {
            let mut found: Vec<_> = styles.filter_map(|own| self.by_style(own)).collect();
            found.dedup();
            found
        });
        let mut fitting = fitting.find(|own| !own.is_empty())?;
        fitting.pop().filter(|_| fitting.is_empty())
    }

    fn by_style(&self, style: u8) -> Option<Pairing> {
        let is_closed = |own: usize| {
            self.is_bracket(own)
                || style
                    >> (2 * u8::from(self.is_grouped[own]) + u8::from(self.is_conditional(own)))
                    & 1
                    == 1
        };
        let (mut pairing, mut open) = (self.empty(), Vec::new());
        for (index, token) in self.tokens.iter().enumerate() {
            match token.role {
                Role::Opener(_) | Role::Open(_) => open.push(index),
                Role::Else | Role::Closer(_) | Role::Close(_) => {
                    let takes_else =
                        |own: usize| token.role == Role::Else && self.fits(own, index, &pairing);
                    let position =
                        open.iter().rposition(|&own| is_closed(own) || takes_else(own))?;
                    self.fits(open[position], index, &pairing).then_some(())?;
                    self.join(&mut pairing, &mut open, position, index);
                }
                _ => {}
            }
        }
        (!open.into_iter().any(is_closed)).then_some(pairing)
    }

    /// Also gives the first closing word in doubt.
    fn by_layout(&self) -> (Pairing, Option<usize>) {
        let (mut pairing, mut open, mut doubtful) = (self.empty(), Vec::<usize>::new(), None);
        let count = |role| self.tokens.iter().filter(|own| own.role == role).count();
        // Each `begin` needs an `end`; only the others can close a construct.
        let mut spare =
            count(Role::Closer(Closes::Anything)).saturating_sub(count(Role::Open(Bracket::Begin)));
        let mut brackets = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.role {
                Role::Opener(_) | Role::Open(_) => {
                    brackets.extend(self.is_bracket(index).then_some(open.len()));
                    open.push(index);
                    continue;
                }
                Role::Else | Role::Closer(_) | Role::Close(_) => {}
                _ => continue,
            }
            let inner = brackets
                .last()
                .map_or(0, |own| own + 1)
                .max(open.len().saturating_sub(MAX_CANDIDATES));
            let is_end = token.role == Role::Closer(Closes::Anything);
            let inner = if is_end && spare == 0 { open.len() } else { inner };
            let candidates = (inner..open.len()).rev().chain(brackets.last().copied());
            let candidates: Vec<_> =
                candidates.filter(|&own| self.fits(open[own], index, &pairing)).collect();
            let mut aligned = candidates.iter().filter(|&&own| {
                let opener = self.tokens[open[own]];
                if token.starts_line() {
                    opener.indent == token.column
                } else {
                    opener.line == token.line
                }
            });
            let nearest = aligned.next().filter(|_| matches!(token.role, Role::Closer(_)));
            let is_outdented = token.starts_line()
                && self.tokens[..index].last().is_some_and(|own| own.indent > token.column);
            let is_clear = nearest.is_some() && (is_outdented || aligned.next().is_none());
            if matches!(token.role, Role::Closer(_)) && candidates.len() > 1 && !is_clear {
                doubtful = doubtful.or(Some(index));
            }
            if let Some(&position) = nearest.or(candidates.first()) {
                spare -= usize::from(is_end && !self.is_bracket(open[position]));
                self.join(&mut pairing, &mut open, position, index);
                brackets.truncate(brackets.partition_point(|&own| own < open.len()));
            }
        }
        (pairing, doubtful)
    }
}
