//! A program file: its header comments and its one phrase.

use super::{Cursor, Mode, Parser, Rule, Stretch, Want, lexemes};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::term::{Signature, Sort, Term, Terms};

/// The values of `// state:` and `// course:` in the comments that open a program.
#[derive(Default)]
pub(crate) struct Header {
    pub state: Option<Span>,
    pub course: Option<Span>,
}

pub(crate) fn header(source: &Source) -> Result<Header, Diagnostic> {
    let stretch = Stretch::all(source);
    let mut header = Header::default();
    for field in stretch.parse(Rule::header).into_iter().flatten() {
        let mut parts = field.into_inner();
        let (Some(key), Some(value)) = (parts.next(), parts.next()) else { continue };
        let name = key.as_str().to_lowercase();
        let slot = if name == "state" { &mut header.state } else { &mut header.course };
        if slot.replace(stretch.span_of(&value)).is_some() {
            return Err(Diagnostic::error(format!("the header gives the {name} twice"))
                .at(source, stretch.span_of(&key))
                .help("keep one of the two lines"));
        }
    }
    Ok(header)
}

/// Reads the whole source as one phrase of the first of `sorts` that it can be. The error is from
/// the sort that got furthest.
pub(crate) fn program(
    source: &Source,
    sorts: &[Sort],
    signature: &Signature,
    terms: &mut Terms,
) -> Result<(Term, Sort), Diagnostic> {
    let lexemes = lexemes(source);
    let mut furthest: Option<(usize, Diagnostic)> = None;
    for &sort in sorts {
        let mut parser =
            Parser::new(Cursor::new(source, &lexemes), signature, terms, Mode::Program);
        match parser.phrase(Want::any(sort)).and_then(|term| parser.finish().map(|()| term)) {
            Ok(term) => return Ok((term, sort)),
            Err(error)
                if furthest
                    .as_ref()
                    .is_none_or(|(reached, _)| parser.cursor.span().start > *reached) =>
            {
                furthest = Some((parser.cursor.span().start, error));
            }
            Err(_) => {}
        }
    }
    Err(furthest
        .map_or_else(|| Diagnostic::error("this course has no programs"), |(_, error)| error))
}
