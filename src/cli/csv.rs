//! Quotes the cells of a CSV file, which the summary of `check` and the key of `exercise` are.

/// The text as one cell, in quotation marks if it holds anything that could separate cells.
///
/// The text may come from a student. A spreadsheet runs a cell that begins with `=`, `+`, `-` or
/// `@` as a formula, so such a cell gets an apostrophe before it.
pub fn cell(text: &str) -> String {
    let looks_like_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let text = if looks_like_formula { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
