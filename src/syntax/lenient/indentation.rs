//! Finds the places where a program's indentation says something other than its words.
//!
//! ```text
//! while k < 3 do
//!     k := k + 1;
//!     t := t + 1
//! ```
//!
//! A body without brackets is one statement, so `t := t + 1` comes after this loop, though it looks
//! like a part of it. We refuse such a program rather than give a result that its author did not mean.
//!
//! Each `check_` method gives the error, if there is one. Tokens are referred to by their indices, and
//! an `opener` is the first word of a conditional or a loop.

use super::token::{Role, Token};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::base::wording::{clip, quote};

/// The most characters of one part of a statement that a message shows.
const MAX_EXCERPT_CHARACTERS: usize = 40;

/// A body that is read as a single statement, and so ends at a `;`.
#[derive(Clone, Copy)]
pub(super) struct ShortBody {
    pub opener: usize,
    /// The body's first token.
    pub start: usize,
    pub semicolon: usize,
}

/// A program's tokens, and the text that messages about them quote.
pub(super) struct IndentationChecker<'t, 'a> {
    pub source: &'t Source,
    /// The source with its comments blanked out.
    pub uncommented: &'t Source,
    pub tokens: &'t [Token<'a>],
}

impl IndentationChecker<'_, '_> {
    /// Checks that the statement after a short body is not laid out as a part of it. The error shows
    /// how to write each of the two readings.
    pub fn check_overrun(&self, body: ShortBody) -> Option<Diagnostic> {
        if !self.seems_to_go_on(body) {
            return None;
        }
        // The next statement is quoted up to its `;` or the end of its line.
        let next_start = body.semicolon + 1;
        let line = self.tokens[next_start].line;
        let next_tokens = self.tokens[next_start..]
            .iter()
            .take_while(|token| token.line == line && token.role != Role::Semicolon);
        let next_end = body.semicolon + next_tokens.count().max(1);
        let head = self.excerpt(body.opener, body.start - 1);
        let first = self.excerpt(body.start, body.semicolon - 1);
        let next = self.excerpt(next_start, next_end);
        let message = format!(
            "the indentation puts this inside {}, but a body without brackets is one statement",
            quote(self.tokens[body.opener].text)
        );
        let if_inside =
            format!("if it is inside, write `{head} ({first}; {next})`, or give `--bodies greedy`");
        let if_outside =
            format!("if not, write `({head} {first}); {next}`, or give `--bodies tight`");
        let error = Diagnostic::error(message).at(self.source, self.span(next_start, next_end));
        Some(error.help(if_inside).help(if_outside))
    }

    /// Checks a body that lacks the `closing_word` of its course. That may be left out only if
    /// brackets or the layout show where the body ends.
    pub fn check_unclosed(&self, body: ShortBody, closing_word: &str) -> Option<Diagnostic> {
        let opener = self.tokens[body.opener];
        let (first, last) = (self.tokens[body.start], self.tokens[body.semicolon - 1]);
        let is_unindented = first.starts_line() && first.column <= opener.indent;
        let ends_line =
            self.tokens.get(body.semicolon + 1).is_none_or(|next| next.line > last.line);
        let shows_its_end = first.opens_group() || (ends_line && !is_unindented);
        if shows_its_end && !self.seems_to_go_on(body) {
            return None;
        }
        let message = format!(
            "this {} has no `{closing_word}`, and the indentation does not end it after one statement",
            quote(opener.text)
        );
        let help = format!(
            "end its body with `{closing_word}`, or give `--bodies tight` or `--bodies greedy`"
        );
        Some(Diagnostic::error(message).at(self.source, opener.lexeme.span).help(help))
    }

    /// Checks that `statement`, which is read as a part of the construct at `opener`, is indented
    /// further than that. This is only asked for if the construct's `earlier` statement was.
    pub fn check_outdented(
        &self,
        opener: usize,
        earlier: usize,
        statement: usize,
    ) -> Option<Diagnostic> {
        let (opener, earlier) = (self.tokens[opener], self.tokens[earlier]);
        let statement = self.tokens.get(statement)?;
        let was_indented = earlier.starts_line() && earlier.column > opener.indent;
        let is_outdented = statement.starts_line() && statement.column <= opener.indent;
        (was_indented && is_outdented).then(|| {
            let construct = quote(opener.text);
            Diagnostic::error(format!(
                "the indentation puts this after {construct}, but it is inside"
            ))
            .at(self.source, statement.lexeme.span)
            .help("indent it, or end the body before it; an empty body is `skip`")
        })
    }

    /// Checks that an `else`, which belongs to the `inner` of two conditionals, is not aligned with the `outer`.
    pub fn check_dangling_else(
        &self,
        outer: usize,
        inner: usize,
        else_index: usize,
    ) -> Option<Diagnostic> {
        let [outer, inner, else_word] = [outer, inner, else_index].map(|index| self.tokens[index]);
        let is_left_of_inner = else_word.column < inner.indent && outer.indent < inner.indent;
        let is_under_outer = outer.line == inner.line && else_word.column == outer.column;
        (else_word.starts_line() && (is_left_of_inner || is_under_outer)).then(|| {
            let message =
                "the indentation gives this `else` to the outer `if`, but it belongs to the nearest";
            Diagnostic::error(message)
                .at(self.source, else_word.lexeme.span)
                .help("put brackets round the inner `if`, or indent `else` like that one")
        })
    }

    /// The error for braces that stand as a statement of their own, as in `x := 1; { x > 0 }`.
    pub fn lone_braces_error(&self, brace: usize) -> Diagnostic {
        Diagnostic::error("these braces are no body, so they could be a comment or an assertion")
            .at(self.source, self.tokens[brace].lexeme.span)
            .help("put a comment in `(* *)`, or statements in `( )`")
    }

    /// Whether what follows the body's `;` is laid out as more of the body.
    fn seems_to_go_on(&self, body: ShortBody) -> bool {
        let opener = self.tokens[body.opener];
        let (first, last) = (self.tokens[body.start], self.tokens[body.semicolon - 1]);
        let Some(next) = self.tokens.get(body.semicolon + 1) else { return false };
        let body_is_indented = first.starts_line() && first.column > opener.indent;
        if next.line <= last.line {
            // The next statement shares a line with the body.
            body_is_indented
        } else if body_is_indented {
            next.column >= first.column || next.column > opener.column
        } else {
            next.column > opener.column && !first.opens_group()
        }
    }

    /// The text from token `first` to token `last`, on one line and without comments.
    fn excerpt(&self, first: usize, last: usize) -> String {
        let text = self.uncommented.slice(self.span(first, last));
        clip(&text.split_whitespace().collect::<Vec<_>>().join(" "), MAX_EXCERPT_CHARACTERS)
    }

    fn span(&self, first: usize, last: usize) -> Span {
        self.tokens[first].lexeme.span.to(self.tokens[last].lexeme.span)
    }
}
