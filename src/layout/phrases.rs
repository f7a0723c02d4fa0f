//! Which statements, expressions and numbers get a name: those that are long or repeat.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Measure;
use super::document::Document;
use super::geometry::Shape;
use super::names::{Alphabet, Family};
use crate::engine::{Derivation, NodeId};
use crate::notation::{Name, Subscript, Token};
use crate::term::{Term, View};

/// In digits. On a wider line, what is long is still long.
const USUAL_LINE: usize = 90;

// The share of the line beyond which a phrase is named.
const REPEATED_LOOP: f32 = 0.1;
const REPEATED_BODY: f32 = 0.2;
const COMPOUND: f32 = 0.4;
const REPEATED_ATOMIC: f32 = 0.5;

/// How a phrase shows in the tree.
#[derive(Clone, Copy)]
struct Use {
    first_row: usize,
    /// A phrase shows in its own judgement, and also in that of the phrase around it.
    times: usize,
    has_premises: bool,
    is_loop: bool,
}

struct Namer<'d, 'a, M> {
    document: &'d mut Document<'a, M>,
    alphabet: &'d mut Alphabet<'a>,
    /// Each named term, with the row that first shows it.
    named: Vec<(usize, Term, Family)>,
    /// The widest subscript that a name can get, to measure with until all are known.
    widest: Subscript,
    line: f32,
}

pub(super) fn name_phrases<'a, M: Measure>(
    document: &mut Document<'a, M>,
    alphabet: &mut Alphabet<'a>,
) {
    let uses = uses(document);
    let widest = Subscript::Index(4 * uses.len());
    let usual_line = document.measure.width(&[Token::Number("0".repeat(USUAL_LINE).into())]);
    let line = document.width.min(usual_line);
    let mut namer = Namer { document, alphabet, named: Vec::new(), widest, line };
    let terms = &namer.document.derivation.terms;
    let loops = uses.iter().filter(|(_, own)| own.is_loop);
    let bodies: FxHashSet<Term> =
        loops.flat_map(|&(term, _)| terms.children(term)).copied().collect();
    for (term, own) in uses {
        namer.name_if_long(term, own, bodies.contains(&term));
    }
    for row in 0..namer.document.rows.len() {
        while namer.shorten(row).is_some() {}
    }
    namer.number();
}

/// The phrases that judgements and side conditions are about, each after its parts.
fn uses<M>(document: &Document<'_, M>) -> Vec<(Term, Use)> {
    let derivation = document.derivation;
    let mut uses: FxHashMap<Term, Use> = FxHashMap::default();
    let mut count = |term: Term, own: Use| {
        if derivation.terms.form(term).is_some() {
            let known = uses.entry(term).or_insert(Use { times: 0, ..own });
            known.times += own.times;
            known.has_premises |= own.has_premises;
            known.is_loop |= own.is_loop;
        }
    };
    for (row, node) in document.rows.nodes() {
        let plain = Use { first_row: row, times: 1, has_premises: false, is_loop: false };
        let is_loop = is_loop(derivation, node);
        let has_premises =
            document.rows.above(row).any(|own| document.rows.content(own).node().is_some());
        let times = 1 + usize::from(is_loop && row > 0);
        count(
            derivation.subject(node),
            Use { times, has_premises: has_premises || is_loop, is_loop, ..plain },
        );
        let mut parts: Vec<Term> =
            derivation.conditions(node).filter(|_| document.choices.conditions).collect();
        while let Some(part) = parts.pop() {
            parts.extend(derivation.terms.children(part));
            derivation.instance(node, part).into_iter().for_each(|term| count(term, plain));
        }
    }
    let mut uses: Vec<_> = uses.into_iter().collect();
    uses.sort_unstable_by_key(|(term, _)| term.age());
    uses
}

/// Whether the node is about a construct that some rule repeats.
pub(super) fn is_loop(derivation: &Derivation<'_>, node: NodeId) -> bool {
    let course = derivation.course;
    let candidates = course.candidates(
        derivation.tree.judgement(node),
        &derivation.terms,
        derivation.arguments(node),
    );
    candidates.rules.iter().any(|&rule| course.rule(rule).repeats_in.is_some())
}

impl<M: Measure> Namer<'_, '_, M> {
    fn width(&self, term: Term) -> f32 {
        self.document.measure.width(&self.document.printer().term(term))
    }

    fn name(&mut self, term: Term, row: usize, is_loop: bool) {
        let derivation = self.document.derivation;
        let sort = derivation.course.signature.sort_of(&derivation.terms, term);
        let family = if is_loop { Family::Loop } else { Family::Sort(sort) };
        let name = Name { letter: self.alphabet.letter(family), subscript: self.widest.clone() };
        self.document.names.all.insert(term, name);
        self.named.push((row, term, family));
    }

    fn name_if_long(&mut self, term: Term, own: Use, is_body: bool) {
        let share = match (own.times > 1, own.has_premises) {
            (true, _) if own.is_loop => REPEATED_LOOP,
            (true, true) if is_body => REPEATED_BODY,
            (_, true) => COMPOUND,
            (true, false) => REPEATED_ATOMIC,
            (false, false) => return,
        };
        if self.width(term) > share * self.line {
            self.name(term, own.first_row, own.is_loop);
        }
    }

    /// Names one more part of a judgement that is too wide even as a piece of its own.
    fn shorten(&mut self, row: usize) -> Option<()> {
        let document = &*self.document;
        let (derivation, geometry) = (document.derivation, document.measure.geometry());
        let node = document.rows.content(row).node()?;
        let excess = geometry.stack(document.extent(row), &[] as &[Shape]).shape.width
            + geometry.margin
            - document.width;
        if excess <= 0.0 {
            return None;
        }
        let name_width = document.reference_extent(4 * document.rows.len()).width;
        let widest = |terms: &[Term]| {
            let nameable = terms.iter().filter(|term| !document.names.all.contains_key(term));
            let nameable = nameable.filter(|&&term| {
                matches!(derivation.terms.view(term), View::Phrase(..) | View::Integer(_))
            });
            let widths = nameable
                .map(|&term| (term, self.width(term)))
                .filter(|&(_, width)| width > name_width);
            widths.max_by(|a, b| a.1.total_cmp(&b.1))
        };
        let (argument, _) = widest(derivation.arguments(node))?;
        // `x := a₁` says more than `S₁`.
        let part = widest(derivation.terms.children(argument))
            .filter(|&(_, width)| width - name_width >= excess);
        let term = part.map_or(argument, |(term, _)| term);
        self.name(term, row, term == derivation.subject(node) && is_loop(derivation, node));
        Some(())
    }

    /// Numbers each family in reading order. A lone loop is just `W`.
    fn number(mut self) {
        self.named.sort_by_key(|&(row, term, _)| (row, std::cmp::Reverse(term.age())));
        let loops = self.named.iter().filter(|(.., family)| *family == Family::Loop).count();
        let mut counts: FxHashMap<Family, usize> = FxHashMap::default();
        for (_, term, family) in self.named {
            let count = counts.entry(family).or_default();
            *count += 1;
            let subscript = if family == Family::Loop && loops == 1 {
                Subscript::None
            } else {
                Subscript::Index(*count)
            };
            self.document.names.all.entry(term).and_modify(|name| name.subscript = subscript);
            self.document.names.phrases.push(term);
        }
    }
}
