//! The declarations that make up a course's signature: sorts, syntax, judgements and notation.

use super::builtins::{self, OPTIONAL};
use super::load::File;
use super::{Course, Judgement, JudgementId};
use crate::base::diagnostic::{Diagnostic, one_of, quote};
use crate::base::source::{Source, Span};
use crate::syntax::rule_file::Declaration;
use crate::syntax::{Cursor, Lexeme, LexemeKind};
use crate::term::{
    Binding, Builtin, Form, FormId, Item, Literal, Part, Role, Side, Signature, Sort, Symbol,
};

/// A LaTeX macro has no more parameters.
const MAX_HOLES: usize = 9;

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
            Declaration::Title(title) => {
                declarer.course.title = file.source.slice(*title).to_owned()
            }
            Declaration::Uses(name) => declarer.uses(*name)?,
            Declaration::Spelling { form, means } => declarer.spelling(form, means)?,
            Declaration::Initially(form) => declarer.initially(form)?,
            Declaration::Binder(form) => declarer.binder(form)?,
            Declaration::Final(form) => declarer.final_phrase(form)?,
            Declaration::Judgement { form, gives, tag, is_transition } => {
                let id = declarer.judgement(form, gives, *tag)?;
                if *is_transition {
                    declarer.transition(id, form)?;
                }
            }
            Declaration::Function { form, gives } => _ = declarer.function(form, gives)?,
            Declaration::Notation { setting, values } => {
                let Course { notation, signature, .. } = declarer.course;
                notation.set(signature, &file.source, *setting, values)?;
            }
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

    fn items(&self, lexemes: &[Lexeme], is_relation: bool) -> Result<Vec<Item>, Diagnostic> {
        items(&self.course.signature, Cursor::new(self.source, lexemes), is_relation)
    }

    fn uses(&mut self, name: Span) -> Result<(), Diagnostic> {
        if self.source.slice(name) == "substitution" {
            builtins::add_substitution(&mut self.course.signature);
            return Ok(());
        }
        let library = OPTIONAL.iter().find(|(own, _)| *own == self.source.slice(name));
        let help = format!(
            "a course can use {}",
            one_of(
                &OPTIONAL
                    .iter()
                    .map(|(own, _)| *own)
                    .chain(["substitution"])
                    .map(quote)
                    .collect::<Vec<_>>()
            )
        );
        let (_, library) =
            library.ok_or_else(|| self.error(name, "there are no such values", &help))?;
        builtins::add(&mut self.course.signature, library);
        Ok(())
    }

    fn syntax(
        &mut self,
        letter: Span,
        forms: &[Vec<Lexeme>],
        binding: Option<Binding>,
    ) -> Result<(), Diagnostic> {
        let sort = self.sort_at(letter)?;
        if !sort.is_syntactic() {
            let help = "only a sort of phrases, such as statements, takes new forms";
            return Err(self.error(letter, "this sort is built in", help));
        }
        for lexemes in forms {
            // Only a configuration begins with `<`.
            let items = self.items(
                lexemes,
                lexemes.first().is_some_and(|first| first.symbols.contains(Symbol::OpenAngle)),
            )?;
            if let [Item { part: Part::Hole(inner), .. }] = items[..] {
                self.course.signature.include(sort, inner);
                continue;
            }
            let is_between = [items.first(), items.last()]
                .iter()
                .flatten()
                .all(|item| item.part == Part::Hole(sort));
            let is_assignment = items
                .get(1)
                .is_some_and(|item| item.part == Part::Literal(Literal::Symbol(Symbol::Assign)));
            let usual = if is_between && !is_assignment {
                Binding::BETWEEN_STATEMENTS
            } else {
                Binding::STATEMENT
            };
            let form = self.checked(
                Form { sort, role: Role::Syntax, items, binding: binding.unwrap_or(usual) },
                lexemes,
            )?;
            self.course.signature.add_form(form);
        }
        Ok(())
    }

    /// The form of the programming language that `lexemes` spell.
    fn declared_form(&self, lexemes: &[Lexeme]) -> Result<(FormId, Form), Diagnostic> {
        let items = self.items(lexemes, false)?;
        let found = self
            .course
            .signature
            .forms()
            .find(|(_, form)| form.role == Role::Syntax && form.has_parts(&items));
        let help = "declare it first, with `syntax`";
        found
            .map(|(id, form)| (id, form.clone()))
            .ok_or_else(|| self.error(extent(lexemes), "there is no such form", help))
    }

    fn spelling(&mut self, lexemes: &[Lexeme], means: &[Lexeme]) -> Result<(), Diagnostic> {
        let (id, meant) = self.declared_form(means)?;
        let form = self.checked(
            Form { role: Role::Spelling(id), items: self.items(lexemes, false)?, ..meant },
            lexemes,
        )?;
        if !form.holes().eq(meant.holes()) {
            return Err(self.error(
                extent(lexemes),
                "the two forms differ in their operands",
                "give both the same, in the same order",
            ));
        }
        self.course.signature.add_form(form);
        Ok(())
    }

    /// Applies to each sort that has this form.
    fn initially(&mut self, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let (_, form) = self.declared_form(lexemes)?;
        if form.holes().next().is_some() {
            return Err(self.error(
                extent(lexemes),
                "this form has operands",
                "an environment starts as a constant, like `[]`",
            ));
        }
        let signature = &mut self.course.signature;
        let alike = signature
            .forms()
            .filter(|(_, own)| own.role == Role::Syntax && own.has_parts(&form.items));
        let alike: Vec<_> = alike.map(|(id, _)| id).collect();
        signature.initial_forms.extend(alike);
        Ok(())
    }

    fn binder(&mut self, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let (id, form) = self.declared_form(lexemes)?;
        if form.holes().filter(|&own| own == Sort::VARIABLE).count() != 1 {
            return Err(self.error(
                extent(lexemes),
                "this form cannot bind",
                "a binder has one variable among its operands",
            ));
        }
        self.course.signature.binders.push(id);
        Ok(())
    }

    /// Also lets rules compare phrases of its sort, to say that one is not final.
    fn final_phrase(&mut self, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let (id, form) = self.declared_form(lexemes)?;
        self.course.final_phrase = Some(id);
        builtins::add_between(
            &mut self.course.signature,
            Builtin::Differs,
            Sort::TRUTH,
            &[form.sort; 2],
        );
        Ok(())
    }

    /// Finds the form in which a transition's result holds the inputs of the next one.
    fn transition(&mut self, id: JudgementId, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let judgement = self.course.judgement(id);
        let inputs = || judgement.inputs.iter().map(|&input| judgement.sorts[input]);
        let is_result = |form: &Form| matches!(judgement.outputs[..], [output] if judgement.sorts[output] == form.sort);
        let found = self.course.signature.forms().find(|(_, form)| {
            form.sort.is_syntactic() && is_result(form) && form.holes().eq(inputs())
        });
        let help = "it gives one result, of a sort that is declared like `syntax γ ::= <S, s> | s`";
        let (form, _) = found.ok_or_else(|| {
            self.error(extent(lexemes), "this transition cannot be repeated", help)
        })?;
        self.course.judgements[id.0 as usize].configuration = Some(form);
        Ok(())
    }

    fn judgement(
        &mut self,
        form: &[Lexeme],
        gives: &[Lexeme],
        tag: Option<Span>,
    ) -> Result<JudgementId, Diagnostic> {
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

    /// Also lets rules take apart a result that is a phrase, with `where`.
    fn function(&mut self, form: &[Lexeme], gives: &[Lexeme]) -> Result<JudgementId, Diagnostic> {
        let span = extent(gives);
        let sort = self.sort_at(span).map_err(|_| {
            self.error(span, "a function gives one result", "name the letter of one sort")
        })?;
        if sort.is_syntactic() {
            builtins::add_between(
                &mut self.course.signature,
                Builtin::Matches,
                Sort::TRUTH,
                &[sort; 2],
            );
        }
        self.relation(form, sort, Vec::new(), "")
    }

    /// Adds a judgement, or a function if `sort` is that of its result.
    fn relation(
        &mut self,
        lexemes: &[Lexeme],
        sort: Sort,
        mut outputs: Vec<usize>,
        tag: &str,
    ) -> Result<JudgementId, Diagnostic> {
        let is_function = sort != Sort::JUDGEMENT;
        let (role, binding) = if is_function {
            (Role::Function, Binding::APPLICATION)
        } else {
            (Role::Judgement, Binding::new(Side::None, 0))
        };
        let items = self.items(lexemes, true)?;
        let form = self.checked(Form { sort, role, items, binding }, lexemes)?;
        let mut sorts: Vec<_> = form.holes().collect();
        let inputs: Vec<_> = (0..sorts.len()).filter(|hole| !outputs.contains(hole)).collect();
        let phrases = inputs.iter().filter(|&&input| sorts[input].is_syntactic());
        let is_environment =
            |input: usize| self.course.signature.initial_form(sorts[input]).is_some();
        let subject = phrases.min_by_key(|&&own| is_environment(own)).or(inputs.first());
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
        let judgement = Judgement {
            form,
            is_function,
            configuration: None,
            is_dropped: false,
            sorts,
            inputs,
            outputs,
            subject,
            tag,
            candidates,
        };
        let all = &mut self.course.judgements;
        let index = all.iter().position(|old| old.form == form).unwrap_or(all.len());
        all.splice(index..all.len().min(index + 1), [judgement]);
        Ok(JudgementId(index as u32))
    }

    fn checked(&self, form: Form, lexemes: &[Lexeme]) -> Result<Form, Diagnostic> {
        let help = if form.is_infix() && form.literal(1).is_none() {
            "begin with a keyword, or put a keyword or symbol after the first operand"
        } else if form.holes().count() > MAX_HOLES {
            "a form has at most nine operands"
        } else if form.is_brackets()
            && !(form.role == Role::Syntax
                && form.items.len() == 3
                && form.hole(1) == Some(form.sort))
        {
            "round brackets group phrases, so the only form that begins with one is like `a ::= (a)`"
        } else {
            return Ok(form);
        };
        Err(self.error(extent(lexemes), "this form cannot be used", help))
    }
}

pub(super) fn extent(lexemes: &[Lexeme]) -> Span {
    lexemes.iter().map(|lexeme| lexeme.span).reduce(Span::to).unwrap_or_default()
}

/// Reads a form: each metavariable is a hole, and everything else a literal. In a relation, `<`
/// and `[[` are the ASCII for brackets.
pub(super) fn items(
    signature: &Signature,
    mut cursor: Cursor<'_>,
    is_relation: bool,
) -> Result<Vec<Item>, Diagnostic> {
    let brackets = [Symbol::OpenDouble, Symbol::CloseDouble, Symbol::OpenAngle, Symbol::CloseAngle];
    let mut items = Vec::new();
    while let Some(next) = cursor.peek() {
        let (text, is_first) = (cursor.text(), items.is_empty());
        let spaced = !is_first && cursor.previous().end < next.span.start;
        let preferred = match (is_relation, is_first) {
            (true, _) => &brackets[..],
            (_, true) => &[Symbol::Negative],
            _ => &[],
        };
        let part = if let Some(&symbol) = preferred.iter().find(|&&symbol| cursor.take(symbol)) {
            Part::Literal(Literal::Symbol(symbol))
        } else {
            let part = match (next.kind, Symbol::declared(text)) {
                (LexemeKind::Word, _) => match signature.metavariable_sort(text) {
                    Some(sort) => Part::Hole(sort),
                    None => Part::Literal(Literal::Word(text.to_owned())),
                },
                (_, Some(symbol)) => Part::Literal(Literal::Symbol(symbol)),
                _ => {
                    let mut known: Vec<_> = Symbol::ALL
                        .iter()
                        .filter(|&&own| own != Symbol::Blank)
                        .map(|symbol| symbol.unicode())
                        .collect();
                    known.dedup();
                    let error = cursor.expected("a keyword, a metavariable or a known symbol");
                    return Err(error.help(format!("the symbols are {}", known.join(" "))));
                }
            };
            cursor.skip(1);
            part
        };
        let letter = matches!(part, Part::Hole(_)).then(|| Signature::stem(text).into());
        items.push(Item { part, spaced, letter });
    }
    Ok(items)
}
