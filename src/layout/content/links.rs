//! A derivation sequence or a worked calculation, as a table of relation, formula and margin.

use crate::base::diagnostic::grouped;
use crate::course::Printer;
use crate::derivation::{Case, CaseKind, NodeId, Outcome, Transition};
use crate::layout::document::{in_brackets, open_mark};
use crate::layout::measure::wrap::{gap, wrap};
use crate::layout::{Choices, Document, Measure, Trees};
use crate::notation::{Abbreviations, Spelling, Token, words};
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
    /// The index of its first step's root, and its number of steps.
    pub step: usize,
    pub steps: usize,
    /// The first and last of a loop's iterations that it stands for.
    iterations: Option<(usize, usize)>,
    /// Whether that iteration began on an earlier line, before an inner loop.
    is_only_end: bool,
}

pub(crate) struct Chain<'a> {
    pub rows: Vec<ChainRow<'a>>,
    /// Where the formulas and the margin start.
    pub columns: [f32; 2],
    /// Whether it goes on from the part before.
    pub is_continued: bool,
}

#[derive(Clone, Default)]
pub(crate) struct ChainRow<'a> {
    pub relation: Vec<Token<'a>>,
    pub formula: Vec<Token<'a>>,
    /// Of a formula's further lines.
    pub indent: f32,
    pub margin: Vec<Token<'a>>,
    /// Whether the formula, and the margin, end inside a word.
    pub is_split: [bool; 2],
    /// Whether it is a further line of the row before.
    pub is_wrapped: bool,
    /// The root of the step that it shows, if it shows just one.
    pub step: Option<NodeId>,
}

impl Link {
    fn between(from: usize, to: usize) -> Self {
        Self { from, to, step: from, steps: to - from, iterations: None, is_only_end: false }
    }
}

pub(in crate::layout) fn links(case: &Case<'_>, choices: &Choices) -> Vec<Link> {
    if let Some(system) = case.system.as_ref().filter(|_| choices.chain) {
        let link =
            |(step, &Transition { from, to })| Link { from, to, ..Link::between(step, step + 1) };
        return system.edges.iter().enumerate().map(link).collect();
    }
    let steps = if choices.chain { case.trail.len().saturating_sub(1) } else { 0 };
    if case.kind != CaseKind::Sequence || !(choices.summary || choices.elide) || steps == 0 {
        // A calculation's stages may differ only in whether `σ(x)` is a call or a lookup.
        let no_names = Abbreviations::default();
        let spelled = |index: usize| {
            Spelling::Unicode
                .spell(&Printer::new(case.course, &case.terms, &no_names).term(case.trail[index]))
        };
        let is_new =
            |&from: &usize| case.kind == CaseKind::Sequence || spelled(from) != spelled(from + 1);
        return (0..steps).filter(is_new).map(|from| Link::between(from, from + 1)).collect();
    }
    // A line ends where a loop is about to be tested, and where a cycle begins.
    let recurring = case.trail.last().filter(|_| case.outcome() == Outcome::Loops);
    let ends_line =
        |&index: &usize| loop_at(case, index).is_some() || recurring == Some(&case.trail[index]);
    let (mut links, mut from): (Vec<Link>, _) = (Vec::new(), 0);
    // From the outermost.
    let mut running: Vec<Running> = Vec::new();
    for to in (1..steps).filter(ends_line).chain([steps]) {
        let (left, reached) = (loop_at(case, from), loop_at(case, to));
        if let Some(program) = left.filter(|&own| running.iter().all(|known| known.program != own))
        {
            running.push(Running { program, done: 0, second: 0, latest: links.len() });
        }
        let mut link = Link { is_only_end: left != reached, ..Link::between(from, to) };
        if let Some(position) = running.iter().position(|own| Some(own.program) == reached) {
            running.truncate(position + 1);
            let own = &mut running[position];
            own.done += 1;
            link.iterations = Some((own.done, own.done));
            if choices.elide && own.done > 3 {
                let middle = &links[own.second..own.latest];
                if middle[1..].iter().all(|next| recurring != Some(&case.trail[next.from])) {
                    let (from, to) = (middle[0].from, middle[middle.len() - 1].to);
                    let merged =
                        Link { iterations: Some((2, own.done - 1)), ..Link::between(from, to) };
                    links.splice(own.second..own.latest, [merged]);
                }
            }
            own.latest = links.len() + 1;
            if own.done == 1 {
                own.second = own.latest;
            }
        }
        links.push(link);
        from = to;
    }
    links
}

/// A loop that has been entered and not left.
struct Running {
    /// All that remains to be run at its test, which tells it from an equal loop elsewhere.
    program: Term,
    done: usize,
    /// The first links of its second iteration, and of the one under way.
    second: usize,
    latest: usize,
}

/// The configuration's program, if the step from it tests or unfolds a loop.
fn loop_at(case: &Case<'_>, index: usize) -> Option<Term> {
    let root = match case.roots.get(index) {
        Some(&root) => root,
        None => *case.roots.get(case.trail.iter().position(|own| *own == case.trail[index])?)?,
    };
    let subject = case.subject(*case.spine(root).last()?);
    case.course.is_loop(case.terms.form(subject)).then(|| case.subject(root))
}

impl<'a, M> Document<'a, M> {
    pub fn shown_trail(&self) -> impl Iterator<Item = Term> {
        let first = self.case.trail.first().filter(|_| self.choices.chain);
        first.into_iter().chain(self.links.iter().map(|link| &self.case.trail[link.to])).copied()
    }

    fn arrow(&self) -> Vec<Token<'a>> {
        let transition =
            self.case.course.entry(true).filter(|_| self.case.kind == CaseKind::Sequence);
        transition.map_or(vec![Token::Symbol(Symbol::Equal)], |id| {
            self.printer()
                .halves(id, &vec![Term::UNKNOWN; self.case.course.judgement(id).sorts.len()])
                .arrow
        })
    }

    /// The labels from the step's root to its axiom and that one's conditions, or else its reason.
    fn justification(&self, root: NodeId) -> Vec<Token<'a>> {
        let (case, printer) = (self.case, self.printer());
        if case.is_sheet && case.rule(root).is_none() {
            return Vec::from_iter(self.choices.labels.then_some(Token::Symbol(Symbol::Blank)));
        }
        let spine = case.spine(root);
        let axiom = spine.last().copied().unwrap_or(root);
        // On a sheet, a reason would give the state away.
        if let Some(reason) = case
            .rule(axiom)
            .filter(|_| !case.is_sheet)
            .and_then(|rule| printer.at(case, axiom).reason(rule))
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
        let (mut relation, steps) = (self.arrow(), link.steps);
        relation.extend((steps > 1).then(|| Token::Raised(steps.to_string().into())));
        let count = |number: usize| grouped(number as u64);
        let mut margin = match link.iterations {
            Some((first, last)) if first < last => {
                words(&format!("({} iterations)", count(last - first + 1)))
            }
            Some((only, _)) if link.is_only_end => {
                words(&format!("(ends iteration {})", count(only)))
            }
            Some((only, _)) => words(&format!("(iteration {})", count(only))),
            None if steps == 1
                && self.case.kind == CaseKind::Sequence
                && (self.case.annotations.is_none() || self.case.is_sheet) =>
            {
                self.justification(self.case.roots[link.step])
            }
            None => Vec::new(),
        };
        if let Some((root, annotation)) =
            self.case.roots.get(link.step).and_then(|&own| Some((own, self.case.annotation(own)?)))
        {
            relation.extend(annotation.count.clone().map(|own| Token::Raised(own.into())));
            margin = self.fault(root).unwrap_or_else(|| {
                self.case.rule(root).and_then(|own| self.printer().label(own)).into_iter().collect()
            });
        }
        if self.choices.trees == Trees::All && steps == 1 {
            margin = [in_brackets(link.to), vec![Token::Space], margin].concat();
        }
        ChainRow {
            relation,
            formula: self.printer().term(self.case.trail[link.to]),
            margin,
            step: self
                .case
                .roots
                .get(link.from)
                .copied()
                .filter(|_| steps == 1 && self.case.kind == CaseKind::Sequence),
            ..ChainRow::default()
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
    pub(in crate::layout) fn chain_fits(&self) -> bool {
        let is_drawn = self.measure.geometry().arrangement.is_drawn();
        self.column_widths().all(|[relation, formula, margin]| {
            relation + formula + if is_drawn { margin } else { 0.0 } <= self.width
        })
    }

    /// Where the formulas and the margin start, and each row as the lines that it takes.
    pub(in crate::layout) fn wrapped_links(
        &self,
    ) -> ([f32; 2], impl Iterator<Item = Vec<ChainRow<'a>>>) {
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
                    is_split: [line.is_split, false],
                    ..ChainRow::default()
                });
            }
            // The margin's further lines keep their room, but not their indentation.
            for (index, line) in wrap(&row.margin, measure, margin - gap).into_iter().enumerate() {
                lines.resize_with(lines.len().max(index + 1), ChainRow::default);
                (lines[index].margin, lines[index].is_split[1]) =
                    (line.cells.concat(), line.is_split);
            }
            lines.iter_mut().take(1).for_each(|first| first.relation.clone_from(&row.relation));
            for (index, line) in lines.iter_mut().enumerate() {
                (line.is_wrapped, line.step) = (index > 0, row.step);
            }
            lines
        };
        ([relation, relation + formula + gap], self.chain_rows().map(wrapped))
    }

    pub(in crate::layout) fn chains(&self) -> impl Iterator<Item = Chain<'a>> {
        let ((columns, mut rows), mut is_continued) = (self.wrapped_links(), false);
        std::iter::from_fn(move || {
            let rows: Vec<_> = rows.by_ref().take(LINKS_IN_A_PART).flatten().collect();
            let is_continued = std::mem::replace(&mut is_continued, true);
            (!rows.is_empty()).then_some(Chain { rows, columns, is_continued })
        })
    }
}
