//! The declarations that make up a course's signature: sorts, syntax, judgements and notation.

use super::load::File;
use super::{Course, Judgement};
use crate::diagnostic::{Diagnostic, quote};
use crate::source::{Source, Span};
use crate::syntax::rule_file::Declaration;
use crate::syntax::{Cursor, Kind, Lexeme, lexemes};
use crate::term::{
    Binding, Builtin, Form, Item, Literal, Part, Role, Side, Signature, Sort, Symbol,
};

/// A LaTeX macro has no more parameters.
const MAX_HOLES: usize = 9;

const SUM: Binding = Binding::new(Side::Left, 60);
const PRODUCT: Binding = Binding::new(Side::Left, 70);
const COMPARISON: Binding = Binding::new(Side::None, Binding::COMPARISON);
const POSTFIX: Binding = Binding::new(Side::Left, 95);

const BUILTINS: [(&str, Sort, Binding, Builtin); 19] = [
    ("n + n", Sort::NUMBER, SUM, Builtin::Add),
    ("n - n", Sort::NUMBER, SUM, Builtin::Subtract),
    ("n * n", Sort::NUMBER, PRODUCT, Builtin::Multiply),
    ("n / n", Sort::NUMBER, PRODUCT, Builtin::Divide),
    ("n mod n", Sort::NUMBER, PRODUCT, Builtin::Remainder),
    ("-n", Sort::NUMBER, Binding::new(Side::Right, 80), Builtin::Negate),
    ("max(n, n)", Sort::NUMBER, POSTFIX, Builtin::Maximum),
    ("min(n, n)", Sort::NUMBER, POSTFIX, Builtin::Minimum),
    ("v = v", Sort::TRUTH, COMPARISON, Builtin::Equal),
    ("v ≠ v", Sort::TRUTH, COMPARISON, Builtin::Unequal),
    ("n < n", Sort::TRUTH, COMPARISON, Builtin::Less),
    ("n ≤ n", Sort::TRUTH, COMPARISON, Builtin::AtMost),
    ("n > n", Sort::TRUTH, COMPARISON, Builtin::Greater),
    ("n ≥ n", Sort::TRUTH, COMPARISON, Builtin::AtLeast),
    ("¬t", Sort::TRUTH, Binding { bracketed: true, ..Binding::new(Side::Right, 40) }, Builtin::Not),
    ("t ∧ t", Sort::TRUTH, Binding::new(Side::Left, 35), Builtin::And),
    ("t ∨ t", Sort::TRUTH, Binding::new(Side::Left, 30), Builtin::Or),
    ("s(x)", Sort::VALUE, POSTFIX, Builtin::Lookup),
    ("s[x ↦ v]", Sort::STATE, POSTFIX, Builtin::Update),
];

pub(super) fn builtins(course: &mut Course) {
    let mut letters = Signature::default();
    let sorts = [Sort::NUMBER, Sort::TRUTH, Sort::STATE, Sort::VARIABLE, Sort::VALUE];
    for (sort, letter) in sorts.into_iter().zip(["n", "t", "s", "x", "v"]) {
        letters.add_letter(sort, letter);
    }
    for (text, sort, binding, builtin) in BUILTINS {
        let (source, role) = (Source::new("", text), Role::Builtin(builtin));
        if let Ok(items) = items(&letters, Cursor::new(&source, &lexemes(&source)), role) {
            course.signature.add_form(Form { sort, role, items, binding });
        }
    }
}

pub(super) fn declare(course: &mut Course, file: &File) -> Result<(), Diagnostic> {
    let mut declarer = Declarer { course, source: &file.source };
    // Sorts come first wherever they stand, or a letter used early would pass for a keyword.
    for declaration in &file.declarations {
        if let Declaration::Sort { letter, description } = *declaration {
            declarer.sort(letter, description)?;
        }
    }
    for declaration in &file.declarations {
        match declaration {
            Declaration::Syntax { letter, forms, binding } => {
                declarer.syntax(*letter, forms, *binding)?
            }
            Declaration::Judgement { form, gives, tag } => declarer.judgement(form, gives, *tag)?,
            Declaration::Function { form, gives } => declarer.function(form, gives)?,
            Declaration::Notation { setting, values } => declarer.notation(*setting, values)?,
            _ => {}
        }
    }
    Ok(())
}

struct Declarer<'a> {
    course: &'a mut Course,
    source: &'a Source,
}

impl Declarer<'_> {
    fn error(&self, span: Span, message: &str, help: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.source, span).help(help)
    }

    fn sort(&mut self, letter: Span, description: Span) -> Result<(), Diagnostic> {
        let text = self.source.slice(letter);
        if Signature::stem(text) != text || self.course.signature.metavariable_sort(text).is_some()
        {
            let help = "choose a letter that no sort has yet, without digits or primes";
            return Err(self.error(letter, "this letter cannot name a sort", help));
        }
        let sort = self.course.signature.sort_described(self.source.slice(description));
        let sort = sort.filter(|&sort| sort != Sort::JUDGEMENT).ok_or_else(|| {
            self.error(
                description,
                "this sort cannot be added",
                "a course may add 58 sorts of phrase",
            )
        })?;
        self.course.signature.add_letter(sort, text);
        Ok(())
    }

    fn sort_at(&self, letter: Span) -> Result<Sort, Diagnostic> {
        let text = self.source.slice(letter);
        self.course.signature.metavariable_sort(text).ok_or_else(|| {
            let help = "declare it like `sort S : statement`, or begin the file with `extends`";
            self.error(letter, &format!("no sort has the letter {}", quote(text)), help)
        })
    }

    fn syntax(
        &mut self,
        letter: Span,
        forms: &[Vec<Lexeme>],
        binding: Binding,
    ) -> Result<(), Diagnostic> {
        let sort = self.sort_at(letter)?;
        if !sort.is_syntactic() {
            let help = "only a sort of phrases, such as statements, takes new forms";
            return Err(self.error(letter, "this sort is built in", help));
        }
        for lexemes in forms {
            let items =
                items(&self.course.signature, Cursor::new(self.source, lexemes), Role::Syntax)?;
            match items.as_slice() {
                [Item { part: Part::Hole(inner), .. }] if !inner.is_syntactic() => {
                    self.course.signature.include(sort, *inner);
                }
                _ => {
                    let form =
                        self.checked(Form { sort, role: Role::Syntax, items, binding }, lexemes)?;
                    self.course.signature.add_form(form);
                }
            }
        }
        Ok(())
    }

    fn judgement(
        &mut self,
        form: &[Lexeme],
        gives: &[Lexeme],
        tag: Option<Span>,
    ) -> Result<(), Diagnostic> {
        let words = form.iter().map(|lexeme| self.source.slice(lexeme.span));
        let holes: Vec<_> =
            words.filter(|word| self.course.signature.metavariable_sort(word).is_some()).collect();
        let mut outputs = Vec::new();
        for output in gives {
            let position = holes.iter().rposition(|&hole| hole == self.source.slice(output.span));
            outputs.push(position.filter(|position| !outputs.contains(position)).ok_or_else(
                || {
                    let help =
                        "after `gives`, list each metavariable of the form that is a result once";
                    self.error(output.span, "this is not a result of the judgement", help)
                },
            )?);
        }
        let tag = tag.map_or("", |span| self.source.slice(span));
        self.relation(form, Sort::JUDGEMENT, outputs, tag)
    }

    fn function(&mut self, form: &[Lexeme], gives: &[Lexeme]) -> Result<(), Diagnostic> {
        let span = extent(gives);
        match self.sort_at(span) {
            Ok(sort) if sort.is_value() => self.relation(form, sort, Vec::new(), ""),
            _ => Err(self.error(
                span,
                "a function gives one value",
                "name one letter of a sort of values",
            )),
        }
    }

    /// Adds a judgement, or a function if `sort` is that of its result.
    fn relation(
        &mut self,
        lexemes: &[Lexeme],
        sort: Sort,
        mut outputs: Vec<usize>,
        tag: &str,
    ) -> Result<(), Diagnostic> {
        let is_function = sort != Sort::JUDGEMENT;
        let (role, binding) = if is_function {
            (Role::Function, Binding::APPLICATION)
        } else {
            (Role::Judgement, Binding::new(Side::None, 0))
        };
        let items = items(&self.course.signature, Cursor::new(self.source, lexemes), role)?;
        let form = self.checked(Form { sort, role, items, binding }, lexemes)?;
        let mut sorts: Vec<_> = form.holes().collect();
        let inputs: Vec<_> = (0..sorts.len()).filter(|hole| !outputs.contains(hole)).collect();
        let subject = inputs.iter().find(|&&input| sorts[input].is_syntactic()).or(inputs.first());
        let &subject = subject.ok_or_else(|| {
            self.error(
                extent(lexemes),
                "this form has no input",
                "it needs a metavariable that is not a result",
            )
        })?;
        if is_function {
            outputs.push(sorts.len());
            sorts.push(sort);
        }
        let form = self.course.signature.add_form(form);
        let (tag, candidates) = (tag.to_owned(), Vec::new());
        let judgement =
            Judgement { form, is_function, sorts, inputs, outputs, subject, tag, candidates };
        match self.course.judgements.iter_mut().find(|old| old.form == form) {
            Some(old) => *old = judgement,
            None => self.course.judgements.push(judgement),
        }
        Ok(())
    }

    fn checked(&self, form: Form, lexemes: &[Lexeme]) -> Result<Form, Diagnostic> {
        let help = if form.is_infix() && form.literal(1).is_none() {
            "begin with a keyword, or put a keyword or symbol after the first operand"
        } else if form.holes().count() > MAX_HOLES {
            "a form has at most nine operands"
        } else if form.role == Role::Syntax
            && form.literal(0) == Some(&Literal::Symbol(Symbol::OpenRound))
        {
            "round brackets already group phrases, so no form begins with one"
        } else {
            return Ok(form);
        };
        Err(self.error(extent(lexemes), "this form cannot be used", help))
    }

    fn notation(&mut self, setting: Span, values: &[Lexeme]) -> Result<(), Diagnostic> {
        let word = |lexeme: &Lexeme| {
            (lexeme.kind == Kind::Word).then(|| self.source.slice(lexeme.span).to_owned())
        };
        let symbol = |lexeme: &Lexeme| lexeme.symbols.first();
        let understood = match (self.source.slice(setting), values) {
            ("truth", [yes, no]) => {
                word(yes).zip(word(no)).map(|(yes, no)| self.course.signature.truth = [yes, no])
            }
            ("labels", [open, close]) => symbol(open)
                .zip(symbol(close))
                .map(|pair| self.course.label_brackets = Some(pair.into())),
            ("labels", []) => {
                self.course.label_brackets = None;
                Some(())
            }
            _ => None,
        };
        understood.ok_or_else(|| {
            let help =
                "the settings are written like `notation truth tt ff` and `notation labels [ ]`";
            self.error(setting, "this setting cannot be read", help)
        })
    }
}

fn extent(lexemes: &[Lexeme]) -> Span {
    lexemes.iter().map(|lexeme| lexeme.span).reduce(Span::to).unwrap_or_default()
}

/// Reads a form: each metavariable is a hole, and everything else a literal.
fn items(
    signature: &Signature,
    mut cursor: Cursor<'_>,
    role: Role,
) -> Result<Vec<Item>, Diagnostic> {
    let brackets = [Symbol::OpenDouble, Symbol::CloseDouble, Symbol::OpenAngle, Symbol::CloseAngle];
    let mut items = Vec::new();
    while let Some(next) = cursor.peek() {
        let (text, is_first) = (cursor.text(), items.is_empty());
        let spaced = !is_first && cursor.previous().end < next.span.start;
        let preferred = match role {
            Role::Judgement | Role::Function => &brackets[..],
            _ if is_first => &[Symbol::Negative],
            _ => &[],
        };
        let part = if let Some(&symbol) = preferred.iter().find(|&&symbol| cursor.take(symbol)) {
            Part::Literal(Literal::Symbol(symbol))
        } else {
            let part = match (next.kind, next.symbols.first()) {
                (Kind::Word, _) => match signature.metavariable_sort(text) {
                    Some(sort) => Part::Hole(sort),
                    None => Part::Literal(Literal::Word(text.to_owned())),
                },
                (_, Some(symbol)) => Part::Literal(Literal::Symbol(symbol)),
                _ => {
                    let known: Vec<_> = Symbol::ALL.iter().map(|symbol| symbol.unicode()).collect();
                    let error = cursor.expected("a keyword, a metavariable or a known symbol");
                    return Err(error.help(format!("the symbols are {}", known.join(" "))));
                }
            };
            cursor.skip(1);
            part
        };
        items.push(Item { part, spaced });
    }
    Ok(items)
}
