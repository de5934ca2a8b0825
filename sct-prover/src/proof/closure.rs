//! The size-change principle: close the graphs under `;`, and ask `desc?` of every cycle.

use std::collections::HashSet;

use sct_runtime::graph::Graph;

use crate::arith::Solver;

/// The fuel that one composition costs.
const COMPOSITION_COST: usize = 4;

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) graph: Graph,
}

pub(super) enum Failure {
    /// The edges of a cycle whose graph is idempotent and has no descent.
    Cycle(Vec<usize>),
    OutOfFuel,
}

/// Checks that every infinite walk along `edges` would make some measure descend for ever.
pub(super) fn check(nodes: usize, edges: &[Edge], solver: &mut Solver) -> Result<(), Failure> {
    let mut outgoing = vec![Vec::new(); nodes];
    edges
        .iter()
        .enumerate()
        .for_each(|(index, edge)| outgoing[edge.from].push(index));
    // An infinite walk has a least node that it visits for ever, and in time avoids those below.
    for least in 0..nodes {
        let mut seen = HashSet::new();
        // Each walk from `least`: its last edge, the walk before that, and its graph.
        let mut walks: Vec<(usize, Option<usize>, Graph)> = Vec::new();
        let mut current: Option<usize> = None;
        while current.is_none_or(|walk| walk < walks.len()) {
            let end = current.map_or(least, |walk| edges[walks[walk].0].to);
            for &index in outgoing[end]
                .iter()
                .filter(|&&index| edges[index].to >= least)
            {
                if !solver.spend(COMPOSITION_COST) {
                    return Err(Failure::OutOfFuel);
                }
                let Edge {
                    to, graph: next, ..
                } = &edges[index];
                let graph = current.map_or_else(|| next.clone(), |walk| walks[walk].2.then(next));
                if *to == least && !graph.descends() {
                    let earlier = std::iter::successors(current, |&walk| walks[walk].1);
                    let mut cycle: Vec<_> = earlier.map(|walk| walks[walk].0).collect();
                    cycle.reverse();
                    cycle.push(index);
                    return Err(Failure::Cycle(cycle));
                }
                if seen.insert((*to, graph.clone())) {
                    walks.push((index, current, graph));
                }
            }
            current = Some(current.map_or(0, |walk| walk + 1));
        }
    }
    Ok(())
}
