//! The first pass: replaces comments of every style by spaces, so that all else keeps its offset.
//!
//! Two signs begin a comment only sometimes. `#` is also ≠ in `if x # 0`, and a reference in `#x`.
//! `--` is also arithmetic, as in `x--` and `y --1`. What stands round them decides.

use rustc_hash::FxHashSet;

use super::language::Language;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};
use crate::syntax::lexeme::is_word_character;
use crate::term::Symbol;

/// How each style of block comment opens and closes. They do not nest.
const BLOCK_COMMENTS: [[&str; 2]; 4] = [["--[[", "]]"], ["/*", "*/"], ["(*", "*)"], ["{-", "-}"]];

/// Gives the text without its comments, and the spans of those that begin with `--`.
pub(super) fn blank_out(
    source: &Source,
    language: &Language<'_>,
) -> Result<(Source, Vec<Span>), Diagnostic> {
    let text = source.text();
    let has_references = language.has_symbol(Symbol::Hash);
    // This has a byte for each byte that has been read, so its length is the offset in `text`.
    let mut uncommented = String::with_capacity(text.len());
    let mut dash_comments = Vec::new();
    let mut tests = TestTracker::default();
    let mut earlier_words = FxHashSet::default();
    while let Some(first) = text[uncommented.len()..].chars().next() {
        let offset = uncommented.len();
        let (before, rest) = text.split_at(offset);
        let rest_of_line = || rest.find('\n').unwrap_or(rest.len());
        let is_reference = || has_references && rest[1..].starts_with(is_word_character);
        let comment_length = if let Some(length) = block_comment_length(source, offset)? {
            length
        } else if rest.starts_with("//") {
            rest_of_line()
        } else if rest.starts_with("--")
            && !dashes_are_arithmetic(before, &rest[2..], &earlier_words)
        {
            dash_comments.push(Span { start: offset, end: offset + rest_of_line() });
            rest_of_line()
        } else if first == '#' && !tests.expects_comparison() && !is_reference() {
            rest_of_line()
        } else {
            // No comment begins here, so copy a whole word, or else one character.
            let word_length = rest.find(|next| !is_word_character(next)).unwrap_or(rest.len());
            let word = &rest[..word_length.max(first.len_utf8())];
            tests.advance(word);
            earlier_words.insert(word);
            uncommented.push_str(word);
            continue;
        };
        let comment = &rest[..comment_length];
        uncommented.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    Ok((Source::verbatim(uncommented), dash_comments))
}

/// The length in bytes of the block comment that opens at `offset`, if one does.
fn block_comment_length(source: &Source, offset: usize) -> Result<Option<usize>, Diagnostic> {
    let rest = &source.text()[offset..];
    let Some([opening, closing]) =
        BLOCK_COMMENTS.iter().find(|[opening, _]| rest.starts_with(opening))
    else {
        return Ok(None);
    };
    match rest[opening.len()..].find(closing) {
        Some(inner_length) => Ok(Some(opening.len() + inner_length + closing.len())),
        None => Err(Diagnostic::error("this comment is never closed")
            .at(source, Span { start: offset, end: offset + opening.len() })
            .help(format!("end it with `{closing}`"))),
    }
}

/// Whether a `--` between the texts `before` and `after` looks more like arithmetic than a comment.
fn dashes_are_arithmetic(before: &str, after: &str, earlier_words: &FxHashSet<&str>) -> bool {
    // `x--;` or `x--y`
    let follows_name_closely =
        before.ends_with(|last| is_word_character(last) || last == ']') && !after.starts_with(' ');
    // `y --1` or `y --(x)`
    let negates_number = after.starts_with(|next: char| next.is_ascii_digit() || next == '(');
    let after_name = after.trim_start_matches(is_word_character);
    let name = &after[..after.len() - after_name.len()];
    let rest = after_name.trim_start_matches(' ');
    // `--x;` or `--x > 0`
    let decrements_name =
        !name.is_empty() && rest.starts_with([';', ')', '[', '}', '<', '>', '=', '!']);
    // `--x` or `--x + 1`, which could be a comment if the program had no `x`.
    let precedes_variable = earlier_words.contains(name)
        && (rest.is_empty() || rest.starts_with(['\n', '+', '-', '*', '/']));
    follows_name_closely || negates_number || decrements_name || precedes_variable
}

/// Follows the tests of conditionals and loops just closely enough to tell the `#` of `if x # 0`
/// from one that begins a comment.
#[derive(Default)]
struct TestTracker {
    is_in_test: bool,
    /// Whether there has been a comparison or a truth value since the last `if`, `while`, `until`,
    /// `and` or `or`.
    has_comparison: bool,
    /// Whether a number, a name or a bracket has just ended, on this line.
    follows_operand: bool,
    /// Whether the last word on this line was `end`. The `if` of `end if` begins no test.
    follows_end: bool,
}

impl TestTracker {
    /// Takes note of the next word, or of the next character that is in no word. An operator comes
    /// one character at a time, so `:` stands for `:=` here, and `\` for `/\` and `\/`.
    fn advance(&mut self, word: &str) {
        let is_among = |list: &str| list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word));
        if word == "\n" {
            self.follows_operand = false;
            self.follows_end = false;
        } else if !word.starts_with(char::is_whitespace) {
            let begins_test = is_among("if while until") && !self.follows_end;
            let ends_test = || is_among("then do begin skip else fi od { } ; : ← ≔");
            let begins_comparison = begins_test || is_among("and or & | ∧ ∨ \\");
            self.follows_end = is_among("end");
            self.is_in_test = begins_test || (self.is_in_test && !ends_test());
            self.has_comparison =
                !begins_comparison && (self.has_comparison || is_among("= < > ≤ ≥ ≠ # true false"));
            self.follows_operand = !begins_comparison
                && word.ends_with(|last| is_word_character(last) || [')', ']'].contains(&last));
        }
    }

    /// Whether a test has its left operand, and still lacks the sign that compares it.
    fn expects_comparison(&self) -> bool {
        self.is_in_test && self.follows_operand && !self.has_comparison
    }
}
