//! A While program as a fragment of C.

use std::fmt::Write as _;

use rustc_hash::{FxHashMap, FxHashSet};

use super::MAX_NESTING;
use super::target::{CONDITIONALS, LOOPS, OPERATORS, SHORT_CONDITIONALS, TRUE};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Source;
use crate::course::Course;
use crate::syntax;
use crate::term::{Form, Term, Terms, View};

const KEYWORDS: &str = "auto bool break case char const continue default do double else enum extern false float for goto \
    if inline int long register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile while";

/// C's levels from the loosest, after the conditional at 0. Prefix operators come after them.
const LEVELS: [&str; 6] = ["||", "&&", "== !=", "< <= > >=", "+ -", "* / %"];
const PREFIX: usize = LEVELS.len() + 1;

/// The statements, over variables that the fragment leaves undeclared, and any warnings about the program.
pub fn while_to_c(
    program: &Source,
    course: &Course,
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let (signature, mut terms) = (&course.signature, course.terms.clone());
    let has_statements = signature.forms().any(|(_, form)| form.shape() == "skip");
    if signature.has_structured_values() || !has_statements {
        let error =
            Diagnostic::error(format!("programs of `{}` cannot be translated", course.name()));
        return Err(
            error.help("it takes a course with statements, whose variables are all numbers")
        );
    }
    let sorts = Vec::from_iter(course.program_sort());
    let syntax::Program { term: statement, warnings, .. } =
        syntax::program((program, ""), &sorts, signature, &mut terms)
            .map_err(|own| course.with_advice(own, program))?;
    let mut writer =
        Writer { course, program, terms: &terms, names: FxHashMap::default(), out: String::new() };
    writer.name_variables();
    writer.statements(statement, 0)?;
    Ok((if writer.out.is_empty() { ";\n".to_owned() } else { writer.out }, warnings))
}

struct Writer<'a> {
    course: &'a Course,
    program: &'a Source,
    terms: &'a Terms,
    names: FxHashMap<Term, String>,
    out: String,
}

impl Writer<'_> {
    /// Renames the variables that C cannot spell, and says so.
    fn name_variables(&mut self) {
        let mut taken: FxHashSet<String> = self
            .terms
            .variables()
            .map(|(own, _)| own)
            .chain(KEYWORDS.split(' '))
            .map(str::to_owned)
            .collect();
        for (name, variable) in self.terms.variables() {
            let spell = |own: char| match own {
                '\'' => "_prime".to_owned(),
                _ if own.is_ascii() => own.to_string(),
                _ => format!("_u{:04x}", u32::from(own)),
            };
            let mut spelled: String = name.chars().map(spell).collect();
            if spelled != name || KEYWORDS.split(' ').any(|own| own == name) {
                while !taken.insert(spelled.clone()) {
                    spelled.push('_');
                }
                _ = writeln!(self.out, "// {spelled} stands for {name}");
            }
            self.names.insert(variable, spelled);
        }
    }

    fn refuse(&self, term: Term, reason: &str, help: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("this cannot be translated: {reason}"));
        error.at(self.program, self.terms.span(term).unwrap_or_default()).help(help)
    }

    /// A phrase's shape and operands.
    fn parts(&self, term: Term, depth: usize) -> Result<(String, &[Term]), Diagnostic> {
        if depth > MAX_NESTING {
            return Err(self.refuse(
                term,
                "it is nested too deeply",
                &format!("phrases may be {MAX_NESTING} deep"),
            ));
        }
        Ok((self.form(term).map(Form::shape).unwrap_or_default(), self.terms.children(term)))
    }

    fn form(&self, term: Term) -> Option<&Form> {
        self.terms.form(term).map(|own| self.course.signature.form(own))
    }

    fn foreign(&self, term: Term) -> Diagnostic {
        let construct =
            self.form(term).map(|own| self.course.signature.show(own)).unwrap_or_default();
        let help = "assignments, sequences, `skip`, `if`, `while` and `repeat` can be translated";
        self.refuse(term, &format!("C has no {}", quote(&construct)), help)
    }

    fn line(&mut self, depth: usize, text: &str) {
        _ = writeln!(self.out, "{:1$}{text}", "", 4 * depth);
    }

    fn statements(&mut self, statements: Term, depth: usize) -> Result<(), Diagnostic> {
        let mut pending = vec![statements];
        while let Some(term) = pending.pop() {
            let (shape, operands) = self.parts(term, depth)?;
            let test = |own: Term| self.expression(own, 0, depth);
            match (shape.as_str(), operands) {
                ("skip" | "E", _) => {}
                ("_ ; _", &[first, second]) => pending.extend([second, first]),
                ("_ := _", &[place, value]) => {
                    self.line(depth, &format!("{} = {};", test(place)?, test(value)?))
                }
                ("repeat _ until _", &[body, until]) => {
                    let closing =
                        format!("}} while (!{});", self.expression(until, PREFIX, depth)?);
                    self.block("do {", body, depth)?;
                    self.line(depth, &closing);
                }
                (shape, &[condition, body, ..])
                    if [LOOPS, CONDITIONALS, SHORT_CONDITIONALS].concat().contains(&shape) =>
                {
                    let otherwise = operands
                        .get(2)
                        .copied()
                        .filter(|&own| self.form(own).is_none_or(|form| form.shape() != "skip"));
                    let keyword = if LOOPS.contains(&shape) { "while" } else { "if" };
                    self.block(&format!("{keyword} ({}) {{", test(condition)?), body, depth)?;
                    otherwise.into_iter().try_for_each(|own| self.block("} else {", own, depth))?;
                    self.line(depth, "}");
                }
                _ => return Err(self.foreign(term)),
            }
        }
        Ok(())
    }

    fn block(&mut self, opening: &str, body: Term, depth: usize) -> Result<(), Diagnostic> {
        self.line(depth, opening);
        self.statements(body, depth + 1)
    }

    /// In brackets if it binds more loosely than `level`.
    fn expression(&self, term: Term, level: usize, depth: usize) -> Result<String, Diagnostic> {
        let (shape, operands) = self.parts(term, depth)?;
        let part = |own: Term, level| self.expression(own, level, depth + 1);
        let operator = OPERATORS.iter().find(|(_, own)| *own == shape).map(|&(own, _)| own);
        let (text, own_level) = match (self.terms.view(term), shape.as_str(), operands, operator) {
            (View::Variable(_), ..) => (self.names[&term].clone(), PREFIX + 1),
            (View::Integer(value), ..) => match value.to_string().parse::<i64>() {
                Ok(value) if value > i64::MIN => {
                    (value.to_string(), PREFIX + usize::from(value >= 0))
                }
                _ => {
                    return Err(self.refuse(
                        term,
                        "C has no number as large",
                        "its integers have at most 64 bits",
                    ));
                }
            },
            (_, "( _ )", &[inner], _) => return part(inner, level),
            (_, "F" | "false", ..) => ("0".to_owned(), PREFIX + 1),
            (_, shape, ..) if TRUE.contains(&shape) => ("1".to_owned(), PREFIX + 1),
            (_, "- _", &[operand], _) => (format!("-{}", part(operand, PREFIX + 1)?), PREFIX),
            (_, "not _", &[operand], _) => (format!("!{}", part(operand, PREFIX)?), PREFIX),
            (_, "_ [ _ ]", &[array, index], _) => {
                (format!("{}[{}]", part(array, PREFIX + 1)?, part(index, 0)?), PREFIX + 1)
            }
            (_, shape, &[test, yes, no], _) if CONDITIONALS.contains(&shape) => {
                (format!("{} ? {} : {}", part(test, 1)?, part(yes, 1)?, part(no, 1)?), 0)
            }
            (_, _, &[left, right], Some(operator)) => {
                let own = 1 + LEVELS
                    .iter()
                    .position(|all| all.split(' ').any(|own| own == operator))
                    .unwrap_or(0);
                (format!("{} {operator} {}", part(left, own)?, part(right, own + 1)?), own)
            }
            _ => return Err(self.foreign(term)),
        };
        Ok(if own_level < level { format!("({text})") } else { text })
    }
}
