//! Blanks out every kind of comment, so that all places stay as they are.

use rustc_hash::FxHashSet;

use super::language::Language;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::term::Symbol;

const BLOCKS: [[&str; 2]; 4] = [["--[[", "]]"], ["/*", "*/"], ["(*", "*)"], ["{-", "-}"]];

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || ['_', '\''].contains(&character)
}

/// As much of the program so far as tells `x # 0` from a comment.
#[derive(Default)]
struct Context {
    is_in_test: bool,
    has_comparison: bool,
    /// Whether a number or a name has just ended, on this line.
    follows_operand: bool,
    follows_end: bool,
}

impl Context {
    fn take(&mut self, piece: &str) {
        let is_among = |words: &str| words.split(' ').any(|own| own.eq_ignore_ascii_case(piece));
        if piece == "\n" {
            (self.follows_operand, self.follows_end) = (false, false);
        } else if !piece.starts_with(char::is_whitespace) {
            let begins_test = is_among("if while until") && !self.follows_end;
            self.follows_end = is_among("end");
            let begins_operand = begins_test || is_among("and or & | ∧ ∨ \\");
            self.is_in_test = begins_test
                || self.is_in_test && !is_among("then do begin skip else fi od { } ; : ← ≔");
            self.has_comparison =
                !begins_operand && (self.has_comparison || is_among("= < > ≤ ≥ ≠ # true false"));
            self.follows_operand = !begins_operand
                && piece.ends_with(|own| is_in_word(own) || [')', ']'].contains(&own));
        }
    }

    fn expects_comparison(&self) -> bool {
        self.is_in_test && self.follows_operand && !self.has_comparison
    }
}

/// Whether `--` and this rest of its line are more like `x--`, `--x;` or `y --1` than a comment.
fn is_arithmetic(before: &str, after: &str, seen: &FxHashSet<&str>) -> bool {
    let after_name = after.trim_start_matches(is_in_word);
    let (name, rest) =
        (&after[..after.len() - after_name.len()], after_name.trim_start_matches(' '));
    let is_decrement = !name.is_empty()
        && rest.starts_with([';', ')', '[', '}', '<', '>', '=', '!'])
        || seen.contains(name) && (rest.is_empty() || rest.starts_with(['\n', '+', '-', '*', '/']));
    before.ends_with(|own| is_in_word(own) || own == ']') && !after.starts_with(' ')
        || after.starts_with(|own: char| own.is_ascii_digit() || own == '(')
        || is_decrement
}

/// The text without its comments, and where those that begin with `--` were.
pub(super) fn blanked(
    source: &Source,
    language: &Language<'_>,
) -> Result<(Source, Vec<Span>), Diagnostic> {
    let (text, has_references) = (source.text(), language.has_symbol(Symbol::Hash));
    let (mut bare, mut dashed, mut context) =
        (String::with_capacity(text.len()), Vec::new(), Context::default());
    let mut seen = FxHashSet::default();
    while let Some(first) = text[bare.len()..].chars().next() {
        let (before, rest) = text.split_at(bare.len());
        let line_end = || rest.find('\n').unwrap_or(rest.len());
        let block = BLOCKS.iter().find(|[opening, _]| rest.starts_with(opening));
        let length = match (first, block) {
            (_, Some([opening, closing])) => {
                let place = Span { start: before.len(), end: before.len() + opening.len() };
                let unclosed = || {
                    Diagnostic::error("this comment is never closed")
                        .at(source, place)
                        .help(format!("end it with `{closing}`"))
                };
                rest[opening.len()..].find(closing).ok_or_else(unclosed)?
                    + opening.len()
                    + closing.len()
            }
            ('/', _) if rest.starts_with("//") => line_end(),
            ('-', _) if rest.starts_with("--") && !is_arithmetic(before, &rest[2..], &seen) => {
                dashed.push(Span { start: before.len(), end: before.len() + line_end() });
                line_end()
            }
            ('#', _)
                if !(context.expects_comparison()
                    || has_references && rest[1..].starts_with(is_in_word)) =>
            {
                line_end()
            }
            _ => {
                let word = rest.find(|own| !is_in_word(own)).unwrap_or(rest.len());
                let piece = &rest[..word.max(first.len_utf8())];
                context.take(piece);
                seen.insert(piece);
                bare.push_str(piece);
                continue;
            }
        };
        bare.extend(rest[..length].bytes().map(|own| if own == b'\n' { '\n' } else { ' ' }));
    }
    Ok((Source::verbatim(bare), dashed))
}
