//! The order in which a person writes a tree: a goal, its rule, its premises, and then its result.

use std::ops::{Range, RangeInclusive};

use crate::derivation::{Case, NodeId, Progress};
use crate::layout::{Figure, FigureNode, Origin, Walk};

/// A moment in the drawing of one piece, counted from 1.
pub(crate) type Overlay = usize;

/// When each part of a node appears.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cue {
    pub formula: Overlay,
    pub bar: Overlay,
    pub label: Overlay,
    /// The side conditions, or the number of their note and that note.
    pub remark: Overlay,
    pub result: Overlay,
    /// The formula's tokens that are `?` until then.
    pub results: Vec<Range<usize>>,
    /// The overlays on which it is the current step.
    pub current: Vec<Overlay>,
}

/// How one piece is drawn.
#[derive(Debug)]
pub(crate) struct Reveal {
    /// One for each node.
    pub cues: Vec<Cue>,
    pub route: Route,
}

/// A piece's overlays, and where other pieces come between them.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub overlays: Overlay,
    /// After this overlay, that piece is drawn.
    pub detours: Vec<(Overlay, usize)>,
}

/// A piece, and its overlays that are shown in one go.
pub(crate) type Visit = (usize, RangeInclusive<Overlay>);

struct Clock {
    now: Overlay,
    /// Whether another piece has been shown since.
    is_away: bool,
}

impl Clock {
    fn tick(&mut self) -> Overlay {
        (self.now, self.is_away) = (self.now + 1, false);
        self.now
    }

    /// The overlay for a change that needs none of its own.
    fn soonest(&mut self) -> Overlay {
        if self.is_away { self.tick() } else { self.now }
    }
}

impl Reveal {
    pub fn new(case: &Case<'_>, figure: &Figure<'_>) -> Self {
        let mut cues = vec![Cue::default(); figure.nodes.len()];
        let (mut clock, mut detours) = (Clock { now: 1, is_away: false }, Vec::new());
        // For each open node: when each of its premises that are derivations was finished.
        let mut finished: Vec<Vec<Overlay>> = Vec::new();
        cues.iter_mut().take(1).for_each(|root| root.current.push(1));
        for event in figure.walk() {
            let (Walk::Enter(index) | Walk::Leave { index, .. }) = event;
            let (node, cue) = (&figure.nodes[index], &mut cues[index]);
            if let Walk::Leave { .. } = event {
                conclude(case, node, &finished.pop().unwrap_or_default(), &mut clock, cue);
                if let Some(below) = finished.last_mut().filter(|_| node.origin != Origin::Other) {
                    below.push(clock.now + usize::from(clock.is_away));
                }
                continue;
            }
            finished.push(Vec::new());
            cue.formula = clock.soonest();
            match node.origin {
                Origin::Reference(piece) => {
                    detours.push((clock.now, piece));
                    clock.is_away = true;
                }
                Origin::Step(_) if !node.is_bare() => {
                    cue.bar = clock.tick();
                    cue.current.push(cue.bar);
                }
                _ => {}
            }
        }
        let latest = cues.iter().map(|cue| cue.label.max(cue.remark)).max().unwrap_or(0);
        Self { cues, route: Route { overlays: clock.now.max(latest), detours } }
    }
}

/// Times what depends on a node's premises, now that they are drawn.
fn conclude(
    case: &Case<'_>,
    node: &FigureNode<'_>,
    finished: &[Overlay],
    clock: &mut Clock,
    cue: &mut Cue,
) {
    let (Origin::Step(step) | Origin::Cited(step)) = node.origin else { return };
    // An answer's results are claimed, whether or not they could be derived.
    let has_result = case.tree.progress(step) == Progress::Complete || case.annotations.is_some();
    if has_result {
        cue.result = if clock.now == cue.bar && !clock.is_away { clock.now } else { clock.tick() };
        cue.results = results(case, step, node);
        cue.current.push(cue.result);
        cue.current.dedup();
    }
    // A label that showed before the premise which decides it would give that premise away.
    let after =
        |steps: usize| match (0..steps).filter_map(|own| case.tree.premise(step, own)).count() {
            0 => cue.bar,
            count if count >= finished.len() && has_result => cue.result,
            count => finished.get(count - 1).or(finished.last()).copied().unwrap_or(cue.bar),
        };
    let decided = case.rule(step).filter(|rule| case.course.has_rival(rule));
    let met = case.conditions(step).filter(|own| !own.position.is_above()).map(|own| own.met_after);
    (cue.label, cue.remark) =
        (after(decided.map_or(0, |rule| rule.settled_from)), after(met.max().unwrap_or(0)));
}

fn results(case: &Case<'_>, step: NodeId, node: &FigureNode<'_>) -> Vec<Range<usize>> {
    let outputs = &case.course.judgement(case.tree.judgement(step)).outputs;
    let arguments = node.formula.judgement.iter().flat_map(|(_, ranges)| ranges).enumerate();
    arguments.filter(|(index, _)| outputs.contains(index)).map(|(_, own)| own.clone()).collect()
}

/// Draws the pieces in order, each one that another cites at the place where it is cited.
pub(crate) fn visits(routes: &[Route]) -> Vec<Visit> {
    let (mut visits, mut is_visited) = (Vec::new(), vec![false; routes.len()]);
    // A piece, and how many of its detours are made.
    let mut pending: Vec<(usize, usize)> = (0..routes.len()).rev().map(|own| (own, 0)).collect();
    while let Some((piece, made)) = pending.pop() {
        if made == 0 && std::mem::replace(&mut is_visited[piece], true) {
            continue;
        }
        let Route { overlays, detours } = &routes[piece];
        let first = made.checked_sub(1).map_or(1, |last| detours[last].0 + 1);
        let last = detours.get(made).map_or(*overlays, |&(after, _)| after);
        visits.extend((first <= last).then_some((piece, first..=last)));
        if let Some(&(_, other)) = detours.get(made) {
            pending.extend([(piece, made + 1), (other, 0)]);
        }
    }
    visits
}
