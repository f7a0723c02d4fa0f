//! Reads the inside of a rule or an equation: its premises, conditions and conclusion.

use super::{Course, JudgementId, Position};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::MAX_PREMISES;
use crate::base::source::Source;
use crate::syntax::{Cursor, Lexeme, LexemeKind, Mode, Parser, Want};
use crate::term::{Binding, Role, Sort, SortSet, Symbol, Term};

/// Bounds the depth of a rule's terms, which compiling and matching recurse on.
const MAX_LEXEMES: usize = 500;

pub(super) struct Body {
    pub judgement: JudgementId,
    pub arguments: Vec<Term>,
    pub premises: Vec<Term>,
    pub conditions: Vec<(Term, Position)>,
}

pub(super) fn rule(
    course: &mut Course,
    source: &Source,
    lexemes: &[Lexeme],
) -> Result<Body, Diagnostic> {
    let mut parser = parser(course, source, lexemes)?;
    let (mut above, mut conditions) = (Vec::new(), Vec::new());
    if lexemes.iter().any(|lexeme| lexeme.kind == LexemeKind::Bar) {
        while parser.cursor.peek().is_none_or(|next| next.kind != LexemeKind::Bar) {
            above.push(formula(&mut parser)?);
            parser.cursor.take(Symbol::Comma);
        }
        parser.cursor.skip(1);
        if !parser.cursor.starts_a_line() {
            side_conditions(&mut parser, &mut conditions)?;
        }
    }
    let conclusion = parser.phrase(Want::any(Sort::JUDGEMENT))?;
    side_conditions(&mut parser, &mut conditions)?;
    if parser.cursor.peek().is_some() {
        let help = "premises need a bar of `---` beneath them, and a side condition begins with `if` or `where`";
        return Err(parser.cursor.expected("the end of the rule").help(help));
    }
    let is_judgement =
        |&term: &Term| course.signature.sort_of(&course.terms, term) == Sort::JUDGEMENT;
    let (mut premises, mut tests) = (Vec::new(), Vec::new());
    for &term in &above {
        if is_judgement(&term) {
            premises.push(term)
        } else {
            tests.push((term, Position::Above(premises.len())))
        }
    }
    // `--expressions` draws the judgements among the side conditions too.
    above.extend(conditions.iter().map(|&(term, _)| term).filter(is_judgement));
    tests.append(&mut conditions);
    let place = |term| course.terms.span(term).unwrap_or_default();
    if let Some(&extra) = above.get(MAX_PREMISES) {
        let error = Diagnostic::error("a rule has at most five premises").at(source, place(extra));
        return Err(error.help("tests above the bar and judgements beside it count too; move some into a rule of their own"));
    }
    let judgement = course.judgement_of(conclusion).ok_or_else(|| {
        Diagnostic::error("expected a judgement")
            .at(source, place(conclusion))
            .help("a rule concludes one")
    })?;
    Ok(Body {
        judgement,
        arguments: course.terms.children(conclusion).to_vec(),
        premises,
        conditions: tests,
    })
}

/// `A⟦a1 + a2⟧s = A⟦a1⟧s + A⟦a2⟧s`
pub(super) fn equation(
    course: &mut Course,
    source: &Source,
    lexemes: &[Lexeme],
) -> Result<Body, Diagnostic> {
    const EXAMPLE: &str = "it is written like `define A[[n]]s = n`, for a declared `function`";
    let values = SortSet::of(Sort::VALUE).union(SortSet::of(Sort::VARIABLE));
    let functions = course.signature.forms().filter(|(_, form)| form.role == Role::Function);
    let sorts = functions.map(|(_, form)| SortSet::of(form.sort)).fold(values, SortSet::union);
    let mut parser = parser(course, source, lexemes)?;
    parser.prefers_functions = true;
    let call = parser.phrase(Want { sorts, level: Binding::COMPARISON + 1 })?;
    parser.prefers_functions = false;
    if !parser.cursor.take(Symbol::Equal) {
        return Err(parser.cursor.expected("`=`").help(EXAMPLE));
    }
    let given = Some(parser.sort_of(call)).filter(|own| own.is_syntactic());
    let result = parser.phrase(Want { sorts: given.map_or(values, SortSet::of), level: 0 })?;
    let mut conditions = Vec::new();
    side_conditions(&mut parser, &mut conditions)?;
    parser.finish()?;
    let error = |term, message: String| {
        Diagnostic::error(message).at(source, course.terms.span(term).unwrap_or_default())
    };
    let judgement = course
        .judgement_of(call)
        .ok_or_else(|| error(call, "this is not a function".into()).help(EXAMPLE))?;
    let [declared, given] =
        [call, result].map(|term| course.signature.sort_of(&course.terms, term));
    if !course.signature.fits(given, declared) {
        let message = format!("expected {}", course.signature.describe(declared));
        let label = format!("this is {}", course.signature.describe(given));
        return Err(error(result, message)
            .label(label)
            .help("see what the `function` says it gives"));
    }
    let arguments = [course.terms.children(call), &[result]].concat();
    Ok(Body { judgement, arguments, premises: Vec::new(), conditions })
}

fn parser<'a>(
    course: &'a mut Course,
    source: &'a Source,
    lexemes: &'a [Lexeme],
) -> Result<Parser<'a>, Diagnostic> {
    if let Some(excess) = lexemes.get(MAX_LEXEMES) {
        let error = Diagnostic::error("this rule is too long").at(source, excess.span);
        return Err(error.help(format!("a rule may have {MAX_LEXEMES} words and symbols")));
    }
    Ok(Parser::new(Cursor::new(source, lexemes), &course.signature, &mut course.terms, Mode::Rule))
}

/// A judgement or a test.
fn formula(parser: &mut Parser<'_>) -> Result<Term, Diagnostic> {
    parser.phrase(Want {
        sorts: SortSet::of(Sort::JUDGEMENT).union(SortSet::of(Sort::TRUTH)),
        level: 0,
    })
}

fn side_conditions(
    parser: &mut Parser<'_>,
    conditions: &mut Vec<(Term, Position)>,
) -> Result<(), Diagnostic> {
    loop {
        let position = match (parser.cursor.text(), conditions.last()) {
            ("if", _) => Position::If,
            ("where", _) => Position::Where,
            (",", Some(&(_, before))) => before,
            _ => return Ok(()),
        };
        parser.cursor.skip(1);
        conditions.push((formula(parser)?, position));
    }
}
