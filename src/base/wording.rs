//! Small helpers for the text of messages: quoting, listing, counting and "did you mean".

/// The most characters of the user's text that a message quotes.
const MAX_QUOTED_CHARACTERS: usize = 40;

/// The most characters of a word that are compared in looking for a misspelling.
const MAX_COMPARED_CHARACTERS: usize = 40;

/// Cuts `text` off after `max_characters`, and marks the cut with `…`.
pub(crate) fn clip(text: &str, max_characters: usize) -> String {
    match text.char_indices().nth(max_characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Puts the user's text in backticks. A long text is cut off, and control characters are replaced.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", clip(text, MAX_QUOTED_CHARACTERS).replace(char::is_control, "\u{FFFD}"))
}

/// Lists the choices as "a, b or c".
pub(crate) fn one_of(choices: &[String]) -> String {
    match choices {
        [rest @ .., last] if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => choices.concat(),
    }
}

/// The candidate of which `word` is most likely a misspelling. Case is ignored, and a candidate
/// may differ by one edit for every three of its characters.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = clip(word, MAX_COMPARED_CHARACTERS).to_lowercase();
    candidates
        .map(|candidate| (strsim::damerau_levenshtein(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, candidate)| distance <= candidate.chars().count() / 3)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Writes a number with commas between its thousands: "1,000,000".
pub(crate) fn with_commas(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Writes a count with its noun in the singular or plural: "1 state", "2,000 states".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_commas(count as u64), if count == 1 { "" } else { "s" })
}
