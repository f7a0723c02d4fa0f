//! Finds comments that may have been meant as arithmetic.
//!
//! `x // 2` is a division in Python, and `x -- y` may subtract `-y`, but here both signs also begin
//! a comment. Such a comment counts as doubtful if its words are all numbers or known variables.
//! A variable is known if the program uses it, or if a state gives it a value. That state is
//! `state_text`, which the caller has given, or the one in the program's header.

use rustc_hash::FxHashSet;

use super::header::header;
use super::lenient::Respelled;
use super::lexeme::is_word_character;
use crate::base::source::{Source, Span};
use crate::term::Terms;

/// How many `--` comments are examined for one that looks like a subtraction. Each takes a pass over
/// the program.
const MAX_EXAMINED_COMMENTS: usize = 20;

/// The first `//` that stands between two operands, as in `x := x // 2`. The program has been read
/// into `terms`.
pub(super) fn floor_division(source: &Source, terms: &Terms, state_text: &str) -> Option<Span> {
    let in_program = terms.variables().map(|(name, _)| name);
    let known: FxHashSet<_> = in_program.chain(words_of_states(source, state_text)).collect();
    let is_operand = |word: &str| {
        !word.is_empty() && (known.contains(word) || word.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let mut line_end = 0;
    source.text().split_inclusive('\n').find_map(|line| {
        line_end += line.len();
        let (code, comment) = line.split_once("//")?;
        let left = words(code.trim_end_matches([' ', ')', ']'])).next_back()?;
        // The rest of the statement may be any arithmetic: `x // 2 + 1; y := 0`.
        let mut right = comment.split(';').next()?.split(['+', '-', '*', '/', '%']);
        let is_between_operands = is_operand(left)
            && right.all(|operand| is_operand(operand.trim_matches([' ', '\n', '(', ')'])));
        let comment_start = line_end - comment.len();
        is_between_operands
            .then_some(Span { start: comment_start - "//".len(), end: comment_start })
    })
}

/// The first `--` comment that comes after an operand and looks like an operand itself.
pub(super) fn likely_subtraction(
    source: &Source,
    respelled: &Respelled<'_>,
    state_text: &str,
) -> Option<Span> {
    let follows_operand = |comment: &Span| {
        let before = source.text()[..comment.start].trim_end_matches(' ');
        before.ends_with(|last: char| last.is_alphanumeric() || last == ')')
    };
    let looks_like_operand = |&comment: &Span| {
        source.slice(comment).len() > "--".len()
            && name_only_variables(source, &[comment], &respelled.texts, state_text)
    };
    let candidates = respelled.dash_comments.iter().copied().filter(follows_operand);
    candidates.take(MAX_EXAMINED_COMMENTS).find(looks_like_operand)
}

/// Whether every name in `comments` occurs in a state or among `program_texts`, which are the
/// program's lexemes outside its comments.
pub(super) fn name_only_variables(
    source: &Source,
    comments: &[Span],
    program_texts: &[&str],
    state_text: &str,
) -> bool {
    let known: FxHashSet<_> =
        program_texts.iter().copied().chain(words_of_states(source, state_text)).collect();
    comments
        .iter()
        .flat_map(|&comment| words(source.slice(comment)))
        .filter(|word| word.starts_with(char::is_alphabetic))
        .all(|name| known.contains(name))
}

/// The words of the given state, and of the one in the program's header.
fn words_of_states<'a>(source: &'a Source, state_text: &'a str) -> impl Iterator<Item = &'a str> {
    let in_header = header(source).ok().and_then(|header| header.state);
    words(state_text).chain(words(in_header.map_or("", |span| source.slice(span))))
}

/// Splits `text` at every character that no word can have. Some of the results may be empty.
fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|character| !is_word_character(character))
}
