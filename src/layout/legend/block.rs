//! The blocks that a heading, a legend or a caption is made of: lines, and tables of states.

use crate::layout::measure::Line;
use crate::notation::Token;

/// The space on each side of a table's cell, in points.
pub(crate) const TABLE_PADDING: f32 = 4.0;

/// One line or one table, printed and ready to write.
pub(crate) enum Block<'a> {
    Line(Line<'a>),
    /// The rows of a table. The first has the states' names, and each other has a variable and its
    /// values.
    Table(Vec<Vec<TableCell<'a>>>),
}

/// One cell of a table of states.
#[derive(Clone, Default)]
pub(crate) struct TableCell<'a> {
    pub tokens: Vec<Token<'a>>,
    /// Whether it is a value that differs from the one in the state before.
    pub is_changed: bool,
}

impl<'a> Block<'a> {
    pub fn as_line(&self) -> Option<&Line<'a>> {
        match self {
            Self::Line(line) => Some(line),
            Self::Table(_) => None,
        }
    }

    /// Its height, counted in lines of text.
    pub fn height(&self) -> f32 {
        match self {
            Self::Line(_) => 1.0,
            Self::Table(rows) => table_height(rows.len()),
        }
    }
}

impl<'a> TableCell<'a> {
    /// Its tokens, in bold if the value has changed.
    pub fn tokens_bold_if_changed(&self) -> Vec<Token<'a>> {
        let mark = |token: &Token<'a>| match token {
            // A constant is set in bold.
            Token::Number(text) | Token::Variable(text) if self.is_changed => {
                Token::Constant(text.clone())
            }
            _ => token.clone(),
        };
        self.tokens.iter().map(mark).collect()
    }
}

/// The height of a table with the space round it, counted in lines of text.
pub(in crate::layout) fn table_height(row_count: usize) -> f32 {
    row_count as f32 + 0.5
}
