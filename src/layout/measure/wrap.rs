//! Breaks long formulas into lines, and sets short ones side by side.

use crate::layout::Measure;
use crate::notation::Token;
use crate::term::Symbol;

pub(in crate::layout) const MAX_COLUMNS: usize = 4;

/// How many characters of an overlong number or name move to the next line together.
const CHUNK: usize = 5;

/// A line of equally wide cells.
#[derive(Debug)]
pub(crate) struct Line<'a> {
    pub cells: Vec<Vec<Token<'a>>>,
    /// The number of cells that the line has room for.
    pub columns: usize,
    /// The indentation of a line that continues a formula, otherwise 0.
    pub indent: f32,
    /// Whether it ends inside a word.
    pub is_split: bool,
}

/// The space between columns, and the indentation of continued lines.
pub(in crate::layout) fn gap(measure: &impl Measure) -> f32 {
    measure.width(&[Token::Number("000".into())])
}

/// Sets formulas in as many columns as fit, line by line.
pub(in crate::layout) fn pack<'a>(
    formulas: impl Iterator<Item = Vec<Token<'a>>>,
    measure: &impl Measure,
    width: f32,
) -> impl Iterator<Item = Line<'a>> {
    let gap = gap(measure);
    let mut formulas = formulas.map(|own| (measure.width(&own), own)).peekable();
    let columns = move |own: f32| ((width / (own + gap)) as usize).min(MAX_COLUMNS);
    let lines = std::iter::from_fn(move || {
        let (own, formula) = formulas.next()?;
        if own > width {
            return Some(wrap(&formula, measure, width));
        }
        let mut line = Line {
            cells: vec![formula],
            columns: columns(own).max(1),
            indent: 0.0,
            is_split: false,
        };
        while let Some((own, formula)) =
            formulas.next_if(|&(own, _)| line.cells.len() < line.columns.min(columns(own)))
        {
            line.columns = line.columns.min(columns(own));
            line.cells.push(formula);
        }
        Some(vec![line])
    });
    lines.flatten()
}

/// Breaks at spaces, if possible after a `;`, `,` or `|`, and inside a word only if it fills a line.
pub(crate) fn wrap<'a>(tokens: &[Token<'a>], measure: &impl Measure, width: f32) -> Vec<Line<'a>> {
    let mut wrapper =
        Wrapper { measure, width, gap: gap(measure), lines: Vec::new(), line: Vec::new() };
    for word in tokens.split(|token| matches!(token, Token::Space)) {
        wrapper.add_word(word);
    }
    wrapper.break_at(wrapper.line.len());
    wrapper.lines
}

struct Wrapper<'m, 'a, M> {
    measure: &'m M,
    width: f32,
    gap: f32,
    lines: Vec<Line<'a>>,
    line: Vec<Token<'a>>,
}

impl<'a, M: Measure> Wrapper<'_, 'a, M> {
    fn indent(&self) -> f32 {
        if self.lines.is_empty() { 0.0 } else { self.gap }
    }

    fn overflows(&self) -> bool {
        self.indent() + self.measure.width(&self.line) > self.width
    }

    /// Ends the line before `index`, dropping a space there.
    fn break_at(&mut self, index: usize) {
        let mut rest = self.line.split_off(index);
        if matches!(rest.first(), Some(Token::Space)) {
            rest.remove(0);
        }
        let mut line = std::mem::replace(&mut self.line, rest);
        line.pop_if(|last| matches!(last, Token::Space));
        if !line.is_empty() {
            self.lines.push(Line {
                cells: vec![line],
                columns: 1,
                indent: self.indent(),
                is_split: false,
            });
        }
    }

    fn add_word(&mut self, word: &[Token<'a>]) {
        let start = self.line.len();
        self.line.extend((start > 0).then_some(Token::Space));
        if self.gap + self.measure.width(word) > self.width {
            return word.iter().for_each(|token| self.add_in_chunks(token.clone()));
        }
        self.line.extend_from_slice(word);
        if !self.overflows() {
            return;
        }
        let ends_clause = |&index: &usize| {
            matches!(
                self.line[index],
                Token::Symbol(Symbol::Semicolon | Symbol::Comma | Symbol::Bar)
            )
        };
        let clause_end = (start / 2..start).rev().find(ends_clause).map(|index| index + 1);
        let rest_fits =
            |&index: &usize| self.gap + self.measure.width(&self.line[index + 1..]) <= self.width;
        self.break_at(clause_end.filter(rest_fits).unwrap_or(start));
    }

    fn add_in_chunks(&mut self, mut token: Token<'a>) {
        let characters: Vec<char> =
            token.text_mut().map(|text| std::mem::take(text).chars().collect()).unwrap_or_default();
        let mut chunks = characters.chunks(CHUNK).map(String::from_iter);
        let with_text = |text: String| {
            let mut piece = token.clone();
            piece.text_mut().into_iter().for_each(|own| *own = text.clone().into());
            piece
        };
        self.line.push(with_text(chunks.next().unwrap_or_default()));
        if self.overflows() {
            self.break_at(self.line.len() - 1);
        }
        for chunk in chunks {
            let Some(text) = self.line.last_mut().and_then(Token::text_mut) else { continue };
            let before = text.clone();
            *text.to_mut() += &chunk;
            if self.overflows() {
                self.line.pop();
                self.line.extend([with_text(before.into_owned()), with_text(chunk)]);
                self.break_at(self.line.len() - 1);
                self.lines.last_mut().into_iter().for_each(|own| own.is_split = true);
            }
        }
    }
}
