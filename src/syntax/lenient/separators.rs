//! The fourth pass: mends what stands between the parts of a program.
//!
//! - It puts in a `;`, `do` or `then` that was left out, mostly at the end of a line.
//! - It drops a `;` that does not stand between two statements.
//! - It turns `=` and `<-` into `:=` where they assign, which is as the first such sign of a statement.
//! - It marks the `do` or `then` of each construct as its body keyword.

use super::language::Language;
use super::token::{Bracket, Role, Token};
use crate::term::Symbol;

/// A construct whose test is being read, so that its `do` or `then` is still to come.
struct AwaitedKeyword<'a> {
    word: &'a str,
    /// How many brackets are open round the construct.
    depth: usize,
}

/// The tokens so far, and where in the program they end.
struct Output<'l, 'a> {
    language: &'l Language<'a>,
    tokens: Vec<Token<'a>>,
    /// The innermost is last.
    awaited: Vec<AwaitedKeyword<'a>>,
    /// How many round, square and curly brackets are open.
    depth: usize,
    /// Whether the current statement has had no `:=` yet. It is false in the test after `until`.
    statement_may_assign: bool,
}

/// Runs the pass.
pub(super) fn complete<'a>(input: Vec<Token<'a>>, language: &Language<'a>) -> Vec<Token<'a>> {
    let comparison_is_statement = language.comparison_is_statement();
    // Where `x = 1` is a statement as it stands, whoever writes `:=` anywhere means `=` to compare.
    let equals_always_compares = comparison_is_statement
        && input.iter().any(|token| token.lexeme.symbols.contains(Symbol::Assign));
    let mut output = Output {
        language,
        tokens: Vec::new(),
        awaited: Vec::new(),
        depth: 0,
        statement_may_assign: true,
    };
    let mut input = input.into_iter().peekable();
    while let Some(mut token) = input.next() {
        let (previous, next) = (output.tokens.last().copied(), input.peek().copied());
        let no_statement_follows = next.is_none_or(|next| {
            matches!(
                next.role,
                Role::Semicolon | Role::Close(_) | Role::ClosingWord(_) | Role::Else
            )
        });
        if token.role == Role::Semicolon && (no_statement_follows || previous.is_none()) {
            continue;
        }
        if let Some(previous) = previous
            && previous.can_end_phrase()
            && token.can_begin_statement()
        {
            output.insert_separator(previous, token);
        }
        let is_in_test = !output.awaited.is_empty();
        let assigns_here = output.statement_may_assign && !is_in_test && !equals_always_compares;
        let minus_adjoins = next.is_some_and(|next| {
            next.text == "-" && next.lexeme.span.start == token.lexeme.span.end
        });
        match token.text {
            "==" => token = token.respelled("="),
            "=" if assigns_here => token = token.respelled(":="),
            // A form of the course may have `:=` elsewhere too, so the parser may take this as either.
            "=" if !comparison_is_statement => {
                token.lexeme.symbols = token.lexeme.symbols.with(Symbol::Assign);
            }
            "<" if assigns_here && minus_adjoins && !comparison_is_statement => {
                input.next();
                token = token.respelled(":=");
            }
            _ => {}
        }
        output.push(token);
    }
    output.tokens
}

impl<'a> Output<'_, 'a> {
    /// The body keyword that may come next, which it cannot within brackets of its test.
    fn awaited_here(&self) -> Option<&'a str> {
        self.awaited
            .last()
            .filter(|awaited| awaited.depth == self.depth)
            .map(|awaited| awaited.word)
    }

    /// A phrase ends with `previous`, and a statement seems to begin with `next`. Puts in the `do`,
    /// `then` or `;` between them, if a line break or a bracket shows that one is meant.
    fn insert_separator(&mut self, previous: Token<'a>, next: Token<'a>) {
        let is_new_line = next.line > previous.line;
        let block_begins = matches!(next.role, Role::Open(Bracket::Curly | Bracket::Begin));
        let block_ended =
            matches!(previous.role, Role::Close(Bracket::Curly) | Role::ClosingWord(_));
        match self.awaited_here() {
            Some(word @ ("do" | "then")) if is_new_line || block_begins || previous.text == ")" => {
                self.push(previous.new_after(word, Role::Other));
            }
            None if is_new_line || block_ended => {
                self.push(previous.new_after(";", Role::Semicolon))
            }
            _ => {}
        }
    }

    /// Adds a token, and keeps track of the tests, brackets and statements that it begins or ends.
    fn push(&mut self, mut token: Token<'a>) {
        if self.awaited_here() == Some(token.text) {
            self.awaited.pop();
            token.role = Role::BodyKeyword;
        }
        match token.role {
            Role::ConstructStart(construct) => {
                if let Some(word) = self.language.constructs[construct].body_keyword {
                    self.awaited.push(AwaitedKeyword { word, depth: self.depth });
                }
            }
            Role::Open(Bracket::Round | Bracket::Square | Bracket::Curly) => self.depth += 1,
            Role::Close(Bracket::Round | Bracket::Square | Bracket::Curly) => {
                // A construct that began within this bracket can no longer get its keyword.
                let outside = self.awaited.partition_point(|awaited| awaited.depth < self.depth);
                self.awaited.truncate(outside);
                self.depth = self.depth.saturating_sub(1);
            }
            _ => {}
        }
        self.statement_may_assign = match token.role {
            Role::Semicolon | Role::BodyKeyword | Role::Else => true,
            Role::Close(Bracket::Enclosure(_)) => false,
            _ => self.statement_may_assign && !token.lexeme.symbols.contains(Symbol::Assign),
        };
        self.tokens.push(token);
    }
}
