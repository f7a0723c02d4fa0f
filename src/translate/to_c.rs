//! Translates a While program to a fragment of C.
//!
//! Each phrase is recognised by its shape (see `shapes.rs`) and written as C's construct of the same
//! meaning: `while 0 < x do x := x - 1` becomes `while (0 < x) { x = x - 1; }`.

use std::fmt::Write as _;

use rustc_hash::{FxHashMap, FxHashSet};

use super::c::BINARY_LEVELS;
use super::shapes::{CONDITIONALS, CONDITIONALS_WITHOUT_ELSE, LOOPS, TRUE, operator_of_shape};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::limits::MAX_TRANSLATED_NESTING;
use crate::base::source::Source;
use crate::course::Course;
use crate::syntax;
use crate::term::{Form, Term, Terms, View};

const C_KEYWORDS: &str = "auto bool break case char const continue default do double else enum extern false float for goto \
    if inline int long register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile while";

const INDENT_WIDTH: usize = 4;

/// How tightly an expression of C binds. A higher level binds tighter.
type Level = usize;
/// `a ? b : c`, the loosest expression that is written.
const CONDITIONAL_LEVEL: Level = 0;
/// The level of `BINARY_LEVELS[0]`, which the others follow.
const FIRST_BINARY_LEVEL: Level = CONDITIONAL_LEVEL + 1;
/// `-x` and `!x`
const PREFIX_LEVEL: Level = FIRST_BINARY_LEVEL + BINARY_LEVELS.len();
/// `x`, `1` and `b[i]`, which never need brackets.
const ATOM_LEVEL: Level = PREFIX_LEVEL + 1;

/// The statements, over variables that the fragment leaves undeclared, and any warnings about the program.
pub fn while_to_c(
    program: &Source,
    course: &Course,
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let (signature, mut terms) = (&course.signature, course.terms.clone());
    let has_statements = signature.forms().any(|(_, form)| form.shape() == "skip");
    if signature.has_structured_values() || !has_statements {
        let message = format!("programs of `{}` cannot be translated", course.name());
        return Err(Diagnostic::error(message)
            .help("it takes a course with statements, whose variables are all numbers"));
    }
    let sorts = Vec::from_iter(course.program_sort());
    let syntax::Program { term: statement, warnings, .. } =
        syntax::program((program, ""), &sorts, signature, &mut terms)
            .map_err(|error| course.with_advice(error, program))?;
    let mut writer = CWriter {
        course,
        program,
        terms: &terms,
        c_names: FxHashMap::default(),
        fragment: String::new(),
    };
    writer.name_variables();
    writer.write_statement(statement, 0)?;
    let fragment = if writer.fragment.is_empty() { ";\n".to_owned() } else { writer.fragment };
    Ok((fragment, warnings))
}

/// Writes one program as C. In its methods, `depth` is how deeply a term is nested in the program,
/// not counting sequences. It is limited, and for a statement it is also the level of indentation.
struct CWriter<'a> {
    course: &'a Course,
    program: &'a Source,
    terms: &'a Terms,
    /// The name that each variable has in the fragment.
    c_names: FxHashMap<Term, String>,
    /// The C that has been written so far.
    fragment: String,
}

impl CWriter<'_> {
    /// Gives each variable a name that C allows, and writes a comment for each name that had to change.
    fn name_variables(&mut self) {
        let while_names = self.terms.variables().map(|(name, _)| name);
        let mut taken: FxHashSet<String> =
            while_names.chain(C_KEYWORDS.split(' ')).map(str::to_owned).collect();
        for (name, variable) in self.terms.variables() {
            let mut c_name: String = name.chars().map(spell_in_identifier).collect();
            if c_name != name || C_KEYWORDS.split(' ').any(|keyword| keyword == name) {
                while !taken.insert(c_name.clone()) {
                    c_name.push('_');
                }
                _ = writeln!(self.fragment, "// {c_name} stands for {name}");
            }
            self.c_names.insert(variable, c_name);
        }
    }

    fn write_statement(&mut self, statement: Term, depth: usize) -> Result<(), Diagnostic> {
        // A sequence may be very long, so it is taken apart with a stack and not by recursion.
        let mut pending = vec![statement];
        while let Some(statement) = pending.pop() {
            let (shape, operands) = self.shape_and_operands(statement, depth)?;
            let in_c = |expression: Term| self.expression(expression, CONDITIONAL_LEVEL, depth);
            match (shape.as_str(), operands) {
                // `E` is the empty statement of some courses.
                ("skip" | "E", _) => {}
                ("_ ; _", &[first, second]) => pending.extend([second, first]),
                ("_ := _", &[target, value]) => {
                    self.write_line(&format!("{} = {};", in_c(target)?, in_c(value)?), depth)
                }
                ("repeat _ until _", &[body, test]) => {
                    let test = self.expression(test, PREFIX_LEVEL, depth)?;
                    self.open_block("do {", body, depth)?;
                    self.write_line(&format!("}} while (!{test});"), depth);
                }
                (shape, &[test, body, ..])
                    if [LOOPS, CONDITIONALS, CONDITIONALS_WITHOUT_ELSE]
                        .concat()
                        .contains(&shape) =>
                {
                    let else_branch =
                        operands.get(2).copied().filter(|&branch| !self.is_skip(branch));
                    let keyword = if LOOPS.contains(&shape) { "while" } else { "if" };
                    self.open_block(&format!("{keyword} ({}) {{", in_c(test)?), body, depth)?;
                    if let Some(else_branch) = else_branch {
                        self.open_block("} else {", else_branch, depth)?;
                    }
                    self.write_line("}", depth);
                }
                _ => return Err(self.not_in_c(statement)),
            }
        }
        Ok(())
    }

    /// Writes the line that opens a block, and the body beneath it. The caller closes the block.
    fn open_block(&mut self, opening: &str, body: Term, depth: usize) -> Result<(), Diagnostic> {
        self.write_line(opening, depth);
        self.write_statement(body, depth + 1)
    }

    fn write_line(&mut self, text: &str, depth: usize) {
        _ = writeln!(self.fragment, "{:1$}{text}", "", INDENT_WIDTH * depth);
    }

    /// An expression in C. It is in brackets if it binds more loosely than `needed_level`.
    fn expression(
        &self,
        term: Term,
        needed_level: Level,
        depth: usize,
    ) -> Result<String, Diagnostic> {
        let (shape, operands) = self.shape_and_operands(term, depth)?;
        let in_c = |operand: Term, level| self.expression(operand, level, depth + 1);
        let (text, level) = match (self.terms.view(term), shape.as_str(), operands) {
            (View::Variable(_), ..) => (self.c_names[&term].clone(), ATOM_LEVEL),
            (View::Integer(integer), ..) => match integer.to_string().parse::<i64>() {
                // C reads a negative number as `-` before a positive one, which `i64::MIN` does not have.
                Ok(number) if number > i64::MIN => {
                    (number.to_string(), if number < 0 { PREFIX_LEVEL } else { ATOM_LEVEL })
                }
                _ => {
                    let help = "its integers have at most 64 bits";
                    return Err(self.refuse(term, "C has no number as large", help));
                }
            },
            (_, "( _ )", &[inner]) => return in_c(inner, needed_level),
            (_, "F" | "false", _) => ("0".to_owned(), ATOM_LEVEL),
            (_, shape, _) if TRUE.contains(&shape) => ("1".to_owned(), ATOM_LEVEL),
            // `-(-x)` needs its brackets, since `--x` is something else.
            (_, "- _", &[operand]) => (format!("-{}", in_c(operand, ATOM_LEVEL)?), PREFIX_LEVEL),
            (_, "not _", &[operand]) => {
                (format!("!{}", in_c(operand, PREFIX_LEVEL)?), PREFIX_LEVEL)
            }
            (_, "_ [ _ ]", &[array, index]) => {
                let (array, index) = (in_c(array, ATOM_LEVEL)?, in_c(index, CONDITIONAL_LEVEL)?);
                (format!("{array}[{index}]"), ATOM_LEVEL)
            }
            (_, shape, &[test, if_true, if_false]) if CONDITIONALS.contains(&shape) => {
                let test = in_c(test, FIRST_BINARY_LEVEL)?;
                let if_true = in_c(if_true, FIRST_BINARY_LEVEL)?;
                let if_false = in_c(if_false, FIRST_BINARY_LEVEL)?;
                (format!("{test} ? {if_true} : {if_false}"), CONDITIONAL_LEVEL)
            }
            (_, shape, &[left, right]) => {
                let operator = operator_of_shape(shape).ok_or_else(|| self.not_in_c(term))?;
                let level = binary_level(operator);
                (format!("{} {operator} {}", in_c(left, level)?, in_c(right, level + 1)?), level)
            }
            _ => return Err(self.not_in_c(term)),
        };
        Ok(if level < needed_level { format!("({text})") } else { text })
    }

    /// Takes a term apart, unless it is nested too deeply. The shape of a variable or a number is empty.
    fn shape_and_operands(
        &self,
        term: Term,
        depth: usize,
    ) -> Result<(String, &[Term]), Diagnostic> {
        if depth > MAX_TRANSLATED_NESTING {
            let help = format!("phrases may be {MAX_TRANSLATED_NESTING} deep");
            return Err(self.refuse(term, "it is nested too deeply", &help));
        }
        Ok((self.form(term).map(Form::shape).unwrap_or_default(), self.terms.children(term)))
    }

    fn form(&self, term: Term) -> Option<&Form> {
        self.terms.form(term).map(|id| self.course.signature.form(id))
    }

    fn is_skip(&self, statement: Term) -> bool {
        self.form(statement).is_some_and(|form| form.shape() == "skip")
    }

    /// The error for a construct that C does not have.
    fn not_in_c(&self, term: Term) -> Diagnostic {
        let construct =
            self.form(term).map(|form| self.course.signature.as_declared(form)).unwrap_or_default();
        let help = "assignments, sequences, `skip`, `if`, `while` and `repeat` can be translated";
        self.refuse(term, &format!("C has no {}", quote(&construct)), help)
    }

    fn refuse(&self, term: Term, reason: &str, help: &str) -> Diagnostic {
        Diagnostic::error(format!("this cannot be translated: {reason}"))
            .at(self.program, self.terms.span(term).unwrap_or_default())
            .help(help)
    }
}

fn binary_level(operator: &str) -> Level {
    let index = BINARY_LEVELS.iter().position(|operators| operators.contains(&operator));
    FIRST_BINARY_LEVEL + index.unwrap_or(0)
}

/// A character of a While name, in characters that a C name may have: `'` is `_prime`, and `å` is `_u00e5`.
fn spell_in_identifier(character: char) -> String {
    match character {
        '\'' => "_prime".to_owned(),
        _ if character.is_ascii() => character.to_string(),
        _ => format!("_u{:04x}", u32::from(character)),
    }
}
