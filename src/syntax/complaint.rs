//! What to say when lexemes make no phrase.

use super::phrase::{Open, Operand};
use super::{LexemeKind, Mode, Parser};
use crate::base::diagnostic::{Diagnostic, closest, one_of, quote};
use crate::base::source::Span;
use crate::term::{Binding, Form, Literal, Role, Sort, Symbol};

impl Parser<'_> {
    /// Nothing here can begin the wanted phrase.
    pub(super) fn no_operand(&self) -> Diagnostic {
        let error = self.cursor.expected(&self.wanted());
        let previous = self.cursor.source.slice(self.cursor.previous());
        let begun = self.forms().find(|(_, form)| self.comes_next(form, 0).is_some());
        let help = if let Some(help) = self.foreign_symbol() {
            help
        } else if self.mode == Mode::Rule && self.at_name() {
            let letters: Vec<_> = self.signature.letters().map(quote).collect();
            format!("a metavariable is {}, with digits or primes after it", one_of(&letters))
        } else if previous == ";" && begun.is_none() && self.cursor.text() == self.cursor.typed() {
            "`;` stands between two statements, not after the last one: remove it".to_owned()
        } else if previous == "=" && self.cursor.text() == "=" {
            "equality is written with one `=`".to_owned()
        } else if previous == "<" && self.cursor.text() == ">" {
            "inequality is written `!=` or `≠`".to_owned()
        } else if let Some((_, form)) = begun {
            format!("{} is {}", self.quoted(form), self.signature.describe(form.sort))
        } else if self.cursor.text().len() == 1
            && self.cursor.text().starts_with(char::is_lowercase)
        {
            format!(
                "a `syntax` line has made {} a keyword; for a second operand of a sort, put a digit after its letter",
                quote(self.cursor.text())
            )
        } else if self.cursor.peek().is_some_and(|next| next.kind == LexemeKind::Word) {
            format!("{} is a keyword, so no variable can have that name", quote(self.cursor.text()))
        } else {
            self.examples()
        };
        error.help(help)
    }

    /// A whole phrase was read, but of a sort that does not belong here.
    pub(super) fn wrong_sort(&mut self, found: Operand) -> Diagnostic {
        let text = self.cursor.source.slice(found.span);
        let signature = self.signature;
        let completing: Vec<_> = self
            .taking(found)
            .filter(|(_, form)| self.want.sorts.iter().any(|sort| signature.fits(form.sort, sort)))
            .map(|(_, form)| form)
            .collect();
        let slip = closest(text, signature.keywords())
            .filter(|_| found.sort == Sort::VARIABLE && text != "end");
        let is_assignment =
            |form: &&Form| form.literal(1) == Some(&Literal::Symbol(Symbol::Assign));
        let mismatch = Diagnostic::error(format!("expected {}", self.wanted()))
            .at(self.cursor.source, found.span)
            .label(format!("this is {}", signature.describe(found.sort)));
        if ["elif", "elsif", "elseif"].contains(&text) {
            mismatch.help("write `else if`")
        } else if ["int", "var"].contains(&text) && self.at_name() {
            mismatch.help("a variable needs no declaration here")
        } else if let Some(keyword) = slip.filter(|_| !["=", ":"].contains(&self.cursor.text())) {
            mismatch.help(format!("did you mean `{keyword}`?"))
        } else if text == "begin" {
            mismatch.help("group statements with `(` and `)`")
        } else if let Some(value) = signature.truth_value(text) {
            mismatch.help(format!("`{text}` is a value; in a program it is written `{value}`"))
        } else if completing.iter().any(is_assignment) {
            let error = self.cursor.expected(&format!("`:=` after {}", quote(text)));
            error.help(format!("an assignment is written {}", quote(&format!("{text} := 1"))))
        } else if let Some(help) = self.foreign_symbol() {
            self.cursor.expected("an operator").help(help)
        } else if completing.is_empty() {
            mismatch.help(self.examples())
        } else {
            let operators: Vec<_> =
                completing.iter().filter_map(|form| form.literal(1)).map(spelled).collect();
            mismatch.help(format!("continue it with {}", one_of(&operators)))
        }
    }

    /// A form lacks its next literal.
    pub(super) fn unfinished(&self, open: &Open) -> Diagnostic {
        let forms = || open.forms.iter().map(|&id| self.signature.form(id));
        let literals = || forms().filter_map(|form| form.literal(open.position));
        let mut expected: Vec<_> = literals().map(spelled).collect();
        expected.dedup();
        let error = self.cursor.expected(&one_of(&expected));
        if let Some(word) = closest(self.cursor.text(), literals().map(Literal::text)) {
            return error.help(format!("did you mean `{word}`?"));
        }
        let shapes: Vec<_> = forms().map(|form| self.quoted(form)).collect();
        let help = self.stray().unwrap_or_else(|| format!("the form is {}", one_of(&shapes)));
        error.help(help)
    }

    pub(super) fn unclosed(&self, bracket: Span) -> Diagnostic {
        if self.cursor.peek().is_none() {
            return Diagnostic::error("this bracket is never closed")
                .at(self.cursor.source, bracket)
                .help("add the missing `)`");
        }
        let help = self.stray().unwrap_or_else(|| "close the bracket before this".to_owned());
        self.cursor.expected("`)`").help(help)
    }

    /// Fails unless every lexeme has been read.
    pub fn finish(&self) -> Result<(), Diagnostic> {
        if self.cursor.peek().is_none() {
            return Ok(());
        }
        let continued = self.forms().find(|(_, form)| {
            (1..form.items.len()).any(|position| self.comes_next(form, position).is_some())
        });
        let help = match (self.stray(), continued) {
            (Some(help), _) => help,
            _ if self.cursor.text() == ")" => "no bracket is open here".to_owned(),
            (_, Some((_, form))) => {
                format!("it belongs in {}, and none is open here", self.quoted(form))
            }
            _ => "remove it, or join it to what comes before".to_owned(),
        };
        let message = format!("unexpected {}", quote(self.cursor.typed()));
        Err(Diagnostic::error(message).at(self.cursor.source, self.cursor.span()).help(help))
    }

    /// Why the next lexeme does not continue the phrase before it, where that can be told.
    fn stray(&self) -> Option<String> {
        let next = self.cursor.peek()?;
        if self.mode == Mode::Rule {
            return self.foreign_symbol();
        }
        let operator =
            self.forms().find(|(_, form)| form.is_infix() && self.comes_next(form, 1).is_some());
        let begins_phrase = self.forms().any(|(_, form)| self.comes_next(form, 0).is_some());
        let assigns =
            self.cursor.ahead(1).is_some_and(|after| after.symbols.contains(Symbol::Assign));
        let has_closing_words = self.forms().any(|(_, form)| form.is_between_words());
        let in_test = self.want.sorts.iter().all(|sort| !self.is_sequenced(sort));
        if operator.is_some_and(|(_, form)| form.level() == Binding::COMPARISON) {
            Some("a comparison is a test, not a number; two are joined with `and`".to_owned())
        } else if let Some((_, form)) = operator.filter(|(_, own)| {
            own.level() == Binding::BETWEEN_STATEMENTS.level && !self.is_sequenced(own.sort)
        }) {
            Some(format!(
                "{} binds more loosely than a statement: put brackets round it, or declare it with a level like `binds left 70`",
                self.quoted(form)
            ))
        } else if let Some((_, form)) = operator {
            let operands = form.holes().next().map(|sort| self.signature.describe(sort))?;
            let (shape, sort) = (self.quoted(form), self.signature.describe(form.sort));
            Some(format!("{shape} is {sort} that begins with {operands}, which does not fit here"))
        } else if ["fi", "od", "end", "done"].contains(&self.cursor.text()) && !has_closing_words {
            Some("this course has no closing words: put `(` and `)` round a longer body".to_owned())
        } else if !in_test && (begins_phrase || assigns) {
            Some("put `;` between two statements".to_owned())
        } else if next.kind == LexemeKind::Word && next.span.start == self.cursor.previous().end {
            Some("a product needs its `*`, and a name cannot begin with a digit".to_owned())
        } else {
            self.foreign_symbol()
        }
    }

    fn is_sequenced(&self, sort: Sort) -> bool {
        let semicolon = Literal::Symbol(Symbol::Semicolon);
        self.forms().any(|(_, form)| form.sort == sort && form.literal(1) == Some(&semicolon))
    }

    /// Help for a symbol that no form of the course has.
    fn foreign_symbol(&self) -> Option<String> {
        self.cursor.peek().filter(|next| next.kind == LexemeKind::Symbol)?;
        let text = self.cursor.text();
        let is_known = match self.mode {
            Mode::Rule => Symbol::declared(text).is_some(),
            Mode::Program => {
                self.signature.program_literals().any(|own| self.cursor.spells(own).is_some())
            }
        };
        if is_known || ["(", ")"].contains(&text) {
            return None;
        }
        Some(match text {
            "{" | "}" | "[" | "]" => "group with `(` and `)`".to_owned(),
            "." => "numbers are whole, and statements are separated by `;`".to_owned(),
            "%" => "the remainder is written `mod`".to_owned(),
            "#" => "a comment begins with `//`".to_owned(),
            _ if text.bytes().all(|own| own.is_ascii_graphic()) => {
                format!("{} has no meaning in this course", quote(text))
            }
            _ => {
                let code = text.chars().next().map_or(0, u32::from);
                format!("{} (U+{code:04X}) has no meaning in this course", quote(text))
            }
        })
    }

    fn wanted(&self) -> String {
        // Inside a bracket any beginning is allowed, but the place around it says what is meant.
        let brackets = self.open.iter().rev().take_while(|open| open.forms.is_empty());
        let want = brackets.last().map_or(self.want, |open| open.outer);
        one_of(&want.sorts.iter().map(|sort| self.signature.describe(sort)).collect::<Vec<_>>())
    }

    fn examples(&self) -> String {
        let wanted = self.forms().filter(|(_, form)| self.want.sorts.contains(form.sort));
        let mut examples: Vec<_> = [(Sort::NUMBER, "a number"), (Sort::VARIABLE, "a variable")]
            .iter()
            .filter(|(atom, _)| self.want.sorts.iter().any(|sort| self.signature.fits(*atom, sort)))
            .map(|(_, words)| words.to_string())
            .collect();
        let forms = wanted.filter(|(_, form)| !matches!(form.role, Role::Builtin(_)));
        examples.extend(forms.take(6 - 2 * examples.len()).map(|(_, form)| self.quoted(form)));
        if examples.is_empty() {
            return format!("write {} here", self.wanted());
        }
        format!("for example {}", one_of(&examples))
    }

    fn quoted(&self, form: &Form) -> String {
        quote(&self.signature.show(form))
    }
}

fn spelled(literal: &Literal) -> String {
    quote(literal.text())
}
