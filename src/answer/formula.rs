//! A piece of an answer as lexemes, which still know their places in the file.

use std::ops::Range;

use super::text::{GAP, JOINER, Origin, PROSE, ReadError, Text, is_blank};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};
use crate::syntax::{Cursor, Lexeme, LexemeKind, lexemes};
use crate::term::Symbol;

/// Words that join the parts of a sentence about formulas.
const CONNECTIVES: &str =
    "where if and with let since as because for so then here hence thus by hvor hvis og lad fordi";

/// The most bytes that a macro is taken to add after its last argument.
const MAX_MACRO_TAIL: usize = 500;

pub(crate) struct Formula {
    pub source: Source,
    origins: Vec<Origin>,
    pub lexemes: Vec<Lexeme>,
    /// For each lexeme, how many brackets are open before it. `<` and `>` do not count.
    depths: Vec<usize>,
    /// The lexemes where prose meets mathematics, and the arrows outside all brackets.
    prose_marks: Vec<usize>,
    outer_arrows: Vec<usize>,
}

/// A name however it was typed: `s_{1}'`, `s'₁` and `s1'` are the same.
pub(crate) fn key(text: &str) -> String {
    let digit = |own: char| {
        if ('₀'..='₉').contains(&own) {
            char::from(b'0' + (own as u32 - '₀' as u32) as u8)
        } else {
            own
        }
    };
    let letters = text.chars().filter(|&own| !is_blank(own) && !"_{}'".contains(own)).map(digit);
    letters.chain(text.matches('\'').map(|_| '\'')).collect()
}

/// Closes up the words that were split over two lines.
fn joined(text: &Text) -> Text {
    let (mut whole, mut offset) = (Text::default(), 0);
    for part in text.plain.split(JOINER) {
        let lead =
            if offset == 0 { 0 } else { part.len() - part.trim_start_matches(is_blank).len() };
        whole.trim_end(is_blank);
        whole.append(&text.slice(offset + lead..offset + part.len()));
        offset += part.len() + JOINER.len_utf8();
    }
    whole
}

impl Formula {
    pub fn new(text: &Text) -> Self {
        let Text { plain, origins } = joined(text);
        let source = Source::verbatim(plain);
        let lexemes = merge_names(&source, &lexemes(&source));
        let mut depth = 0_usize;
        let depths = lexemes.iter().map(|lexeme| {
            let before = depth;
            match source.slice(lexeme.span) {
                "(" | "[" | "{" | "⟨" | "⟦" => depth += 1,
                ")" | "]" | "}" | "⟩" | "⟧" => depth = depth.saturating_sub(1),
                "¶" => depth = 0,
                _ => {}
            }
            before.min(depth)
        });
        let mut formula = Self {
            depths: depths.collect(),
            source,
            origins,
            lexemes,
            prose_marks: Vec::new(),
            outer_arrows: Vec::new(),
        };
        formula.prose_marks =
            (0..formula.len()).filter(|&own| formula.is_prose_mark(own)).collect();
        formula.outer_arrows =
            (0..formula.len()).filter(|&own| formula.is_outer_arrow(own)).collect();
        formula
    }

    pub fn len(&self) -> usize {
        self.lexemes.len()
    }

    /// Empty beyond the end.
    pub fn text(&self, index: usize) -> &str {
        self.lexemes.get(index).map_or("", |lexeme| self.source.slice(lexeme.span))
    }

    pub fn is(&self, index: usize, kind: LexemeKind) -> bool {
        self.lexemes.get(index).is_some_and(|lexeme| lexeme.kind == kind)
    }

    pub fn depth(&self, index: usize) -> usize {
        self.depths.get(index).copied().unwrap_or(0)
    }

    pub fn is_prose_mark(&self, index: usize) -> bool {
        self.text(index).starts_with(PROSE)
    }

    pub fn is_comparison(&self, index: usize) -> bool {
        ["=", "≠", "<", ">", "≤", "≥", "!=", "<=", ">=", "⊨", "⊭"].contains(&self.text(index))
    }

    pub fn is_connective(&self, index: usize) -> bool {
        CONNECTIVES.split(' ').any(|own| own.eq_ignore_ascii_case(self.text(index)))
    }

    /// The arrow that a lexeme is, as the symbol that is printed so.
    pub fn arrow(&self, index: usize) -> Option<Symbol> {
        if self.text(index) == "↦" && index > 0 && self.text(index - 1) == "⟩" {
            return Some(Symbol::Arrow);
        }
        let symbols = self.lexemes.get(index)?.symbols;
        [Symbol::Arrow, Symbol::DoubleArrow, Symbol::DownArrow]
            .into_iter()
            .find(|&own| symbols.contains(own))
    }

    pub fn is_outer_arrow(&self, index: usize) -> bool {
        self.depth(index) == 0 && self.arrow(index).is_some()
    }

    /// Whether a configuration's bracket opens here, outside all others.
    pub fn opens_configuration(&self, index: usize) -> bool {
        let is_set_off = || {
            self.stands_apart(index)
                || self.is_connective(index - 1)
                || [",", "|"].contains(&self.text(index - 1))
        };
        self.depth(index) == 0
            && (["⟨", "\u{3008}"].contains(&self.text(index))
                || self.text(index) == "<" && is_set_off())
    }

    pub fn gap_before(&self, index: usize) -> &str {
        let start = index
            .checked_sub(1)
            .and_then(|own| self.lexemes.get(own))
            .map_or(0, |lexeme| lexeme.span.end);
        self.source.slice(Span {
            start,
            end: self.lexemes.get(index).map_or(start, |lexeme| lexeme.span.start),
        })
    }

    pub fn starts_row(&self, index: usize) -> bool {
        index == 0 || self.gap_before(index).contains('\n') || self.is_prose_mark(index - 1)
    }

    /// Whether a wide space or more sets the lexeme off from the one before.
    pub fn stands_apart(&self, index: usize) -> bool {
        self.starts_row(index) || self.gap_before(index).contains(GAP)
    }

    /// The next place where prose meets mathematics, or the end.
    pub fn segment_end(&self, from: usize) -> usize {
        self.first_from(&self.prose_marks, from)
    }

    /// The next arrow outside all brackets, or the end.
    pub fn next_arrow(&self, from: usize) -> usize {
        self.first_from(&self.outer_arrows, from)
    }

    fn first_from(&self, indices: &[usize], from: usize) -> usize {
        indices.get(indices.partition_point(|&own| own < from)).copied().unwrap_or(self.len())
    }

    /// The lexeme after the bracket that closes the one at `open`.
    pub fn after_group(&self, open: usize) -> Option<usize> {
        let is_open = ["(", "[", "{", "⟨", "⟦"].contains(&self.text(open));
        (open + 1..self.len())
            .take_while(|_| is_open)
            .find(|&index| {
                self.depth(index) <= self.depth(open)
                    && [")", "]", "}", "⟩", "⟧", "¶"].contains(&self.text(index))
            })
            .map(|close| close + 1)
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let end =
            range.end.min(self.len()).checked_sub(1).map_or(0, |last| self.lexemes[last].span.end);
        Span {
            start: self.lexemes.get(range.start).map_or(end, |first| first.span.start).min(end),
            end,
        }
    }

    pub fn spelled(&self, range: Range<usize>) -> &str {
        self.source.slice(self.span(range))
    }

    pub fn excerpt(&self, range: Range<usize>) -> Text {
        let span = self.span(range);
        Text {
            plain: self.source.slice(span).to_owned(),
            origins: self.origins[span.start..span.end].to_vec(),
        }
    }

    pub fn place(&self, range: Range<usize>) -> Range<Origin> {
        let span = self.span(range);
        let origin =
            |offset: usize| self.origins.get(offset).or(self.origins.last()).copied().unwrap_or(0);
        // A macro's own tokens all point at its name, which comes before its arguments.
        let last = self.origins[span.start..span.end]
            .iter()
            .rev()
            .take(MAX_MACRO_TAIL)
            .max()
            .map_or(0, |own| own + 1);
        origin(span.start)..last.max(origin(span.start))
    }

    pub fn cursor(&self, range: Range<usize>) -> Cursor<'_> {
        let mut cursor = Cursor::new(&self.source, &self.lexemes[..range.end]);
        cursor.skip(range.start.min(range.end));
        cursor
    }

    /// The lexeme at or after a byte.
    pub fn index_at(&self, offset: usize) -> usize {
        self.lexemes.partition_point(|lexeme| lexeme.span.start < offset)
    }

    /// Moves a message from this formula's text to the answer's.
    pub fn trouble(&self, diagnostic: Diagnostic) -> ReadError {
        let index = self.index_at(diagnostic.offset());
        let place = self.place(index..index + 1);
        if self.text(index) == "\\" {
            let message =
                format!("the command {} is not known", quote(self.spelled(index..index + 2)));
            return ReadError::new(
                place,
                message,
                "define it in the answer with `\\newcommand`, or give its file with `--macros`",
            );
        }
        ReadError { place, diagnostic, is_undefined: false }
    }
}

/// Makes one word of `s_{24,1}`, and of `while…od`.
fn merge_names(source: &Source, lexemes: &[Lexeme]) -> Vec<Lexeme> {
    const MAX_SUBSCRIPT: usize = 40;
    let text = |index: usize| lexemes.get(index).map_or("", |lexeme| source.slice(lexeme.span));
    let (mut merged, mut index) = (Vec::with_capacity(lexemes.len()), 0);
    while let Some(&first) = lexemes.get(index) {
        let is_subscripted = first.kind == LexemeKind::Word
            && text(index).len() > 1
            && text(index).ends_with('_')
            && text(index + 1) == "{";
        let is_shortened = first.kind == LexemeKind::Word
            && text(index + 1) == "…"
            && ["od", "fi", "end"]
                .contains(&key(text(index + 2)).trim_end_matches(char::is_numeric));
        let closing = || (index..index + MAX_SUBSCRIPT).find(|&own| text(own) == "}");
        let last = if is_shortened {
            index + 2
        } else {
            is_subscripted.then(closing).flatten().unwrap_or(index)
        };
        merged.push(Lexeme { span: first.span.to(lexemes[last].span), ..first });
        index = last + 1;
    }
    merged
}

/// The number of characters that are neither blank nor joiners.
pub(crate) fn marks(text: &str) -> usize {
    text.chars().filter(|&own| !is_blank(own) && own != JOINER).count()
}
