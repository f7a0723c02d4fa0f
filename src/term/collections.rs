//! Recognises lists, which are chains of `::` that end in `[]`, and records.

use super::{Builtin, Signature, Term, Terms};

impl Signature {
    /// A list's elements; `None` for anything else.
    pub fn elements(&self, terms: &Terms, mut list: Term) -> Option<Vec<Term>> {
        let mut elements = Vec::new();
        loop {
            match (self.operation(terms, list)?, terms.children(list)) {
                (Builtin::Nil, _) => return Some(elements),
                (Builtin::Cons, &[head, tail]) => {
                    elements.push(head);
                    list = tail;
                }
                _ => return None,
            }
        }
    }

    /// A record's fields, as a state; `None` for anything else.
    pub fn fields(&self, terms: &Terms, record: Term) -> Option<Term> {
        let is_record = self.operation(terms, record) == Some(Builtin::Record);
        is_record.then(|| terms.children(record).first().copied().unwrap_or(Term::EMPTY_STATE))
    }
}
