//! Decides which steps of a derivation sequence, or of a worked calculation, get a line.
//!
//! A case's *trail* is the list of a sequence's configurations, or of a calculation's stages. A
//! *link* leads from one entry of the trail that is shown to the next. Usually it is one step. With
//! `--summary` or `--elide` it may be many:
//!
//! ```text
//!     ⟨W, s₀⟩
//! ⇒⁴  ⟨W, s₂⟩   (iteration 1)
//! ⇒²⁸ ⟨W, s₉⟩   (7 iterations)
//! ```

use super::choices::Choices;
use crate::course::Printer;
use crate::derivation::{Case, CaseKind, Outcome, Transition};
use crate::notation::{Abbreviations, Spelling};
use crate::term::Term;

/// A loop is elided once it has this many iterations: the first, the last, and two between them.
const MIN_ITERATIONS_TO_ELIDE: usize = 4;

/// The steps from one shown entry of the trail to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The indices in the trail at which it starts and ends.
    pub from: usize,
    pub to: usize,
    /// The index of its first step among the case's roots.
    pub step: usize,
    /// How many steps it stands for.
    pub steps: usize,
    /// The iterations of a loop that it completes, if any.
    pub(in crate::layout) iterations: Option<Iterations>,
    /// Whether it is only the end of its iteration, which began on an earlier line, before an inner
    /// loop.
    pub(in crate::layout) is_only_end: bool,
}

/// A run of a loop's iterations, which are counted from 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Iterations {
    pub first: usize,
    pub last: usize,
}

impl Link {
    fn between(from: usize, to: usize) -> Self {
        Self { from, to, step: from, steps: to - from, iterations: None, is_only_end: false }
    }
}

/// The links that the choices show of a case. A whole transition system has one for each edge.
pub(in crate::layout) fn list_links(case: &Case<'_>, choices: &Choices) -> Vec<Link> {
    if !choices.chain {
        return Vec::new();
    }
    if let Some(system) = &case.system {
        let link =
            |(step, &Transition { from, to })| Link { from, to, ..Link::between(step, step + 1) };
        return system.edges.iter().enumerate().map(link).collect();
    }
    let step_count = case.trail.len().saturating_sub(1);
    if case.kind == CaseKind::Sequence && (choices.summary || choices.elide) && step_count > 0 {
        links_by_iteration(case, choices, step_count)
    } else {
        links_by_step(case, step_count)
    }
}

/// One link for each step, except where a calculation's stage would read as the one before it. Two
/// stages may differ only in whether `σ(x)` is a call or a lookup.
fn links_by_step(case: &Case<'_>, step_count: usize) -> Vec<Link> {
    let no_names = Abbreviations::default();
    let spelled = |index: usize| {
        let printer = Printer::new(case.course, &case.terms, &no_names);
        Spelling::Unicode.spell(&printer.term(case.trail[index]))
    };
    let is_shown =
        |&from: &usize| case.kind == CaseKind::Sequence || spelled(from) != spelled(from + 1);
    (0..step_count).filter(is_shown).map(|from| Link::between(from, from + 1)).collect()
}

/// Links that end where a loop is about to be tested, and where a cycle begins.
fn links_by_iteration(case: &Case<'_>, choices: &Choices, step_count: usize) -> Vec<Link> {
    // In a sequence that loops, the last configuration is the one that recurs.
    let recurring = case.trail.last().filter(|_| case.outcome() == Outcome::Loops);
    let begins_cycle = |index: usize| recurring == Some(&case.trail[index]);
    let ends_link = |&index: &usize| program_at_loop(case, index).is_some() || begins_cycle(index);

    let mut links: Vec<Link> = Vec::new();
    // The outermost loop comes first.
    let mut open_loops: Vec<OpenLoop> = Vec::new();
    let mut from = 0;
    for to in (1..step_count).filter(ends_link).chain([step_count]) {
        let (at_start, at_end) = (program_at_loop(case, from), program_at_loop(case, to));
        if let Some(program) = at_start
            && open_loops.iter().all(|open| open.program != program)
        {
            open_loops.push(OpenLoop::new(program, links.len()));
        }
        let mut link = Link { is_only_end: at_start != at_end, ..Link::between(from, to) };
        if let Some(position) = open_loops.iter().position(|open| Some(open.program) == at_end) {
            // This link completes an iteration of that loop, so all loops inside it have ended.
            open_loops.truncate(position + 1);
            let open = &mut open_loops[position];
            open.completed += 1;
            link.iterations = Some(Iterations { first: open.completed, last: open.completed });
            if choices.elide && open.completed >= MIN_ITERATIONS_TO_ELIDE {
                open.merge_middle_iterations(&mut links, begins_cycle);
            }
            open.current_start = links.len() + 1;
            if open.completed == 1 {
                open.second_start = open.current_start;
            }
        }
        links.push(link);
        from = to;
    }
    links
}

/// A loop that has been entered and not left.
struct OpenLoop {
    /// All that remains to be run at its test, which tells it from an equal loop elsewhere.
    program: Term,
    /// How many iterations it has completed.
    completed: usize,
    /// The index of the first link of its second iteration.
    second_start: usize,
    /// The index of the first link of the iteration under way.
    current_start: usize,
}

impl OpenLoop {
    fn new(program: Term, first_link: usize) -> Self {
        Self { program, completed: 0, second_start: 0, current_start: first_link }
    }

    /// Replaces the links between the first iteration and the one just completed by a single link,
    /// unless that would hide the configuration at which a cycle begins.
    fn merge_middle_iterations(&self, links: &mut Vec<Link>, begins_cycle: impl Fn(usize) -> bool) {
        let middle = &links[self.second_start..self.current_start];
        if middle[1..].iter().any(|link| begins_cycle(link.from)) {
            return;
        }
        let (from, to) = (middle[0].from, middle[middle.len() - 1].to);
        let iterations = Some(Iterations { first: 2, last: self.completed - 1 });
        let merged = Link { iterations, ..Link::between(from, to) };
        links.splice(self.second_start..self.current_start, [merged]);
    }
}

/// The program of the configuration at `index` in the trail, if the step from it tests or unfolds a
/// loop.
fn program_at_loop(case: &Case<'_>, index: usize) -> Option<Term> {
    let root = match case.roots.get(index) {
        Some(&root) => root,
        // The last configuration has no step, but one that recurs had a step where it first came.
        None => {
            let first = case.trail.iter().position(|earlier| *earlier == case.trail[index])?;
            *case.roots.get(first)?
        }
    };
    let subject = case.subject(*case.path_to_axiom(root).last()?);
    case.course.is_loop(case.terms.form(subject)).then(|| case.subject(root))
}
