//! Chooses the walks through the graph of configurations that are listed as derivation sequences.
//!
//! A *walk* is a list of edges from the initial configuration. It ends where a run ends, or where
//! it comes back to one of its own configurations. There can be far too many to list, so each way
//! for the program to end gets one walk before any gets a second.

use petgraph::graph::EdgeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

use super::transitions::{Transitions, Vertex};
use crate::base::limits::{MAX_LISTED_DERIVATIONS, MAX_STEPS_IN_LISTED_SEQUENCES};
use crate::base::sort::sort_by;
use crate::derivation::Outcome;

pub(super) type Walk = Vec<EdgeIndex>;

/// The walks to list, in the order of the rules.
pub(super) struct ChosenWalks {
    pub walks: Vec<Walk>,
    /// Whether the graph has no others.
    pub is_complete: bool,
}

/// Chooses one walk that is stuck, one that loops and one that meets a limit, where there are such.
/// Then comes one to each final configuration, and then as many others as fit.
pub(super) fn choose_walks(transitions: &Transitions) -> ChosenWalks {
    let nearest = |outcome| {
        transitions.vertices_with(outcome).next().map(|vertex| shortest_walk(transitions, vertex))
    };
    let failing = [nearest(Outcome::Stuck), looping_walk(transitions), nearest(Outcome::Limit)];
    let mut walks: Vec<Walk> = failing.into_iter().flatten().collect();
    let mut steps_left = MAX_STEPS_IN_LISTED_SEQUENCES;
    for vertex in
        transitions.vertices_with(Outcome::Terminates).take(MAX_LISTED_DERIVATIONS - walks.len())
    {
        let walk = shortest_walk(transitions, vertex);
        steps_left = steps_left.saturating_sub(walk.len());
        walks.push(walk);
        if steps_left == 0 {
            break;
        }
    }
    // A search that met a limit has walks without end, each as arbitrary as the next.
    let is_complete =
        transitions.limit.is_none() && add_other_walks(transitions, &mut walks, steps_left);
    sort_by(&mut walks, Ord::cmp);
    ChosenWalks { walks, is_complete }
}

fn shortest_walk(transitions: &Transitions, end: Vertex) -> Walk {
    let graph = &transitions.graph;
    let edge_before = |&edge: &EdgeIndex| graph[transitions.source(edge)].reached_by;
    let mut walk: Walk = std::iter::successors(graph[end].reached_by, edge_before).collect();
    walk.reverse();
    walk
}

/// A walk that comes back to one of its configurations, if the graph has a cycle. It goes to the
/// nearest strongly connected component that has one, and stays inside that until a vertex repeats.
fn looping_walk(transitions: &Transitions) -> Option<Walk> {
    let graph = &transitions.graph;
    let components = petgraph::algo::kosaraju_scc(graph);
    let component = components
        .iter()
        .filter(|vertices| vertices.len() > 1 || graph.contains_edge(vertices[0], vertices[0]))
        .min_by_key(|vertices| vertices.iter().min())?;
    let inside: FxHashSet<_> = component.iter().collect();
    let mut vertex = *component.iter().min()?;
    let (mut walk, mut visited) = (shortest_walk(transitions, vertex), FxHashSet::default());
    while visited.insert(vertex) {
        // petgraph lists the newest edge first, so the last is that of the first rule.
        let edge = graph.edges(vertex).filter(|edge| inside.contains(&edge.target())).last()?;
        walk.push(edge.id());
        vertex = edge.target();
    }
    Some(walk)
}

/// Goes through all walks depth first, and adds those that are not in `walks` yet. Says whether all
/// of them fitted.
fn add_other_walks(
    transitions: &Transitions,
    walks: &mut Vec<Walk>,
    mut steps_left: usize,
) -> bool {
    let (graph, start) = (&transitions.graph, transitions.start());
    let (mut prefix, mut on_prefix) = (Walk::new(), FxHashSet::from_iter([start]));
    // Each pending edge has the length of the prefix that it continues. petgraph lists the newest
    // edge first, so that of the first rule is on top.
    let edges_from = |vertex, length| graph.edges(vertex).map(move |edge| (edge.id(), length));
    let mut pending: Vec<_> = edges_from(start, 0).collect();
    while let Some((edge, length)) = pending.pop() {
        for abandoned in prefix.drain(length..) {
            on_prefix.remove(&transitions.target(abandoned));
        }
        let vertex = transitions.target(edge);
        if graph[vertex].outcome.is_none() && on_prefix.insert(vertex) {
            prefix.push(edge);
            pending.extend(edges_from(vertex, length + 1));
            continue;
        }
        let walk = [&prefix[..], &[edge]].concat();
        steps_left = steps_left.saturating_sub(walk.len());
        if !walks.contains(&walk) {
            if walks.len() >= MAX_LISTED_DERIVATIONS || steps_left == 0 {
                return false;
            }
            walks.push(walk);
        }
    }
    true
}
