//! The graph algebra, against Figure 4 read literally.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sct_runtime::graph::{Change, Graph, MAX_MEASURES};

/// `(from, descends, to)`
type Arcs = BTreeSet<(usize, bool, usize)>;

fn arcs(graph: &Graph) -> Arcs {
    let plain = |(from, change, to)| (from, change == Change::Descends, to);
    graph.arcs().map(plain).collect()
}

fn compose(first: &Arcs, second: &Arcs) -> Arcs {
    let mut all = Arcs::new();
    for &(i, descends, j) in first {
        let onward = second.iter().filter(|arc| arc.0 == j);
        all.extend(onward.map(|&(_, also, k)| (i, descends || also, k)));
    }
    let is_strongest = |&(i, descends, k): &(_, bool, _)| descends || !all.contains(&(i, true, k));
    all.iter().copied().filter(is_strongest).collect()
}

/// Graphs on a few measures, spread so that the first and the last bit of a row are used.
fn graphs() -> impl Strategy<Value = Graph> {
    let measure = || prop::sample::select(vec![0, 1, 31, MAX_MEASURES - 1]);
    let change = prop::sample::select(vec![Change::Descends, Change::DoesNotAscend]);
    prop::collection::vec((measure(), change, measure()), 0..8).prop_map(|arcs| {
        let mut graph = Graph::empty(MAX_MEASURES);
        for (from, change, to) in arcs {
            graph.add(from, change, to);
        }
        graph
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2019),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn composition_is_associative(a in graphs(), b in graphs(), c in graphs()) {
        prop_assert_eq!(a.then(&b).then(&c), a.then(&b.then(&c)));
    }

    #[test]
    fn composition_is_that_of_the_figure(a in graphs(), b in graphs()) {
        prop_assert_eq!(arcs(&a.then(&b)), compose(&arcs(&a), &arcs(&b)));
    }

    #[test]
    fn descent_is_that_of_the_figure(graph in graphs()) {
        let arcs = arcs(&graph);
        let idempotent = compose(&arcs, &arcs) == arcs;
        let has_descent = arcs.iter().any(|&(from, descends, to)| descends && from == to);
        prop_assert_eq!(graph.is_idempotent(), idempotent);
        prop_assert_eq!(graph.descends(), !idempotent || has_descent);
    }
}

#[test]
fn the_buggy_ackermann_call_has_the_papers_graph() {
    let graph = Graph::between(&[Some(1), Some(1)], &[Some(1), Some(2)]);
    assert_eq!(arcs(&graph), [(0, false, 0), (1, false, 0)].into());
    assert!(!graph.descends());
}

#[test]
fn an_unknown_size_has_no_arcs() {
    let graph = Graph::between(&[None, Some(5)], &[Some(4), None]);
    assert_eq!(arcs(&graph), [(1, true, 0)].into());
}

#[test]
#[should_panic(expected = "too many measures: 65")]
fn a_graph_past_the_limit_is_refused() {
    Graph::empty(MAX_MEASURES + 1);
}
