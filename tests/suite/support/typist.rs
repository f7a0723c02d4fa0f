//! A random program as people type it.

use super::dialects::{number, test};
use super::programs::{Statement, Test};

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

const COMMENTS: [&str; 6] =
    ["// a; (b", "# if so }", "-- we end, od", "/* x := 1 // */", "(* fi *)", "{- { -}"];

pub struct Typist<'a> {
    course: &'a str,
    /// Each choice takes the next of these. With none, the program is in the course's own syntax.
    dice: &'a [u8],
    rolled: usize,
    /// Whether an `else` is to come, with no bracket before it.
    awaits_else: bool,
}

fn flattened(statement: &Statement) -> Vec<Statement> {
    match statement {
        Statement::Sequence(first, second) => [flattened(first), flattened(second)].concat(),
        Statement::Repeat(body, own) => {
            let rest = Statement::While(Test::Not(own.clone().into()), body.clone());
            [flattened(body), vec![rest]].concat()
        }
        _ => vec![statement.clone()],
    }
}

impl<'a> Typist<'a> {
    pub fn program(statement: &Statement, course: &'a str, dice: &'a [u8]) -> String {
        let mut typist = Self { course, dice, rolled: 0, awaits_else: false };
        let body = typist.statements(statement, 0);
        let form = typist.pick(&["@", "@", "program Some(x, y);\nbegin\n@\nend.", "{\n@\n}"]);
        // On its own, `x = 1` is a test.
        form.replace('@', &format!("z := z;\n{body}"))
    }

    fn pick<'t>(&mut self, choices: &[&'t str]) -> &'t str {
        self.rolled += 1;
        let roll = self.dice.get(self.rolled % self.dice.len().max(1)).copied().unwrap_or(0);
        choices[usize::from(roll) % choices.len()]
    }

    fn word(&mut self, word: &str) -> String {
        if self.pick(&["", "", "upper"]).is_empty() { word.to_owned() } else { word.to_uppercase() }
    }

    fn expression(&mut self, mut text: String) -> String {
        for (operator, spellings) in OPERATORS {
            // In While′, `!` follows a reference.
            let spellings =
                &spellings[..spellings.len() - usize::from(self.course == "while-prime")];
            text = text.replace(operator, self.pick(spellings));
        }
        text
    }

    fn statements(&mut self, statement: &Statement, depth: usize) -> String {
        let (all, mut lines) = (flattened(statement), Vec::new());
        for (index, own) in all.iter().enumerate() {
            let text = self.statement(own, depth);
            let end = self.pick(if index + 1 < all.len() { &[";", ""] } else { &["", ";"] });
            let comment =
                if self.pick(&["", "", "comment"]).is_empty() { "" } else { self.pick(&COMMENTS) };
            lines.push(format!("{}{text}{end} {comment}", "  ".repeat(depth)));
        }
        lines.join("\n")
    }

    fn statement(&mut self, statement: &Statement, depth: usize) -> String {
        let (word, intro, own, bodies, closers): (_, _, _, Vec<&Statement>, &[_]) = match statement
        {
            Statement::Assign(name, value) => {
                // In CSC 447 a comparison is a statement too.
                let sign =
                    self.pick(&[":=", "←", "≔", "="][..4 - usize::from(self.course == "csc447")]);
                return format!("{name} {sign} {}", self.expression(number(value, self.course)));
            }
            Statement::If(own, yes, no) => {
                ("if", "then", own, vec![yes, no], &["fi", "end", "endif", "end if"])
            }
            Statement::While(own, body) => {
                ("while", "do", own, vec![body], &["od", "end", "done", "endwhile", "end while"])
            }
            _ if self.course == "csc447" => return "z".to_owned(),
            _ => return self.word("skip"),
        };
        let has_closers = ["cs536", "csc447", "while-prime"].contains(&self.course);
        let styles: &[_] = if has_closers {
            &["closed", "{}", "begin"]
        } else {
            &["()", "closed", "{}", "begin", "bare"]
        };
        // A missing `else` is a phrase of its own in cs536, and has no value in csc447.
        let may_omit = !self.awaits_else
            && !["cs536", "csc447"].contains(&self.course)
            && matches!(bodies[..], [_, Statement::Skip]);
        let bodies =
            &bodies[..bodies.len() - usize::from(may_omit && !self.pick(&["", "omit"]).is_empty())];
        let is_simple = |own: &&Statement| matches!(own, Statement::Assign(..) | Statement::Skip);
        let style = Some(self.pick(styles))
            .filter(|&own| own != "bare" || bodies.iter().all(is_simple))
            .unwrap_or("{}");
        let [open, close] = match style {
            "()" => [" (".to_owned(), ")".to_owned()],
            "{}" => [" {".to_owned(), "}".to_owned()],
            "begin" => [format!(" {}", self.word("begin")), self.word("end")],
            _ => Default::default(),
        };
        let test = self.expression(test(own, self.course));
        let may_omit = style == "{}" || test.ends_with(')');
        let intro = if may_omit && !self.pick(&["", "omit"]).is_empty() {
            String::new()
        } else {
            self.word(intro)
        };
        let (mut text, margin) =
            (format!("{} {test} {intro}", self.word(word)), "  ".repeat(depth));
        for (index, body) in bodies.iter().enumerate() {
            let otherwise =
                if index > 0 { format!(" {}", self.word("else")) } else { String::new() };
            let outer = self.awaits_else;
            self.awaits_else = open.is_empty() && (outer || index + 1 < bodies.len());
            text += &format!(
                "{otherwise}{open}\n{}\n{margin}{close}",
                self.statements(body, depth + 1)
            );
            self.awaits_else = outer;
        }
        let closers = if self.course == "while-prime" { &closers[1..] } else { closers };
        let closer = self.pick(closers);
        if style == "closed" { text + &self.word(closer) } else { text }
    }
}
