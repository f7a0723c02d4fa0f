//! The extents of a tree's rows. A long run has few that differ, so each is measured once.

use rustc_hash::FxHashMap;

use super::Measure;
use super::document::Document;
use super::geometry::Extent;
use super::rows::Content;
use crate::course::{JudgementId, RuleId};
use crate::notation::{Name, Subscript};
use crate::term::{Integer, Term, View};

const MAX_ARGUMENTS: usize = 4;

/// All of a term that its width depends on. Digits are equally wide, but for the last one's italic correction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Look {
    Number(Digits),
    Name(char, Digits),
    Other(Term),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Digits {
    count: u8,
    last: i8,
}

type Key = (JudgementId, Option<RuleId>, bool, [Look; MAX_ARGUMENTS]);

/// Holds for one size of type, and until a name changes.
#[derive(Default)]
pub(super) struct Extents(FxHashMap<Key, Extent>);

fn digits(number: u64) -> Digits {
    Digits { count: number.checked_ilog10().unwrap_or(0) as u8, last: (number % 10) as i8 }
}

fn look<M>(document: &Document<'_, M>, term: Term) -> Look {
    let look = match (document.names.all.get(&term), document.case.terms.view(term)) {
        (Some(Name { letter, subscript: Subscript::Index(index), shortens: None }), _) => {
            letter.parse().ok().map(|own| Look::Name(own, digits(*index as u64)))
        }
        (None, View::Integer(Integer::Small(value))) => {
            u64::try_from(value).ok().map(|own| Look::Number(digits(own)))
        }
        _ => None,
    };
    look.unwrap_or(Look::Other(term))
}

impl Extents {
    /// See [`Document::extent`].
    pub fn of<M: Measure>(&mut self, document: &Document<'_, M>, row: usize) -> Extent {
        let case = document.case;
        match document.rows.content(row) {
            Content::Inference(node)
                if case.annotations.is_none() && case.arguments(node).len() <= MAX_ARGUMENTS =>
            {
                let mut looks = [Look::Other(Term::UNKNOWN); MAX_ARGUMENTS];
                looks
                    .iter_mut()
                    .zip(case.arguments(node))
                    .for_each(|(own, &term)| *own = look(document, term));
                let key = (
                    case.tree.judgement(node),
                    case.tree.rule(node),
                    document.has_note(row),
                    looks,
                );
                *self.0.entry(key).or_insert_with(|| document.extent(row))
            }
            _ => document.extent(row),
        }
    }
}
