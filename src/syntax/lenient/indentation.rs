//! Where a program's layout says something other than its words.

use super::token::{Role, Token};
use crate::base::diagnostic::{Diagnostic, clip, quote};
use crate::base::source::Source;

/// The most characters of one part of a statement in a message.
const MAX_QUOTED: usize = 40;

pub(super) struct Layout<'t, 'a> {
    pub source: &'t Source,
    /// The same without its comments.
    pub bare: &'t Source,
    pub tokens: &'t [Token<'a>],
}

impl Layout<'_, '_> {
    /// Whether what follows the `;` is laid out as a part of the body that ends there.
    fn goes_on(&self, opener: usize, body: usize, separator: usize) -> bool {
        let [opener, first, last] = [opener, body, separator - 1].map(|own| self.tokens[own]);
        let Some(next) = self.tokens.get(separator + 1) else { return false };
        let is_indented = first.starts_line() && first.column > opener.indent;
        match (next.line > last.line, is_indented) {
            (false, _) => is_indented,
            (true, true) => next.column >= first.column || next.column > opener.column,
            (true, false) => next.column > opener.column && !first.opens_group(),
        }
    }

    fn excerpt(&self, first: usize, last: usize) -> String {
        let text =
            self.bare.slice(self.tokens[first].lexeme.span.to(self.tokens[last].lexeme.span));
        clip(&text.split_whitespace().collect::<Vec<_>>().join(" "), MAX_QUOTED)
    }

    pub fn longer_body(&self, opener: usize, body: usize, separator: usize) -> Option<Diagnostic> {
        self.goes_on(opener, body, separator).then_some(())?;
        let line = self.tokens[separator + 1].line;
        let following = self.tokens[separator + 1..]
            .iter()
            .take_while(|own| own.line == line && own.role != Role::Separator);
        let end = separator + following.count().max(1);
        let [head, first, next] = [(opener, body - 1), (body, separator - 1), (separator + 1, end)]
            .map(|(first, last)| self.excerpt(first, last));
        let message = format!(
            "the indentation puts this inside {}, but a body without brackets is one statement",
            quote(self.tokens[opener].text)
        );
        Some(
            Diagnostic::error(message)
                .at(
                    self.source,
                    self.tokens[separator + 1].lexeme.span.to(self.tokens[end].lexeme.span),
                )
                .help(format!(
                    "if it is inside, write `{head} ({first}; {next})`, or give `--bodies greedy`"
                ))
                .help(format!(
                    "if not, write `({head} {first}); {next}`, or give `--bodies tight`"
                )),
        )
    }

    /// In a course with closing words, a body may lack its own only if brackets or the layout end it.
    pub fn unclosed(
        &self,
        opener: usize,
        body: usize,
        separator: usize,
        closer: &str,
    ) -> Option<Diagnostic> {
        let [word, first, last] = [opener, body, separator - 1].map(|own| self.tokens[own]);
        let is_flat = first.starts_line() && first.column <= word.indent;
        let ends_line = self.tokens.get(separator + 1).is_none_or(|own| own.line > last.line);
        let is_clear = (first.opens_group() || ends_line && !is_flat)
            && !self.goes_on(opener, body, separator);
        (!is_clear).then(|| {
            Diagnostic::error(format!("this {} has no `{closer}`, and the indentation does not end it after one statement", quote(word.text)))
                .at(self.source, word.lexeme.span)
                .help(format!("end its body with `{closer}`, or give `--bodies tight` or `--bodies greedy`"))
        })
    }

    /// A statement of a body that begins no further in than its construct, although an earlier one did.
    pub fn outdented(&self, opener: usize, earlier: usize, index: usize) -> Option<Diagnostic> {
        let ([word, earlier], token) =
            ([opener, earlier].map(|own| self.tokens[own]), self.tokens.get(index)?);
        let was_indented = earlier.starts_line() && earlier.column > word.indent;
        (was_indented && token.starts_line() && token.column <= word.indent).then(|| {
            Diagnostic::error(format!(
                "the indentation puts this after {}, but it is inside",
                quote(word.text)
            ))
            .at(self.source, token.lexeme.span)
            .help("indent it, or end the body before it; an empty body is `skip`")
        })
    }

    pub fn lone_braces(&self, index: usize) -> Diagnostic {
        Diagnostic::error("these braces are no body, so they could be a comment or an assertion")
            .at(self.source, self.tokens[index].lexeme.span)
            .help("put a comment in `(* *)`, or statements in `( )`")
    }

    /// An `else` belongs to the inner of two conditionals.
    pub fn dangling_else(&self, conditionals: [usize; 2], index: usize) -> Option<Diagnostic> {
        let ([outer, inner], word) = (conditionals.map(|own| self.tokens[own]), self.tokens[index]);
        let is_outer = word.column < inner.indent && outer.indent < inner.indent
            || outer.line == inner.line && word.column == outer.column;
        (word.starts_line() && is_outer).then(|| {
            Diagnostic::error("the indentation gives this `else` to the outer `if`, but it belongs to the nearest")
                .at(self.source, word.lexeme.span)
                .help("put brackets round the inner `if`, or indent `else` like that one")
        })
    }
}
