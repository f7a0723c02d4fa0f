//! Follows `extends`, then applies the files' declarations from the oldest to the newest.

use super::catalogue::{built_in_source, unknown_course};
use super::{
    Candidate, Candidates, Course, Label, Remark, Rule, RuleId, body, builtins, compile, declare,
};
use crate::base::diagnostic::{Diagnostic, closest, quote};
use crate::base::source::{Source, Span};
use crate::notation::Notation;
use crate::syntax::Cursor;
use crate::syntax::rule_file::{Declaration, declarations};
use crate::term::{Role, Signature, Terms, View};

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
        title: String::new(),
        notation: Notation::default(),
        final_phrase: None,
    };
    let files = ancestry(source, find)?;
    builtins::add(&mut course.signature, builtins::CORE);
    for file in files.iter().rev() {
        declare::declare(&mut course, file)?;
    }
    for file in files.iter().rev() {
        add_rules(&mut course, file)?;
    }
    course.signature.seal();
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
            Declaration::Drop(name) => {
                let name = inherited(course, source, *name)?;
                course.rules.retain(|rule| rule.name != name);
            }
            Declaration::DropJudgement(form) => {
                let items = declare::items(&course.signature, Cursor::new(source, form), true)?;
                let found = course
                    .all_judgements()
                    .find(|(_, own)| course.signature.form(own.form).has_parts(&items));
                let (id, _) = found.ok_or_else(|| {
                    let error = Diagnostic::error("there is no such judgement")
                        .at(source, declare::extent(form));
                    error.help("write it as the course that this file extends declares it")
                })?;
                course.rules.retain(|rule| rule.judgement != id);
                course.judgements[id.0 as usize].is_dropped = true;
                course.signature.retire(course.judgements[id.0 as usize].form);
            }
            Declaration::Rename(old, new) => {
                let old = inherited(course, source, *old)?;
                for rule in course.rules.iter_mut().filter(|rule| rule.name == old) {
                    (rule.name, rule.label) = (source.slice(*new).to_owned(), None);
                }
            }
            Declaration::Define(lexemes) => {
                let body = body::equation(course, source, lexemes)?;
                own.push(compile::compile(course, source, &body)?);
            }
            Declaration::Rule { name, label, reason, is_literal, body } => {
                let body = body::rule(course, source, body)?;
                let part =
                    |index: usize| label.get(index).map(|&span| source.slice(span).to_owned());
                let compiled = compile::compile(course, source, &body)?;
                let rule = Rule {
                    name: source.slice(*name).to_owned(),
                    label: part(0)
                        .map(|base| Label { base, superscript: part(1).unwrap_or_default() }),
                    reason: reason
                        .map(|span| remarks(course, &compiled, source, span))
                        .transpose()?
                        .unwrap_or_default(),
                    is_literal: *is_literal,
                    ..compiled
                };
                if own
                    .iter()
                    .any(|earlier| rule.is_namesake(earlier) && rule.has_subject_of(earlier))
                {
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
    merge(&mut course.rules, own);
    Ok(())
}

/// A rule takes the place of its inherited namesake, or if there are several of the one for its
/// construct. Equations have no names, so those for one construct are replaced together.
fn merge(rules: &mut Vec<Rule>, own: Vec<Rule>) {
    rules.retain(|old| {
        !own.iter()
            .any(|new| new.name.is_empty() && new.is_namesake(old) && new.has_subject_of(old))
    });
    let mut replaceable: Vec<usize> =
        (0..rules.len()).filter(|&index| !rules[index].name.is_empty()).collect();
    for rule in own {
        let namesakes =
            replaceable.iter().enumerate().filter(|&(_, &index)| rule.is_namesake(&rules[index]));
        match namesakes.min_by_key(|&(_, &index)| !rule.has_subject_of(&rules[index])) {
            Some((position, &index)) => {
                replaceable.remove(position);
                rules[index] = Rule { label: rule.label.or(rules[index].label.take()), ..rule };
            }
            None => rules.push(rule),
        }
    }
}

impl Rule {
    fn is_namesake(&self, other: &Self) -> bool {
        self.judgement == other.judgement && self.name == other.name
    }

    fn has_subject_of(&self, other: &Self) -> bool {
        self.head == other.head && self.subject_sort == other.subject_sort
    }
}

/// The name at `span`, which must be that of an inherited rule.
fn inherited<'a>(course: &Course, source: &'a Source, span: Span) -> Result<&'a str, Diagnostic> {
    let name = source.slice(span);
    if course.rules.iter().any(|rule| rule.name == name) {
        return Ok(name);
    }
    let help = match closest(name, course.rules.iter().map(|rule| rule.name.as_str())) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "name a rule of the course that this file extends".to_owned(),
    };
    Err(Diagnostic::error(format!("there is no rule {}", quote(name))).at(source, span).help(help))
}

/// Splits a reason at its braces.
fn remarks(
    course: &Course,
    rule: &Rule,
    source: &Source,
    span: Span,
) -> Result<Vec<Remark>, Diagnostic> {
    let remark = |(index, part): (usize, &str)| match part {
        _ if index % 2 == 0 => Ok(Remark::Prose(part.to_owned())),
        "if" => Ok(Remark::Conditions),
        _ => {
            let mut known = rule.metavariables.iter().map(|&(term, _)| term);
            let found = known.find(|&term| matches!(course.terms.view(term), View::Metavariable(name, _) if name == part));
            found.map(Remark::Metavariable).ok_or_else(|| {
                let error =
                    Diagnostic::error(format!("this rule has no {}", quote(part))).at(source, span);
                error.help(
                    "braces hold one of the rule's metavariables, or `if` for its side conditions",
                )
            })
        }
    };
    source.slice(span).split(['{', '}']).enumerate().map(remark).collect()
}

fn index_rules(course: &mut Course) {
    let Course { signature, judgements, rules, .. } = course;
    (0..).zip(rules.iter_mut()).for_each(|(index, rule)| rule.id = RuleId(index));
    // A list or a symbolic number is a phrase to the printer, but an atom to the rules.
    let is_atom: Vec<_> =
        signature.forms().map(|(_, own)| own.role != Role::Syntax).chain([true]).collect();
    for judgement in judgements.iter_mut() {
        let slots = judgement.sorts.len();
        judgement
            .candidates
            .resize_with(is_atom.len(), || Candidates { slots, ..Candidates::default() });
    }
    for rule in rules.iter() {
        let all = &mut judgements[rule.judgement.0 as usize].candidates;
        let forms = rule.head.map_or(0..is_atom.len(), |own| own.index()..own.index() + 1);
        let is_for_any = rule.head.is_some() || rule.subject_sort.is_syntactic();
        for form in forms.filter(|&own| is_for_any || is_atom[own]) {
            let candidates = &mut all[form];
            let before = candidates.rules.last().map(|own| &rules[own.rule.index()]);
            let shared_steps = before.map_or(0, |own| own.steps_shared_with(rule));
            candidates.rules.push(Candidate { rule: rule.id, shared_steps });
            candidates.slots = candidates.slots.max(rule.slots);
            candidates.may_recur |= rule.may_recur;
            candidates.has_loop |= rule.is_loop;
        }
    }
}
