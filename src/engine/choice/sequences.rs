//! The transition system of a program, and the sequences through it.

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Path;
use crate::derivation::MAX_DISTINCT_RESULTS;
use crate::derivation::{Alternatives, MAX_LISTED_DERIVATIONS, Transition, TransitionSystem};
use crate::derivation::{Cause, Goal, Limit, NodeId, Outcome, Stop};
use crate::engine::machine::{Machine, Table};
use crate::term::Term;

/// Of a search that met a limit, this many configurations are drawn, and this many steps of a sequence.
const UNFINISHED_SYSTEM: usize = 60;
const UNFINISHED_SEQUENCE: usize = 20;

/// The most steps to take in listing the sequences.
const MAX_WALKED: usize = 2_000_000;

struct Configuration {
    term: Term,
    /// The last step of a shortest way here.
    reached_by: Option<EdgeIndex>,
    end: Option<Outcome>,
}

struct Explorer<'m, 'a> {
    machine: &'m mut Machine<'a>,
    start: &'m Goal,
    graph: DiGraph<Configuration, NodeId>,
    limit: Option<Limit>,
}

/// `first` is the sequence that the first applicable rules give, if that terminates.
pub(in crate::engine) fn sequences(
    machine: &mut Machine<'_>,
    (start, configuration): (&Goal, Term),
    first: Option<Path>,
) -> (Vec<Path>, Alternatives, (Path, TransitionSystem)) {
    let mut explorer = Explorer { machine, start, graph: DiGraph::new(), limit: None };
    explorer.explore(configuration);
    let (walks, is_cut) = explorer.walks();
    let mut paths: Vec<Path> = walks.iter().map(|own| explorer.path(own)).collect();
    let outcome = |path: &Path| path.stop.as_ref().map_or(Outcome::Terminates, Stop::outcome);
    paths.sort_by_key(|own| outcome(own) as u8);

    let finals = explorer.graph.node_weights().filter(|own| own.end == Some(Outcome::Terminates));
    let mut results: Vec<_> = finals.map(|own| vec![own.term]).collect();
    if let Some(first) = first {
        let own = Vec::from_iter(first.trail.last().copied());
        results.extend((!results.contains(&own)).then_some(own));
        paths.retain(|other| other.trail != first.trail);
        paths.insert(0, first);
    }
    let mut failures: Vec<_> = paths
        .iter()
        .map(outcome)
        .filter(|&own| matches!(own, Outcome::Stuck | Outcome::Loops))
        .collect();
    failures.dedup();
    let alternatives =
        Alternatives { results, failures, count: paths.len(), is_cut, limit: explorer.limit };
    (paths, alternatives, explorer.system())
}

impl Explorer<'_, '_> {
    fn goal(&self, node: NodeIndex) -> Option<Goal> {
        Goal::step_from(
            self.machine.course,
            &self.machine.terms,
            self.start.judgement,
            self.graph[node].term,
        )
    }

    /// Breadth first, so that a branch without an end hides no other.
    fn explore(&mut self, start: Term) {
        let unexplored = |term| Configuration { term, reached_by: None, end: Some(Outcome::Limit) };
        let mut known = FxHashMap::from_iter([(start, self.graph.add_node(unexplored(start)))]);
        let (output, mut finals) =
            (self.machine.course.judgement(self.start.judgement).outputs[0], 0);
        for node in (0..).map(NodeIndex::new) {
            if node.index() == self.graph.node_count() {
                break;
            }
            let Some(goal) = self.goal(node) else {
                self.graph[node].end = Some(Outcome::Terminates);
                finals += 1;
                continue;
            };
            if let Some(limit) = self
                .machine
                .exhaustion()
                .or((finals >= MAX_DISTINCT_RESULTS).then_some(Limit::Results))
            {
                self.limit.get_or_insert(limit);
                continue;
            }
            let mut table = Table::default();
            let mut roots = table.results(self.machine, &goal);
            self.limit =
                table.limit.filter(|&own| own == Limit::Cases).or(self.limit).or(table.limit);
            self.graph[node].end = roots.is_empty().then_some(if table.limit.is_some() {
                Outcome::Limit
            } else {
                Outcome::Stuck
            });
            let tree = &self.machine.tree;
            roots.sort_by_cached_key(|&root| {
                tree.descend(root)
                    .map(|(own, _)| tree.rule(own).map(|id| id.index()))
                    .collect::<Vec<_>>()
            });
            for root in roots {
                let (next, count) = (tree.slots(root)[output], self.graph.node_count());
                let target =
                    *known.entry(next).or_insert_with(|| self.graph.add_node(unexplored(next)));
                let edge = self.graph.add_edge(node, target, root);
                if target.index() == count {
                    self.graph[target].reached_by = Some(edge);
                }
            }
        }
    }

    fn target(&self, edge: EdgeIndex) -> NodeIndex {
        self.graph.raw_edges()[edge.index()].target()
    }

    fn shortest(&self, node: NodeIndex) -> Vec<EdgeIndex> {
        let before =
            |edge: &EdgeIndex| self.graph[self.graph.raw_edges()[edge.index()].source()].reached_by;
        let mut walk: Vec<_> = std::iter::successors(self.graph[node].reached_by, before).collect();
        walk.reverse();
        walk
    }

    /// A walk that comes back to one of its configurations, if there is a cycle.
    fn cycle(&self) -> Option<Vec<EdgeIndex>> {
        let components = petgraph::algo::kosaraju_scc(&self.graph);
        let is_cyclic =
            |own: &&Vec<NodeIndex>| own.len() > 1 || self.graph.contains_edge(own[0], own[0]);
        let component = components.iter().filter(is_cyclic).min_by_key(|own| own.iter().min())?;
        let (inside, mut node): (FxHashSet<_>, _) =
            (component.iter().collect(), *component.iter().min()?);
        let (mut walk, mut seen) = (self.shortest(node), FxHashSet::default());
        while seen.insert(node) {
            let edge =
                self.graph.edges(node).filter(|own| inside.contains(&own.target())).last()?;
            walk.push(edge.id());
            node = edge.target();
        }
        Some(walk)
    }

    /// First one walk for each way to end, then the others in the order of the rules; and whether some are left out.
    fn walks(&self) -> (Vec<Vec<EdgeIndex>>, bool) {
        let ending = |outcome| {
            self.graph.node_indices().filter(move |&own| self.graph[own].end == Some(outcome))
        };
        let unfinished = ending(Outcome::Limit).take(1).map(|own| self.shortest(own));
        let failing = ending(Outcome::Stuck)
            .take(1)
            .map(|own| self.shortest(own))
            .chain(self.cycle())
            .chain(unfinished);
        let (mut walks, mut room): (Vec<_>, _) = (failing.collect(), MAX_WALKED);
        for node in ending(Outcome::Terminates).take(MAX_LISTED_DERIVATIONS - walks.len()) {
            walks.push(self.shortest(node));
            room = room.saturating_sub(walks[walks.len() - 1].len());
            if room == 0 {
                break;
            }
        }
        // A search that met a limit has walks without end, each as arbitrary as the next.
        let is_cut = self.limit.is_some() || !self.add_all_walks(&mut walks, room);
        walks.sort();
        (walks, is_cut)
    }

    /// Returns whether there was room for all.
    fn add_all_walks(&self, walks: &mut Vec<Vec<EdgeIndex>>, mut room: usize) -> bool {
        let (mut walk, mut on_walk) = (Vec::new(), FxHashSet::from_iter([NodeIndex::new(0)]));
        // petgraph lists the newest edge first, so the oldest is on top.
        let leaving = |node, depth| self.graph.edges(node).map(move |own| (own.id(), depth));
        let mut pending: Vec<_> = leaving(NodeIndex::new(0), 0).collect();
        while let Some((edge, depth)) = pending.pop() {
            walk.drain(depth..).for_each(|own| _ = on_walk.remove(&self.target(own)));
            let node = self.target(edge);
            if self.graph[node].end.is_none() && on_walk.insert(node) {
                walk.push(edge);
                pending.extend(leaving(node, depth + 1));
                continue;
            }
            let whole = [&walk[..], &[edge]].concat();
            room = room.saturating_sub(whole.len());
            if !walks.contains(&whole) {
                if walks.len() >= MAX_LISTED_DERIVATIONS || room == 0 {
                    return false;
                }
                walks.push(whole);
            }
        }
        true
    }

    fn path(&mut self, mut walk: &[EdgeIndex]) -> Path {
        let end = walk.last().map_or(NodeIndex::new(0), |&own| self.target(own));
        let outcome = self.graph[end].end;
        if outcome == Some(Outcome::Limit) {
            walk = &walk[..walk.len().min(UNFINISHED_SEQUENCE)];
        }
        let nodes: Vec<_> = [NodeIndex::new(0)]
            .into_iter()
            .chain(walk.iter().map(|&own| self.target(own)))
            .collect();
        let mut roots: Vec<_> = walk.iter().map(|&own| self.graph[own]).collect();
        let stop = self.goal(nodes[nodes.len() - 1]).and_then(|goal| {
            let cause = match outcome {
                Some(Outcome::Stuck) => {
                    let (root, stop) = self.machine.derive_regardless(&goal);
                    roots.push(root);
                    return stop;
                }
                Some(_) => Cause::Limit(self.limit.unwrap_or(Limit::Work)),
                None => Cause::Recurs,
            };
            Some(Stop { cause, goal, premise: None, node: None })
        });
        Path { roots, trail: nodes.iter().map(|&own| self.graph[own].term).collect(), stop }
    }

    fn system(&self) -> (Path, TransitionSystem) {
        let count =
            self.graph.node_count().min(self.limit.map_or(usize::MAX, |_| UNFINISHED_SYSTEM));
        let mut ends: Vec<_> = self.graph.node_weights().take(count).map(|own| own.end).collect();
        let (mut roots, mut edges) = (Vec::new(), Vec::new());
        for edge in self.graph.edge_references().filter(|own| own.source().index() < count) {
            let (from, to) = (edge.source().index(), edge.target().index());
            if to < count {
                roots.push(*edge.weight());
                edges.push(Transition { from, to });
            } else {
                ends[from] = Some(Outcome::Limit);
            }
        }
        let trail = self.graph.node_weights().take(count).map(|own| own.term).collect();
        (Path { roots, trail, stop: None }, TransitionSystem { edges, ends })
    }
}
