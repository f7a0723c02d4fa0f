//! A program's *header*: the comments at its top that say how to run it.
//!
//! ```text
//! // course: my-course.rules
//! // state: x = 3
//! // bodies: greedy
//! ```
//!
//! The fields may come in any order and among other comments. The header ends at the first lexeme.

use super::grammar::{Region, Rule};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Bodies, Source, Span};

/// The values of those fields that a header has.
#[derive(Default)]
pub(crate) struct Header {
    pub state: Option<Span>,
    pub course: Option<Span>,
    pub bodies: Option<Bodies>,
}

/// Reads a program's header. It fails if that gives the state or the course twice.
pub(crate) fn header(source: &Source) -> Result<Header, Diagnostic> {
    let region = Region::whole(source);
    let mut header = Header::default();
    for field in region.parse(Rule::header).into_iter().flatten() {
        let mut parts = field.into_inner();
        let (Some(key), Some(value)) = (parts.next(), parts.next()) else { continue };
        let name = key.as_str().to_lowercase();
        if name == "bodies" {
            header.bodies = match value.as_str() {
                "tight" => Some(Bodies::Tight),
                "greedy" => Some(Bodies::Greedy),
                _ => None,
            };
            continue;
        }
        let slot = if name == "state" { &mut header.state } else { &mut header.course };
        if slot.replace(region.span_of(&value)).is_some() {
            return Err(Diagnostic::error(format!("the header gives the {name} twice"))
                .at(source, region.span_of(&key))
                .help("keep one of the two lines"));
        }
    }
    Ok(header)
}
