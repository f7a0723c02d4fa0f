//! Writes a random program as people type it: `IF x<>1 { y = 2 } // a comment`.
//!
//! There is a choice of spelling at every keyword, operator, bracket and line end. Each choice is
//! made by the next of a list of random bytes.

use super::dialects::{number_text, test_text};
use super::syntax_tree::{Statement, Test};

/// Each operator as `dialects` writes it, and the ways to type it.
const OPERATORS: [(&str, &[&str]); 10] = [
    ("not ", &["not ", "NOT ", "~", "¬", "!"]),
    (" and ", &[" and ", " AND ", " & ", "&&", " /\\ ", " ∧ "]),
    (" or ", &[" or ", " Or ", " || ", " \\/ ", "∨"]),
    (" != ", &[" != ", "<>", " # ", " ≠ "]),
    (" = ", &[" = ", "==", "\u{A0}=\u{A0}"]),
    (" <= ", &[" <= ", " ≤ "]),
    (" >= ", &[" >= ", "≥"]),
    (" * ", &[" * ", "×", " · ", " ⋆ "]),
    (" - ", &[" - ", " − ", " – ", " — "]),
    (" mod ", &[" mod ", " MOD ", " % "]),
];

/// Each kind of comment, holding text that would mean something outside it.
const COMMENTS: [&str; 6] =
    ["// a; (b", "# if so }", "-- we end, od", "/* x := 1 // */", "(* fi *)", "{- { -}"];

/// The program's text for this course. With no `random_bytes`, every choice takes its first
/// alternative, which gives the course's declared syntax.
pub fn with_spellings(statement: &Statement, course: &str, random_bytes: &[u8]) -> String {
    let mut writer = ProgramWriter { course, random_bytes, choices_made: 0, awaits_else: false };
    let body = writer.statements(statement, 0);
    let frame = writer.pick(&["@", "@", "program Some(x, y);\nbegin\n@\nend.", "{\n@\n}"]);
    // A first statement is added, because `x = 1` alone would be read as a test.
    frame.replace('@', &format!("z := z;\n{body}"))
}

struct ProgramWriter<'a> {
    course: &'a str,
    random_bytes: &'a [u8],
    choices_made: usize,
    /// Whether an `else` is to come, with no bracket before it.
    awaits_else: bool,
}

/// An `if` or a `while`.
struct Compound<'s> {
    keyword: &'static str,
    test: &'s Test,
    /// `then` or `do`.
    word_after_test: &'static str,
    bodies: Vec<&'s Statement>,
    /// The words that may close it, such as `fi`.
    closing_words: &'static [&'static str],
}

/// How a compound statement shows where its bodies end.
#[derive(Clone, Copy, PartialEq)]
enum BodyStyle {
    RoundBrackets,
    ClosingWord,
    Braces,
    BeginEnd,
    /// Nothing shows it, so each body must be one simple statement.
    Bare,
}

/// The statements of a sequence, with each `repeat` written as its body and a `while`.
fn flattened(statement: &Statement) -> Vec<Statement> {
    match statement {
        Statement::Sequence(first, second) => [flattened(first), flattened(second)].concat(),
        Statement::Repeat(body, test) => {
            let rest = Statement::While(Test::Not(test.clone().into()), body.clone());
            [flattened(body), vec![rest]].concat()
        }
        _ => vec![statement.clone()],
    }
}

impl ProgramWriter<'_> {
    fn pick<T: Copy>(&mut self, alternatives: &[T]) -> T {
        self.choices_made += 1;
        let position = self.choices_made % self.random_bytes.len().max(1);
        let byte = self.random_bytes.get(position).copied().unwrap_or(0);
        alternatives[usize::from(byte) % alternatives.len()]
    }

    /// True about once in two times.
    fn half_the_time(&mut self) -> bool {
        self.pick(&[false, true])
    }

    /// True about once in three times.
    fn sometimes(&mut self) -> bool {
        self.pick(&[false, false, true])
    }

    fn keyword(&mut self, word: &str) -> String {
        if self.sometimes() { word.to_uppercase() } else { word.to_owned() }
    }

    fn respell_operators(&mut self, mut text: String) -> String {
        for (operator, spellings) in OPERATORS {
            // While′ does without each last spelling, because there `!` follows a reference.
            let spellings =
                &spellings[..spellings.len() - usize::from(self.course == "while-prime")];
            text = text.replace(operator, self.pick(spellings));
        }
        text
    }

    /// A sequence, with each statement on a new line that is indented to `depth`.
    fn statements(&mut self, sequence: &Statement, depth: usize) -> String {
        let (statements, mut lines) = (flattened(sequence), Vec::new());
        for (index, statement) in statements.iter().enumerate() {
            let text = self.statement(statement, depth);
            let end = self.pick(if index + 1 < statements.len() { &[";", ""] } else { &["", ";"] });
            let comment = if self.sometimes() { self.pick(&COMMENTS) } else { "" };
            lines.push(format!("{}{text}{end} {comment}", "  ".repeat(depth)));
        }
        lines.join("\n")
    }

    fn statement(&mut self, statement: &Statement, depth: usize) -> String {
        let compound = match statement {
            Statement::Assign(name, value) => {
                // In CSC 447 a comparison is a statement too, so `=` cannot assign.
                let sign =
                    self.pick(&[":=", "←", "≔", "="][..4 - usize::from(self.course == "csc447")]);
                let value = self.respell_operators(number_text(value, self.course));
                return format!("{name} {sign} {value}");
            }
            Statement::If(test, then_branch, else_branch) => Compound {
                keyword: "if",
                test,
                word_after_test: "then",
                bodies: vec![then_branch, else_branch],
                closing_words: &["fi", "end", "endif", "end if"],
            },
            Statement::While(test, body) => Compound {
                keyword: "while",
                test,
                word_after_test: "do",
                bodies: vec![body],
                closing_words: &["od", "end", "done", "endwhile", "end while"],
            },
            // CSC 447 has no `skip`, but any expression does nothing.
            _ if self.course == "csc447" => return "z".to_owned(),
            _ => return self.keyword("skip"),
        };
        self.compound(compound, depth)
    }

    fn compound(&mut self, compound: Compound<'_>, depth: usize) -> String {
        let Compound { keyword, test, word_after_test, mut bodies, closing_words } = compound;
        // A missing `else` is a separate phrase in cs536, and has no value in csc447.
        let may_omit_else = !self.awaits_else
            && !["cs536", "csc447"].contains(&self.course)
            && matches!(bodies[..], [_, Statement::Skip]);
        if may_omit_else && self.half_the_time() {
            bodies.pop();
        }
        let style = self.body_style(&bodies);
        let [open, close] = match style {
            BodyStyle::RoundBrackets => [" (".to_owned(), ")".to_owned()],
            BodyStyle::Braces => [" {".to_owned(), "}".to_owned()],
            BodyStyle::BeginEnd => [format!(" {}", self.keyword("begin")), self.keyword("end")],
            BodyStyle::ClosingWord | BodyStyle::Bare => Default::default(),
        };
        let test = self.respell_operators(test_text(test, self.course));
        let may_omit_word = style == BodyStyle::Braces || test.ends_with(')');
        let word_after_test = if may_omit_word && self.half_the_time() {
            String::new()
        } else {
            self.keyword(word_after_test)
        };
        let mut text = format!("{} {test} {word_after_test}", self.keyword(keyword));
        let margin = "  ".repeat(depth);
        for (index, body) in bodies.iter().enumerate() {
            let else_word =
                if index > 0 { format!(" {}", self.keyword("else")) } else { String::new() };
            let outer_awaits_else = self.awaits_else;
            self.awaits_else = open.is_empty() && (outer_awaits_else || index + 1 < bodies.len());
            text += &format!(
                "{else_word}{open}\n{}\n{margin}{close}",
                self.statements(body, depth + 1)
            );
            self.awaits_else = outer_awaits_else;
        }
        // The first alternative must be the course's declared one, which in While′ is `end`.
        let closing_words =
            if self.course == "while-prime" { &closing_words[1..] } else { closing_words };
        let closing_word = self.pick(closing_words);
        if style == BodyStyle::ClosingWord { text + &self.keyword(closing_word) } else { text }
    }

    fn body_style(&mut self, bodies: &[&Statement]) -> BodyStyle {
        use BodyStyle::{Bare, BeginEnd, Braces, ClosingWord, RoundBrackets};
        let has_closing_words = ["cs536", "csc447", "while-prime"].contains(&self.course);
        let styles: &[_] = if has_closing_words {
            &[ClosingWord, Braces, BeginEnd]
        } else {
            &[RoundBrackets, ClosingWord, Braces, BeginEnd, Bare]
        };
        let is_simple = |body: &&Statement| matches!(body, Statement::Assign(..) | Statement::Skip);
        match self.pick(styles) {
            Bare if !bodies.iter().all(is_simple) => Braces,
            style => style,
        }
    }
}
