//! Keeps users' text from being read as markup in HTML and SVG.

/// Escapes text for an element or a quoted attribute. A character that XML forbids becomes a space.
pub(in crate::render) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}') => {
                escaped.push(' ')
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
