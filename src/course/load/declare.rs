//! Applies the declarations that say what a course can write: its sorts, the forms of its phrases,
//! its judgements and functions, and its notation. Rules are read afterwards, by those forms.

use super::files::RuleFile;
use super::forms::{FormKind, read_form, span_of};
use super::{operations, settings};
use crate::base::diagnostic::{Diagnostic, one_of, quote};
use crate::base::limits::MAX_FORM_OPERANDS;
use crate::base::source::{Source, Span};
use crate::course::{Course, Judgement, JudgementId};
use crate::syntax::rule_file::Declaration;
use crate::syntax::{Cursor, Lexeme};
use crate::term::{
    Form, FormId, Item, Literal, Part, Precedence, Role, Side, Signature, Sort, Symbol,
};

pub(super) fn add_declarations(course: &mut Course, file: &RuleFile) -> Result<(), Diagnostic> {
    let source = &file.source;
    let mut declarer = Declarer { course, source };
    // Sorts come first wherever they stand, or a letter used early would pass for a keyword.
    for declaration in &file.declarations {
        if let Declaration::Sort { letter, description } = *declaration {
            declarer.add_sort(letter, description)?;
        }
    }
    for declaration in &file.declarations {
        match declaration {
            Declaration::Syntax { letter, forms, binding } => {
                declarer.add_syntax(*letter, forms, *binding)?
            }
            Declaration::Title(title) => declarer.course.title = source.slice(*title).to_owned(),
            Declaration::Uses(name) => declarer.add_library(*name)?,
            Declaration::Spelling { form, means } => declarer.add_spelling(form, means)?,
            Declaration::Initially(form) => declarer.add_initial_form(form)?,
            Declaration::Binder(form) => declarer.add_binder(form)?,
            Declaration::Final(form) => declarer.set_final_phrase(form)?,
            Declaration::Judgement { form, gives, tag, is_transition } => {
                let id = declarer.add_judgement(form, gives, *tag)?;
                if *is_transition {
                    declarer.set_configuration_form(id, form)?;
                }
            }
            Declaration::Function { form, gives } => declarer.add_function(form, gives)?,
            Declaration::Notation { setting, values } => {
                settings::apply_setting(declarer.course, source, *setting, values)?
            }
            _ => {}
        }
    }
    Ok(())
}

/// Adds the declarations of one file to a course. It has a method for each kind of declaration.
struct Declarer<'a> {
    course: &'a mut Course,
    source: &'a Source,
}

impl Declarer<'_> {
    /// `sort S : statement`
    fn add_sort(&mut self, letter: Span, description: Span) -> Result<(), Diagnostic> {
        let text = self.source.slice(letter);
        let is_taken = self.course.signature.metavariable_sort(text).is_some();
        if Signature::stem(text) != text || is_taken {
            let help = "choose a letter that no sort has yet, without digits or primes";
            return Err(self.error(letter, "this letter cannot name a sort", help));
        }
        let sort = self.course.signature.sort_described(self.source.slice(description));
        let Some(sort) = sort.filter(|&sort| sort != Sort::JUDGEMENT) else {
            let help = "a course may add 58 sorts of phrase";
            return Err(self.error(description, "this sort cannot be added", help));
        };
        self.course.signature.add_letter(sort, text);
        Ok(())
    }

    /// `uses lists`
    fn add_library(&mut self, name: Span) -> Result<(), Diagnostic> {
        operations::add_library(&mut self.course.signature, self.source.slice(name)).ok_or_else(
            || {
                let names: Vec<_> = operations::library_names().map(quote).collect();
                let help = format!("a course can use {}", one_of(&names));
                self.error(name, "there are no such values", &help)
            },
        )
    }

    /// `syntax a ::= n | a + a  binds left 60`
    fn add_syntax(
        &mut self,
        letter: Span,
        forms: &[Vec<Lexeme>],
        binding: Option<Precedence>,
    ) -> Result<(), Diagnostic> {
        let sort = self.sort_with_letter(letter)?;
        if !sort.is_syntactic() {
            let help = "only a sort of phrases, such as statements, takes new forms";
            return Err(self.error(letter, "this sort is built in", help));
        }
        for lexemes in forms {
            // Only a configuration begins with `<`.
            let is_configuration =
                lexemes.first().is_some_and(|first| first.symbols.contains(Symbol::OpenAngle));
            let kind = if is_configuration { FormKind::Relation } else { FormKind::Phrase };
            let items = self.read_form(lexemes, kind)?;
            // A lone metavariable, as in `a ::= n`, includes its sort in this one.
            if let [Item { part: Part::Hole(included), .. }] = items[..] {
                self.course.signature.include(sort, included);
                continue;
            }
            let binding = binding.unwrap_or(default_binding(sort, &items));
            let form = Form { sort, role: Role::Syntax, items, binding };
            self.check_form(&form, lexemes)?;
            self.course.signature.add_form(form);
        }
        Ok(())
    }

    /// `spelling ref x means #x`
    fn add_spelling(&mut self, lexemes: &[Lexeme], means: &[Lexeme]) -> Result<(), Diagnostic> {
        let (id, meant) = self.declared_form(means)?;
        let items = self.read_form(lexemes, FormKind::Phrase)?;
        let form = Form { role: Role::Spelling(id), items, ..meant };
        self.check_form(&form, lexemes)?;
        if !form.holes().eq(meant.holes()) {
            return Err(self.error(
                span_of(lexemes),
                "the two forms differ in their operands",
                "give both the same, in the same order",
            ));
        }
        self.course.signature.add_form(form);
        Ok(())
    }

    /// `initially ∅`, which applies to each sort that has this form.
    fn add_initial_form(&mut self, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let (_, initial) = self.declared_form(lexemes)?;
        if initial.holes().next().is_some() {
            let help = "an environment starts as a constant, like `[]`";
            return Err(self.error(span_of(lexemes), "this form has operands", help));
        }
        let signature = &mut self.course.signature;
        let ids: Vec<_> = signature
            .forms()
            .filter(|(_, form)| form.role == Role::Syntax && form.has_parts(&initial.items))
            .map(|(id, _)| id)
            .collect();
        signature.initial_forms.extend(ids);
        Ok(())
    }

    /// `binder var x := a; D`
    fn add_binder(&mut self, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let (id, form) = self.declared_form(lexemes)?;
        if form.holes().filter(|&sort| sort == Sort::VARIABLE).count() != 1 {
            let help = "a binder has one variable among its operands";
            return Err(self.error(span_of(lexemes), "this form cannot bind", help));
        }
        self.course.signature.binders.push(id);
        Ok(())
    }

    /// `final E`. This also lets rules write `S ≠ E`, to say that a program is not final.
    fn set_final_phrase(&mut self, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let (id, form) = self.declared_form(lexemes)?;
        self.course.final_phrase = Some(id);
        operations::add_phrase_inequality(&mut self.course.signature, form.sort);
        Ok(())
    }

    /// `judgement ⟨S, s⟩ → s' gives s' tagged ns`, or the same with `transition`.
    fn add_judgement(
        &mut self,
        form: &[Lexeme],
        gives: &[Lexeme],
        tag: Option<Span>,
    ) -> Result<JudgementId, Diagnostic> {
        let words = form.iter().map(|lexeme| self.source.slice(lexeme.span));
        let metavariables: Vec<_> =
            words.filter(|word| self.course.signature.metavariable_sort(word).is_some()).collect();
        let mut outputs = Vec::new();
        for result in gives {
            let result_name = self.source.slice(result.span);
            match metavariables.iter().rposition(|&name| name == result_name) {
                Some(position) if !outputs.contains(&position) => outputs.push(position),
                _ => {
                    let message = "this is not a result of the judgement";
                    let help =
                        "after `gives`, list each metavariable of the form that is a result once";
                    return Err(self.error(result.span, message, help));
                }
            }
        }
        let tag = tag.map_or("", |span| self.source.slice(span));
        self.add_relation(form, Sort::JUDGEMENT, outputs, tag)
    }

    /// Makes a judgement a transition, by finding the form in which its result holds the inputs
    /// of the next step. For `⟨S, s⟩ ⇒ γ`, that is the form `⟨S, s⟩` of the sort `γ`.
    fn set_configuration_form(
        &mut self,
        id: JudgementId,
        lexemes: &[Lexeme],
    ) -> Result<(), Diagnostic> {
        let judgement = self.course.judgement(id);
        let input_sorts = || judgement.inputs.iter().map(|&input| judgement.sorts[input]);
        let result_sort = match judgement.outputs[..] {
            [output] => Some(judgement.sorts[output]),
            _ => None,
        };
        let configuration = self.course.signature.forms().find(|(_, form)| {
            form.sort.is_syntactic()
                && Some(form.sort) == result_sort
                && form.holes().eq(input_sorts())
        });
        let Some((form, _)) = configuration else {
            let help =
                "it gives one result, of a sort that is declared like `syntax γ ::= <S, s> | s`";
            return Err(self.error(span_of(lexemes), "this transition cannot be repeated", help));
        };
        self.course.judgements[id.index()].configuration = Some(form);
        Ok(())
    }

    /// `function A⟦a⟧s gives n`. If the result is a phrase, this also lets rules take it apart, as
    /// in `where env(p) = ⟨S, env'⟩`.
    fn add_function(&mut self, form: &[Lexeme], gives: &[Lexeme]) -> Result<(), Diagnostic> {
        let span = span_of(gives);
        let result_sort = self.sort_with_letter(span).map_err(|_| {
            self.error(span, "a function gives one result", "name the letter of one sort")
        })?;
        if result_sort.is_syntactic() {
            operations::add_phrase_match(&mut self.course.signature, result_sort);
        }
        self.add_relation(form, result_sort, Vec::new(), "")?;
        Ok(())
    }

    /// Adds a judgement if `sort` is [`Sort::JUDGEMENT`], and otherwise a function that gives that
    /// sort. One that is declared again takes the place of the earlier declaration.
    fn add_relation(
        &mut self,
        lexemes: &[Lexeme],
        sort: Sort,
        mut outputs: Vec<usize>,
        tag: &str,
    ) -> Result<JudgementId, Diagnostic> {
        let is_function = sort != Sort::JUDGEMENT;
        let (role, binding) = if is_function {
            (Role::Function, Precedence::APPLICATION)
        } else {
            (Role::Judgement, Precedence::new(Side::None, 0))
        };
        let items = self.read_form(lexemes, FormKind::Relation)?;
        let form = Form { sort, role, items, binding };
        self.check_form(&form, lexemes)?;
        let mut sorts: Vec<_> = form.holes().collect();
        let inputs: Vec<_> = (0..sorts.len()).filter(|hole| !outputs.contains(hole)).collect();
        let Some(subject) = choose_subject(&self.course.signature, &sorts, &inputs) else {
            let help = "it needs a metavariable that is not a result";
            return Err(self.error(span_of(lexemes), "this form has no input", help));
        };
        if is_function {
            // The result is an argument that the form does not show.
            outputs.push(sorts.len());
            sorts.push(sort);
        }
        let form = self.course.signature.add_form(form);
        let judgement = Judgement {
            form,
            is_function,
            configuration: None,
            is_dropped: false,
            sorts,
            inputs,
            outputs,
            subject,
            tag: tag.to_owned(),
            candidates: Vec::new(),
        };
        let judgements = &mut self.course.judgements;
        let index = judgements.iter().position(|old| old.form == form).unwrap_or(judgements.len());
        match judgements.get_mut(index) {
            Some(old) => *old = judgement,
            None => judgements.push(judgement),
        }
        Ok(JudgementId(index as u32))
    }

    fn sort_with_letter(&self, letter: Span) -> Result<Sort, Diagnostic> {
        let text = self.source.slice(letter);
        self.course.signature.metavariable_sort(text).ok_or_else(|| {
            let help = "declare it like `sort S : statement`, or begin the file with `extends`";
            self.error(letter, &format!("no sort has the letter {}", quote(text)), help)
        })
    }

    fn read_form(&self, lexemes: &[Lexeme], kind: FormKind) -> Result<Vec<Item>, Diagnostic> {
        read_form(&self.course.signature, Cursor::new(self.source, lexemes), kind)
    }

    /// The form of the programming language that `lexemes` spell, which `syntax` must have declared.
    fn declared_form(&self, lexemes: &[Lexeme]) -> Result<(FormId, Form), Diagnostic> {
        let items = self.read_form(lexemes, FormKind::Phrase)?;
        let mut forms = self.course.signature.forms();
        match forms.find(|(_, form)| form.role == Role::Syntax && form.has_parts(&items)) {
            Some((id, form)) => Ok((id, form.clone())),
            None => {
                let help = "declare it first, with `syntax`";
                Err(self.error(span_of(lexemes), "there is no such form", help))
            }
        }
    }

    /// Refuses a form that the parser could not read, or that LaTeX could not set.
    fn check_form(&self, form: &Form, lexemes: &[Lexeme]) -> Result<(), Diagnostic> {
        let only_groups =
            form.role == Role::Syntax && form.items.len() == 3 && form.hole(1) == Some(form.sort);
        let help = if form.is_infix() && form.literal(1).is_none() {
            "begin with a keyword, or put a keyword or symbol after the first operand"
        } else if form.holes().count() > MAX_FORM_OPERANDS {
            "a form has at most nine operands"
        } else if form.is_brackets() && !only_groups {
            "round brackets group phrases, so the only form that begins with one is like `a ::= (a)`"
        } else {
            return Ok(());
        };
        Err(self.error(span_of(lexemes), "this form cannot be used", help))
    }

    fn error(&self, span: Span, message: &str, help: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.source, span).help(help)
    }
}

/// How a form binds when its declaration has no `binds`. An operator between phrases of its sort,
/// such as `S or S`, binds more loosely than any other statement.
fn default_binding(sort: Sort, items: &[Item]) -> Precedence {
    let ends = [items.first(), items.last()];
    let is_operator = ends.iter().flatten().all(|item| item.part == Part::Hole(sort));
    let is_assignment = items
        .get(1)
        .is_some_and(|item| item.part == Part::Literal(Literal::Symbol(Symbol::Assign)));
    if is_operator && !is_assignment {
        Precedence::BETWEEN_STATEMENTS
    } else {
        Precedence::STATEMENT
    }
}

/// The position of the input by which rules are chosen: the first phrase that is not an
/// environment, or else the first environment, or else the first input.
fn choose_subject(signature: &Signature, sorts: &[Sort], inputs: &[usize]) -> Option<usize> {
    let phrases = inputs.iter().filter(|&&input| sorts[input].is_syntactic());
    let is_environment = |input: usize| signature.initial_form(sorts[input]).is_some();
    phrases.min_by_key(|&&input| is_environment(input)).or(inputs.first()).copied()
}
