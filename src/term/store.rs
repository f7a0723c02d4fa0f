//! The arena in which every term exists once, so that copying and comparing terms is free and
//! dropping a deep one does not recurse.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{FormId, Sort, Term};
use crate::base::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Integer<'a> {
    Small(i64),
    Big(&'a BigInt),
}

impl<'a> Integer<'a> {
    pub fn to_big(self) -> Cow<'a, BigInt> {
        match self {
            Self::Small(value) => Cow::Owned(value.into()),
            Self::Big(value) => Cow::Borrowed(value),
        }
    }

    pub fn is_negative(self) -> bool {
        match self {
            Self::Small(value) => value < 0,
            Self::Big(value) => value.sign() == num_bigint::Sign::Minus,
        }
    }
}

impl fmt::Display for Integer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            Self::Big(value) => value.fmt(f),
        }
    }
}

/// What a term is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    Unknown,
    Integer(Integer<'a>),
    Truth(bool),
    Variable(&'a str),
    /// `b[9]`: an array, or a row of one, and an index.
    Element(Term, Term),
    /// `S1` in a rule.
    Metavariable(&'a str, Sort),
    Phrase(FormId, &'a [Term]),
    State,
}

/// A stretch of the pool of children.
#[derive(Clone, Copy, Debug, Default)]
struct Children {
    start: u32,
    length: u32,
}

#[derive(Clone, Copy, Debug)]
enum Entry {
    Unknown,
    Truth(bool),
    Big(u32),
    Variable(u32),
    Metavariable(u32, Sort),
    /// A phrase, or without a form a node of a state's trie.
    Compound(Option<FormId>, Children),
}

/// One occurrence of a term, whose children are occurrences too.
#[derive(Clone, Copy, Debug)]
struct Site {
    span: Option<Span>,
    children: Children,
}

/// What a state gives a value to: a variable or an array element.
#[derive(Clone, Debug)]
struct Location {
    term: Term,
    /// For an element, that of its array.
    name: String,
    element: Option<(Term, Term)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Terms {
    entries: Vec<Entry>,
    pool: Vec<Term>,
    sites: Vec<Site>,
    /// Compounds and big integers, as (hash, id).
    shared: HashTable<(u32, u32)>,
    bigs: Vec<BigInt>,
    big_bytes: usize,
    locations: Vec<Location>,
    variable_ids: FxHashMap<String, Term>,
    element_ids: FxHashMap<(Term, Term), Term>,
    metavariables: Vec<(String, Term)>,
    /// The name of the unknown state that all states update, in a symbolic run.
    pub unknown_state: Option<String>,
}

impl Default for Terms {
    fn default() -> Self {
        let empty_state = Entry::Compound(None, Children::default());
        Self {
            entries: vec![Entry::Unknown, Entry::Truth(false), Entry::Truth(true), empty_state],
            pool: Vec::new(),
            sites: Vec::new(),
            shared: HashTable::new(),
            bigs: Vec::new(),
            big_bytes: 0,
            locations: Vec::new(),
            variable_ids: FxHashMap::default(),
            element_ids: FxHashMap::default(),
            unknown_state: None,
            metavariables: Vec::new(),
        }
    }
}

impl Terms {
    #[inline]
    pub fn view(&self, term: Term) -> View<'_> {
        if let Some(value) = term.small_integer() {
            return View::Integer(Integer::Small(value));
        }
        match self.entries[term.id() as usize] {
            Entry::Unknown => View::Unknown,
            Entry::Truth(value) => View::Truth(value),
            Entry::Big(index) => View::Integer(Integer::Big(&self.bigs[index as usize])),
            Entry::Variable(key) => match &self.locations[key as usize] {
                Location { element: Some((array, index)), .. } => View::Element(*array, *index),
                Location { name, .. } => View::Variable(name),
            },
            Entry::Metavariable(index, sort) => {
                View::Metavariable(&self.metavariables[index as usize].0, sort)
            }
            Entry::Compound(Some(form), _) => View::Phrase(form, self.children(term)),
            Entry::Compound(None, _) => View::State,
        }
    }

    pub fn form(&self, term: Term) -> Option<FormId> {
        match self.entry(term)? {
            Entry::Compound(form, _) => *form,
            _ => None,
        }
    }

    pub fn is_state(&self, term: Term) -> bool {
        matches!(self.entry(term), Some(Entry::Compound(None, _)))
    }

    /// A phrase's operands; none for anything else.
    #[inline]
    pub fn children(&self, term: Term) -> &[Term] {
        match self.entry(term) {
            Some(&Entry::Compound(Some(_), children)) => {
                self.slice(self.site(term).map_or(children, |site| site.children))
            }
            _ => &[],
        }
    }

    /// Where this occurrence was written.
    pub fn span(&self, term: Term) -> Option<Span> {
        self.site(term)?.span
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Term {
        Term::small(value).unwrap_or_else(|| self.shared_big(value.into()))
    }

    pub fn big_integer(&mut self, value: BigInt) -> Term {
        match value.to_i64() {
            Some(value) => self.integer(value),
            None => self.shared_big(value),
        }
    }

    pub fn variable(&mut self, name: &str) -> Term {
        if let Some(&term) = self.variable_ids.get(name) {
            return term;
        }
        let term = self.location(name.to_owned(), None);
        self.variable_ids.insert(name.to_owned(), term);
        term
    }

    /// `array[index]`; `None` unless `array` is a variable or an element.
    pub fn element(&mut self, array: Term, index: Term) -> Option<Term> {
        let parts = (array.unplaced(), index.unplaced());
        if let Some(&term) = self.element_ids.get(&parts) {
            return Some(term);
        }
        let term = self.location(self.locations[self.key(array)?].name.clone(), Some(parts));
        self.element_ids.insert(parts, term);
        Some(term)
    }

    /// The indices at which `array` has been used.
    pub fn indices(&self, array: Term) -> Vec<Term> {
        let elements = self.locations.iter().filter_map(|location| location.element);
        elements.filter(|&(own, _)| own == array).map(|(_, index)| index).collect()
    }

    fn location(&mut self, name: String, element: Option<(Term, Term)>) -> Term {
        let term = self.add(Entry::Variable(self.locations.len() as u32));
        self.locations.push(Location { term, name, element });
        term
    }

    /// Every variable and element, in the order of first mention.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Term)> {
        self.locations.iter().map(|location| (location.name.as_str(), location.term))
    }

    pub fn metavariable(&mut self, name: &str, sort: Sort) -> Term {
        if let Some(&(_, term)) = self.metavariables.iter().find(|(known, _)| known == name) {
            return term;
        }
        let term = self.add(Entry::Metavariable(self.metavariables.len() as u32, sort));
        self.metavariables.push((name.to_owned(), term));
        term
    }

    /// Builds a phrase whose children remember where they were written.
    pub fn phrase(&mut self, form: FormId, children: &[Term]) -> Term {
        let term = self.compound(Some(form), children);
        if children.iter().all(|child| child.occurrence() == 0) {
            return term;
        }
        let children = self.pooled(children.iter().copied());
        self.with_site(term, Site { span: None, children })
    }

    /// A new occurrence, which can be placed without moving the old one.
    pub fn occurring_again(&mut self, term: Term) -> Term {
        self.site(term).copied().map_or(term, |site| self.with_site(term, site))
    }

    /// The occurrence of `term` at `span`.
    pub fn placed(&mut self, term: Term, span: Span) -> Term {
        if term.occurrence() != 0 {
            self.sites[term.occurrence() as usize - 1].span = Some(span);
            return term;
        }
        let children = match self.entry(term) {
            Some(&Entry::Compound(_, children)) => children,
            _ => Children::default(),
        };
        self.with_site(term, Site { span: Some(span), children })
    }

    /// About the memory that the terms take.
    pub fn bytes(&self) -> usize {
        let tables = size_of_val(&self.entries[..])
            + size_of_val(&self.pool[..])
            + size_of_val(&self.sites[..]);
        self.big_bytes + tables + self.shared.len() * size_of::<u64>()
    }

    pub fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
        self.pool.shrink_to_fit();
        self.sites.shrink_to_fit();
    }

    /// A variable's index in every state.
    pub(super) fn key(&self, variable: Term) -> Option<usize> {
        match self.entry(variable)? {
            Entry::Variable(key) => Some(*key as usize),
            _ => None,
        }
    }

    pub(super) fn variable_at(&self, key: usize) -> (&str, Term) {
        (&self.locations[key].name, self.locations[key].term)
    }

    pub(super) fn state_node(&mut self, cells: &[Term]) -> Term {
        self.compound(None, cells)
    }

    pub(super) fn state_cells(&self, node: Term) -> &[Term] {
        match self.entry(node) {
            Some(&Entry::Compound(None, cells)) => self.slice(cells),
            _ => &[],
        }
    }

    fn compound(&mut self, form: Option<FormId>, children: &[Term]) -> Term {
        let hash = FxBuildHasher.hash_one((form, children)) as u32;
        let found = self.find(hash, |entry| {
            matches!(entry, Entry::Compound(own, pooled) if own == form && self.slice(pooled) == children)
        });
        found.unwrap_or_else(|| {
            let pooled = self.pooled(children.iter().map(|child| child.unplaced()));
            self.share(hash, Entry::Compound(form, pooled))
        })
    }

    fn shared_big(&mut self, value: BigInt) -> Term {
        let hash = FxBuildHasher.hash_one(&value) as u32;
        let found = self
            .find(hash, |entry| matches!(entry, Entry::Big(at) if self.bigs[at as usize] == value));
        found.unwrap_or_else(|| {
            self.big_bytes += size_of::<BigInt>() + (value.bits() / 8) as usize;
            self.bigs.push(value);
            self.share(hash, Entry::Big(self.bigs.len() as u32 - 1))
        })
    }

    fn find(&self, hash: u32, is_wanted: impl Fn(Entry) -> bool) -> Option<Term> {
        let matches = |&(own, id): &(u32, u32)| own == hash && is_wanted(self.entries[id as usize]);
        self.shared.find(spread(hash), matches).map(|&(_, id)| Term::plain(id))
    }

    fn share(&mut self, hash: u32, entry: Entry) -> Term {
        let term = self.add(entry);
        self.shared.insert_unique(spread(hash), (hash, term.id()), |&(own, _)| spread(own));
        term
    }

    fn add(&mut self, entry: Entry) -> Term {
        self.entries.push(entry);
        Term::plain(self.entries.len() as u32 - 1)
    }

    fn pooled(&mut self, terms: impl ExactSizeIterator<Item = Term>) -> Children {
        let children = Children { start: self.pool.len() as u32, length: terms.len() as u32 };
        self.pool.extend(terms);
        children
    }

    /// Nothing for a small integer.
    fn entry(&self, term: Term) -> Option<&Entry> {
        self.entries.get(term.id() as usize)
    }

    fn slice(&self, children: Children) -> &[Term] {
        &self.pool[children.start as usize..][..children.length as usize]
    }

    fn site(&self, term: Term) -> Option<&Site> {
        self.sites.get((term.occurrence() as usize).checked_sub(1)?)
    }

    fn with_site(&mut self, term: Term, site: Site) -> Term {
        self.sites.push(site);
        term.at_site(self.sites.len() as u32)
    }
}

/// The table reads both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
