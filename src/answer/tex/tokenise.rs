//! Cuts LaTeX or Markdown into TeX's tokens.
//!
//! Markdown is turned into the tokens that LaTeX would have for the same thing, so that later stages need
//! not know of it: a heading becomes `\section`, code within a line becomes mathematics, and a block of
//! code is like a `verbatim` environment.

use super::token::{Token, TokenKind};
use crate::answer::text::{AnswerOffset, Text};

/// The environments whose content is not TeX. All but `comment` hold code.
const VERBATIM_ENVIRONMENTS: [&str; 5] =
    ["verbatim", "Verbatim", "lstlisting", "minted", "comment"];

/// Begins and ends a block of code in Markdown.
const FENCE: &str = "```";

/// The language of a file's prose. Its mathematics is LaTeX in either case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Markup {
    Latex,
    Markdown,
}

/// What began the current mathematics.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dollars {
    /// `$`
    Single,
    /// `$$`
    Double,
}

struct Tokeniser<'a> {
    text: &'a str,
    /// The origin of the text's first byte.
    start: AnswerOffset,
    /// The offset of the next byte to read.
    position: usize,
    open_dollars: Option<Dollars>,
    /// How many of `\begin`, `\[` and `\(` are open.
    open_environments: usize,
    tokens: Vec<Token>,
}

/// `start` is the origin of the text's first byte.
pub(super) fn tokenise(text: &str, start: AnswerOffset, markup: Markup) -> Vec<Token> {
    let mut tokeniser = Tokeniser {
        text,
        start,
        position: 0,
        open_dollars: None,
        open_environments: 0,
        tokens: Vec::new(),
    };
    while let Some(next) = tokeniser.rest().chars().next() {
        let in_prose = tokeniser.open_dollars.is_none() && tokeniser.open_environments == 0;
        if markup == Markup::Markdown && in_prose {
            tokeniser.read_markdown(next);
        } else {
            tokeniser.read_tex(next);
        }
    }
    tokeniser.tokens
}

/// Moving through the text.
impl<'a> Tokeniser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn origin(&self) -> AnswerOffset {
        self.start + self.position
    }

    /// The number of bytes before the next `end`, or before the end of the text if there is none.
    fn length_until(&self, end: &str) -> usize {
        self.rest().find(end).unwrap_or(self.rest().len())
    }

    /// Moves past `expected` if it comes next.
    fn skip(&mut self, expected: &str) {
        if self.rest().starts_with(expected) {
            self.position += expected.len();
        }
    }

    /// Moves to just before the next newline.
    fn skip_rest_of_line(&mut self) {
        self.position += self.length_until("\n");
    }

    /// Adds a token that stands for the next `length` bytes.
    fn emit(&mut self, kind: TokenKind, length: usize) {
        self.tokens.push(Token { kind, origin: self.origin() });
        self.position += length;
    }

    fn emit_verbatim(&mut self, length: usize) {
        self.emit(TokenKind::Verbatim(self.origin()..self.origin() + length), length);
    }

    /// Reads everything up to and including `end` as one space.
    fn ignore_through(&mut self, end: &str) {
        self.emit(TokenKind::Space, self.length_until(end));
        self.skip(end);
    }

    /// Reads code within a line, whose opening delimiter has been passed. It counts as mathematics in
    /// which no character is special. Without its `closing` delimiter, it ends with the paragraph.
    fn read_inline_code(&mut self, closing: &str) {
        let length = self.length_until(closing).min(self.length_until("\n\n"));
        self.emit(TokenKind::MathShift, 0);
        for character in self.rest()[..length].chars() {
            self.emit(TokenKind::Character(character), character.len_utf8());
        }
        self.emit(TokenKind::MathShift, 0);
        self.skip(closing);
    }

    /// Reads a block of code, which runs from the next line to `closing`.
    fn read_code_block(&mut self, closing: &str) {
        self.skip_rest_of_line();
        self.emit_verbatim(self.length_until(closing));
        self.skip(closing);
    }
}

/// TeX.
impl Tokeniser<'_> {
    /// Reads what begins with the character `next`.
    fn read_tex(&mut self, next: char) {
        let rest = self.rest();
        match next {
            '\\' => self.read_command(),
            '%' => self.skip_comment(),
            '$' => self.read_dollars(),
            '#' => match rest[1..].chars().next() {
                Some('#') => self.emit(TokenKind::DoubleHash, 2),
                Some(digit @ '1'..='9') => {
                    self.emit(TokenKind::Parameter(digit as usize - '0' as usize), 2)
                }
                _ => self.emit(TokenKind::Character('#'), 1),
            },
            '{' => self.emit(TokenKind::OpenBrace, 1),
            '}' => self.emit(TokenKind::CloseBrace, 1),
            '&' => self.emit(TokenKind::CellBreak, 1),
            '_' | '^' => self.emit(TokenKind::Script(next), 1),
            '~' => self.emit(TokenKind::Space, 1),
            _ if next.is_whitespace() => {
                let spaces = &rest[..rest.len() - rest.trim_start().len()];
                let has_blank_line = spaces.matches('\n').count() > 1;
                let kind = if has_blank_line { TokenKind::Paragraph } else { TokenKind::Space };
                self.emit(kind, spaces.len());
            }
            _ => self.emit(TokenKind::Character(next), next.len_utf8()),
        }
    }

    /// As in TeX, a comment takes its newline and the next line's indentation along, unless that line is blank.
    fn skip_comment(&mut self) {
        self.skip_rest_of_line();
        let next_line = self.rest().get(1..).unwrap_or_default().trim_start_matches([' ', '\t']);
        if !next_line.starts_with('\n') {
            self.position = self.text.len() - next_line.len();
        }
    }

    fn read_dollars(&mut self) {
        // In `$a$$b$`, the two in the middle are single ones.
        let is_double = self.rest().starts_with("$$") && self.open_dollars != Some(Dollars::Single);
        let (dollars, length) = if is_double { (Dollars::Double, 2) } else { (Dollars::Single, 1) };
        self.open_dollars = if self.open_dollars.is_some() { None } else { Some(dollars) };
        self.emit(TokenKind::MathShift, length);
    }

    /// Reads a command. Those that change how the text after them is read are carried out here.
    fn read_command(&mut self) {
        let after_backslash = &self.rest()[1..];
        let name = command_name(after_backslash);
        let (length, after_name) = (1 + name.len(), &after_backslash[name.len()..]);
        match (name, verbatim_environment(after_name), after_name.chars().next()) {
            ("begin", Some("comment"), _) => {
                self.skip_rest_of_line();
                self.ignore_through("\\end{comment}");
            }
            ("begin", Some(environment), _) => {
                self.read_code_block(&format!("\\end{{{environment}}}"))
            }
            ("iffalse", ..) => self.ignore_through("\\fi"),
            ("verb" | "lstinline", _, Some(opening)) => {
                self.position += length + opening.len_utf8();
                let closing = if opening == '{' { '}' } else { opening };
                self.read_inline_code(&closing.to_string());
            }
            _ => {
                match name {
                    "[" | "(" | "begin" => self.open_environments += 1,
                    "]" | ")" | "end" => {
                        self.open_environments = self.open_environments.saturating_sub(1)
                    }
                    _ => {}
                }
                self.emit(TokenKind::Command(name.into()), length);
            }
        }
    }
}

/// The name that follows a backslash: a run of letters, or else one character.
fn command_name(text: &str) -> &str {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = if letters > 0 { letters } else { text.chars().next().map_or(0, char::len_utf8) };
    &text[..length]
}

/// The one of [`VERBATIM_ENVIRONMENTS`] whose name, in braces, begins the text.
fn verbatim_environment(text: &str) -> Option<&'static str> {
    let inside = text.strip_prefix('{')?;
    VERBATIM_ENVIRONMENTS
        .into_iter()
        .find(|name| inside.strip_prefix(name).is_some_and(|rest| rest.starts_with('}')))
}

/// Markdown's prose.
impl Tokeniser<'_> {
    /// Reads what begins with the character `next`. Whatever Markdown gives no meaning is read as TeX.
    fn read_markdown(&mut self, next: char) {
        let rest = self.rest();
        let has_tex_fence =
            || ["```math", "```latex", "```tex"].iter().any(|fence| rest.starts_with(fence));
        match next {
            '`' if has_tex_fence() => self.read_tex_block(),
            '`' if rest.starts_with(FENCE) => self.read_code_block(FENCE),
            '`' => {
                self.position += 1;
                self.read_inline_code("`");
            }
            '#' if self.is_at_line_start() => {
                let hashes = rest.len() - rest.trim_start_matches('#').len();
                self.emit(TokenKind::Command("section".into()), hashes);
            }
            '<' if rest.starts_with("<!--") => {
                self.emit(TokenKind::Space, self.length_until("-->"))
            }
            '<' if rest.starts_with("<br>") => self.emit(TokenKind::Character('\n'), "<br>".len()),
            '-' | '*' | '+' if self.is_at_line_start() => match nested_list_length(rest) {
                Some(length) => self.emit_verbatim(length),
                // The bullet of any other list begins a row.
                None if rest[1..].starts_with(' ') => self.emit(TokenKind::Character('\n'), 1),
                None if next == '*' => self.read_asterisk(),
                None => self.read_tex(next),
            },
            '*' => self.read_asterisk(),
            // These are special only to TeX.
            '%' | '&' | '_' | '^' | '#' | '{' | '}' => self.emit(TokenKind::Character(next), 1),
            _ => self.read_tex(next),
        }
    }

    /// Whether only spaces come before the position on its line.
    fn is_at_line_start(&self) -> bool {
        let before = self.text[..self.position].trim_end_matches(' ');
        before.is_empty() || before.ends_with('\n')
    }

    /// Reads a fenced block that holds LaTeX. One marked `math` is read as if it stood between dollars.
    fn read_tex_block(&mut self) {
        let is_math = self.rest().starts_with("```math");
        self.skip_rest_of_line();
        let (origin, length) = (self.origin(), self.length_until(FENCE));
        let math_shift = Token { kind: TokenKind::MathShift, origin };
        if is_math {
            self.tokens.push(math_shift.clone());
        }
        self.tokens.extend(tokenise(&self.rest()[..length], origin, Markup::Latex));
        if is_math {
            self.tokens.push(math_shift);
        }
        self.position += length;
        self.skip(FENCE);
    }

    /// Keeps the `*` of `x*y` and `x * y`. Any other marks emphasis, and is dropped.
    fn read_asterisk(&mut self) {
        let previous = self.text[..self.position].chars().next_back();
        let following = self.rest()[1..].chars().next();
        let is_operand =
            |neighbour: char| neighbour.is_alphanumeric() || "()[]".contains(neighbour);
        let is_product = previous.is_some_and(is_operand) && following.is_some_and(is_operand)
            || previous == Some(' ') && following == Some(' ') && !self.is_at_line_start();
        if is_product {
            self.emit(TokenKind::Character('*'), 1);
        } else {
            self.position += 1;
        }
    }
}

/// The length of the nested list of judgements that begins the text, if one does and it has no LaTeX in it.
/// Such a list is a tree, and is read as an outline.
fn nested_list_length(text: &str) -> Option<usize> {
    let is_judgement_item = |line: &&str| {
        line.trim_start().starts_with(['-', '*', '+'])
            && !line.contains(['$', '\\'])
            && Text::copied(line, 0).has_arrow()
    };
    let mut items = text.split_inclusive('\n').take_while(is_judgement_item);
    let first = items.next()?;
    let second = items.next().filter(|item| item.starts_with([' ', '\t']))?;
    Some(first.len() + second.len() + items.map(str::len).sum::<usize>())
}
