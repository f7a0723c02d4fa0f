//! The fifth pass: finds the opener that each `else`, closing word and closing bracket belongs to.
//!
//! An *opener* is an opening bracket, or the first word of a construct. Tokens are referred to by
//! their indices.
//!
//! Closing words are optional, so one may fit several constructs. In `while b do if c then S end`,
//! the `end` could close either. There are two ways to decide:
//!
//! 1. By *layout*: a closing word belongs to the opener on its line, or to one that is indented
//!    like it.
//! 2. If that leaves a doubt, by *style*: a writer is taken to close all conditionals or none, and
//!    all loops or none. This decides only if all styles that fit the program pair it alike.

use std::ops::Range;

use super::language::Language;
use super::token::{Bracket, Closes, Role, Token};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::base::wording::quote;

/// How many of the innermost open constructs are searched for the one that a token belongs to. This
/// keeps the pass linear.
const MAX_CONSTRUCTS_SEARCHED: usize = 50;

/// Which tokens belong together. Both lists have an element for each token.
#[derive(Clone, PartialEq)]
pub(super) struct Pairing {
    /// For an `else`, a closing word or a closing bracket, its opener. For an opener, what closes it.
    pub partners: Vec<Option<usize>>,
    /// For the first word of a conditional, whether that has an `else`.
    pub has_else: Vec<bool>,
}

impl Pairing {
    fn unpaired(token_count: usize) -> Self {
        Self { partners: vec![None; token_count], has_else: vec![false; token_count] }
    }

    /// Whether a closing word or bracket belongs to the opener.
    pub fn is_closed(&self, opener: usize) -> bool {
        self.partners[opener].is_some()
    }
}

/// Which constructs a writer ends with a closing word. From the lowest up, there is a bit for loops,
/// for conditionals, for loops whose body is in brackets, and for conditionals whose first body is.
#[derive(Clone, Copy)]
struct ClosingStyle(u8);

impl ClosingStyle {
    /// The styles in which a body in brackets has no closing word after it.
    const USUAL: Range<u8> = 0b0000..0b0100;
    const UNUSUAL: Range<u8> = 0b0100..0b1_0000;
}

/// Pairs the tokens. It also gives an error if the pairing is only one of several, or if it leaves a
/// token without its partner.
pub(super) fn pair_up(
    source: &Source,
    tokens: &[Token<'_>],
    language: &Language<'_>,
) -> (Pairing, Option<Diagnostic>) {
    let pairer = Pairer { tokens, language, has_grouped_body: grouped_bodies(tokens, language) };
    let (pairing, first_doubtful) = pairer.pair_by_layout();
    // The parser itself reports other brackets that do not match.
    let lacks_partner = |&index: &usize| {
        let needs_partner = matches!(
            tokens[index].role,
            Role::ClosingWord(_) | Role::Open(Bracket::Curly | Bracket::Begin)
        );
        needs_partner && pairing.partners[index].is_none()
    };
    let Some(culprit) = (0..tokens.len()).find(lacks_partner).or(first_doubtful) else {
        return (pairing, None);
    };
    if let Some(by_style) = pairer.pair_by_any_style() {
        return (by_style, None);
    }
    let (problem, help) = match tokens[culprit].role {
        Role::Open(Bracket::Curly) => ("is never closed", "add the missing `}`"),
        Role::Open(_) => ("is never closed", "add the missing `end`"),
        _ if lacks_partner(&culprit) => {
            ("has nothing to close", "`fi` closes an `if`, `od` or `done` a loop, and `end` either")
        }
        _ => (
            "could close more than one statement",
            "close every `if` and loop, or put it on a line of its own, indented like the one that it closes",
        ),
    };
    let span = tokens[culprit].lexeme.span;
    let message = format!("this {} {problem}", quote(source.slice(span)));
    (pairing, Some(Diagnostic::error(message).at(source, span).help(help)))
}

/// For each token, whether it starts a construct whose first body begins with a bracket.
fn grouped_bodies(tokens: &[Token<'_>], language: &Language<'_>) -> Vec<bool> {
    let mut has_grouped_body = vec![false; tokens.len()];
    let mut awaiting_body = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.role {
            Role::ConstructStart(construct)
                if language.constructs[construct].body_keyword.is_some() =>
            {
                awaiting_body.push(index);
            }
            Role::BodyKeyword => {
                if let Some(opener) = awaiting_body.pop() {
                    has_grouped_body[opener] =
                        tokens.get(index + 1).is_some_and(|next| next.opens_group());
                }
            }
            _ => {}
        }
    }
    has_grouped_body
}

/// What both ways of pairing need. Each goes through the tokens with a stack `open` of the openers
/// that have not been closed. A *depth* is an index into that stack.
struct Pairer<'t, 'a> {
    tokens: &'t [Token<'a>],
    language: &'t Language<'a>,
    has_grouped_body: Vec<bool>,
}

impl Pairer<'_, '_> {
    /// Pairs the tokens by their lines and indentation, and where those say nothing, with the nearest
    /// opener that fits. It also gives the first closing word whose opener is in doubt.
    fn pair_by_layout(&self) -> (Pairing, Option<usize>) {
        let mut pairing = Pairing::unpaired(self.tokens.len());
        let mut first_doubtful = None;
        let mut open = Vec::<usize>::new();
        let mut bracket_depths = Vec::new();
        // Each `begin` needs an `end`, so only the other `end`s can close a construct.
        let count = |role| self.tokens.iter().filter(|token| token.role == role).count();
        let mut spare_ends = count(Role::ClosingWord(Closes::Anything))
            .saturating_sub(count(Role::Open(Bracket::Begin)));
        for (index, token) in self.tokens.iter().enumerate() {
            match token.role {
                Role::ConstructStart(_) => open.push(index),
                Role::Open(_) => {
                    bracket_depths.push(open.len());
                    open.push(index);
                }
                Role::Else | Role::ClosingWord(_) | Role::Close(_) => {
                    // The token may belong to the innermost bracket, or to a construct within that.
                    let is_end = token.role == Role::ClosingWord(Closes::Anything);
                    let bracket_depth = bracket_depths.last().copied();
                    let outermost_construct = if is_end && spare_ends == 0 {
                        open.len()
                    } else {
                        let within_bracket = bracket_depth.map_or(0, |depth| depth + 1);
                        within_bracket.max(open.len().saturating_sub(MAX_CONSTRUCTS_SEARCHED))
                    };
                    let candidates: Vec<_> = (outermost_construct..open.len())
                        .rev()
                        .chain(bracket_depth)
                        .filter(|&depth| self.can_belong_to(open[depth], index, &pairing))
                        .collect();
                    let Some(choice) = self.choose_by_layout(&candidates, &open, index) else {
                        continue;
                    };
                    if choice.is_doubtful {
                        first_doubtful.get_or_insert(index);
                    }
                    if is_end && !self.is_bracket(open[choice.depth]) {
                        spare_ends -= 1;
                    }
                    self.attach(&mut pairing, &mut open, choice.depth, index);
                    bracket_depths
                        .truncate(bracket_depths.partition_point(|&depth| depth < open.len()));
                }
                _ => {}
            }
        }
        (pairing, first_doubtful)
    }

    /// Chooses the opener of the token at `index` among `candidates`, which are depths from the
    /// innermost outwards. Only a closing word goes by the layout; an `else` or a bracket takes the innermost.
    fn choose_by_layout(
        &self,
        candidates: &[usize],
        open: &[usize],
        index: usize,
    ) -> Option<Choice> {
        let &innermost = candidates.first()?;
        let token = self.tokens[index];
        if !matches!(token.role, Role::ClosingWord(_)) {
            return Some(Choice { depth: innermost, is_doubtful: false });
        }
        let mut aligned = candidates.iter().copied().filter(|&depth| {
            let opener = self.tokens[open[depth]];
            if token.starts_line() {
                opener.indent == token.column
            } else {
                opener.line == token.line
            }
        });
        let innermost_aligned = aligned.next();
        // If the line before is indented further, the layout is deliberate, even where several
        // openers are aligned with the word.
        let is_outdented = token.starts_line()
            && self.tokens[..index].last().is_some_and(|previous| previous.indent > token.column);
        let is_clear = innermost_aligned.is_some() && (is_outdented || aligned.next().is_none());
        Some(Choice {
            depth: innermost_aligned.unwrap_or(innermost),
            is_doubtful: candidates.len() > 1 && !is_clear,
        })
    }

    /// The pairing on which all styles that fit the program agree, if they do. The unusual styles
    /// count only if no usual one fits.
    fn pair_by_any_style(&self) -> Option<Pairing> {
        for styles in [ClosingStyle::USUAL, ClosingStyle::UNUSUAL] {
            let mut pairings: Vec<_> =
                styles.filter_map(|bits| self.pair_by_style(ClosingStyle(bits))).collect();
            pairings.dedup();
            if let Some(pairing) = pairings.pop() {
                return pairings.is_empty().then_some(pairing);
            }
        }
        None
    }

    /// Pairs the tokens as a writer of this style would mean them; `None` if the program does not keep to it.
    fn pair_by_style(&self, style: ClosingStyle) -> Option<Pairing> {
        let must_be_closed = |opener: usize| {
            let bit =
                2 * u8::from(self.has_grouped_body[opener]) + u8::from(self.is_conditional(opener));
            self.is_bracket(opener) || style.0 & (1 << bit) != 0
        };
        let mut pairing = Pairing::unpaired(self.tokens.len());
        let mut open = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.role {
                Role::ConstructStart(_) | Role::Open(_) => open.push(index),
                Role::Else | Role::ClosingWord(_) | Role::Close(_) => {
                    let takes_this_else = |opener: usize| {
                        token.role == Role::Else && self.can_belong_to(opener, index, &pairing)
                    };
                    let depth = open
                        .iter()
                        .rposition(|&opener| must_be_closed(opener) || takes_this_else(opener))?;
                    if !self.can_belong_to(open[depth], index, &pairing) {
                        return None;
                    }
                    self.attach(&mut pairing, &mut open, depth, index);
                }
                _ => {}
            }
        }
        let leaves_one_open = open.into_iter().any(must_be_closed);
        (!leaves_one_open).then_some(pairing)
    }

    /// Whether the token at `index` is of a kind that can belong to `opener`.
    fn can_belong_to(&self, opener: usize, index: usize, pairing: &Pairing) -> bool {
        match (self.tokens[opener].role, self.tokens[index].role) {
            (Role::Open(opening), Role::Close(closing)) => opening == closing,
            (Role::Open(opening), role) => {
                opening == Bracket::Begin && role == Role::ClosingWord(Closes::Anything)
            }
            (_, Role::Else) => self.is_conditional(opener) && !pairing.has_else[opener],
            (_, Role::ClosingWord(Closes::Anything)) => true,
            (_, Role::ClosingWord(Closes::Conditional)) => self.is_conditional(opener),
            (_, Role::ClosingWord(Closes::Loop)) => !self.is_conditional(opener),
            _ => false,
        }
    }

    /// Records that the token at `index` belongs to the opener at `depth`. That ends every construct
    /// within the opener, and the opener itself unless the token is an `else`.
    fn attach(&self, pairing: &mut Pairing, open: &mut Vec<usize>, depth: usize, index: usize) {
        let opener = open[depth];
        pairing.partners[index] = Some(opener);
        if self.tokens[index].role == Role::Else {
            pairing.has_else[opener] = true;
            open.truncate(depth + 1);
        } else {
            pairing.partners[opener] = Some(index);
            open.truncate(depth);
        }
    }

    fn is_conditional(&self, opener: usize) -> bool {
        match self.tokens[opener].role {
            Role::ConstructStart(construct) => self.language.constructs[construct].is_conditional,
            _ => false,
        }
    }

    fn is_bracket(&self, opener: usize) -> bool {
        matches!(self.tokens[opener].role, Role::Open(_))
    }
}

/// The opener that the layout gives to a token.
struct Choice {
    depth: usize,
    /// Whether another opener would do as well.
    is_doubtful: bool,
}
