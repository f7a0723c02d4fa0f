//! A derivation sequence or a worked calculation, as a table of relation, formula and margin.

use super::document::{in_brackets, open_mark};
use super::wrap::{gap, wrap};
use super::{Choices, Document, Measure, Trees};
use crate::diagnostic::grouped;
use crate::engine::{Case, Kind, NodeId, Outcome};
use crate::notation::{Token, words};
use crate::term::{Symbol, Term};

/// The margin may always have this share of the line, even if formulas then wrap.
const MARGIN_SHARE: f32 = 0.34;

/// TeX holds a whole alignment in memory, so a long one comes in parts.
const LINKS_IN_A_PART: usize = 400;

/// The way from one shown entry of the trail to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    /// The first and last of a loop's iterations that it stands for.
    iterations: Option<(usize, usize)>,
}

pub(crate) struct Chain<'a> {
    pub rows: Vec<ChainRow<'a>>,
    /// Where the formulas and the margin start.
    pub columns: [f32; 2],
    /// Whether it goes on from the part before.
    pub is_continued: bool,
}

#[derive(Default)]
pub(crate) struct ChainRow<'a> {
    pub relation: Vec<Token<'a>>,
    pub formula: Vec<Token<'a>>,
    /// Of a formula's further lines.
    pub indent: f32,
    pub margin: Vec<Token<'a>>,
}

pub(super) fn links(case: &Case<'_>, choices: &Choices) -> Vec<Link> {
    let steps = if choices.chain { case.trail.len().saturating_sub(1) } else { 0 };
    if case.kind != Kind::Sequence || !(choices.summary || choices.elide) || steps == 0 {
        return (0..steps).map(|from| Link { from, to: from + 1, iterations: None }).collect();
    }
    // A line ends where a loop is about to be tested, and where a cycle begins.
    let recurring = case.trail.last().filter(|_| case.outcome() == Outcome::Loops);
    let ends_line =
        |&index: &usize| loop_at(case, index).is_some() || recurring == Some(&case.trail[index]);
    let (mut links, mut from): (Vec<Link>, _) = (Vec::new(), 0);
    // The loops that are running, from the outermost, each with its iterations so far.
    let mut running: Vec<(Term, usize)> = Vec::new();
    for to in (1..steps).filter(ends_line).chain([steps]) {
        let (left, reached) = (loop_at(case, from), loop_at(case, to));
        if let Some(own) = left.filter(|&own| running.iter().all(|&(known, _)| known != own)) {
            running.push((own, 0));
        }
        let returns = running.iter().position(|&(known, _)| Some(known) == reached);
        let iterations = returns.and_then(|position| {
            running.truncate(position + 1);
            running[position].1 += 1;
            (left == reached).then_some((running[position].1, running[position].1))
        });
        if let (true, [.., first, middle], Some((next, _))) =
            (choices.elide, links.as_mut_slice(), iterations)
            && first.iterations.is_some_and(|(_, last)| last + 2 == next && last > 1)
            && recurring != Some(&case.trail[middle.from])
        {
            (first.to, first.iterations) =
                (middle.to, first.iterations.map(|(start, _)| (start, next - 1)));
            links.pop();
        }
        links.push(Link { from, to, iterations });
        from = to;
    }
    links
}

/// The loop that the step from this configuration tests or unfolds.
fn loop_at(case: &Case<'_>, index: usize) -> Option<Term> {
    let root = match case.roots.get(index) {
        Some(&root) => root,
        None => *case.roots.get(case.trail.iter().position(|own| *own == case.trail[index])?)?,
    };
    let subject = case.subject(*case.spine(root).last()?);
    case.course.is_loop(case.terms.form(subject)).then_some(subject)
}

impl<'a, M> Document<'a, M> {
    pub fn shown_trail(&self) -> impl Iterator<Item = Term> {
        let first = self.case.trail.first().filter(|_| self.choices.chain);
        first.into_iter().chain(self.links.iter().map(|link| &self.case.trail[link.to])).copied()
    }

    fn arrow(&self) -> Vec<Token<'a>> {
        let transition = self.case.course.entry(true).filter(|_| self.case.kind == Kind::Sequence);
        transition.map_or(vec![Token::Symbol(Symbol::Equal)], |id| {
            self.printer()
                .halves(id, &vec![Term::UNKNOWN; self.case.course.judgement(id).sorts.len()])
                .arrow
        })
    }

    /// The labels from the step's root to its axiom and that one's conditions, or else its reason.
    fn justification(&self, root: NodeId) -> Vec<Token<'a>> {
        let (case, printer) = (self.case, self.printer());
        let spine = case.spine(root);
        let axiom = spine.last().copied().unwrap_or(root);
        if let Some(reason) = case.rule(axiom).and_then(|rule| printer.at(case, axiom).reason(rule))
        {
            return if self.choices.labels { reason } else { Vec::new() };
        }
        let labels = spine
            .iter()
            .filter(|_| self.choices.labels)
            .filter_map(|&node| printer.label(case.rule(node)?));
        let mut parts: Vec<Vec<Token>> = labels.map(|label| vec![label]).collect();
        if parts.len() > 3 {
            parts.splice(1..parts.len() - 1, [vec![Token::Symbol(Symbol::Ellipsis)]]);
        }
        let conditions =
            printer.at(case, axiom).conditions(case.conditions(axiom), printer.condition_words());
        parts.extend(Some(conditions).filter(|own| self.choices.conditions && !own.is_empty()));
        parts.join(&Token::Space)
    }

    /// The line that a link leads to.
    pub fn link_row(&self, link: &Link) -> ChainRow<'a> {
        let (mut relation, steps) = (self.arrow(), link.to - link.from);
        relation.extend((steps > 1).then(|| Token::Raised(steps.to_string().into())));
        let count = |number: usize| grouped(number as u64);
        let mut margin = match link.iterations {
            Some((first, last)) if first < last => {
                words(&format!("({} iterations)", count(last - first + 1)))
            }
            Some((only, _)) => words(&format!("(iteration {})", count(only))),
            None if steps == 1 && self.case.kind == Kind::Sequence => {
                self.justification(self.case.roots[link.from])
            }
            None => Vec::new(),
        };
        if self.choices.trees == Trees::All && steps == 1 {
            margin = [in_brackets(link.to), vec![Token::Space], margin].concat();
        }
        ChainRow {
            relation,
            formula: self.printer().term(self.case.trail[link.to]),
            indent: 0.0,
            margin,
        }
    }

    /// The first line, one for each link, and a mark if there is no end.
    pub fn chain_rows(&self) -> impl Iterator<Item = ChainRow<'a>> {
        let plain = |formula| ChainRow { formula, ..ChainRow::default() };
        let first = self.shown_trail().take(1).map(move |own| plain(self.printer().term(own)));
        let mark = self
            .case
            .stop
            .as_ref()
            .filter(|_| self.choices.chain)
            .map(|stop| plain(open_mark(stop.outcome())));
        first.chain(self.links.iter().map(|link| self.link_row(link))).chain(mark)
    }
}

impl<'a, M: Measure> Document<'a, M> {
    /// The widest relation, formula and margin so far, row by row, each with the gap before the next.
    fn column_widths(&self) -> impl Iterator<Item = [f32; 3]> {
        let measure = self.legend_measure;
        let gap = gap(measure);
        self.chain_rows().scan([0.0_f32; 3], move |widest, row| {
            let margin = if row.margin.is_empty() { 0.0 } else { gap + measure.width(&row.margin) };
            let own =
                [measure.width(&row.relation) + gap / 3.0, measure.width(&row.formula), margin];
            *widest = std::array::from_fn(|column| widest[column].max(own[column]));
            Some(*widest)
        })
    }

    /// Whether no line needs to wrap.
    pub(super) fn chain_fits(&self) -> bool {
        let is_drawn = self.measure.geometry().arrangement.is_drawn();
        self.column_widths().all(|[relation, formula, margin]| {
            relation + formula + if is_drawn { margin } else { 0.0 } <= self.width
        })
    }

    pub(super) fn chains(&self) -> impl Iterator<Item = Chain<'a>> {
        let (measure, gap) = (self.legend_measure, gap(self.legend_measure));
        let [relation, formula, margin] = self.column_widths().last().unwrap_or_default();
        let margin =
            margin.min((MARGIN_SHARE * self.width).max(self.width - relation - formula)).ceil();
        let formula = formula.min((self.width - relation - margin).floor());
        let wrapped = move |row: ChainRow<'a>| {
            let mut lines: Vec<ChainRow> = Vec::new();
            for line in wrap(&row.formula, measure, formula) {
                lines.push(ChainRow {
                    formula: line.cells.concat(),
                    indent: line.indent,
                    ..ChainRow::default()
                });
            }
            // The margin's further lines keep their room, but not their indentation.
            for (index, line) in wrap(&row.margin, measure, margin - gap).into_iter().enumerate() {
                lines.resize_with(lines.len().max(index + 1), ChainRow::default);
                lines[index].margin = line.cells.concat();
            }
            lines.iter_mut().take(1).for_each(|first| first.relation.clone_from(&row.relation));
            lines
        };
        let (mut rows, mut is_continued) = (self.chain_rows(), false);
        std::iter::from_fn(move || {
            let rows: Vec<_> = rows.by_ref().take(LINKS_IN_A_PART).flat_map(wrapped).collect();
            let is_continued = std::mem::replace(&mut is_continued, true);
            (!rows.is_empty()).then_some(Chain {
                rows,
                columns: [relation, relation + formula + gap],
                is_continued,
            })
        })
    }
}
