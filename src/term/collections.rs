//! Takes lists and records apart.
//!
//! Both are phrases of built-in forms. A list is a chain of `::` that ends in `[]`. A record has its
//! fields as one operand, a state, and the empty record has no operand.

use super::{Builtin, Signature, Term, Terms};

impl Signature {
    /// A list's elements; `None` for any other term.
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

    /// A record's fields, as a state; `None` for any other term.
    pub fn fields(&self, terms: &Terms, record: Term) -> Option<Term> {
        let is_record = self.operation(terms, record) == Some(Builtin::Record);
        is_record.then(|| terms.children(record).first().copied().unwrap_or(Term::EMPTY_STATE))
    }
}
