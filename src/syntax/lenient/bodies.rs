//! Writes each body with the brackets or the closing word of its course.

use super::closers::Pairing;
use super::indentation::Layout;
use super::language::{Construct, Language};
use super::token::{Bracket, Role, Token};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Bodies, Source};

/// How many loops may stand between two conditionals that an `else` could belong to.
const MAX_BETWEEN: usize = 50;

#[derive(Default)]
pub(super) struct Written<'a> {
    pub tokens: Vec<Token<'a>>,
    pub misleading: Option<Diagnostic>,
    /// Where a layout that the course's own syntax lacks leaves the reading in doubt.
    pub unclear: Option<Diagnostic>,
}

/// A construct or a bracket that has been begun.
#[derive(Clone, Copy)]
struct Frame<'a> {
    opener: usize,
    construct: Option<Construct<'a>>,
    /// The first token of its present body.
    body: Option<usize>,
    awaits_else: bool,
    /// Whether a `(` has been written that its end must match.
    has_bracket: bool,
}

struct Writer<'t, 'a> {
    layout: Layout<'t, 'a>,
    pairing: &'t Pairing,
    bodies: Option<Bodies>,
    needs_else: bool,
    /// Whether some construct has neither brackets nor a closing word, which it may have lost.
    has_bare_body: bool,
    frames: Vec<Frame<'a>>,
    written: Written<'a>,
}

pub(super) fn written<'a>(
    (source, bare): (&Source, &Source),
    tokens: &[Token<'a>],
    pairing: &Pairing,
    language: &Language<'a>,
    bodies: Option<Bodies>,
) -> Written<'a> {
    let (layout, needs_else) = (Layout { source, bare, tokens }, language.needs_else());
    let mut writer = Writer {
        layout,
        pairing,
        bodies,
        needs_else,
        has_bare_body: false,
        frames: Vec::new(),
        written: Written::default(),
    };
    let closed = tokens
        .iter()
        .zip(&pairing.partners)
        .filter(|(own, partner)| matches!(own.role, Role::Opener(_)) && partner.is_some());
    let bare = tokens.windows(2).filter(|own| own[0].role == Role::Intro && !own[1].opens_group());
    writer.has_bare_body = bare.count() > closed.count();
    let (keeps_brackets, has_skip) =
        (language.keeps_brackets(), language.keywords.contains("skip"));
    for (index, &token) in tokens.iter().enumerate() {
        let frame = Frame {
            opener: index,
            construct: None,
            body: None,
            awaits_else: pairing.has_else[index],
            has_bracket: false,
        };
        match (token.role, pairing.partners[index]) {
            (Role::Opener(own), _) => {
                writer.frames.push(Frame { construct: Some(language.constructs[own]), ..frame });
                writer.written.tokens.push(token);
                if language.constructs[own].intro.is_none() {
                    writer.begin_body(index + 1);
                }
            }
            (Role::Intro, _) => {
                writer.written.tokens.push(token);
                writer.begin_body(index + 1);
            }
            (Role::Open(bracket), partner) => {
                // Braces round statements must not become brackets that have a rule.
                let is_block = token.opens_group() && bracket != Bracket::Round;
                let is_statement = tokens[..index].last().is_none_or(|own| {
                    matches!(own.role, Role::Intro | Role::Else | Role::Separator)
                });
                let is_body = tokens[..index].last().is_some_and(|own| own.role != Role::Separator);
                if bracket == Bracket::Curly
                    && is_block
                    && !is_body
                    && (index, partner) != (0, Some(tokens.len() - 1))
                {
                    writer.doubt(|own| Some(own.lone_braces(index)));
                }
                let is_dropped = keeps_brackets && is_block && is_statement && partner.is_some();
                writer
                    .frames
                    .push(Frame { has_bracket: token.opens_group() && !is_dropped, ..frame });
                writer.written.tokens.extend((!is_dropped).then_some(token));
                if is_block && has_skip && partner == Some(index + 1) {
                    writer.add("skip");
                }
            }
            (Role::Else, Some(opener)) => writer.otherwise(opener, index),
            (Role::Closer(_) | Role::Close(_), Some(opener)) => writer.close(opener, token),
            (Role::Separator, _) => {
                writer.end_single_statements(index);
                writer.written.tokens.push(token);
            }
            _ => writer.written.tokens.push(token),
        }
    }
    writer.end_inside(None);
    writer.written
}

impl<'a> Writer<'_, 'a> {
    fn add(&mut self, text: &'a str) {
        let tokens = &mut self.written.tokens;
        tokens.extend(tokens.last().map(|own| own.followed_by(text, Role::Other)));
    }

    fn doubt(&mut self, complaint: impl FnOnce(&Layout<'_, 'a>) -> Option<Diagnostic>) {
        if self.written.unclear.is_none() {
            self.written.unclear = complaint(&self.layout);
        }
    }

    /// Whether the body goes on past `;`.
    fn is_long(&self, frame: &Frame<'a>) -> bool {
        let first = frame.body.and_then(|own| self.layout.tokens.get(own));
        let is_greedy =
            self.bodies == Some(Bodies::Greedy) && first.is_some_and(|own| !own.opens_group());
        is_greedy || self.pairing.partners[frame.opener].is_some()
    }

    fn begin_body(&mut self, first: usize) {
        let Some(mut frame) = self.frames.pop() else { return };
        frame.body = Some(first);
        if frame.construct.is_some_and(|own| own.closer.is_none()) && self.is_long(&frame) {
            frame.has_bracket = true;
            self.add("(");
        }
        self.frames.push(frame);
    }

    fn end(&mut self, frame: Frame<'a>) {
        let Some(construct) = frame.construct.filter(|_| frame.body.is_some()) else { return };
        if frame.has_bracket {
            self.add(")");
        }
        if construct.is_conditional && self.needs_else && !self.pairing.has_else[frame.opener] {
            ["else", "skip"].into_iter().for_each(|own| self.add(own));
        }
        construct.closer.into_iter().for_each(|own| self.add(own));
    }

    fn end_inside(&mut self, opener: Option<usize>) {
        while let Some(frame) = self.frames.pop_if(|own| Some(own.opener) != opener) {
            self.end(frame);
        }
    }

    fn otherwise(&mut self, opener: usize, index: usize) {
        self.end_inside(Some(opener));
        let outer = self
            .frames
            .iter()
            .rev()
            .skip(1)
            .take(MAX_BETWEEN)
            .take_while(|own| own.construct.is_some())
            .find(|own| {
                own.construct.is_some_and(|construct| construct.is_conditional)
                    && !self.pairing.has_else[own.opener]
            });
        if let (Some(outer), None, None) =
            (outer, self.pairing.partners[opener], &self.written.misleading)
        {
            self.written.misleading = self.layout.dangling_else([outer.opener, opener], index);
        }
        let Some(frame) = self.frames.last_mut() else { return };
        frame.awaits_else = false;
        let earlier =
            frame.body.filter(|_| self.bodies.is_none() && self.pairing.partners[opener].is_none());
        if std::mem::take(&mut frame.has_bracket) {
            self.add(")");
        }
        let is_simple =
            self.layout.tokens.get(index + 1).is_some_and(|own| own.role == Role::Operand);
        self.doubt(|own| own.outdented(opener, earlier.filter(|_| is_simple)?, index + 1));
        self.written.tokens.push(self.layout.tokens[index]);
        self.begin_body(index + 1);
    }

    fn close(&mut self, opener: usize, token: Token<'a>) {
        self.end_inside(Some(opener));
        let Some(frame) = self.frames.pop() else { return };
        let count = self.written.tokens.len();
        match frame.construct {
            Some(_) => self.end(frame),
            None if frame.has_bracket => self.written.tokens.push(token.spelled(")")),
            None if self.layout.tokens[opener].opens_group() => {}
            None => self.written.tokens.push(token),
        }
        // A complaint about what stands for the closing word points at that.
        self.written.tokens[count..].iter_mut().for_each(|own| own.lexeme.span = token.lexeme.span);
    }

    /// The `;` at `index` ends each body that is one statement.
    fn end_single_statements(&mut self, index: usize) {
        while let Some(
            &frame @ Frame {
                construct: Some(construct),
                body: Some(body),
                awaits_else: false,
                opener,
                ..
            },
        ) = self.frames.last()
            && !self.is_long(&frame)
        {
            if self.bodies.is_none()
                && self.written.misleading.is_none()
                && self.written.unclear.is_none()
            {
                match construct.closer {
                    Some(closer) => {
                        self.written.unclear = self.layout.unclosed(opener, body, index, closer)
                    }
                    None => self.written.misleading = self.layout.longer_body(opener, body, index),
                }
            }
            self.frames.pop();
            self.end(frame);
        }
        if let Some(&Frame { opener, body: Some(body), construct: Some(_), .. }) =
            self.frames.last()
            && self.has_bare_body
            && self.bodies.is_none()
            && self.pairing.partners[opener].is_some()
        {
            self.doubt(|own| own.outdented(opener, body, index + 1));
        }
    }
}
