//! Cuts C into lexemes: words, numbers and operators. Spaces and comments are dropped.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};

/// The operators of more than one character. The longest come first, so that `<<=` is not read as `<<`.
const LONG_OPERATORS: &str = "<<= >>= ++ -- += -= *= /= %= &= |= ^= <= >= == != && || << >> ->";

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Where each lexeme stands. The only error is a comment that is never closed.
pub(super) fn lexemes(source: &Source) -> Result<Vec<Span>, Diagnostic> {
    let (text, mut lexemes, mut start) = (source.text(), Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if first.is_whitespace() || first == BYTE_ORDER_MARK {
            start += first.len_utf8();
        } else if rest.starts_with("//") {
            start += line_comment_length(rest);
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let Some(length) = inside.find("*/") else {
                return Err(Diagnostic::error("this comment is never closed")
                    .at(source, Span::at(start))
                    .help("end it with `*/`"));
            };
            start += "/*".len() + length + "*/".len();
        } else {
            let end = start + lexeme_length(first, rest);
            lexemes.push(Span { start, end });
            start = end;
        }
    }
    Ok(lexemes)
}

/// The length of the `//` comment that begins `text`. A backslash at a line's end joins the next line to it.
fn line_comment_length(text: &str) -> usize {
    let mut line_ends = text.match_indices('\n').map(|(offset, _)| offset);
    line_ends.find(|&end| !text[..end].ends_with('\\')).unwrap_or(text.len())
}

/// The length of the lexeme that begins `text`, whose first character is `first`.
fn lexeme_length(first: char, text: &str) -> usize {
    let length_of_run = |belongs: fn(char) -> bool| {
        text.find(|character| !belongs(character)).unwrap_or(text.len())
    };
    if first.is_ascii_digit() {
        length_of_run(|character| character.is_ascii_alphanumeric() || character == '.')
    } else if first.is_alphabetic() || first == '_' {
        length_of_run(|character| character.is_alphanumeric() || character == '_')
    } else {
        let operator = LONG_OPERATORS.split(' ').find(|operator| text.starts_with(operator));
        operator.map_or(first.len_utf8(), str::len)
    }
}

/// Whether text has While's `:=` outside its comments.
pub fn is_like_while(source: &Source) -> bool {
    let lexemes = lexemes(source).unwrap_or_default();
    lexemes.windows(2).any(|pair| source.slice(pair[0].to(pair[1])) == ":=")
}
