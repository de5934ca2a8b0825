//! The monitor on generated chains of calls.

use std::cell::Cell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use terminating::{catch, terminating, Kind};

use crate::on_large_stack;

type Sizes = [u64; 3];

/// A chain: the sizes of the call at each depth from 0, until it ends.
type Script<'a> = &'a dyn Fn(usize) -> Option<Sizes>;

macro_rules! player {
    ($name:ident, $($option:tt)*) => {
        #[terminating(decreases(sizes[0], sizes[1], sizes[2]), $($option)*)]
        fn $name(sizes: Sizes, script: Script<'_>, calls: &Cell<usize>) {
            calls.set(calls.get() + 1);
            if let Some(next) = script(calls.get()) {
                $name(next, script, calls);
            }
        }
    };
}

player!(exact,);
player!(sampled, grace = 8);

/// The index of the call that is refused, if any.
fn play(player: fn(Sizes, Script<'_>, &Cell<usize>), script: Script<'_>) -> Option<usize> {
    let calls = Cell::new(0);
    let violation = catch(|| player(script(0).unwrap(), script, &calls)).err()?;
    assert_eq!(violation.kind(), Kind::SizeChange);
    Some(calls.get())
}

/// Figure 4 as it is printed, with `(i, descends, j)` for an arc.
mod figure_4 {
    use super::{BTreeSet, Sizes};

    type Graph = BTreeSet<(usize, bool, usize)>;

    fn graph(old: &Sizes, new: &Sizes) -> Graph {
        let pairs = (0..3).flat_map(|i| (0..3).map(move |j| (i, j)));
        let related = pairs.filter(|&(i, j)| new[j] <= old[i]);
        related.map(|(i, j)| (i, new[j] < old[i], j)).collect()
    }

    fn then(first: Graph, second: &Graph) -> Graph {
        let paths = first.iter().flat_map(|&(i, descends, j)| {
            let onward = second.iter().filter(move |arc| arc.0 == j);
            onward.map(move |&(_, also, k)| (i, descends || also, k))
        });
        let all: Graph = paths.collect();
        let is_kept = |&(i, descends, k): &(_, bool, _)| descends || !all.contains(&(i, true, k));
        all.iter().copied().filter(is_kept).collect()
    }

    fn desc(graph: &Graph) -> bool {
        then(graph.clone(), graph) != *graph || (0..3).any(|i| graph.contains(&(i, true, i)))
    }

    pub(super) fn prog(calls: &[Sizes]) -> bool {
        let graphs: Vec<_> = calls.windows(2).map(|w| graph(&w[0], &w[1])).collect();
        let stretch = |i: usize, j| graphs[i + 1..=j].iter().fold(graphs[i].clone(), then);
        (0..graphs.len()).all(|j| (0..=j).all(|i| desc(&stretch(i, j))))
    }
}

/// Steps that each keep some measures and lower the next: together a lexicographic descent, whose
/// graphs are closed under composition and safe.
fn descend(steps: &[(usize, Sizes)]) -> Vec<Sizes> {
    let mut sizes = [1_000; 3];
    let step = |(lowered, fresh): &(usize, Sizes)| {
        sizes[*lowered] -= 1;
        for later in lowered + 1..3 {
            sizes[later] = 1_000 + fresh[later];
        }
        sizes
    };
    steps.iter().map(step).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(2019),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exact_checking_refuses_the_call_that_figure_4_refuses(
        steps in prop::collection::vec(any::<[i8; 3]>(), 1..12),
    ) {
        // A drift downwards, or nearly every chain would fail at its second call.
        let mut sizes = [20_u64; 3];
        let drift = |step: &[i8; 3]| {
            sizes = [0, 1, 2].map(|i| sizes[i].saturating_add_signed(i64::from(step[i] % 3) - 1));
            sizes.rotate_left(usize::from(step[0] > 64));
            sizes
        };
        let calls: Vec<_> = steps.iter().map(drift).collect();
        let expected = (0..calls.len()).find(|&last| !figure_4::prog(&calls[..=last]));
        prop_assert_eq!(play(exact, &|depth| calls.get(depth).copied()), expected);
    }

    #[test]
    fn a_closed_and_safe_chain_never_alarms(
        steps in prop::collection::vec((0..3_usize, [0..50_u64, 0..50, 0..50]), 1..300),
    ) {
        let calls = descend(&steps);
        prop_assert_eq!(play(sampled, &|depth| calls.get(depth).copied()), None);
        prop_assert_eq!(play(exact, &|depth| calls.get(depth).copied()), None);
    }

    #[test]
    fn a_periodic_or_growing_chain_always_alarms(
        period in prop::collection::vec([0..20_u64, 0..20, 0..20], 1..12),
        growth in [0..3_u64, 0..3, 0..3],
    ) {
        let script = |depth: usize| {
            let (base, rounds) = (period[depth % period.len()], (depth / period.len()) as u64);
            Some([0, 1, 2].map(|i| base[i] + growth[i] * rounds))
        };
        let refused = on_large_stack(|| play(sampled, &script)).unwrap();
        // Far short of the stack's floor, so it was the samples that found it.
        prop_assert!((8..100_000).contains(&refused), "stopped at call {refused}");
    }
}
