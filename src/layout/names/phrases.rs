//! Which statements, expressions and numbers get a name: those that are long or repeat.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::derivation::{Case, CaseKind, NodeId};
use crate::layout::Measure;
use crate::layout::content::rows::Content;
use crate::layout::document::Document;
use crate::layout::names::states::{Alphabet, Family};
use crate::layout::stencils::row_classes::{Extents, Look, Looks};
use crate::notation::{Name, Subscript, Token};
use crate::term::{Term, View};

/// In digits. On a wider line, what is long is still long.
const USUAL_LINE: usize = 90;

// The share of the line beyond which a phrase is named.
const REPEATED_LOOP: f32 = 0.1;
const REPEATED_BODY: f32 = 0.2;
const COMPOUND: f32 = 0.4;
const REPEATED_ATOMIC: f32 = 0.5;
const REPEATED_IN_SEQUENCE: f32 = 0.55;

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
    extents: Extents,
    /// The looks of rows that fit by themselves.
    fitting: FxHashSet<Look>,
}

pub(in crate::layout) fn name_phrases<'a, M: Measure>(
    document: &mut Document<'a, M>,
    alphabet: &mut Alphabet<'a>,
) {
    let is_sequence = document.choices.chain && document.case.kind == CaseKind::Sequence;
    let (in_sequence, in_trees) =
        (if is_sequence { uses_in_sequence(document) } else { Vec::new() }, uses(document));
    let terms = &document.case.terms;
    let loops = in_sequence.iter().chain(&in_trees).filter(|(_, own)| own.is_loop);
    let bodies: FxHashSet<Term> =
        loops.flat_map(|&(term, _)| terms.children(term)).copied().collect();
    let widest = Subscript::Index(4 * (in_sequence.len() + in_trees.len()));
    let usual_line = document.measure.width(&[Token::Number("0".repeat(USUAL_LINE).into())]);
    let line = document.width.min(usual_line);

    let (named, extents, fitting) = Default::default();
    let mut namer = Namer { document, alphabet, named, widest, line, extents, fitting };
    for (term, own) in in_sequence.into_iter().filter(|(_, own)| own.times > 1) {
        let share = match (own.is_loop, own.has_premises && bodies.contains(&term)) {
            (true, _) => REPEATED_LOOP,
            (_, true) => REPEATED_BODY,
            _ => REPEATED_IN_SEQUENCE,
        };
        namer.name_if_wider(share, term, own);
    }
    for (term, own) in environments(namer.document) {
        namer.name_if_wider(0.0, term, own);
    }
    for (term, own) in in_trees {
        let share = match (own.times > 1, own.has_premises) {
            (true, _) if own.is_loop => REPEATED_LOOP,
            (true, true) if bodies.contains(&term) => REPEATED_BODY,
            (_, true) => COMPOUND,
            (true, false) => REPEATED_ATOMIC,
            (false, false) => continue,
        };
        namer.name_if_wider(share, term, own);
    }
    for row in 0..namer.document.rows.len() {
        while namer.shorten(row).is_some() {}
    }
    namer.number();
    if document.names.has_small_integers() {
        document.looks = Looks::new(document);
    }
}

/// The phrases that judgements and side conditions are about, each after its parts.
fn uses<M>(document: &Document<'_, M>) -> Vec<(Term, Use)> {
    let case = document.case;
    let mut uses: FxHashMap<Term, Use> = FxHashMap::default();
    let mut count = |term: Term, own: Use| {
        if case.terms.form(term).is_some() {
            let known = uses.entry(term).or_insert(Use { times: 0, ..own });
            known.times += own.times;
            known.has_premises |= own.has_premises;
            known.is_loop |= own.is_loop;
        }
    };
    for (row, node) in document.telling_nodes() {
        let plain = Use { first_row: row, times: 1, has_premises: false, is_loop: false };
        let is_loop = case.course.is_loop(case.terms.form(case.subject(node)));
        let has_premises =
            document.rows.above(row).any(|own| document.rows.content(own).node().is_some());
        let times = 1 + usize::from(is_loop && row > 0);
        count(
            case.subject(node),
            Use { times, has_premises: has_premises || is_loop, is_loop, ..plain },
        );
        let conditions =
            case.conditions(node).filter(|_| document.choices.conditions).map(|own| own.formula);
        instances(case, node, conditions).into_iter().for_each(|term| count(term, plain));
    }
    by_age(uses)
}

/// The environments in the judgements, but for those that a program starts with.
fn environments<M>(document: &Document<'_, M>) -> Vec<(Term, Use)> {
    let Case { course, terms, .. } = document.case;
    let mut uses = FxHashMap::default();
    for (first_row, node) in document.telling_nodes() {
        let is_environment = |&&own: &&Term| {
            course.signature.initial_form(course.signature.sort_of(terms, own)).is_some()
                && !terms.children(own).is_empty()
        };
        for &term in document.case.arguments(node).iter().filter(is_environment) {
            uses.entry(term).or_insert(Use {
                first_row,
                times: 1,
                has_premises: false,
                is_loop: false,
            });
        }
    }
    by_age(uses)
}

/// What the metavariables in some of a rule's formulas stand for at a node.
fn instances(case: &Case<'_>, node: NodeId, formulas: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let (mut parts, mut values) = (Vec::from_iter(formulas), Vec::new());
    while let Some(part) = parts.pop() {
        parts.extend(case.terms.children(part));
        values.extend(case.instance(node, part));
    }
    values
}

/// The statements in a sequence's configurations, each after its parts.
fn uses_in_sequence<M>(document: &Document<'_, M>) -> Vec<(Term, Use)> {
    let Case { course, terms, .. } = document.case;
    let is_statement = |term: &Term| {
        terms.form(*term).is_some()
            && Some(course.signature.sort_of(terms, *term)) == course.program_sort()
    };
    let statements_in = |term: Term| terms.children(term).iter().copied().filter(is_statement);
    let mut uses: FxHashMap<Term, Use> = FxHashMap::default();
    for (row, configuration) in document.shown_trail().enumerate() {
        let mut pending: Vec<_> = statements_in(configuration).collect();
        while let Some(term) = pending.pop() {
            let own = uses.entry(term).or_insert_with(|| {
                pending.extend(statements_in(term));
                let has_premises = statements_in(term).next().is_some();
                Use {
                    first_row: row,
                    times: 0,
                    has_premises,
                    is_loop: course.is_loop(terms.form(term)),
                }
            });
            own.times += 1;
        }
    }
    by_age(uses)
}

fn by_age(uses: FxHashMap<Term, Use>) -> Vec<(Term, Use)> {
    let mut uses: Vec<_> = uses.into_iter().collect();
    uses.sort_unstable_by_key(|(term, _)| term.age());
    uses
}

impl<M: Measure> Namer<'_, '_, M> {
    fn width(&self, term: Term) -> f32 {
        self.document.measure.width(&self.document.printer().term(term))
    }

    fn name(&mut self, term: Term, row: usize) {
        let Case { course, terms, .. } = self.document.case;
        let shortens = terms.form(term).filter(|&form| {
            self.document.piece_word().is_some() && course.signature.form(form).is_between_words()
        });
        let family = match shortens {
            Some(form) => Family::Shortened(form),
            None if course.is_loop(terms.form(term)) => Family::Loop,
            None => Family::Sort(course.signature.sort_of(terms, term)),
        };
        let name =
            Name { letter: self.alphabet.letter(family), subscript: self.widest.clone(), shortens };
        self.document.names.all.insert(term, name);
        self.named.push((row, term, family));
        (self.extents, self.fitting) = Default::default();
        if term.small_integer().is_some() {
            self.document.looks = Looks::default();
        }
    }

    fn name_if_wider(&mut self, share: f32, term: Term, own: Use) {
        if !self.document.names.all.contains(term) && self.width(term) > share * self.line {
            self.name(term, own.first_row);
        }
    }

    /// How much too wide a judgement is, even as a piece of its own with every premise cut off.
    fn excess(&mut self, row: usize) -> f32 {
        let (document, geometry) = (&*self.document, self.document.measure.geometry());
        let narrowest = |premise: usize| match document.rows.content(premise).node() {
            Some(_) => document.reference_extent(premise, document.rows.len()),
            None => document.extent(premise),
        };
        let has_test = document
            .rows
            .above(row)
            .any(|own| matches!(document.rows.content(own), Content::Test(..)));
        let above = document.rows.above(row).filter(|_| has_test);
        let above: Vec<_> =
            above.map(|premise| geometry.stack(narrowest(premise), &[]).shape).collect();
        let width = geometry.stack(self.extents.of(document, row), &above).shape.width;
        let excess = width + geometry.margin - document.width;
        self.fitting.extend(document.looks.of(row).filter(|_| excess <= 0.0 && !has_test));
        excess
    }

    /// Names one more part of a judgement that is too wide.
    fn shorten(&mut self, row: usize) -> Option<()> {
        let is_new = self.document.looks.of(row).is_none_or(|own| !self.fitting.contains(&own));
        let node = self.document.rows.content(row).node().filter(|_| is_new)?;
        let excess = Some(self.excess(row)).filter(|&own| own > 0.0)?;
        let (document, case) = (&*self.document, self.document.case);
        let name_width =
            document.measure.width(&[Token::Name(Name::new("W".into(), self.widest.clone()))]);
        let widest = |terms: &[Term]| {
            let nameable = terms.iter().filter(|&&term| !document.names.all.contains(term));
            let nameable = nameable.filter(|&&term| {
                !matches!(case.terms.view(term), View::State | View::Truth(_) | View::Unknown)
            });
            let widths = nameable
                .map(|&term| (term, self.width(term)))
                .filter(|&(_, width)| width > 2.0 * name_width);
            widths.max_by(|a, b| a.1.total_cmp(&b.1))
        };
        // A step's result is a configuration, which keeps its shape.
        let configuration = case.course.judgement(case.tree.judgement(node)).configuration;
        let parts = |own: &Term| match case.terms.form(*own) {
            form @ Some(_) if form == configuration => case.terms.children(*own).to_vec(),
            _ => vec![*own],
        };
        let tested = document
            .rows
            .above(row)
            .flat_map(|own| instances(case, node, document.rows.content(own).test(case)));
        let (argument, _) =
            widest(&case.arguments(node).iter().flat_map(parts).chain(tested).collect::<Vec<_>>())?;
        // `x := a₁` says more than `S₁`. The parts of a list or a formula are not the user's.
        let is_syntax = case.course.signature.operation(&case.terms, argument).is_none();
        let part = widest(case.terms.children(argument))
            .filter(|&(_, width)| is_syntax && width - name_width >= excess);
        self.name(part.map_or(argument, |(term, _)| term), row);
        Some(())
    }

    /// Numbers each family in reading order. A lone loop is just `W`, or `while…od`.
    fn number(mut self) {
        self.named.sort_by_key(|&(row, term, _)| (row, std::cmp::Reverse(term.age())));
        let (mut totals, mut counts) =
            (FxHashMap::<Family, usize>::default(), FxHashMap::<Family, usize>::default());
        self.named.iter().for_each(|&(.., family)| *totals.entry(family).or_default() += 1);
        for (_, term, family) in self.named {
            let count = counts.entry(family).or_default();
            *count += 1;
            let is_alone = totals[&family] == 1 && !matches!(family, Family::Sort(_));
            let subscript = if is_alone { Subscript::None } else { Subscript::Index(*count) };
            self.document.names.all.set_subscript(term, subscript);
            self.document.names.phrases.push(term);
        }
    }
}
