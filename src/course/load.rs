//! Follows `extends`, then applies the files' declarations from the oldest to the newest.

use super::{
    Candidates, Course, Label, Rule, RuleId, body, built_in_source, compile, declare,
    unknown_course,
};
use crate::diagnostic::{Diagnostic, closest, quote};
use crate::source::{Source, Span};
use crate::syntax::rule_file::{Declaration, declarations};
use crate::term::{Signature, Terms};

pub(super) struct File {
    pub source: Source,
    pub declarations: Vec<Declaration>,
}

pub(super) fn load(
    source: Source,
    find: impl FnMut(&str, &Source) -> Option<Source>,
) -> Result<Course, Diagnostic> {
    let mut course = Course {
        name: source.name().to_owned(),
        signature: Signature::default(),
        terms: Terms::default(),
        judgements: Vec::new(),
        rules: Vec::new(),
        label_brackets: None,
    };
    let files = ancestry(source, find)?;
    declare::builtins(&mut course);
    for file in files.iter().rev() {
        declare::declare(&mut course, file)?;
    }
    for file in files.iter().rev() {
        add_rules(&mut course, file)?;
    }
    index_rules(&mut course);
    Ok(course)
}

/// A file, then the one it extends, and so on.
fn ancestry(
    source: Source,
    mut find: impl FnMut(&str, &Source) -> Option<Source>,
) -> Result<Vec<File>, Diagnostic> {
    let mut files: Vec<File> = Vec::new();
    let mut next = Some(source);
    while let Some(source) = next.take() {
        let declarations = declarations(&source)?;
        for declaration in &declarations {
            let Declaration::Extends(span) = *declaration else { continue };
            let complain =
                |message, help| Err(Diagnostic::error(message).at(&source, span).help(help));
            if next.is_some() {
                return complain("a file extends only one course", "keep one `extends`");
            }
            let name = source.slice(span);
            let parent = built_in_source(name).or_else(|| find(name, &source));
            let parent = parent.ok_or_else(|| unknown_course(name).at(&source, span))?;
            let mut chain = files.iter().map(|file| &file.source).chain([&source]);
            if chain.any(|earlier| earlier.text() == parent.text()) {
                return complain(
                    "`extends` goes round in a cycle",
                    "let one file stand on its own",
                );
            }
            next = Some(parent);
        }
        files.push(File { source, declarations });
    }
    Ok(files)
}

fn add_rules(course: &mut Course, file: &File) -> Result<(), Diagnostic> {
    let source = &file.source;
    let mut own: Vec<Rule> = Vec::new();
    for declaration in &file.declarations {
        match declaration {
            Declaration::Drop(name) => drop_rule(course, source, *name)?,
            Declaration::Define(lexemes) => {
                let body = body::equation(course, source, lexemes)?;
                own.push(compile::compile(course, source, &body)?);
            }
            Declaration::Rule { name, label, body } => {
                let body = body::rule(course, source, body)?;
                let part =
                    |index: usize| label.get(index).map(|&span| source.slice(span).to_owned());
                let rule = Rule {
                    name: source.slice(*name).to_owned(),
                    label: part(0)
                        .map(|base| Label { base, superscript: part(1).unwrap_or_default() }),
                    ..compile::compile(course, source, &body)?
                };
                if own.iter().any(|earlier| replaces(&rule, earlier)) {
                    return Err(Diagnostic::error(format!(
                        "there are two rules {}",
                        quote(&rule.name)
                    ))
                    .at(source, *name)
                    .help("give this one another name"));
                }
                own.push(rule);
            }
            _ => {}
        }
    }
    // Equations have no names, so those for one construct are replaced together.
    let redefined = |old: &Rule| own.iter().any(|new| new.name.is_empty() && replaces(new, old));
    course.rules.retain(|old| !redefined(old));
    for rule in own {
        match course.rules.iter_mut().find(|old| !old.name.is_empty() && replaces(&rule, old)) {
            Some(old) => *old = Rule { label: rule.label.or(old.label.take()), ..rule },
            None => course.rules.push(rule),
        }
    }
    Ok(())
}

fn replaces(new: &Rule, old: &Rule) -> bool {
    let same_case = || new.head == old.head && new.subject_sort == old.subject_sort;
    new.judgement == old.judgement && new.name == old.name && (!new.name.is_empty() || same_case())
}

fn drop_rule(course: &mut Course, source: &Source, span: Span) -> Result<(), Diagnostic> {
    let name = source.slice(span);
    if !course.rules.iter().any(|rule| rule.name == name) {
        let help = match closest(name, course.rules.iter().map(|rule| rule.name.as_str())) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "`drop` names a rule of the course that this file extends".to_owned(),
        };
        return Err(Diagnostic::error(format!("there is no rule {}", quote(name)))
            .at(source, span)
            .help(help));
    }
    course.rules.retain(|rule| rule.name != name);
    Ok(())
}

fn index_rules(course: &mut Course) {
    let forms = course.signature.forms().len();
    for judgement in &mut course.judgements {
        judgement.candidates.resize_with(forms + 1, Candidates::default);
    }
    for (index, rule) in course.rules.iter().enumerate() {
        let all = &mut course.judgements[rule.judgement.0 as usize].candidates;
        let range = match (rule.head, rule.subject_sort) {
            (Some(form), _) => form.index()..=form.index(),
            (None, sort) if !sort.is_syntactic() => forms..=forms,
            (None, _) => 0..=forms,
        };
        for candidates in &mut all[range] {
            candidates.rules.push(RuleId(index as u32));
            candidates.may_recur |= rule.may_recur;
        }
    }
}
