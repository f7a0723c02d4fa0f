//! A program file: its header comments and its one phrase.

use rustc_hash::FxHashSet;

use super::lenient::{self, Respelled};
use super::{Cursor, Mode, Parser, Rule, Stretch, Want, lexemes};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::base::source::{Bodies, Source, Span};
use crate::term::{Signature, Sort, Term, Terms};

/// The values of `// state:`, `// course:` and `// bodies:` in the comments that open a program.
#[derive(Default)]
pub(crate) struct Header {
    pub state: Option<Span>,
    pub course: Option<Span>,
    pub bodies: Option<Bodies>,
}

pub(crate) fn header(source: &Source) -> Result<Header, Diagnostic> {
    let stretch = Stretch::all(source);
    let mut header = Header::default();
    for field in stretch.parse(Rule::header).into_iter().flatten() {
        let mut parts = field.into_inner();
        let (Some(key), Some(value)) = (parts.next(), parts.next()) else { continue };
        let name = key.as_str().to_lowercase();
        if name == "bodies" {
            let meanings = [("tight", Bodies::Tight), ("greedy", Bodies::Greedy)];
            header.bodies =
                meanings.iter().find(|(word, _)| *word == value.as_str()).map(|&(_, own)| own);
            continue;
        }
        let slot = if name == "state" { &mut header.state } else { &mut header.course };
        if slot.replace(stretch.span_of(&value)).is_some() {
            return Err(Diagnostic::error(format!("the header gives the {name} twice"))
                .at(source, stretch.span_of(&key))
                .help("keep one of the two lines"));
        }
    }
    Ok(header)
}

/// In words and symbols: about 100,000 statements.
const MAX_TYPED: usize = 600_000;

/// How many comments are tried as a subtraction.
const MAX_DOUBTED: usize = 20;

/// A program that has been read.
pub(crate) struct Program {
    pub term: Term,
    pub sort: Sort,
    pub warnings: Vec<Diagnostic>,
}

/// Reads the whole source as one phrase of the first of `sorts` that it can be: in the course's own
/// syntax if it keeps to that, and otherwise as people type it. `state` is the text of the initial state.
pub(crate) fn program(
    (source, state): (&Source, &str),
    sorts: &[Sort],
    signature: &Signature,
    terms: &mut Terms,
) -> Result<Program, Diagnostic> {
    let mut read = in_any_spelling((source, state), sorts, signature, terms)?;
    read.warnings.extend(floor_division(source, terms, state).map(|span| {
        Diagnostic::warning("this is read as a comment, not as a division")
            .at(source, span)
            .help("write `/` to divide, or `#` for a comment")
    }));
    Ok(read)
}

/// A `//` between two operands, as Python has it: `x := x // 2`.
fn floor_division(source: &Source, terms: &Terms, state: &str) -> Option<Span> {
    let is_in_word = |own: char| own.is_alphanumeric() || ['_', '\''].contains(&own);
    let in_header = header(source).ok()?.state.map_or("", |own| source.slice(own));
    let in_state = [state, in_header].into_iter().flat_map(|own| own.split(|own| !is_in_word(own)));
    let known: FxHashSet<_> = terms.variables().map(|(name, _)| name).chain(in_state).collect();
    let is_operand = |word: &str| {
        !word.is_empty() && (known.contains(word) || word.bytes().all(|own| own.is_ascii_digit()))
    };
    let mut start = 0;
    source.text().split_inclusive('\n').find_map(|line| {
        start += line.len();
        let (before, after) = line.split_once("//")?;
        let left =
            before.trim_end_matches([' ', ')', ']']).rsplit(|own| !is_in_word(own)).next()?;
        let mut right = after.split(';').next()?.split(['+', '-', '*', '/', '%']);
        let is_between = is_operand(left)
            && right.all(|own| is_operand(own.trim_matches([' ', '\n', '(', ')'])));
        let slashes = start - after.len() - 2;
        is_between.then_some(Span { start: slashes, end: slashes + 2 })
    })
}

fn in_any_spelling(
    (source, state): (&Source, &str),
    sorts: &[Sort],
    signature: &Signature,
    terms: &mut Terms,
) -> Result<Program, Diagnostic> {
    let bodies = source.bodies().or(header(source)?.bodies);
    let (before, is_greedy) = (terms.clone(), bodies == Some(Bodies::Greedy));
    let all = lexemes(source);
    let (exact, count) = (phrase(Cursor::new(source, &all), sorts, signature, terms), all.len());
    drop(all);
    if count > MAX_TYPED {
        let limit = format!(
            "a program of over {} words and symbols is read only in its course's own syntax",
            grouped(MAX_TYPED as u64)
        );
        return match exact {
            Ok(_) if is_greedy => {
                Err(Diagnostic::error(limit).help("put brackets round its bodies"))
            }
            Ok(own) => Ok(Program {
                warnings: vec![Diagnostic::warning(limit + ", whatever its indentation")],
                ..own
            }),
            Err((_, error)) => Err(error.note(limit)),
        };
    }
    let text = source.text().trim();
    let may_compare = text.contains(';') && !text.contains(":=");
    if exact.is_ok() && !(is_greedy || may_compare || text.contains('\n') || text.contains("--")) {
        return exact.map_err(|(_, error)| error);
    }
    let respelled = match (lenient::respell(source, signature, bodies), &exact) {
        (Ok(own), _) => own,
        (Err(_), Ok(_)) => return exact.map_err(|(_, error)| error),
        (Err(error), Err(_)) => return Err(error),
    };
    let Respelled { lexemes, texts, dash_comments, misleading, ambiguous } = respelled;
    let exact = match exact {
        Ok(mut own) if !is_greedy && dash_comments.is_empty() => {
            let mut signs = lexemes.iter().zip(&texts).filter(|_| may_compare);
            let sign = signs.find(|(own, text)| **text == ":=" && source.slice(own.span) == "=");
            own.warnings.extend(sign.map(|(own, _)| {
                Diagnostic::warning("in this course, this `=` compares")
                    .at(source, own.span)
                    .help("write `:=` to assign")
            }));
            return misleading.map_or(Ok(own), Err);
        }
        other => other,
    };
    // A term keeps the place where it was first read, so the other reading starts afresh.
    let mut other_terms = before;
    let typed =
        phrase(Cursor::respelled(source, &lexemes, &texts), sorts, signature, &mut other_terms);
    // Where only this reading is possible, a comment matters if it looks like an operand.
    let follows_operand = |own: &&Span| {
        source.text()[..own.start]
            .trim_end_matches(' ')
            .ends_with(|last: char| last.is_alphanumeric() || last == ')')
    };
    let is_like_operand = |own: &&Span| {
        exact.is_ok()
            || source.slice(**own).len() > 2 && are_operands(source, &[**own], &texts, state)
    };
    let subtraction = dash_comments
        .iter()
        .filter(|own| exact.is_ok() || follows_operand(own))
        .take(MAX_DOUBTED)
        .find(is_like_operand);
    let mut read = match (exact, typed) {
        (Ok(own), Err(_)) => return misleading.map_or(Ok(own), Err),
        (Err((reached, error)), Err((further, other))) => {
            let unclear = ambiguous.filter(|own| own.offset() <= further.max(reached));
            return Err(unclear.unwrap_or(if further > reached { other } else { error }));
        }
        (Ok(mut own), Ok(_))
            if !is_greedy && are_operands(source, &dash_comments, &texts, state) =>
        {
            own.warnings.extend(subtraction.map(|&span| {
                Diagnostic::warning("this is read as a subtraction, not as a comment")
                    .at(source, span)
                    .help("write `- -` to subtract, or `//` for a comment")
            }));
            return misleading.map_or(Ok(own), Err);
        }
        (_, Ok(own)) => own,
    };
    *terms = other_terms;
    read.warnings.extend(subtraction.map(|&span| {
        Diagnostic::warning("this is read as a comment, not as a subtraction")
            .at(source, span)
            .help("write `- -` to subtract, or `//` for a comment")
    }));
    ambiguous.or(misleading).map_or(Ok(read), Err)
}

/// Whether each name after a `--` is a variable of the program or its state.
fn are_operands(source: &Source, comments: &[Span], texts: &[&str], state: &str) -> bool {
    let words =
        |text| str::split(text, |own: char| !own.is_alphanumeric() && !['_', '\''].contains(&own));
    let in_header =
        header(source).ok().and_then(|own| own.state).map_or("", |own| source.slice(own));
    let known: FxHashSet<_> =
        texts.iter().copied().chain(words(state)).chain(words(in_header)).collect();
    let mut names = comments
        .iter()
        .flat_map(|&own| words(source.slice(own)))
        .filter(|own| own.starts_with(char::is_alphabetic));
    names.all(|own| known.contains(own))
}

/// The whole source in exactly the course's syntax.
pub(crate) fn exact_phrase(
    source: &Source,
    sorts: &[Sort],
    signature: &Signature,
    terms: &mut Terms,
) -> Option<Term> {
    phrase(Cursor::new(source, &lexemes(source)), sorts, signature, terms).ok().map(|own| own.term)
}

/// The error is from the sort that got furthest, with the offset that it reached.
fn phrase(
    cursor: Cursor<'_>,
    sorts: &[Sort],
    signature: &Signature,
    terms: &mut Terms,
) -> Result<Program, (usize, Diagnostic)> {
    let mut furthest: Option<(usize, Diagnostic)> = None;
    for &sort in sorts {
        let mut parser = Parser::new(cursor, signature, terms, Mode::Program);
        let result = parser.phrase(Want::any(sort)).and_then(|term| parser.finish().map(|()| term));
        let reached = parser.cursor.span().start;
        match result {
            Ok(term) => return Ok(Program { term, sort, warnings: Vec::new() }),
            Err(error) if furthest.as_ref().is_none_or(|(own, _)| reached > *own) => {
                furthest = Some((reached, error))
            }
            Err(_) => {}
        }
    }
    Err(furthest.unwrap_or_else(|| (0, Diagnostic::error("this course has no programs"))))
}
