//! Puts in the `;`, `do` and `then` that were left out, drops a spare `;`, and finds `=` that assigns.

use super::language::Language;
use super::token::{Bracket, Role, Token};
use crate::term::Symbol;

struct Pass<'l, 'a> {
    language: &'l Language<'a>,
    tokens: Vec<Token<'a>>,
    /// For each construct whose body has not begun, the word before that and the depth in brackets.
    awaited: Vec<(&'a str, usize)>,
    depth: usize,
    /// Whether this statement has had no `=` or `:=` yet, and is not in a test.
    may_assign: bool,
}

pub(super) fn completed<'a>(typed: Vec<Token<'a>>, language: &Language<'a>) -> Vec<Token<'a>> {
    let has_own_sign = typed.iter().any(|own| own.lexeme.symbols.contains(Symbol::Assign));
    let compares = language.compares_as_statement();
    let mut pass =
        Pass { language, tokens: Vec::new(), awaited: Vec::new(), depth: 0, may_assign: true };
    let mut typed = typed.into_iter().peekable();
    while let Some(mut token) = typed.next() {
        let (previous, next) = (pass.tokens.last().copied(), typed.peek().copied());
        let is_last = next.is_none_or(|own| {
            matches!(own.role, Role::Separator | Role::Close(_) | Role::Closer(_) | Role::Else)
        });
        if token.role == Role::Separator && (is_last || previous.is_none()) {
            continue;
        }
        if let Some(previous) =
            previous.filter(|own| own.ends_operand() && token.begins_statement())
        {
            pass.join(previous, token);
        }
        let assigns = pass.may_assign && pass.awaited.is_empty() && !(compares && has_own_sign);
        let is_dash_next = next
            .is_some_and(|own| own.text == "-" && own.lexeme.span.start == token.lexeme.span.end);
        match token.text {
            "==" => token = token.spelled("="),
            "=" if assigns => token = token.spelled(":="),
            // After a word of the course's own, the parser knows best.
            "=" if !compares => token.lexeme.symbols = token.lexeme.symbols.with(Symbol::Assign),
            "<" if assigns && is_dash_next && !compares => {
                token = typed.next().map_or(token, |_| token.spelled(":="))
            }
            _ => {}
        }
        pass.push(token);
    }
    pass.tokens
}

impl<'a> Pass<'_, 'a> {
    fn awaited_here(&self) -> Option<&'a str> {
        self.awaited.last().filter(|&&(_, depth)| depth == self.depth).map(|&(word, _)| word)
    }

    /// A statement begins right after an operand.
    fn join(&mut self, previous: Token<'a>, token: Token<'a>) {
        let is_new_line = token.line > previous.line;
        let is_block = matches!(token.role, Role::Open(Bracket::Curly | Bracket::Begin));
        match self.awaited_here() {
            Some(word @ ("do" | "then")) if is_new_line || is_block || previous.text == ")" => {
                self.push(previous.followed_by(word, Role::Other));
            }
            None if is_new_line
                || matches!(previous.role, Role::Close(Bracket::Curly) | Role::Closer(_)) =>
            {
                self.push(previous.followed_by(";", Role::Separator));
            }
            _ => {}
        }
    }

    fn push(&mut self, mut token: Token<'a>) {
        if self.awaited_here() == Some(token.text) {
            self.awaited.pop();
            token.role = Role::Intro;
        }
        match token.role {
            Role::Opener(own) => self
                .awaited
                .extend(self.language.constructs[own].intro.map(|word| (word, self.depth))),
            Role::Open(Bracket::Round | Bracket::Square | Bracket::Curly) => self.depth += 1,
            Role::Close(Bracket::Round | Bracket::Square | Bracket::Curly) => {
                self.awaited.truncate(self.awaited.partition_point(|&(_, own)| own < self.depth));
                self.depth = self.depth.saturating_sub(1);
            }
            _ => {}
        }
        self.may_assign = match token.role {
            Role::Separator | Role::Intro | Role::Else => true,
            Role::Close(Bracket::Words(_)) => false,
            _ => self.may_assign && !token.lexeme.symbols.contains(Symbol::Assign),
        };
        self.tokens.push(token);
    }
}
