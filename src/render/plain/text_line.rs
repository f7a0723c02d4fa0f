//! Builds a line of monospaced text from strings that must start at given columns.

use unicode_width::UnicodeWidthStr;

use crate::layout::Line;
use crate::notation::Spelling;

/// A line that is built from left to right.
#[derive(Clone, Default)]
pub(super) struct TextLine {
    pub text: String,
    /// The columns that `text` takes in a terminal, where some characters take two or none.
    width: usize,
}

impl TextLine {
    /// Appends `text` so that it starts at `column`, or at once if the line is already that long.
    pub fn put(&mut self, column: f32, text: &str) {
        let padding = (column as usize).saturating_sub(self.width);
        self.text.extend(std::iter::repeat_n(' ', padding));
        self.text += text;
        self.width += padding + text.width();
    }
}

/// Spells a laid-out line in Unicode, with its cells spaced evenly over `width` columns.
pub(super) fn spell_line(line: &Line<'_>, width: f32) -> String {
    let cell_width = (width / line.columns as f32).floor();
    let mut text_line = TextLine::default();
    for (index, cell) in line.cells.iter().enumerate() {
        text_line.put(line.indent + index as f32 * cell_width, &Spelling::Unicode.spell(cell));
    }
    text_line.text
}
