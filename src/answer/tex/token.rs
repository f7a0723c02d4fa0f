//! LaTeX and Markdown to TeX's tokens.

use std::ops::Range;
use std::rc::Rc;

use crate::answer::text::{Origin, Text};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Without its backslash.
    Command(Rc<str>),
    Character(char),
    Open,
    Close,
    Space,
    Paragraph,
    /// `$`, `$$` or a backtick
    Math,
    /// `&`
    Cell,
    /// `_` or `^`
    Script(char),
    /// `#1`; 0 for `##`
    Parameter(usize),
    /// `\begin{name}` and `\end{name}`, after expansion.
    Begin(Rc<str>),
    End(Rc<str>),
    /// A block of code, which is read as an outline.
    Verbatim(Range<Origin>),
    /// An index into the expander's troubles.
    Trouble(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub origin: Origin,
}

impl Token {
    pub fn command(&self) -> &str {
        if let Kind::Command(name) = &self.kind { name } else { "" }
    }

    pub fn is(&self, character: char) -> bool {
        self.kind == Kind::Character(character)
    }
}

/// The characters among the tokens, as in an environment's name.
pub(super) fn spelled(tokens: &[Token]) -> String {
    let character = |token: &Token| match token.kind {
        Kind::Character(own) | Kind::Script(own) => Some(own),
        Kind::Space => Some(' '),
        _ => None,
    };
    tokens.iter().filter_map(character).collect()
}

const VERBATIM: [&str; 5] = ["verbatim", "Verbatim", "lstlisting", "minted", "comment"];

struct Tokeniser<'a> {
    text: &'a str,
    start: Origin,
    position: usize,
    /// Whether a dollar is open, and if so whether it is a double one.
    dollars: Option<bool>,
    /// The environments and displays that are open.
    depth: usize,
    tokens: Vec<Token>,
}

pub(super) fn tokenise(text: &str, start: Origin, is_markdown: bool) -> Vec<Token> {
    let mut tokeniser =
        Tokeniser { text, start, position: 0, dollars: None, depth: 0, tokens: Vec::new() };
    while let Some(next) = tokeniser.rest().chars().next() {
        if !(is_markdown
            && tokeniser.dollars.is_none()
            && tokeniser.depth == 0
            && tokeniser.markdown(next))
        {
            tokeniser.tex(next);
        }
    }
    tokeniser.tokens
}

impl<'a> Tokeniser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn emit(&mut self, kind: Kind, bytes: usize) {
        self.tokens.push(Token { kind, origin: self.start + self.position });
        self.position += bytes;
    }

    /// The length of the rest up to `end`, or of all of it.
    fn until(&self, end: &str) -> usize {
        self.rest().find(end).unwrap_or(self.rest().len())
    }

    fn skip(&mut self, text: &str) {
        self.position += if self.rest().starts_with(text) { text.len() } else { 0 };
    }

    /// Code in a line is mathematics in which no character is special.
    fn code(&mut self, delimiter: &str) {
        self.emit(Kind::Math, 0);
        for character in self.rest()[..self.until(delimiter).min(self.until("\n\n"))].chars() {
            self.emit(Kind::Character(character), character.len_utf8());
        }
        self.emit(Kind::Math, 0);
        self.skip(delimiter);
    }

    fn block(&mut self, end: &str, is_read: bool) {
        self.position += self.until("\n");
        let (start, length) = (self.start + self.position, self.until(end));
        self.emit(
            if is_read { Kind::Verbatim(start..start + length) } else { Kind::Space },
            length,
        );
        self.skip(end);
    }

    /// Takes a nested list of judgements without LaTeX in it for an outline.
    fn nested_list(&mut self) -> bool {
        let is_item = |line: &&str| {
            line.trim_start().starts_with(['-', '*', '+'])
                && !line.contains(['$', '\\'])
                && Text::copied(line, 0).has_arrow()
        };
        let mut lines = self.rest().split_inclusive('\n').take_while(is_item);
        let first = lines.next().map_or(0, str::len);
        let Some(second) = lines.next().filter(|own| own.starts_with([' ', '\t'])) else {
            return false;
        };
        let (start, length) =
            (self.start + self.position, first + second.len() + lines.map(str::len).sum::<usize>());
        self.emit(Kind::Verbatim(start..start + length), length);
        true
    }

    /// Reads what Markdown's prose has that TeX's has not, and says whether it did.
    fn markdown(&mut self, next: char) -> bool {
        let rest = self.rest();
        let before = &self.text[..self.position];
        let starts_line =
            || before.trim_end_matches(' ').chars().next_back().is_none_or(|own| own == '\n');
        match next {
            '`' if ["```math", "```latex", "```tex"]
                .iter()
                .any(|fence| rest.starts_with(fence)) =>
            {
                self.position += self.until("\n");
                let (start, length) = (self.start + self.position, self.until("```"));
                let math = rest
                    .starts_with("```math")
                    .then_some(Token { kind: Kind::Math, origin: start });
                self.tokens.extend(
                    math.clone()
                        .into_iter()
                        .chain(tokenise(&self.rest()[..length], start, false))
                        .chain(math),
                );
                self.position += length;
                self.skip("```");
            }
            '`' if rest.starts_with("```") => self.block("```", true),
            '`' => {
                self.position += 1;
                self.code("`");
            }
            '#' if starts_line() => self.emit(
                Kind::Command("section".into()),
                rest.len() - rest.trim_start_matches('#').len(),
            ),
            '<' if rest.starts_with("<!--") => self.emit(Kind::Space, self.until("-->")),
            '-' | '*' | '+' if starts_line() && self.nested_list() => {}
            '-' | '*' | '+' if starts_line() && rest[1..].starts_with(' ') => {
                self.emit(Kind::Character('\n'), 1)
            }
            '<' if rest.starts_with("<br>") => self.emit(Kind::Character('\n'), 4),
            '*' => {
                let (last, after) = (before.chars().next_back(), rest[1..].chars().next());
                let is_operand = |own: Option<char>| {
                    own.is_some_and(|own| own.is_alphanumeric() || "()[]".contains(own))
                };
                let is_product = is_operand(last) && is_operand(after)
                    || last == Some(' ') && after == Some(' ') && !starts_line();
                if is_product { self.emit(Kind::Character('*'), 1) } else { self.position += 1 }
            }
            '%' | '&' | '_' | '^' | '#' | '{' | '}' => self.emit(Kind::Character(next), 1),
            _ => return false,
        }
        true
    }

    fn tex(&mut self, next: char) {
        let rest = self.rest();
        match next {
            '\\' => self.command(),
            '%' => {
                // A comment takes its line's end along, unless a paragraph ends there.
                self.position += self.until("\n");
                let after =
                    self.rest().get(1..).unwrap_or_default().trim_start_matches([' ', '\t']);
                if !after.starts_with('\n') {
                    self.position = self.text.len() - after.len();
                }
            }
            '$' => {
                let is_double = rest.starts_with("$$") && self.dollars != Some(false);
                self.dollars = self.dollars.xor(Some(is_double));
                self.emit(Kind::Math, 1 + usize::from(is_double));
            }
            '#' => match rest[1..].chars().next() {
                Some(own @ ('1'..='9' | '#')) => {
                    self.emit(Kind::Parameter(own.to_digit(10).unwrap_or(0) as usize), 2)
                }
                _ => self.emit(Kind::Character('#'), 1),
            },
            '{' => self.emit(Kind::Open, 1),
            '}' => self.emit(Kind::Close, 1),
            '&' => self.emit(Kind::Cell, 1),
            '_' | '^' => self.emit(Kind::Script(next), 1),
            '~' => self.emit(Kind::Space, 1),
            _ if next.is_whitespace() => {
                let blank = &rest[..rest.len() - rest.trim_start().len()];
                self.emit(
                    if blank.matches('\n').count() > 1 { Kind::Paragraph } else { Kind::Space },
                    blank.len(),
                );
            }
            _ => self.emit(Kind::Character(next), next.len_utf8()),
        }
    }

    fn command(&mut self) {
        let rest = &self.rest()[1..];
        let letters =
            rest.len() - rest.trim_start_matches(|own: char| own.is_ascii_alphabetic()).len();
        let name = &rest
            [..if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) }];
        let after = &rest[name.len()..];
        let environment = after.strip_prefix('{').and_then(|own| {
            VERBATIM
                .iter()
                .find(|name| own.strip_prefix(**name).is_some_and(|own| own.starts_with('}')))
        });
        match (name, environment, after.chars().next()) {
            ("begin", Some(own), _) => self.block(&format!("\\end{{{own}}}"), *own != "comment"),
            ("iffalse", ..) => {
                self.emit(Kind::Space, self.until("\\fi"));
                self.skip("\\fi");
            }
            ("verb" | "lstinline", _, Some(delimiter)) => {
                self.position += 1 + name.len() + delimiter.len_utf8();
                self.code(&if delimiter == '{' { '}' } else { delimiter }.to_string());
            }
            _ => {
                match name {
                    "[" | "(" | "begin" => self.depth += 1,
                    "]" | ")" | "end" => self.depth = self.depth.saturating_sub(1),
                    _ => {}
                }
                self.emit(Kind::Command(name.into()), 1 + name.len());
            }
        }
    }
}
