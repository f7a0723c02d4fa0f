//! The words, numbers and operators of C.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Source, Span};

/// The longest first.
const OPERATORS: &str = "<<= >>= ++ -- += -= *= /= %= &= |= ^= <= >= == != && || << >> ->";

pub(super) fn lexemes(source: &Source) -> Result<Vec<Span>, Diagnostic> {
    let (text, mut lexemes, mut start) = (source.text(), Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until =
            |is_part: fn(char) -> bool| rest.find(|own| !is_part(own)).unwrap_or(rest.len());
        let (length, is_kept) = if first.is_whitespace() || first == '\u{FEFF}' {
            (first.len_utf8(), false)
        } else if rest.starts_with("//") {
            // A backslash at its end joins the next line to it.
            let mut ends = rest.match_indices('\n').map(|(own, _)| own);
            (ends.find(|&own| !rest[..own].ends_with('\\')).unwrap_or(rest.len()), false)
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let unclosed = || {
                Diagnostic::error("this comment is never closed")
                    .at(source, Span::at(start))
                    .help("end it with `*/`")
            };
            (inside.find("*/").ok_or_else(unclosed)? + 4, false)
        } else if first.is_ascii_digit() {
            (until(|own| own.is_ascii_alphanumeric() || own == '.'), true)
        } else if first.is_alphabetic() || first == '_' {
            (until(|own| own.is_alphanumeric() || own == '_'), true)
        } else {
            (
                OPERATORS
                    .split(' ')
                    .find(|own| rest.starts_with(own))
                    .map_or(first.len_utf8(), str::len),
                true,
            )
        };
        lexemes.extend(is_kept.then_some(Span { start, end: start + length }));
        start += length;
    }
    Ok(lexemes)
}

/// Why While cannot say what a word or an operator does, and what to write instead.
pub(super) fn refusal(lexeme: &str) -> Option<(&'static str, &'static str)> {
    Some(match lexeme {
        "break" | "continue" | "goto" | "return" => {
            ("While has no jumps", "use a variable that the loop's test looks at")
        }
        "switch" | "case" | "default" => ("While has no `switch`", "use `if` and `else`"),
        "float" | "double" => ("While has only whole numbers", "use `int`"),
        "unsigned" | "char" | "short" | "bool" | "_Bool" | "boolean" | "byte" => {
            ("this type wraps round, and While's numbers do not", "use `int` or `long`")
        }
        "struct" | "union" | "enum" | "typedef" | "void" | "static" | "extern" | "sizeof" | "."
        | "->" => (
            "While has only numbers and arrays of them",
            "give only statements over `int` variables",
        ),
        "&" | "|" | "^" | "~" | "<<" | ">>" | "&=" | "|=" | "^=" | "<<=" | ">>=" => {
            ("While has no addresses and no operations on bits", "use `&&`, `||` and arithmetic")
        }
        "\"" | "'" => ("While has no text", "use numbers"),
        "#" => (
            "a fragment has no preprocessor lines",
            "give only the statements, without `#include` and `main`",
        ),
        _ => return None,
    })
}
