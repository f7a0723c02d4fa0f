//! Times the parts of a tree, so that they appear in the order in which a person writes them:
//!
//! 1. A goal appears, with `?` for its result.
//! 2. Its bar, its label and its first premise appear. An axiom gets its result at once.
//! 3. When a premise is finished, the next becomes a goal.
//! 4. After the last premise, the result replaces the `?`.
//!
//! Each piece counts its own overlays. At a reference to another piece, the show makes a *detour* to
//! that piece, and comes back for the result.

use std::ops::{Range, RangeInclusive};

use crate::derivation::{Case, NodeId, Progress};
use crate::layout::tree::{Figure, FigureNode, Origin, Walk};

/// A moment in the showing of one piece or slide, counted from 1.
pub(crate) type Overlay = usize;

/// The overlay on which each part of one node appears. A part with 0 is never hidden.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cue {
    pub formula: Overlay,
    pub bar: Overlay,
    pub label: Overlay,
    /// When the side conditions appear, or else their note and its number.
    pub remark: Overlay,
    /// When the judgement's results replace their question marks.
    pub result: Overlay,
    /// Which of the formula's tokens are those results.
    pub results: Vec<Range<usize>>,
    /// The overlays on which the node is highlighted as the current step.
    pub highlighted_on: Vec<Overlay>,
}

/// The timing of one piece.
#[derive(Debug)]
pub(crate) struct Reveal {
    /// One for each node of the figure.
    pub cues: Vec<Cue>,
    pub route: Route,
}

/// How many overlays a piece or slide has, and where others are shown between them.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub overlays: Overlay,
    /// Each is an overlay, and the index of the piece or slide that is shown after it.
    pub detours: Vec<(Overlay, usize)>,
}

/// The index of a piece or slide, and a run of its overlays that are shown without a detour.
pub(crate) type Visit = (usize, RangeInclusive<Overlay>);

/// Counts the overlays of one piece.
struct Clock {
    now: Overlay,
    /// Whether the show has left for another piece since `now`.
    is_on_detour: bool,
}

impl Clock {
    /// Begins a new overlay, and returns it.
    fn tick(&mut self) -> Overlay {
        (self.now, self.is_on_detour) = (self.now + 1, false);
        self.now
    }

    /// The overlay for a change that needs none of its own. That is the present one, unless the show
    /// must first come back from a detour.
    fn soonest(&mut self) -> Overlay {
        if self.is_on_detour { self.tick() } else { self.now }
    }
}

impl Reveal {
    pub fn new(case: &Case<'_>, figure: &Figure<'_>) -> Self {
        let mut cues = vec![Cue::default(); figure.nodes.len()];
        if let Some(root) = cues.first_mut() {
            root.highlighted_on.push(1);
        }
        let mut clock = Clock { now: 1, is_on_detour: false };
        let mut detours = Vec::new();
        // For each node that is entered and not left, the overlays on which its premises so far were
        // finished. Tests and marks do not count as premises.
        let mut finish_times: Vec<Vec<Overlay>> = Vec::new();
        for event in figure.walk() {
            match event {
                Walk::Enter(index) => {
                    let (node, cue) = (&figure.nodes[index], &mut cues[index]);
                    finish_times.push(Vec::new());
                    cue.formula = clock.soonest();
                    match node.origin {
                        Origin::Reference(piece) => {
                            detours.push((clock.now, piece));
                            clock.is_on_detour = true;
                        }
                        Origin::Step(_) if !node.is_bare() => {
                            cue.bar = clock.tick();
                            cue.highlighted_on.push(cue.bar);
                        }
                        _ => {}
                    }
                }
                Walk::Leave { index, .. } => {
                    let (node, cue) = (&figure.nodes[index], &mut cues[index]);
                    conclude(case, node, &finish_times.pop().unwrap_or_default(), &mut clock, cue);
                    if node.origin != Origin::Other
                        && let Some(siblings) = finish_times.last_mut()
                    {
                        siblings.push(clock.now + usize::from(clock.is_on_detour));
                    }
                }
            }
        }
        let latest = cues.iter().map(|cue| cue.label.max(cue.remark)).max().unwrap_or(0);
        Self { cues, route: Route { overlays: clock.now.max(latest), detours } }
    }
}

/// Times a node's result, label and side conditions, once its premises are timed. `finish_times` has
/// the overlay on which each premise was finished.
fn conclude(
    case: &Case<'_>,
    figure_node: &FigureNode<'_>,
    finish_times: &[Overlay],
    clock: &mut Clock,
    cue: &mut Cue,
) {
    let (Origin::Step(node) | Origin::Cited(node)) = figure_node.origin else { return };
    // A student's answer claims its results, whether or not they could be derived.
    let has_result = case.tree.progress(node) == Progress::Complete || case.annotations.is_some();
    if has_result {
        let follows_bar_at_once = clock.now == cue.bar && !clock.is_on_detour;
        cue.result = if follows_bar_at_once { clock.now } else { clock.tick() };
        cue.results = result_ranges(case, node, figure_node);
        cue.highlighted_on.push(cue.result);
        cue.highlighted_on.dedup();
    }
    // The overlay by which the premises among the first steps of the compiled rule are finished.
    let after_steps = |step_count: usize| match (0..step_count)
        .filter_map(|step| case.tree.premise_of_step(node, step))
        .count()
    {
        0 => cue.bar,
        premises if premises >= finish_times.len() && has_result => cue.result,
        premises => {
            finish_times.get(premises - 1).or(finish_times.last()).copied().unwrap_or(cue.bar)
        }
    };
    // Where several rules might apply, a label that appeared before the premise which decides between
    // them would give that premise away. So would a side condition that depends on a premise.
    let contested_rule =
        case.rule(node).filter(|rule| case.course.has_rule_for_same_construct(rule));
    let label = after_steps(contested_rule.map_or(0, |rule| rule.settled_from));
    let beside_bar = case.conditions(node).filter(|condition| !condition.position.is_above());
    let remark = after_steps(beside_bar.map(|condition| condition.met_after).max().unwrap_or(0));
    (cue.label, cue.remark) = (label, remark);
}

/// Which of a judgement's tokens are its results.
fn result_ranges(case: &Case<'_>, node: NodeId, figure_node: &FigureNode<'_>) -> Vec<Range<usize>> {
    let Some((_, arguments)) = &figure_node.formula.judgement else { return Vec::new() };
    let outputs = &case.course.judgement(case.tree.judgement(node)).outputs;
    let results = arguments.iter().enumerate().filter(|(position, _)| outputs.contains(position));
    results.map(|(_, range)| range.clone()).collect()
}

/// The order of the whole show, given the route of each piece or slide. They come in order, except
/// that one which is the target of a detour is shown there, and not again.
pub(crate) fn visits(routes: &[Route]) -> Vec<Visit> {
    let mut visits = Vec::new();
    let mut is_begun = vec![false; routes.len()];
    // The pieces still to show or to come back to, each with how many of its detours are made.
    let mut pending: Vec<(usize, usize)> =
        (0..routes.len()).rev().map(|piece| (piece, 0)).collect();
    while let Some((piece, detours_made)) = pending.pop() {
        if detours_made == 0 {
            if is_begun[piece] {
                continue;
            }
            is_begun[piece] = true;
        }
        let Route { overlays, detours } = &routes[piece];
        let next_detour = detours.get(detours_made);
        let first = detours_made.checked_sub(1).map_or(1, |previous| detours[previous].0 + 1);
        let last = next_detour.map_or(*overlays, |&(overlay, _)| overlay);
        if first <= last {
            visits.push((piece, first..=last));
        }
        if let Some(&(_, target)) = next_detour {
            pending.extend([(piece, detours_made + 1), (target, 0)]);
        }
    }
    visits
}
