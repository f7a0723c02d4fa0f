//! The characters that stand in a text for what its markup said.
//!
//! The LaTeX `so $a \quad b$` becomes `¶so ¶a`, a tab and `b`, apart from spaces. Besides the characters
//! here, a newline ends a row.

/// Stands where prose meets mathematics. No formula runs across it.
pub(crate) const PROSE_MARK: char = '¶';

/// Stands for a subtree, in the text of what is above a bar.
pub(crate) const SUBTREE_MARK: char = '\u{FFFC}';

/// Ends a word where no space does, as the change of font does in `\textbf{if}x`.
pub(crate) const WORD_BOUNDARY: char = '\u{200B}';

/// Stands where a word is split over two lines. Its halves are joined before the text is lexed.
pub(crate) const WORD_JOINER: char = '\u{2060}';

/// A space that is wide enough to separate two formulas, such as `\quad` or the end of a table's cell.
pub(crate) const WIDE_SPACE: char = '\t';

/// Whether a character is white space of any kind, or the boundary of a word.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == WORD_BOUNDARY
}
